// Saving a budget or publishing a template without leaving the page, so that no refusal can lose what was typed.
// Until then the browser keeps a draft, which it offers on the next visit.
import { ask, editorOf } from "./editor.js";

const form = document.getElementById("budget-form");
const editor = editorOf(form.querySelector("[data-budget-editor]"));
const [status, refusal, recovery, conflict] = ["status", "refusal", "recovery", "conflict"].map((name) =>
  document.getElementById(`budget-${name}`),
);
const note = form.elements.note;
const draftKey = `budget-draft:${form.dataset.user}:${location.pathname}${location.search}`;
const typed = () => JSON.stringify(editor.document);
let version = form.dataset.version;
let saved = typed();
let leaving = false;

/** A browser may refuse storage, or have none left. The warning before leaving still stands then. */
function drafts(use) {
  try {
    return use(localStorage);
  } catch {
    return null;
  }
}

function remember() {
  const unsaved = typed() !== saved;
  status.textContent = unsaved ? status.dataset.unsaved : "";
  const draft = JSON.stringify({ document: editor.document, version, note: note?.value });
  if (unsaved) drafts((store) => store.setItem(draftKey, draft));
  else if (recovery.hidden) drafts((store) => store.removeItem(draftKey));
}

function refuse(errors) {
  refusal.textContent = errors.map((error) => error.message).join(" ");
  refusal.hidden = false;
  if (errors[0].path === "note") note.focus();
  else refusal.scrollIntoView({ block: "center" });
}

async function save(url = form.action) {
  if (form.ariaBusy) return false;
  const sent = typed();
  form.ariaBusy = "true";
  const answer = await ask(url, { json: { document: editor.document, version, note: note?.value } });
  form.ariaBusy = null;
  refusal.hidden = true;
  if (answer.status === 409) {
    conflict.version = answer.version;
    conflict.querySelector("[data-differences]").innerHTML = answer.html;
    conflict.showModal();
  } else if (answer.errors) {
    if (answer.status === 404 && form.dataset.copy) return save(form.dataset.copy); // removed meanwhile
    refuse(answer.errors);
  } else {
    [saved, version, recovery.hidden] = [sent, answer.version, true];
    remember();
    if (answer.url) {
      // What was typed while the request was under way follows as a draft.
      const later = JSON.stringify({ document: editor.document, version: 1 });
      if (typed() !== sent && !note) {
        drafts((store) => store.setItem(`budget-draft:${form.dataset.user}:${answer.url}`, later));
      }
      leaving = true;
      location.assign(answer.url);
    } else {
      document.querySelector("h1").textContent = answer.title;
      document.querySelector("[data-shown-version]").textContent = version;
      status.textContent ||= status.dataset.saved;
    }
  }
  return !answer.errors;
}

const actions = {
  overwrite() {
    version = conflict.version;
    save();
  },
  copy: () => save(form.dataset.copy),
  restore() {
    // The draft's own version, so that a colleague's later save is not overwritten unseen.
    [version, recovery.hidden] = [recovery.draft.version, true];
    if (note) note.value = recovery.draft.note ?? "";
    editor.load(recovery.draft.document);
  },
  discard() {
    recovery.hidden = true;
    remember();
  },
  async trial(button) {
    const output = form.querySelector("[data-trial]");
    button.disabled = true;
    const { html, errors } = await ask(button.dataset.url, {
      json: { document: editor.document, record: form.elements.record.value },
    });
    button.disabled = false;
    if (errors) output.textContent = errors.map((error) => error.message).join(" ");
    else output.innerHTML = html;
  },
};

document.addEventListener("click", async (event) => {
  const button = event.target.closest("[data-page]");
  if (button) actions[button.dataset.page](button);
  // Reports and exports are made from the saved budget.
  const link = event.target.closest("a[data-of-saved]");
  if (link && typed() !== saved) {
    event.preventDefault();
    if ((await save()) && !leaving) location.assign(link.href);
  }
});
document.addEventListener("keydown", (event) => {
  if (event.key !== "s" || !(event.ctrlKey || event.metaKey) || note) return;
  event.preventDefault();
  save();
});
form.addEventListener("submit", (event) => {
  event.preventDefault();
  save();
});
form.addEventListener("budget-change", () => {
  form.querySelector("[data-trial]")?.replaceChildren();
  remember();
});
note?.addEventListener("input", remember);
addEventListener("beforeunload", (event) => {
  if (!leaving && typed() !== saved) event.preventDefault();
});

recovery.draft = drafts((store) => JSON.parse(store.getItem(draftKey)));
recovery.hidden = !recovery.draft || JSON.stringify(recovery.draft.document) === saved;
