// Batch review: ticking a whole group, counting the ticks, and keeping Enter from deciding by accident.

function countTicks() {
  const count = document.querySelectorAll("[name=chosen]:checked").length;
  for (const output of document.querySelectorAll("[data-ticked]")) output.textContent = count;
}

document.addEventListener("change", ({ target }) => {
  if (target.matches("[data-tick-all]")) {
    for (const box of target.closest("tbody").querySelectorAll("[name=chosen]")) box.checked = target.checked;
  }
  countTicks();
});

// Enter signs only from the password.
document.addEventListener("keydown", (event) => {
  if (event.key !== "Enter") return;
  if (event.target.type === "checkbox") event.preventDefault();
  if (event.target.id === "approve-password") {
    event.preventDefault(); // The form's first button only passes the check.
    document.getElementById("approve").click();
  }
});

window.addEventListener("pageshow", countTicks);
