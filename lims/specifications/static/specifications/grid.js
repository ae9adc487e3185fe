// A table of inputs that grows as it is filled, takes a block pasted from a spreadsheet, and is sent as one field.

const inputs = (row) => [...row.querySelectorAll("input")];

function rowAt(body, index) {
  while (body.rows.length <= index) {
    const row = body.rows[0].cloneNode(true);
    row.cells[0].textContent = body.rows.length + 1;
    for (const input of inputs(row)) {
      input.value = input.title = "";
      input.ariaInvalid = null;
    }
    body.append(row);
  }
  return body.rows[index];
}

function placeOf(input) {
  const row = input.closest("tr");
  return [row.sectionRowIndex, inputs(row).indexOf(input)];
}

function paste(grid, body, event) {
  const text = event.clipboardData.getData("text/plain").replace(/\r\n?/g, "\n").replace(/\n+$/, "");
  if (!/[\t\n]/.test(text)) return;
  event.preventDefault();
  const [top, left] = placeOf(event.target);
  let leftOver = 0;
  text.split("\n").forEach((line, down) => {
    const cells =
      top + down < Number(grid.dataset.most) ? inputs(rowAt(body, top + down + 1).previousElementSibling) : [];
    line.split("\t").forEach((value, across) => {
      if (cells[left + across]) cells[left + across].value = value.trim();
      else if (value.trim()) leftOver += 1;
    });
  });
  event.target.dispatchEvent(new Event("input", { bubbles: true }));
  if (leftOver) window.alert(grid.dataset.overflow.replace("{count}", leftOver));
}

for (const grid of document.querySelectorAll("[data-grid]")) {
  const body = grid.querySelector("tbody");
  body.addEventListener("paste", (event) => paste(grid, body, event));
  body.addEventListener("input", (event) => rowAt(body, placeOf(event.target)[0] + 1));
  body.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.isComposing || !event.target.matches("input")) return;
    event.preventDefault();
    const [row, column] = placeOf(event.target);
    inputs(rowAt(body, Math.max(row + (event.shiftKey ? -1 : 1), 0)))[column].focus();
  });
  body.addEventListener("click", (event) => {
    if (!event.target.matches("button")) return;
    const cells = inputs(event.target.closest("tr"));
    for (const input of cells) input.value = "";
    cells[0].dispatchEvent(new Event("input", { bubbles: true }));
  });
  grid.closest("form").addEventListener("formdata", ({ formData }) => {
    const rows = [...body.rows].map((row) => inputs(row).map((input) => input.value));
    while (rows.length && !rows.at(-1).some(Boolean)) rows.pop();
    formData.set(grid.dataset.grid, JSON.stringify(rows));
  });
}
