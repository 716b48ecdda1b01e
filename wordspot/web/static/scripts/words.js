// Words that play from where they were said, and light up as the player reaches them.

import { el } from "./dom.js";
import { languageOf } from "./format.js";
import { player } from "./player.js";
import { RIGHT_TO_LEFT } from "./text.js";

export const BEFORE_WORD_S = 0.1; // a recogniser's times are rough, and a clipped word is hard to recognise
const LINGER_S = 1; // a word stays lit through a short pause

export const wordOf = new WeakMap();
let followed = null;
let lit = null;

export function wordSpan(word) {
  const span = el("span", { class: "word" }, word.text);
  wordOf.set(span, word);
  return span;
}

/** A paragraph of the words of a hit or a recording. `onPlay` is given the word that was clicked. */
export function wordsLine(record, words, onPlay) {
  const lang = languageOf(record, words[0].channel);
  const line = el("p", { class: "words", lang, dir: direction(words), "data-recording": record.recording });
  let marked = null;
  words.forEach((word, place) => {
    marked = word.matched ? (marked ?? line.appendChild(el("mark"))) : null;
    (marked ?? line).append(wordSpan(word));
    const next = words[place + 1];
    if (next && !word.joined) (marked && next.matched ? marked : line).append(" ");
  });
  line.addEventListener("click", ({ target }) => {
    if (wordOf.has(target) && getSelection().isCollapsed) onPlay(wordOf.get(target));
  });
  line.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && wordOf.has(event.target)) onPlay(wordOf.get(event.target));
  });
  return line;
}

/** That of most of the words. dir="auto" goes by the first, which may be a foreign name. */
function direction(words) {
  const lettered = words.filter(({ text }) => /\p{L}/u.test(text));
  return 2 * lettered.filter(({ text }) => RIGHT_TO_LEFT.test(text)).length > lettered.length ? "rtl" : "ltr";
}

/** The left and right arrows walk through the words in an element. A Tab stop for each would be too many. */
export function walkWords(event) {
  const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (!step || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
  const spans = [...event.currentTarget.querySelectorAll(".word")];
  const next = spans[spans.indexOf(event.target) + (spans[0]?.closest("[dir=rtl]") ? -step : step)];
  if (!next) return;
  event.preventDefault();
  focusWord(next);
}

export function focusWord(span) {
  span?.setAttribute("tabindex", -1);
  span?.focus();
}

/** From now on, light the words in this element. `onWord` is given the latest word as that changes. */
export function follow(recording, element, onWord = () => {}) {
  const spans = [...element.querySelectorAll(".word")].sort((a, b) => wordOf.get(a).start_s - wordOf.get(b).start_s);
  followed = { recording, element, spans, onWord, latest: null };
  light();
}

export function wordsChanged() {
  if (followed) follow(followed.recording, followed.element, followed.onWord);
}

function light() {
  const seconds = player.seconds + BEFORE_WORD_S + 0.01;
  const span = followed?.recording === player.recording ? latestAt(followed.spans, seconds) : null;
  if (span && span !== followed.latest) followed.onWord((followed.latest = span));
  const sounding = span && seconds < wordOf.get(span).end_s + LINGER_S ? span : null;
  if (sounding === lit) return;
  lit?.classList.remove("now");
  (lit = sounding)?.classList.add("now");
}

function latestAt(spans, seconds) {
  let [low, high] = [0, spans.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (wordOf.get(spans[middle]).start_s <= seconds) low = middle + 1;
    else high = middle;
  }
  return spans[low - 1];
}

player.addEventListener("tick", light);
