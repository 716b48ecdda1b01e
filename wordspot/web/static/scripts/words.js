// Words that play from where they were said, and light up as the player reaches them.

import { el } from "./dom.js";
import { player } from "./player.js";

export const BEFORE_WORD_S = 0.1; // a recogniser's times are rough, and a clipped word is hard to recognise
const LINGER_S = 1; // a word stays lit through a short pause

const wordOf = new WeakMap();
let followed = null;
let lit = null;

/** A paragraph of words. `onPlay` is given the word that was clicked. */
export function wordsLine(words, onPlay) {
  const line = el("p", { class: "words" });
  let marked = null;
  words.forEach((word, place) => {
    const span = el("span", { class: "word" }, word.text);
    wordOf.set(span, word);
    marked = word.matched ? (marked ?? line.appendChild(el("mark"))) : null;
    (marked ?? line).append(span);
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

/** The left and right arrows walk through the words in an element. A Tab stop for each would be too many. */
export function walkWords(event) {
  const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (!step || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
  const spans = [...event.currentTarget.querySelectorAll(".word")];
  const next = spans[spans.indexOf(event.target) + step];
  if (!next) return;
  event.preventDefault();
  next.tabIndex = -1;
  next.focus();
}

/** From now on, light the words in this element. `onWord` is given the latest word as that changes. */
export function follow(recording, element, onWord = () => {}) {
  const spans = [...element.querySelectorAll(".word")].sort((a, b) => wordOf.get(a).start_s - wordOf.get(b).start_s);
  followed = { recording, spans, onWord, latest: null };
  light();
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
