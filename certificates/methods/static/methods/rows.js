// Adds and moves the rows of a form set. The server sorts them by their ORDER fields.
function renumber(body) {
  for (const [index, field] of body.querySelectorAll("[name$='-ORDER']").entries()) field.value = index + 1;
}

document.addEventListener("click", ({ target }) => {
  const button = target.closest("[data-add-row], [data-move-row]");
  if (!button) return;
  const rows = button.closest("[data-rows]");
  const body = rows.querySelector("tbody");
  if ("addRow" in button.dataset) {
    const total = rows.querySelector("[name$='-TOTAL_FORMS']");
    body.insertAdjacentHTML(
      "beforeend",
      rows.querySelector("template").innerHTML.replaceAll("__prefix__", total.value),
    );
    total.value = Number(total.value) + 1;
    body.lastElementChild.querySelector("input:not([type=hidden])").focus();
  } else {
    const row = button.closest("tr");
    row.previousElementSibling?.before(row);
    button.focus();
    renumber(body);
    body.dispatchEvent(new Event("input", { bubbles: true }));
  }
});
