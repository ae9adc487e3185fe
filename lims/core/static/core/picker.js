// The `Picker` widget: a combobox that searches a register on the server and keeps the chosen row's id.
"use strict";

(() => {
  const TYPING_PAUSE_MS = 120;

  function enhance(picker) {
    const [value, input] = picker.querySelectorAll("input");
    const list = picker.querySelector("ul");
    let choices = [];
    let active = -1;
    let latest = 0;
    let timer;

    function show(open) {
      list.hidden = !open;
      input.setAttribute("aria-expanded", open);
      if (!open) input.removeAttribute("aria-activedescendant");
    }

    function close() {
      clearTimeout(timer);
      latest += 1;
      show(false);
    }

    function activate(index) {
      active = index;
      list.querySelectorAll("[role=option]").forEach((option, position) => {
        option.setAttribute("aria-selected", position === index);
        if (position !== index) return;
        input.setAttribute("aria-activedescendant", option.id);
        option.scrollIntoView({ block: "nearest" });
      });
    }

    function choose(choice) {
      value.value = choice?.id ?? "";
      input.value = choice?.label ?? "";
      input.setCustomValidity("");
      close();
      value.dispatchEvent(new Event("change", { bubbles: true }));
    }

    const element = (tag, textContent) => Object.assign(document.createElement(tag), { textContent });

    function option(choice, index) {
      const item = element("li", choice.label);
      item.id = `${list.id}_${index}`;
      item.setAttribute("role", "option");
      item.append(element("small", choice.note));
      item.addEventListener("click", () => choose(choice));
      return item;
    }

    async function search() {
      const turn = ++latest;
      const words = value.value ? "" : input.value;
      const response = await window.lims.fetch(`${picker.dataset.picker}&q=${encodeURIComponent(words)}`);
      const found = response.ok && (await response.json());
      if (!found || turn !== latest) return;
      choices = found.choices;
      list.replaceChildren(...choices.map(option));
      if (found.more || !choices.length) list.append(element("li", picker.dataset[found.more ? "more" : "none"]));
      show(true);
      activate(words && choices.length ? 0 : -1);
    }

    input.addEventListener("click", search);
    input.addEventListener("blur", close);
    list.addEventListener("mousedown", (event) => event.preventDefault());
    input.addEventListener("input", () => {
      close();
      value.value = "";
      input.setCustomValidity(input.value ? picker.dataset.choose : "");
      timer = setTimeout(search, TYPING_PAUSE_MS);
    });
    input.addEventListener("change", () => input.value || choose(null));
    input.addEventListener("keydown", async (event) => {
      if (event.isComposing) return;
      if (event.key === "Escape") close();
      if (event.key === "ArrowDown" || event.key === "ArrowUp") {
        event.preventDefault();
        if (list.hidden) await search();
        else activate(Math.min(choices.length - 1, Math.max(0, active + (event.key === "ArrowDown" ? 1 : -1))));
      }
      if (event.key !== "Enter") return;
      if (!list.hidden && choices[active]) {
        event.preventDefault();
        choose(choices[active]);
      } else if (input.value && !value.value) {
        // A barcode scanner presses Enter before the search has come back.
        event.preventDefault();
        clearTimeout(timer);
        await search();
        if (!list.hidden && choices.length === 1) choose(choices[0]);
      }
    });
  }

  const enhanced = new WeakSet();
  function enhanceAll() {
    for (const picker of document.querySelectorAll("[data-picker]")) {
      if (!enhanced.has(picker)) enhance(picker);
      enhanced.add(picker);
    }
  }
  enhanceAll();
  document.addEventListener("htmx:afterSwap", enhanceAll);
})();
