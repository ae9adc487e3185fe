// What every page does: menus, dialogs, and forms that survive an expired sign-in. Other scripts use `lims.fetch`.
"use strict";

window.lims = (() => {
  const CHECK_SIGN_IN_AFTER_MS = 60_000;
  const signedOut = document.getElementById("signed-out");
  const failure = document.getElementById("request-failed");
  const sidebar = document.getElementById("sidebar");
  const unsaved = new Set();
  let signedInAt = Date.now();

  // Signing in again in another tab changes the token, so it is read from the cookie each time.
  const csrfToken = () => document.cookie.match(/(?:^|; )csrftoken=([^;]+)/)?.[1] ?? "";

  function showSignedOut() {
    if (signedOut && !signedOut.open) signedOut.showModal();
  }

  /** `fetch` with the CSRF token. `json` becomes the body. A 401 asks the person to sign in again. */
  async function send(url, { json, headers, ...options } = {}) {
    const response = await fetch(url, {
      ...(json !== undefined && { method: "POST", body: JSON.stringify(json) }),
      ...options,
      headers: {
        "X-CSRFToken": csrfToken(),
        ...(json !== undefined && { "Content-Type": "application/json" }),
        ...headers,
      },
    });
    if (response.status === 401) showSignedOut();
    return response;
  }

  function showSidebar(open) {
    sidebar?.classList.toggle("open", open);
    document.querySelector("[data-sidebar]")?.setAttribute("aria-expanded", open);
  }

  function closeMenus(except) {
    for (const menu of document.querySelectorAll("details.menu[open]")) menu.open = menu.contains(except);
  }

  document.addEventListener("click", ({ target }) => {
    closeMenus(target);
    if (target.closest("[data-sidebar]")) showSidebar(!sidebar.classList.contains("open"));
    else if (!sidebar?.contains(target)) showSidebar(false);
    const opener = target.closest("[data-dialog]");
    if (opener) document.getElementById(opener.dataset.dialog).showModal();
    target.closest("[data-close]")?.closest("dialog").close();
  });

  document.addEventListener("keydown", (event) => {
    if (event.key === "Escape") {
      closeMenus(null);
      showSidebar(false);
    }
    const search = document.querySelector("main input[type=search]") ?? document.querySelector("input[type=search]");
    if (event.key === "/" && search && !event.target.closest("input, textarea, select, [contenteditable]")) {
      event.preventDefault();
      search.focus();
    }
  });

  function showFieldsThatApply() {
    for (const control of document.querySelectorAll("[data-when]")) {
      const decider = `[name="${control.dataset.when}"]`;
      const chosen = control.closest("form").querySelectorAll(`${decider}:checked, ${decider} :checked`);
      const values = control.dataset.values.split(" ");
      control.closest(".field").hidden = ![...chosen].some(({ value }) => values.includes(value));
    }
  }
  window.addEventListener("pageshow", showFieldsThatApply);
  showFieldsThatApply();

  document.addEventListener("change", ({ target }) => {
    showFieldsThatApply();
    if (target.matches("[data-filters] :is(select, [type=hidden], [type=checkbox])")) target.form.requestSubmit();
  });

  document.addEventListener("input", ({ target }) => {
    if (target.form?.matches("[data-guard]")) unsaved.add(target.form);
  });

  window.addEventListener("beforeunload", (event) => {
    if (unsaved.size) event.preventDefault();
  });

  function showFailure(message) {
    failure.textContent = message ?? failure.dataset.text;
    failure.hidden = false;
  }

  async function submitIfSignedIn(form, submitter) {
    const response = await send(signedOut.dataset.check).catch(() => showFailure());
    if (!response) return failure.scrollIntoView({ block: "center" });
    if (response.status === 401) return;
    signedInAt = Date.now();
    form.requestSubmit(submitter);
  }

  document.addEventListener("submit", (event) => {
    const form = event.target;
    if (event.defaultPrevented || form.getAttribute("method")?.toLowerCase() !== "post") return;
    if (form.ariaBusy === "true") return event.preventDefault();
    if (signedOut && !form.matches("[data-anonymous]") && Date.now() - signedInAt > CHECK_SIGN_IN_AFTER_MS) {
      event.preventDefault();
      return submitIfSignedIn(form, event.submitter);
    }
    const question = event.submitter?.dataset.confirm ?? form.dataset.confirm;
    if (question && !confirm(question)) return event.preventDefault();
    const token = form.elements.csrfmiddlewaretoken;
    if (token && csrfToken()) token.value = csrfToken();
    unsaved.delete(form);
    // Stops a double click from saving twice. It wears off, because a form that downloads a file stays on screen.
    form.ariaBusy = "true";
    setTimeout(() => (form.ariaBusy = null), 3000);
  });

  document.addEventListener("htmx:configRequest", ({ detail }) => {
    detail.headers["X-CSRFToken"] = csrfToken();
    delete detail.parameters.csrfmiddlewaretoken;
  });
  document.addEventListener("htmx:sendError", () => showFailure());
  document.addEventListener("htmx:afterRequest", ({ detail: { xhr, successful } }) => {
    if (successful) failure.hidden = true;
    else if (xhr?.status === 401) showSignedOut();
    else if (xhr?.status >= 400) {
      const isJson = xhr.getResponseHeader("Content-Type")?.includes("json");
      const errors = isJson ? JSON.parse(xhr.responseText).errors : undefined;
      showFailure(errors?.map((error) => error.message).join(" "));
    }
  });

  document.querySelector("form[data-guard] [aria-invalid=true]")?.focus();

  return { fetch: send, csrfToken };
})();
