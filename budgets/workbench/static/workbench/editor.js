// The budget editor that {% budget_editor %} renders. docs/budget-editor.md says how a page embeds it.
import { addEntry, arrange, control, copyOf, entries, fill, listOf, own, read, scopeOf, setValue } from "./form.js";
import { componentIds, offerMembers } from "./members.js";
import { showRemarks } from "./remarks.js";
import { showValue, twoColumns } from "./series.js";

const PAUSE_MS = 300;
const POLL_MS = 700;

/** The answer's JSON with its `status`. With no connection, or no JSON, the status is 0. */
export async function ask(url, options) {
  try {
    const response = await window.lims.fetch(url, options);
    return { ...(await response.json()), status: response.status };
  } catch {
    return { status: 0, errors: [{ path: "", message: document.getElementById("request-failed").dataset.text }] };
  }
}

class Editor {
  #edits = 0;
  #timer;

  constructor(root) {
    this.root = root;
    this.form = root.querySelector("[data-scope]");
    this.results = root.querySelector("[data-results]");
    const { document: start, placeholders, sample } = JSON.parse(root.dataset.setup);
    for (const type of ["input", "click", "paste", "keydown"]) {
      root.addEventListener(type, (event) => this[type](event));
    }
    this.load(start);
    // Not before now, or `load` would write over what a quick typist had entered.
    this.form.inert = false;
    if (placeholders) this.setPlaceholders(placeholders, sample);
    // After signing in again in another tab, or when the network is back.
    for (const type of ["focus", "online"]) addEventListener(type, () => this.failed && this.refresh());
  }

  load(budget) {
    fill(this.form, budget);
    this.changed();
  }

  /** `meanings` and `sample` are by name. */
  setPlaceholders(meanings, sample) {
    this.sample = sample;
    const rows = Object.entries(meanings).map(([name, meaning]) => {
      const row = copyOf(this.root, "placeholder");
      const [nameCell, meaningCell, sampleCell] = row.children;
      nameCell.textContent = `{${name}}`;
      meaningCell.textContent = meaning;
      sampleCell.textContent = showValue(sample[name]);
      return row;
    });
    this.root.querySelector("[data-placeholders]").replaceChildren(...rows);
    this.changed();
  }

  showErrors(errors) {
    showRemarks(this.root, { ...this.answer, errors }, this.ids);
  }

  changed() {
    this.ids = componentIds(this.form);
    offerMembers(this.form, this.ids);
    this.document = read(this.form, (member) => (typeof member === "string" ? member : this.ids.get(member)));
    this.root.querySelector("[data-document]").value = JSON.stringify(this.document);
    this.results.ariaBusy = "true";
    this.#edits += 1;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.refresh(), PAUSE_MS);
    this.root.dispatchEvent(new CustomEvent("budget-change", { bubbles: true }));
  }

