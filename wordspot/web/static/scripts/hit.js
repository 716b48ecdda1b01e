// One hit, as a list shows it.

import { momentHref } from "./address.js";
import { get, PAGE } from "./api.js";
import { cite, copy } from "./citing.js";
import { el, icon } from "./dom.js";
import { clock, languageOf, titleOf, titleText, voiceOf } from "./format.js";
import { player } from "./player.js";
import { addReview } from "./review.js";
import { site } from "./site.js";
import { language, t } from "./text.js";
import { BEFORE_WORD_S, follow, walkWords, wordsLine } from "./words.js";

const LEAD_IN_S = 3;

const hitOf = new WeakMap();
const playbacks = new Map(); // of recordings whose hits have no address

export const visibleHits = () => [...document.querySelectorAll(".hit")].filter((item) => item.offsetParent);

/** A hit with its snippet. Under its recording's own heading it needs no title. */
export function hitItem(hit, { titled = true } = {}) {
  const address = momentHref(hit.recording, hit.start_s, { lead: LEAD_IN_S, ...(hit.weak && { doubtful: 1 }) });
  const link = (...text) => el("a", { href: address, "data-route": true }, ...text);
  const voice = voiceOf(hit);
  const item = listItem(
    hit,
    el(
      "div",
      { class: "place" },
      titled && el("h2", {}, link(titleText(hit))),
      el("span", { class: "time" }, titled ? clock(hit.start_s) : link(clock(hit.start_s))),
      voice && el("bdi", {}, voice),
    ),
    snippet(hit, (word) => playHit(item, word.start_s - BEFORE_WORD_S)),
    el("div", { class: "verdict" }, certainty(hit), difference(hit), actions(citeButton(hit), copyButton(address))),
  );
  item.addEventListener("keydown", walkWords);
  return item;
}

/** A hit beside a transcript, which shows the words around it. */
export function briefHitItem(hit) {
  const place = el("div", { class: "place" }, el("b", { dir: "auto", lang: languageOf(hit, hit.channel) }, hit.heard), el("span", { class: "time" }, clock(hit.start_s)));
  const item = listItem(hit, place, el("div", { class: "verdict" }, certainty(hit), actions()));
  item.classList.add("brief");
  item.addEventListener("click", ({ target }) => target.closest("button") || playHit(item));
  return item;
}

/** Make an item the current hit. */
export function choose(item) {
  for (const other of document.querySelectorAll(".hit[aria-current]")) other.removeAttribute("aria-current");
  item.setAttribute("aria-current", "true");
  if (item.querySelector(".words")) follow(hitOf.get(item).recording, item);
}

export function playHit(item, seconds = hitOf.get(item).start_s - LEAD_IN_S) {
  choose(item);
  player.play(hitOf.get(item), seconds);
}

function listItem(hit, ...content) {
  const label = t("playHit", { heard: hit.heard, title: titleOf(hit), time: clock(hit.start_s) });
  const icons = [icon("play", "when-paused"), icon("pause", "when-playing"), icon("silent", "when-silent")];
  const onclick = () => (item.hasAttribute("aria-current") && player.active ? player.toggle() : playHit(item));
  const button = el("button", { type: "button", class: "play", "aria-label": label, onclick }, icons);
  const item = el("li", { class: "hit" }, button, content);
  item.classList.toggle("weak", hit.weak);
  item.classList.toggle("silent", !hit.url);
  if (!hit.url && !site.is_staff) canClip(hit).then((can) => item.classList.toggle("silent", !can));
  hitOf.set(item, hit);
  addReview(item, hit);
  return item;
}

/** A recording with a restricted span has no address, but may be heard in clips. */
async function canClip({ recording }) {
  if (!playbacks.has(recording)) playbacks.set(recording, get("playback", { recording }).catch(() => null));
  return (await playbacks.get(recording))?.can_clip;
}

function snippet(hit, onPlay) {
  const { words } = hit;
  const line = wordsLine(hit, words, onPlay);
  line.classList.toggle("cut-before", /^\p{Ll}/u.test(words[0].text) && !words[0].matched);
  line.classList.toggle("cut-after", !/[.?!…]$/.test(words.at(-1).text) && !words.at(-1).matched);
  return line;
}

function certainty({ probability, weak }) {
  const level = weak ? 1 : probability < 0.7 ? 2 : probability < 0.9 ? 3 : 4;
  const words = [t("doubtful"), t("likely"), t("veryLikely"), t("almostCertain")][level - 1];
  const bars = el("span", { class: "bars" }, [1, 2, 3, 4].map((bar) => el("i", { class: bar <= level && "on" })));
  const title = probability.toLocaleString(language, { style: "percent" });
  return el("span", { class: "certainty", title }, bars, words);
}

function difference({ match, heard }) {
  const said = { form: t("heardForm", { heard }), homophone: t("heardSame", { heard }), sound: t("heardAlike", { heard }) };
  return said[match] && el("span", { class: "heard" }, said[match]);
}

const actions = (...buttons) => el("span", { class: "actions" }, buttons);

function citeButton(hit) {
  const onclick = () => cite(hit, hit.start_s, hit.end_s);
  return el("button", { type: "button", class: "quiet", "aria-haspopup": "dialog", onclick }, icon("quote"), el("span", {}, t("cite")));
}

/** Where there is no clipboard, as over plain HTTP, the title is still a link to copy. */
function copyButton(address) {
  if (!navigator.clipboard) return null;
  const words = el("span", {}, t("copyLink"));
  const onclick = () => copy(new URL(address, PAGE).href, words);
  return el("button", { type: "button", class: "quiet", onclick }, icon("link"), words);
}
