// A search's hits: the likely ones, and the doubtful ones behind a button.

import { current, note } from "./address.js";
import { el } from "./dom.js";
import { Pager } from "./pager.js";
import { fromServer, t } from "./text.js";

export class HitList {
  hits = [];
  answer = null; // the latest
  open = current().has("doubtful");
  #seen = new Set();
  #notes = new Set();
  #noteList = el("div", { class: "notes" });
  #likely = el("ol", { class: "hits" });
  #weak = el("ol", { class: "hits" });
  #toggle = el("button", { type: "button", onclick: () => this.#flip() });
  #doubtful = el("div", { class: "doubtful" }, el("div", { class: "divider" }, this.#toggle, el("p", {}, t("doubtfulDetail"))), this.#weak);

  /** `itemFor` makes a hit's element. `onChange` is called when other hits come into view. */
  constructor({ parameters, limit, signal, itemFor, onChange }) {
    Object.assign(this, { itemFor, onChange });
    const nGone = () => this.element.querySelectorAll("[data-verdict=wrong]").length;
    this.pager = new Pager({ route: "search", parameters, limit, signal, nGone, onPage: (answer) => this.#add(answer) });
    this.element = el("div", {}, this.#noteList, this.#likely, this.#doubtful, this.pager.element);
  }

  /** The hits on view, each with its element. */
  get shown() {
    return this.hits.filter(({ hit }) => this.open || !hit.weak);
  }

  /** As "12 likely hits", on all the pages. */
  get summary() {
    const { total, total_is_exact } = this.answer;
    if (!this.hits.length) return t("noHits");
    return total ? t(total_is_exact ? "hits" : "atLeastHits", { n: total }) : t("noLikelyHits");
  }

  /** As suits the hits of one recording. */
  inOrderOfTime() {
    for (const { item } of [...this.hits].sort((a, b) => a.hit.start_s - b.hit.start_s)) {
      item.parentElement.append(item);
    }
  }

  get #moreAreLikely() {
    return this.pager.more && !this.hits.at(-1)?.hit.weak;
  }

  #add(answer) {
    const { hits, notes } = (this.answer = answer);
    const added = [];
    for (const hit of hits) {
      const place = JSON.stringify([hit.recording, hit.channel, hit.start_s, hit.end_s]);
      if (this.#seen.has(place)) continue; // an ingest between two pages shifts them
      this.#seen.add(place);
      added.push((hit.weak ? this.#weak : this.#likely).appendChild(this.itemFor(hit)));
      this.hits.push({ hit, item: added.at(-1) });
    }
    for (const sentence of notes) this.#notes.add(fromServer(sentence));
    this.#noteList.replaceChildren(...[...this.#notes].map((sentence) => el("p", {}, sentence)));
    this.#show();
    return added;
  }

  #flip() {
    this.open = !this.open;
    note({ doubtful: this.open ? "1" : null });
    this.#show();
  }

  #show() {
    const n = this.#weak.childElementCount;
    this.#doubtful.hidden = !n;
    this.#weak.hidden = !this.open;
    this.#toggle.setAttribute("aria-expanded", this.open);
    const offer = this.pager.more ? t("showDoubtful") : t("showSomeDoubtful", { n });
    this.#toggle.textContent = this.open ? t("hideDoubtful") : offer;
    this.pager.element.hidden = !(this.#moreAreLikely || (this.open && this.pager.more));
    this.onChange();
  }
}
