// Files that are sent as soon as they are dropped or chosen, and the choices that act on a whole table.

document.addEventListener("change", ({ target }) => {
  if (target.matches(".drop input") && target.files.length) target.form.requestSubmit();
  // The preview no longer shows what would be filled.
  if (target.form?.id === "matching") document.getElementById("fill").disabled = true;
});

document.addEventListener("click", ({ target }) => {
  if (!target.matches("[data-rest-normal]")) return;
  for (const select of document.querySelectorAll("#checks select")) select.value ||= "normal";
  document.querySelector("#checks select")?.dispatchEvent(new Event("input", { bubbles: true }));
});

// Enter sends no form from a tick, and goes down a column of clock times as it does in a record.
document.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && event.target.type === "checkbox") event.preventDefault();
  if (event.key !== "Enter" || !event.target.matches("#checks td input")) return;
  event.preventDefault();
  const cell = event.target.closest("td");
  cell.parentElement.nextElementSibling?.cells[cell.cellIndex].querySelector("input").select();
});
