// A recording's words in paragraphs, following the player.

import { correct, selectedWords } from "./correcting.js";
import { el } from "./dom.js";
import { clock, voiceOf } from "./format.js";
import { player } from "./player.js";
import { site } from "./site.js";
import { t } from "./text.js";
import { BEFORE_WORD_S, follow, walkWords, wordOf, wordsLine } from "./words.js";

const PAUSE_S = 2.5; // starts a new paragraph
const ENOUGH_WORDS = 45; // and so does the end of a sentence after these
const MOST_WORDS = 90;

export class Transcript {
  #following = el("input", { type: "checkbox", role: "switch", checked: true, onchange: () => this.reveal() });
  #correcting = el("input", { type: "checkbox", role: "switch", onchange: () => this.#showMode() });
  #caution = el("p", { class: "caution" });
  #latest = null;

  /** `lanes` are the timeline's voices, whose colours the names here share. */
  constructor(recording, words, lanes, audible) {
    Object.assign(this, { recording, lanes });
    const switches = [
      site.is_staff && words.length > 0 && el("label", {}, this.#correcting, t("correctWords")),
      audible && el("label", {}, this.#following, t("follow")),
    ];
    const heading = el("div", { class: "heading" }, el("h2", {}, t("transcript")), el("div", { class: "switches" }, switches));
    this.#caution.textContent = t(words.length ? "transcriptCaution" : "noWords");
    const turns = paragraphs(words).map((some, place, all) => this.#turn(some, all[place - 1]?.[0]));
    this.element = el("section", { class: "transcript" }, heading, this.#caution, turns);
    this.element.classList.toggle("silent", !audible);
    this.element.addEventListener("click", ({ target }) => {
      const spans = selectedWords();
      if (this.#correcting.checked && target.matches(".words, .word")) correct(spans.length || !wordOf.has(target) ? spans : [target]);
    });
  }

  /** Once it is on the page. */
  start() {
    follow(this.recording.recording, this.element, (span) => {
      // One who has scrolled away to read is left there, until the player jumps.
      const readingElsewhere = this.#latest && !inView(this.#latest, -innerHeight / 4) && near(this.#latest, span);
      this.#latest = span;
      if (!readingElsewhere && (player.playing || player.seconds > 0)) this.reveal();
    });
  }

  reveal() {
    const span = this.#latest;
    if (span && this.#following.checked && !inView(span, innerHeight / 4)) span.scrollIntoView({ block: "center" });
  }

  showHits(shown) {
    const place = (word) => `${word.channel} ${word.start_s.toFixed(2)}`;
    const matched = new Set(shown.flatMap(({ hit }) => hit.words.filter((word) => word.matched).map(place)));
    this.#mark("found", (word) => matched.has(place(word)));
  }

  showRestricted(spans) {
    this.#mark("sealed", (word) => spans.some(([start_s, end_s]) => word.start_s < end_s && start_s < word.end_s));
  }

  #mark(name, holds) {
    for (const span of this.element.querySelectorAll(".word")) span.classList.toggle(name, holds(wordOf.get(span)));
  }

  #showMode() {
    this.element.classList.toggle("correcting", this.#correcting.checked);
    this.#caution.textContent = t(this.#correcting.checked ? "correctDetail" : "transcriptCaution");
  }

  #turn(words, before) {
    const play = (word) => player.play(this.recording, word.start_s - BEFORE_WORD_S);
    const line = wordsLine(this.recording, words, (word) => this.#correcting.checked || play(word));
    const time = clock(words[0].start_s);
    const label = t("playFrom", { time });
    const button = el("button", { type: "button", class: "quiet time", "aria-label": label, onclick: () => play(words[0]) }, time);
    const severalChannels = this.recording.channels.length > 1;
    const voice = voiceOf(words[0], severalChannels);
    const changes = voice && voice !== (before && voiceOf(before, severalChannels));
    const lane = this.lanes.includes(voice) ? this.lanes.indexOf(voice) : this.lanes.length - 1;
    const name = changes && el("p", { class: `voice voice-${lane}`, dir: line.dir }, el("bdi", {}, voice));
    return el("div", { class: "turn", onkeydown: walkWords }, name, button, line);
  }
}

/** Runs of one voice's words, in the order in which they begin. */
function paragraphs(words) {
  const found = [];
  for (const word of words) {
    if (found.length && continues(found.at(-1), word)) found.at(-1).push(word);
    else found.push([word]);
  }
  return found.sort((a, b) => a[0].start_s - b[0].start_s);
}

function continues(paragraph, word) {
  const last = paragraph.at(-1);
  const full = paragraph.length >= (/[.?!…]$/.test(last.text) ? ENOUGH_WORDS : MOST_WORDS);
  return !full && word.channel === last.channel && word.speaker === last.speaker && word.start_s - last.end_s < PAUSE_S;
}

function inView(element, margin) {
  const { top, bottom } = element.getBoundingClientRect();
  return top >= margin && bottom <= innerHeight - margin;
}

const near = (a, b) => Math.abs(a.getBoundingClientRect().top - b.getBoundingClientRect().top) < innerHeight / 4;
