// Ticking the components that a correlation or a "largest counts" list is about.
// A list holds the components themselves, so it follows when one is renamed, removed or brought back.
import { control, copyOf, entries, listOf } from "./form.js";

/** Each component's entry, and each fitted parameter's field, with the id that the engine will give it. */
export function componentIds(root) {
  const ids = new Map();
  const typed = (scope, key) => control(scope, key).value.trim();
  for (const input of entries(listOf(root, "inputs"))) {
    const components = entries(listOf(input, "components"));
    const unnamed = components.filter((each) => !typed(each, "id"));
    for (const each of components) {
      const number = unnamed.length > 1 ? `#${unnamed.indexOf(each) + 1}` : "";
      ids.set(each, typed(each, "id") || typed(input, "name") + number);
    }
  }
  for (const fit of entries(listOf(root, "fits"))) {
    for (const key of ["intercept", "slope"]) ids.set(control(fit, key), typed(fit, key));
  }
  return ids;
}

export function offerMembers(root, ids) {
  const label = (member) => {
    const source = member.dataset?.scope === undefined ? "" : control(member, "source").value;
    return `${ids.get(member) ?? member} ${source}`.trim();
  };
  for (const field of root.querySelectorAll("[data-members]")) {
    field.members = field.members.map((member) => [...ids].find(([, id]) => id === member)?.[0] ?? member);
    const offered = [...ids.keys(), ...field.members.filter((member) => typeof member === "string")];
    const labels = offered.map(label);
    if (
      field.offered?.length === offered.length &&
      offered.every((member, n) => field.offered[n] === member && field.labels[n] === labels[n])
    ) {
      continue;
    }
    Object.assign(field, { offered, labels });
    const boxes = offered.map((member, n) => {
      const box = copyOf(field, "member");
      const tick = box.querySelector("input");
      box.append(labels[n]);
      tick.checked = field.members.includes(member);
      tick.addEventListener("input", () => {
        field.members = tick.checked ? [...field.members, member] : field.members.filter((each) => each !== member);
      });
      return box;
    });
    field.querySelector("div").replaceChildren(...boxes);
  }
}
