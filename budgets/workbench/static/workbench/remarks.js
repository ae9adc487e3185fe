// What the server says about single fields: errors, statistics of readings, and each component's u.
import { copyOf } from "./form.js";

let count = 0;

/** The shown part of the form whose path is the longest beginning of this one. */
function locate(root, path) {
  const shown = (each) => !each.closest("[hidden]");
  for (let at = path; at; at = at.replace(/(^|\.)[^.[]*$|\[[^[]*$/, "")) {
    const found = [...root.querySelectorAll(`[data-path="${CSS.escape(at)}"]`)].findLast(shown);
    if (found) return [found, path.slice(at.length)];
  }
  return [null, ""];
}

function remark(part, name) {
  const element = copyOf(part, name);
  element.dataset.remark = "";
  (part.closest(".field") ?? part).append(element);
  return element;
}

function placeOf(part) {
  const input = part.closest(".budget-input")?.querySelector("[data-key=name]").value;
  const label = part.closest(".field")?.querySelector("span, legend").textContent;
  return [input, label].filter(Boolean).join(" · ");
}

function showError(root, { path, message }) {
  const [part, rest] = locate(root, path);
  const line = copyOf(root, "problem");
  const positions = part?.dataset.control ? [...rest.matchAll(/\d+/g)].map(([index]) => Number(index) + 1) : [];
  const text = positions.length ? `${root.dataset.position.replace("#", positions.join("-"))} ${message}` : message;
  line.firstElementChild.textContent = [part && placeOf(part), text].filter(Boolean).join(": ");
  root.querySelector("[data-problems] ul").append(line);
  if (!part) return;
  const error = Object.assign(remark(part, "error"), { textContent: text, id: `budget-error-${++count}` });
  part.setAttribute("aria-describedby", error.id);
  if (part.dataset.key) part.ariaInvalid = "true";
  part.closest("details")?.setAttribute("open", "");
  line.addEventListener("click", () => {
    part.scrollIntoView({ block: "center" });
    part.focus();
  });
}

function showSeries(root, path, { summary, outlier, allan }) {
  const [field] = locate(root, path);
  const note = remark(field, "series");
  note.querySelector("span").textContent = summary;
  Object.assign(note.querySelector("button"), { textContent: allan?.offer, hidden: !allan, allan });
  Object.assign(note.querySelector(".notice"), { textContent: outlier, hidden: !outlier });
}

export function showRemarks(root, { errors = [], series = {}, figures = {} }, ids) {
  for (const old of root.querySelectorAll("[data-remark], [data-problems] li")) old.remove();
  for (const part of root.querySelectorAll("[aria-describedby^=budget-error]")) {
    part.removeAttribute("aria-invalid");
    part.removeAttribute("aria-describedby");
  }
  for (const [path, note] of Object.entries(series)) showSeries(root, path, note);
  for (const error of errors) showError(root, error);
  root.querySelector("[data-problems]").hidden = !errors.length;
  for (const [component, id] of ids) {
    const output = component.querySelector("[data-figure]");
    if (output) output.textContent = Object.hasOwn(figures, id) ? figures[id] : "";
  }
}
