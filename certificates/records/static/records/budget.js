// Opens a result's budget over the page. Without this script the same link opens a page of its own.

const dialog = document.getElementById("budget-dialog");

document.addEventListener("click", async (event) => {
  const link = event.target.closest("a[data-budget]");
  if (!link || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  const response = await fetch(link.href, { headers: { "HX-Request": "true" } }).catch(() => undefined);
  if (!response?.ok) {
    window.open(link.href);
    return;
  }
  dialog.querySelector("[data-content]").innerHTML = await response.text();
  dialog.showModal();
});

dialog.addEventListener("click", (event) => event.target === dialog && dialog.close());
