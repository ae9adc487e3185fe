// Typed cells that the server has not confirmed. They are kept in the browser too, and so outlive the page.

export class Unsaved {
  #prefix;
  #cells = new Map();

  constructor(name) {
    this.#prefix = `zhunsheng:${name}:`;
    this.#stored((storage) => {
      for (const key of Object.keys(storage).filter((each) => each.startsWith(this.#prefix))) {
        const { value, base, label } = JSON.parse(storage.getItem(key));
        this.#cells.set(key.slice(this.#prefix.length), { value, base, label, ready: true });
      }
    });
  }

  // A browser may refuse storage, or run out of it. The cells are still on the screen.
  #stored(use) {
    try {
      use(window.localStorage);
    } catch (error) {
      console.warn(error);
    }
  }

  get size() {
    return this.#cells.size;
  }

  get(path) {
    return this.#cells.get(path);
  }

  entries() {
    return [...this.#cells];
  }

  set(path, cell) {
    this.#cells.set(path, cell);
    this.#stored((storage) => storage.setItem(this.#prefix + path, JSON.stringify(cell)));
  }

  delete(path) {
    this.#cells.delete(path);
    this.#stored((storage) => storage.removeItem(this.#prefix + path));
  }
}
