// Moving through a sheet by keyboard, and pasting a block from a spreadsheet.

const visible = (cell) => cell.offsetParent !== null;

function column(cell) {
  if (cell.dataset.column === undefined) return [];
  return [...cell.closest("table").querySelectorAll(`[data-column="${cell.dataset.column}"]`)];
}

function row(cell) {
  return [...(cell.closest("tr")?.querySelectorAll("[data-column]") ?? [])];
}

const step = (cells, cell, by) => cells[cells.indexOf(cell) + by];

// Enter follows the order of reading: the cell's own successor, else down the column, else the next column's top.
function following(root, cell) {
  if (cell.dataset.next) return root.querySelector(`[data-cell="${cell.dataset.next}"]`);
  const down = column(cell);
  const all = [...root.querySelectorAll("[data-cell]")].filter(visible);
  if (!down.length) return step(all, cell, 1);
  const below = down.slice(down.indexOf(cell) + 1).find((each) => !each.placeholder);
  const last = all.findLast((each) => each.closest("table") === cell.closest("table"));
  return below ?? step(row(down[0]), down[0], 1) ?? step(all, last, 1);
}

function target(root, cell, event) {
  const selectsAll = cell.selectionStart === 0 && cell.selectionEnd === cell.value.length;
  const atStart = selectsAll || cell.selectionEnd === 0;
  const atEnd = selectsAll || cell.selectionStart === cell.value.length;
  if (event.key === "Enter") return event.shiftKey ? step(column(cell), cell, -1) : (following(root, cell) ?? cell);
  if (cell.tagName !== "INPUT" || event.shiftKey) return undefined;
  if (event.key === "ArrowDown") return step(column(cell), cell, 1);
  if (event.key === "ArrowUp") return step(column(cell), cell, -1);
  if (event.key === "ArrowRight" && atEnd) return step(row(cell), cell, 1);
  if (event.key === "ArrowLeft" && atStart) return step(row(cell), cell, -1);
  return undefined;
}

export function goTo(cell) {
  cell.focus();
  cell.select?.();
}

// Returns the cells with their new texts, and how many texts found no cell.
function spread(cell, text) {
  const lines = text.replace(/\r\n?/g, "\n").replace(/\n+$/, "").split("\n");
  const down = column(cell);
  const filled = [];
  let leftOver = 0;
  lines.forEach((line, index) => {
    const first = step(down, cell, index);
    line.split("\t").forEach((value, offset) => {
      const into = first && step(row(first), first, offset);
      if (into?.tagName === "INPUT") filled.push([into, value.trim()]);
      else if (value.trim()) leftOver += 1;
    });
  });
  return { filled, leftOver };
}

export function steer(root, { commit, overflow }) {
  root.addEventListener("keydown", (event) => {
    const cell = event.target;
    // While an input method is composing, Enter belongs to it.
    if (!cell.dataset.cell || cell.tagName === "TEXTAREA" || event.isComposing || event.keyCode === 229) return;
    const next = target(root, cell, event);
    if (!next) return;
    event.preventDefault();
    commit(cell);
    goTo(next);
  });
  root.addEventListener("paste", (event) => {
    const text = event.clipboardData.getData("text/plain");
    if (event.target.dataset.column === undefined || !/[\t\n\r]/.test(text)) return;
    event.preventDefault();
    const { filled, leftOver } = spread(event.target, text);
    for (const [cell, value] of filled) {
      cell.value = value;
      commit(cell);
    }
    overflow(leftOver);
  });
}
