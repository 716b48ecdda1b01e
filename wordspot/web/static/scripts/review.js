// Staff mark hits right or wrong.

import { current } from "./address.js";
import { get, post } from "./api.js";
import { el, icon } from "./dom.js";
import { clock } from "./format.js";
import { site } from "./site.js";
import { t } from "./text.js";
import { change } from "./undo.js";

const reviewOf = new WeakMap();

/** What the server needs to find a hit of the search on view again. */
function review(recording, channel, at_s) {
  const [forms, sounds] = ["forms", "sounds"].map((name) => current().get(name) !== "false");
  return { q: current().get("q"), forms, sounds, recording, channel, at_s };
}

/** Let an item show its hit's verdict; and for staff, take one. */
export function addReview(item, hit) {
  const row = item.querySelector(".verdict");
  row.prepend(el("span", { class: "judged" }));
  if (site.is_staff) {
    const button = (right, name, label) => {
      const onclick = () => judge(item, verdictOn(item) === right ? null : right);
      const attributes = { type: "button", class: "quiet", "data-right": `${right}`, "aria-label": label, title: label };
      return el("button", { ...attributes, onclick }, icon(name));
    };
    item.querySelector(".actions").prepend(button(true, "check", t("markRight")), button(false, "close", t("markWrong")));
    reviewOf.set(item, review(hit.recording, hit.channel, hit.start_s));
  }
  show(item, hit.verdict === "right" || null);
}

/** `right` is true, false, or null for no verdict. A wrong hit stays on view until the next search. */
export function judge(item, right) {
  async function save(verdict) {
    if (verdict !== verdictOn(item)) await post("review", { ...reviewOf.get(item), right: verdict });
    show(item, verdict);
  }
  return change(async () => {
    const before = verdictOn(item);
    await save(right);
    const said = right === null ? t("undone") : t(right ? "markedRight" : "markedWrong");
    return [said, () => save(before).then(() => item.querySelector(".play").focus())];
  });
}

/** The hits that this search no longer shows, each with a way to bring it back. */
export async function rejectedHits(signal) {
  if (!site.is_staff) return null;
  const answer = await get("staff/verdicts", { q: current().get("q") }, signal).catch(() => null);
  const wrong = answer?.verdicts.filter(({ right }) => !right) ?? [];
  const rows = wrong.map(({ recording, channel, span, heard }) => {
    const asked = review(recording, channel, span[0]);
    const save = (right) => post("review", { ...asked, right }).then(() => dispatchEvent(new Event("outdated")));
    const onclick = () => change(() => save(null).then(() => [t("undone"), () => save(false)]));
    const what = el("span", {}, el("bdi", {}, heard), " · ", el("bdi", {}, recording), " · ", clock(span[0]));
    return el("li", {}, what, el("button", { type: "button", onclick }, t("restore")));
  });
  const summary = el("summary", {}, t("rejected", { n: rows.length }));
  return rows.length > 0 && el("details", { class: "rejected" }, summary, el("ul", { class: "decided" }, rows));
}

const verdictOn = (item) => ({ right: true, wrong: false })[item.dataset.verdict] ?? null;

function show(item, right) {
  if (right === null) delete item.dataset.verdict;
  else item.dataset.verdict = right ? "right" : "wrong";
  item.querySelector(".judged").textContent = right === null ? "" : t(right ? "confirmed" : "markedWrong");
  for (const button of item.querySelectorAll("[data-right]")) {
    button.setAttribute("aria-pressed", button.dataset.right === `${right}`);
  }
}
