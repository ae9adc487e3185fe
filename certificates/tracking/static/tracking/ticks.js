// A box marked data-tick-all ticks the others in its row, and shows when only some of them are ticked.
"use strict";

document.addEventListener("change", ({ target }) => {
  const row = target.closest("[data-ticks]");
  const all = row?.querySelector("[data-tick-all]");
  if (!all) return;
  const boxes = [...row.querySelectorAll("input[name=item]")];
  if (target === all) for (const box of boxes) box.checked = all.checked;
  all.checked = boxes.every((box) => box.checked);
  all.indeterminate = !all.checked && boxes.some((box) => box.checked);
});