  async refresh() {
    const edits = this.#edits;
    const answer = await ask(this.root.dataset.preview, { json: { document: this.document, sample: this.sample } });
    if (edits !== this.#edits) return;
    this.failed = answer.status !== 200;
    this.answer = answer;
    if (!this.failed) this.root.querySelector("[data-formula]").innerHTML = answer.formula;
    if (answer.wanted && this.matchInputs(answer.wanted)) return this.changed();
    const opened = [...this.results.querySelectorAll("details")].map((each) => each.open);
    this.results.innerHTML = answer.html ?? "";
    for (const [n, details] of this.results.querySelectorAll("details").entries()) {
      details.open = opened[n] ?? details.open;
    }
    this.results.ariaBusy = null;
    showRemarks(this.root, answer, this.ids);
    this.follow(this.results.querySelector("[data-progress]"));
  }

  /** Add the inputs that the model names. Those that were added so, and never touched, go when it stops naming them. */
  matchInputs(wanted) {
    const list = listOf(this.form, "inputs");
    const nameOf = (input) => control(input, "name").value.trim().replaceAll("µ", "μ");
    const present = entries(list).map(nameOf);
    const needless = (name) => !wanted.includes(name) || present.indexOf(name) !== present.lastIndexOf(name);
    const spare = entries(list).filter((input) => input.untouched && needless(nameOf(input)));
    // Not while a symbol is being changed, which would bring back the old one.
    const renaming = this.form.querySelector(":focus:is([data-key=name], [data-key=intercept], [data-key=slope])");
    const missing = renaming ? [] : wanted.filter((name) => !present.includes(name));
    for (const input of spare) input.remove();
    for (const name of missing) addEntry(list, { name }).untouched = true;
    return spare.length + missing.length > 0;
  }

  async follow(run) {
    while (run?.isConnected) {
      await new Promise((resolve) => setTimeout(resolve, POLL_MS));
      const { status, pending, progress, state } = await ask(run.dataset.progress);
      if (!pending) {
        if (status === 200) return this.refresh();
        this.failed = true;
        return;
      }
      run.querySelector("progress").value = progress;
      run.querySelector("span").textContent = state;
    }
  }

  edited(element) {
    const input = element.closest(".budget-input");
    if (input) input.untouched = false;
    this.changed();
    // As typing does, so that a form with data-guard knows of it.
    this.root.querySelector("[data-document]").dispatchEvent(new Event("input", { bubbles: true }));
  }

  input({ target }) {
    if (target.matches("[data-source-search]")) return this.searchSources();
    if (!this.form.contains(target)) return;
    if (target.options) arrange(scopeOf(target));
    this.edited(target);
  }

  keydown(event) {
    if (event.key !== "Enter" || event.isComposing || !event.target.matches("input, [data-control=formula]")) return;
    event.preventDefault();
    const fields = [...this.form.querySelectorAll("[data-key]")].filter((field) => field.checkVisibility());
    if (fields.includes(event.target)) fields[fields.indexOf(event.target) + 1]?.focus();
  }

  paste(event) {
    const columns = event.target.dataset.key === "x" && twoColumns(event.clipboardData.getData("text"));
    if (!columns) return;
    event.preventDefault();
    const fit = scopeOf(event.target);
    setValue(control(fit, "x"), columns[0]);
    setValue(control(fit, "y"), columns[1]);
    this.edited(event.target);
  }

  click({ target }) {
    const button = target.closest("[data-action]");
    if (button) this[button.dataset.action](button, scopeOf(button));
  }

  add(button, scope, value = JSON.parse(button.dataset.value ?? "{}")) {
    const entry = addEntry(listOf(scope, button.dataset.to), value);
    button.closest("details.menu")?.removeAttribute("open");
    this.edited(entry);
    entry.querySelector("input, textarea")?.focus();
  }

  remove(_button, entry) {
    const undo = Object.assign(copyOf(entry, "undo"), { entry });
    entry.hidden = true;
    entry.after(undo);
    undo.querySelector("button").focus();
    this.edited(entry);
  }

  undo(button) {
    const { entry } = button.parentElement;
    button.parentElement.remove();
    entry.hidden = false;
    this.edited(entry);
  }

  /** The readings become a known deviation. They stay in the component's `meta`, for the report. */
  useAllan({ allan: { s, dof, mean } }, component) {
    const stated = read(component, String, component.dataset.path);
    const { readings, id, source, mean_of: meanOf } = stated;
    const value = control(scopeOf(component), "value");
    if (!value.value.trim()) value.value = mean;
    fill(component, { kind: "deviation", id, source, s, dof, mean_of: meanOf, meta: { readings, allan: s } });
    setValue(control(component, "readings"), readings);
    own(component, "details")[0].open = true;
    this.edited(component);
  }

  openSources(_button, input) {
    this.taker = input;
    this.root.querySelector("dialog").showModal();
    this.searchSources();
  }

  async searchSources() {
    const search = this.root.querySelector("[data-source-search]");
    const text = search.value;
    const response = await window.lims
      .fetch(`${search.dataset.sourceSearch}?q=${encodeURIComponent(text)}`)
      .catch(() => null);
    const html = response?.ok ? await response.text() : "";
    if (text === search.value) this.root.querySelector("[data-sources]").innerHTML = html;
  }

  takeSource(button) {
    button.closest("dialog").close();
    this.add(button, this.taker);
  }

  async simulate(button) {
    button.disabled = true;
    const { errors } = await ask(this.root.dataset.simulate, { json: { document: this.document } });
    button.disabled = false;
    return errors ? this.showErrors(errors) : this.refresh();
  }
}

/** The editor of a [data-budget-editor] element, started if it is not yet. */
export const editorOf = (root) => (root.budgetEditor ??= new Editor(root));

const startAll = () => document.querySelectorAll("[data-budget-editor]").forEach(editorOf);
startAll();
document.addEventListener("htmx:afterSettle", startAll);
