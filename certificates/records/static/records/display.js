// Puts the server's answer on the entry page: values, results, marks and what needs attention.

const byId = (id) => document.getElementById(id);

function put(node, property, text) {
  if (node[property] !== text) node[property] = text;
}

export function showSheet(root, state, unsaved) {
  for (const cell of root.querySelectorAll("[data-cell]")) {
    const path = cell.dataset.cell;
    const typed = unsaved.get(path);
    const [level, message] = typed?.trouble ? ["error", typed.trouble] : (state.marks[path] ?? ["", ""]);
    put(cell, "value", typed ? typed.value : (state.texts[path] ?? ""));
    if (cell.tagName !== "SELECT") put(cell, "placeholder", state.outputs[path] ?? "");
    else if (cell.options[0]?.value === "") put(cell.options[0], "text", state.outputs[path] ?? "");
    put(cell, "title", message);
    put(cell, "ariaInvalid", String(level === "error"));
    put(cell.dataset, "mark", level);
  }
  for (const output of root.querySelectorAll("[data-output]")) {
    const text = state.outputs[output.dataset.output] ?? "";
    put(output, "textContent", text);
    if (output.tagName === "A") put(output, "hidden", !text);
  }
  for (const reason of root.querySelectorAll("[data-departure]")) {
    reason.hidden = !state.departures.includes(reason.dataset.departure);
  }
  showNote(document.activeElement);
}

const drawn = new Map();

export function showParts(state) {
  for (const [id, html] of Object.entries(state.parts)) {
    if (drawn.get(id) !== html) byId(id).innerHTML = html;
    drawn.set(id, html);
  }
}

// The focused cell's finding, just under it.
export function showNote(cell) {
  const note = byId("cell-note");
  note.hidden = !(cell?.dataset?.cell && cell.title && cell.dataset.mark !== "missing");
  if (note.hidden) return;
  const box = cell.getBoundingClientRect();
  note.textContent = cell.title;
  note.style.left = `${Math.max(8, Math.min(box.left, window.innerWidth - note.offsetWidth - 24)) + window.scrollX}px`;
  note.style.top = `${box.bottom + window.scrollY + 2}px`;
}

// Typed cells that were not stored, each with the choice of what to do about it.
export function showTrouble(unsaved, { keep, drop }) {
  const rows = unsaved.entries().filter(([, typed]) => typed.trouble);
  byId("trouble").hidden = !rows.length;
  byId("trouble-rows").replaceChildren(
    ...rows.map(([path, typed]) => {
      const row = byId("trouble-row").content.cloneNode(true);
      const [label, mine, theirs] = row.querySelectorAll("td");
      label.textContent = typed.label;
      mine.textContent = typed.value;
      theirs.textContent = typed.theirs ?? typed.trouble;
      const [keepButton, dropButton] = row.querySelectorAll("button");
      keepButton.hidden = typed.theirs === undefined;
      keepButton.addEventListener("click", () => keep(path));
      dropButton.addEventListener("click", () => drop(path));
      return row;
    }),
  );
}

export function showStatus(name) {
  const status = byId("save-status");
  status.textContent = status.dataset[name];
  status.dataset.status = name;
  byId("entry-signed-out").hidden = name !== "signedOut";
}

export function showNotice(text) {
  byId("entry-notice").textContent = text;
  byId("entry-notice").hidden = !text;
}
