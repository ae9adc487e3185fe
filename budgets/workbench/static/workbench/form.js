// Between a budget document and its form. A [data-scope] stands for one object, and a [data-key] for one of its keys.
// A field that does not apply is hidden and left out of the document, but keeps what was typed in it.
import { parseGroups, parseSeries, showValue } from "./series.js";

const PARSERS = { series: parseSeries, groups: parseGroups };
// Keys without a field that are passed on as they are. Any other gets a field, so that it can be corrected.
const PASSED_ON = ["format", "meta"];

export const scopeOf = (element) => element.parentElement.closest("[data-scope]");
export const own = (scope, selector) => [...scope.querySelectorAll(selector)].filter((each) => scopeOf(each) === scope);
export const control = (scope, key) => own(scope, `[data-key="${key}"]`)[0];
export const entries = (list) => [...list.children].filter((entry) => entry.matches("[data-scope]:not([hidden])"));
export const listOf = (scope, key) => own(scope, `[data-list="${key}"]`)[0];
const applies = (element) => !element.closest("[data-applies][hidden]");

export function copyOf(element, name) {
  const root = element.closest("[data-budget-editor]");
  return root.querySelector(`template[data-name="${name}"]`).content.firstElementChild.cloneNode(true);
}

export function addEntry(list, value = {}) {
  const entry = list.appendChild(copyOf(list, list.dataset.list));
  fill(entry, entry.dataset.bare ? { [entry.dataset.bare]: value } : value);
  return entry;
}

export function setValue(field, value) {
  const text = showValue(value);
  if (field.matches("[data-members]")) field.members = Array.isArray(value) ? value.map(String) : [];
  else if (!field.options) field.value = text;
  else if (!text) field.selectedIndex = 0;
  else {
    if (![...field.options].some((option) => option.value === text)) field.add(new Option(text));
    field.value = text;
  }
  field.loaded = { value, text: field.value };
}

export function fill(scope, object) {
  const left = { ...object };
  for (const stray of own(scope, "[data-stray]")) stray.remove();
  for (const choice of own(scope, "[data-switch]")) {
    const holds = ({ dataset: { has, means } }) => has in object && (!means || object[has] === means);
    const option = [...choice.options].find(holds) ?? choice.options[0];
    option.selected = true;
    if (option.dataset.means) delete left[option.dataset.has];
  }
  for (const part of own(scope, "[data-key], [data-list], [data-object]")) {
    const { key, list, object: section } = part.dataset;
    const value = left[key ?? list ?? section];
    delete left[key ?? list ?? section];
    if (key) setValue(part, value);
    else if (section) fill(part, value ?? {});
    else {
      part.replaceChildren();
      for (const entry of value ?? []) addEntry(part, entry);
    }
    part.given = value !== undefined && value !== "";
  }
  for (const key of Object.keys(left)) {
    if (PASSED_ON.includes(key) || scope.dataset.object === "meta") continue;
    const stray = scope.appendChild(copyOf(scope, "stray"));
    stray.querySelector("span").textContent = stray.querySelector("input").dataset.key = key;
    setValue(stray.querySelector("input"), left[key]);
    delete left[key];
  }
  scope.passedOn = left;
  arrange(scope, { loading: true });
}

/** Show the fields that apply. On loading, one that has a value shows regardless: hiding it would drop the value. */
export function arrange(scope, { loading = false } = {}) {
  const holds = (condition) => {
    const [name, value] = condition.split("=");
    const [field] = own(scope, `[data-key="${name}"], [data-switch="${name}"]`);
    return field.value === value && !field.closest(".field").hidden;
  };
  for (const part of own(scope, "[data-applies]")) {
    const field = part.matches("[data-scope]") ? null : part.querySelector("[data-key]");
    const shows = part.dataset.applies.split("|").some(holds) || (loading && field?.given);
    if (shows && part.hidden && field?.dataset.start && !field.value) field.value = field.dataset.start;
    part.hidden = !shows;
  }
}

function readField(field, idOf) {
  if (field.members) return field.members.map(idOf).filter(Boolean);
  // Untouched, a value keeps its JSON type, and a default stays unsaid.
  if (field.value === field.loaded.text && (field.loaded.value || field.dataset.key !== "kind")) {
    return field.loaded.value;
  }
  const text = field.value.trim();
  return text ? (PARSERS[field.dataset.control]?.(text) ?? text) : undefined;
}

/** The scope's object. Marks each part with its `data-path`, by which the server's errors find it. */
export function read(scope, idOf, path = "") {
  const object = {};
  scope.dataset.path = path;
  for (const part of own(scope, "[data-key], [data-list], [data-object], [data-switch]")) {
    const { key, list, object: section } = part.dataset;
    const name = key ?? list ?? section;
    if (!applies(part)) continue;
    if (!name) {
      const { has, means } = part.selectedOptions[0].dataset;
      if (means) object[has] = means;
      continue;
    }
    let at = path;
    if (!scope.dataset.bare) at = path ? `${path}.${name}` : name;
    part.dataset.path = at;
    let value;
    if (key) value = readField(part, idOf);
    else if (section) value = read(part, idOf, at);
    else value = entries(part).map((entry, n) => read(entry, idOf, `${at}[${n}]`));
    if (key ? value !== undefined : Object.keys(value).length || part.given || part.dataset.applies) {
      object[name] = value;
    }
  }
  return scope.dataset.bare ? object[scope.dataset.bare] : { ...object, ...scope.passedOn };
}
