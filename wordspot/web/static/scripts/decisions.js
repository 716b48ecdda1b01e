// For staff, beside a transcript: what is restricted and what was corrected.

import { get, post } from "./api.js";
import { el } from "./dom.js";
import { clock, period } from "./format.js";
import { whyNot } from "./messages.js";
import { t } from "./text.js";
import { change } from "./undo.js";

const times = (span) => span.map(clock).join("–");

export class Decisions {
  #restrictions = el("ul", { class: "decided" });
  #corrections = el("ul", { class: "decided" });
  #summary = el("summary");
  notice = el("div", { class: "notes restricted" });

  /** `onChange` is given the restricted spans. `onUncorrected` is called when the transcript is out of date. */
  constructor(recording, { onChange, onUncorrected, signal }) {
    Object.assign(this, { recording, onChange, onUncorrected, signal });
    const restrictions = el("details", {}, el("summary", {}, t("restrictions")), this.#restrictions, this.#form());
    this.element = el("section", { class: "decisions" }, restrictions, el("details", {}, this.#summary, this.#corrections));
    addEventListener("changed", () => this.refresh(), { signal });
  }

  async refresh() {
    try {
      const { restrictions, corrections } = await get("staff/decisions", { recording: this.recording }, this.signal);
      const inForce = restrictions.filter((one) => one.in_force);
      this.notice.replaceChildren(...inForce.map((one) => el("p", {}, t("hiddenFromVisitors"), " ", described(one))));
      this.#restrictions.replaceChildren(...inForce.map((one) => this.#restriction(one)));
      this.#summary.textContent = t("corrections", { n: corrections.length });
      this.#summary.parentElement.hidden = !corrections.length;
      this.#corrections.replaceChildren(...corrections.reverse().map((one) => this.#correction(one)));
      this.onChange(inForce.map(({ span }) => span).filter(Boolean));
    } catch (error) {
      if (!this.signal.aborted) this.notice.replaceChildren(el("p", {}, whyNot(error)));
    }
  }

  #restriction(restriction) {
    const { recording, span, column, until } = restriction;
    const onclick = () =>
      change(async () => {
        await post("lift", { recording, span, column });
        return [t("lifted"), () => post("restrict", { recording, span, column, until })];
      });
    // A column's restriction holds for every recording, so it is not lifted from beside one.
    return el("li", {}, described(restriction), recording && el("button", { type: "button", onclick }, t("lift")));
  }

  #correction({ recording, channel, span, text, was }) {
    const onclick = () =>
      change(async () => {
        await post("uncorrect", { recording, channel, span }).then(this.onUncorrected);
        return [t("undone"), () => post("correct", { recording, channel, span, text }).then(this.onUncorrected)];
      });
    const what = el("span", {}, clock(span[0]), " ", el("del", { dir: "auto" }, was), " ", el("ins", { dir: "auto" }, text));
    return el("li", {}, what, el("button", { type: "button", onclick }, t("restore")));
  }

  #form() {
    const span = el("input", { type: "text", id: "restrict-span", placeholder: "0:59-1:02" });
    const until = el("input", { type: "date", id: "restrict-until" });
    const field = (input, label) => el("div", { class: "field" }, el("label", { for: input.id }, label), input);
    const onsubmit = (event) => {
      event.preventDefault();
      const target = { recording: this.recording, span: span.value.trim() || null };
      change(async () => {
        await post("restrict", { ...target, until: until.value || null });
        event.target.reset();
        return [t("restricted"), () => post("lift", target)];
      });
    };
    return el("form", { onsubmit }, field(span, t("restrictSpan")), field(until, t("restrictUntil")), el("button", {}, t("restrict")));
  }
}

function described({ span, column, until }) {
  const what = column ? t("columnNamed", { name: column }) : span ? times(span) : t("wholeRecording");
  return el("span", {}, what, until && `, ${t("opensOn", { date: period(until) })}`);
}
