// A list that grows a page at a time.

import { changed } from "./address.js";
import { get } from "./api.js";
import { el } from "./dom.js";
import { failure } from "./messages.js";
import { t } from "./text.js";

const pagers = new WeakMap();

export class Pager {
  more = true;
  nPages = 0;
  #loading = null;
  #button = el("button", { type: "button", class: "more", onclick: () => this.#clicked() }, t("more"));
  element = el("div", { class: "pager" }, this.#button);

  /** `onPage` is given each answer of the route, and returns the elements that it added. */
  constructor({ route, parameters, limit, signal, onPage, nGone = () => 0 }) {
    Object.assign(this, { route, parameters, limit, signal, onPage, nGone });
    pagers.set(this.element, this);
  }

  /** The pager that a visitor can see, if any. */
  static visible() {
    return pagers.get([...document.querySelectorAll(".pager")].find((element) => element.offsetParent));
  }

  static nPagesOnView() {
    return pagers.get(document.querySelector(".pager"))?.nPages ?? 1;
  }

  /** Fetch a page. A failure is the caller's to show. */
  async fetch() {
    const page = { limit: this.limit, offset: this.nPages * this.limit - this.nGone() }; // the server lists those no more
    const answer = await get(this.route, changed(this.parameters, page), this.signal);
    this.nPages += 1;
    this.more = answer.more;
    this.element.hidden = !answer.more;
    return this.onPage(answer);
  }

  /** Fetch a later page, once however often it is asked for. A failure is shown in place of the button. */
  next() {
    this.#loading ??= this.#next().finally(() => (this.#loading = null));
    return this.#loading;
  }

  async #next() {
    if (!this.#button.isConnected) this.element.replaceChildren(this.#button);
    this.#button.textContent = t("loading");
    try {
      return await this.fetch();
    } catch (error) {
      this.element.replaceChildren(failure(error, () => this.#clicked()));
      return [];
    } finally {
      this.#button.textContent = t("more");
    }
  }

  async #clicked() {
    const added = await this.next();
    added.find((item) => item.offsetParent)?.querySelector("button, a").focus();
  }
}
