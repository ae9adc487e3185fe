// The entry page: every committed cell is saved by itself, and nothing typed is dropped until the server has it.

import { showNote, showNotice, showParts, showSheet, showStatus, showTrouble } from "./display.js";
import { goTo, steer } from "./keyboard.js";
import { Unsaved } from "./unsaved.js";

const RETRY_MS = 3000;
const POLL_MS = 500;
const TIMEOUT_MS = 20000;

const page = document.getElementById("entry");
const root = document.getElementById("sheet");
const reason = document.getElementById("reason");
const unsaved = new Unsaved(page.dataset.name);
let state = JSON.parse(document.getElementById("entry-state").textContent);
let queue = Promise.resolve();
let timer;
let redrawing = false;

const find = (path) => root.querySelector(`[data-cell="${path}"]`);

function later(delay) {
  clearTimeout(timer);
  timer = setTimeout(send, delay);
}

function show() {
  showSheet(root, state, unsaved);
  showParts(state);
  showTrouble(unsaved, { keep, drop });
  showStatus(unsaved.size ? "unsaved" : "saved");
}

function keep(path) {
  const { value, label, theirs } = unsaved.get(path);
  unsaved.set(path, { value, label, base: theirs, ready: true });
  send();
}

function drop(path) {
  unsaved.delete(path);
  show();
}

// A cell is `ready` once its typist has left it: half a number must not become a correction.
function note(cell, ready) {
  const path = cell.dataset.cell;
  const typed = unsaved.get(path);
  const base = typed?.base ?? state.texts[path] ?? "";
  if (typed ? typed.trouble && typed.value === cell.value : cell.value === base) return;
  unsaved.set(path, { value: cell.value, base, label: cell.ariaLabel, ready });
  showStatus("unsaved");
  if (ready) later(30);
}

function redraw(html) {
  const focused = document.activeElement?.dataset?.cell;
  const scrolled = [...root.querySelectorAll(".grid-frame")].map((frame) => frame.scrollLeft);
  redrawing = true;
  root.innerHTML = html;
  redrawing = false;
  for (const [index, frame] of root.querySelectorAll(".grid-frame").entries()) frame.scrollLeft = scrolled[index] ?? 0;
  showSheet(root, state, unsaved);
  const cell = focused && find(focused);
  if (!cell) return;
  cell.focus({ preventScroll: true });
  if (unsaved.get(focused)) cell.setSelectionRange?.(cell.value.length, cell.value.length);
  else cell.select?.();
}

function settle(sent, answer) {
  for (const [path, { value }] of sent) {
    const typed = unsaved.get(path);
    if (!typed) continue;
    if (path in answer.conflicts) {
      unsaved.set(path, { ...typed, theirs: answer.conflicts[path], trouble: page.dataset.conflict });
    } else if (path in answer.refused) unsaved.set(path, { ...typed, trouble: answer.refused[path] });
    else if (typed.value === value) unsaved.delete(path);
    else unsaved.set(path, { ...typed, base: answer.texts[path] ?? "" });
  }
}

async function exchange(command) {
  const sent = unsaved.entries().filter(([, typed]) => typed.ready && !typed.trouble);
  const changes = Object.fromEntries(sent.map(([path, { value, base }]) => [path, { value, base }]));
  if (sent.length) showStatus("saving");
  const { shape, version } = state;
  let response, answer;
  try {
    response = await fetch(page.dataset.url, {
      method: "POST",
      headers: { "Content-Type": "application/json", "X-CSRFToken": window.lims.csrfToken() },
      body: JSON.stringify({ user: page.dataset.user, shape, version, reason: reason?.value, changes, ...command }),
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    answer = await response.json();
  } catch {
    answer = undefined;
  }
  if (!answer || response.status === 401 || response.status >= 500) {
    showStatus([401, 403].includes(response?.status) ? "signedOut" : "offline");
    later(RETRY_MS);
    return;
  }
  if (answer.next) return window.location.assign(answer.next);
  if (answer.errors || sent.length || command.action) showNotice(answer.errors?.[0].message ?? "");
  if (answer.texts) {
    settle(sent, answer);
    state = answer;
    if (answer.sheet) redraw(answer.sheet);
  }
  show();
  if (answer.errors?.[0].path === "reason") reason ? reason.focus() : window.location.reload();
  if (state.state === "evaluating") later(POLL_MS);
}

// One request at a time, so that answers arrive in order.
function send(command = {}) {
  clearTimeout(timer);
  queue = queue.catch(console.error).then(() => exchange(command));
  return queue;
}

async function press(button) {
  const { action, argument, confirm, argumentFrom } = button.dataset;
  if (confirm && !window.confirm(`${button.ariaLabel ?? button.textContent.trim()}\n${confirm}`)) return;
  if (action === "submit" && unsaved.size) return showNotice(page.dataset.stillUnsaved);
  const before = new Set(Object.keys(state.texts));
  await send({ action, argument: argumentFrom ? document.getElementById(argumentFrom).value : argument });
  const added = [...root.querySelectorAll("[data-cell]")].find((cell) => !before.has(cell.dataset.cell) && !cell.value);
  if (added && action.startsWith("add_") && added.offsetParent) goTo(added);
}

root.addEventListener(
  "input",
  (event) => event.target.dataset.cell && note(event.target, event.target.tagName === "SELECT"),
);
root.addEventListener("focusout", (event) => {
  if (event.target.dataset.cell && !redrawing && document.hasFocus()) note(event.target, true);
  showNote(null);
});
root.addEventListener("focusin", (event) => showNote(event.target));
reason?.addEventListener("change", () => send());
window.addEventListener("focus", () => send());
window.addEventListener("online", () => send());
window.addEventListener("beforeunload", (event) => unsaved.size && event.preventDefault());

page.addEventListener("click", (event) => {
  const button = event.target.closest("[data-action]");
  const pointer = event.target.closest("[data-points-to]");
  if (button) press(button);
  if (pointer && find(pointer.dataset.pointsTo)) {
    event.preventDefault();
    goTo(find(pointer.dataset.pointsTo));
  }
});

steer(root, {
  commit: (cell) => note(cell, true),
  overflow: (count) => count && window.alert(page.dataset.overflow.replace("{count}", count)),
});
show();
// Not before now, or `show` would write over what a quick typist had entered.
root.inert = false;
if (unsaved.size || state.state === "evaluating") send();
