// Files that are sent as soon as they are dropped or chosen, and the ticks and choices that act on a whole table.

function countTicks() {
  const count = document.querySelectorAll("[name=chosen]:checked").length;
  for (const output of document.querySelectorAll("[data-ticked]")) output.textContent = count;
}

document.addEventListener("change", ({ target }) => {
  if (target.matches(".drop input") && target.files.length) target.form.requestSubmit();
  if (target.matches("[data-tick-all]")) {
    for (const box of target.closest("tbody").querySelectorAll("[name=chosen]")) box.checked = target.checked;
  }
  // The preview no longer shows what would be filled.
  if (target.form?.id === "matching") document.getElementById("fill").disabled = true;
  countTicks();
});

document.addEventListener("click", ({ target }) => {
  if (!target.matches("[data-rest-normal]")) return;
  for (const select of document.querySelectorAll("#checks select")) select.value ||= "normal";
  document.querySelector("#checks select")?.dispatchEvent(new Event("input", { bubbles: true }));
});

// Enter signs only from the password, and goes down a column of clock times as it does in a record.
document.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && event.target.id === "approve-password") {
    event.preventDefault(); // The form's first button only passes the check.
    document.getElementById("approve").click();
  }
  if (event.key === "Enter" && event.target.type === "checkbox") event.preventDefault();
  if (event.key !== "Enter" || !event.target.matches("#checks td input")) return;
  event.preventDefault();
  const cell = event.target.closest("td");
  cell.parentElement.nextElementSibling?.cells[cell.cellIndex].querySelector("input").select();
});

window.addEventListener("pageshow", countTicks);
