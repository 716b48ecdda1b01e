// Staff correct words where they stand, in a transcript or in a hit.

import { post } from "./api.js";
import { el } from "./dom.js";
import { t } from "./text.js";
import { change } from "./undo.js";
import { focusWord, wordOf, wordSpan, wordsChanged } from "./words.js";

const INSTANT_S = 0.002; // the length of a word that has none

/** The words that are selected, as far as they lie in one line. */
export function selectedWords() {
  const selection = getSelection();
  if (selection.isCollapsed) return [];
  const range = selection.getRangeAt(0);
  const start = range.startContainer;
  const line = (start.closest ? start : start.parentElement).closest(".words");
  const overlaps = ({ firstChild: text }) => range.comparePoint(text, 1) <= 0 && range.comparePoint(text, text.length - 1) >= 0;
  return [...(line?.querySelectorAll(".word") ?? [])].filter(overlaps);
}

/** Open a box in place of some words. Without any, it is the selected ones, the one in focus, or the hit's. */
export function correct(chosen = likelyWords()) {
  const line = chosen[0]?.closest(".words");
  if (!line) return;
  const [start_s, end_s] = [wordOf.get(chosen[0]).start_s, wordOf.get(chosen.at(-1)).end_s];
  const span = [start_s, Math.max(end_s, start_s + INSTANT_S)];
  // The server replaces by time, so the box holds every word that it will replace.
  const within = ({ start_s, end_s }) => span[0] <= (start_s + end_s) / 2 && (start_s + end_s) / 2 < span[1];
  const old = [...line.querySelectorAll(".word")].filter((one) => chosen.includes(one) || within(wordOf.get(one)));
  const words = old.map((one) => wordOf.get(one));
  const was = words.map(({ text, joined }) => (joined ? text : `${text} `)).join("").trim();
  const stretch = { recording: line.dataset.recording, channel: words[0].channel, span };
  const input = el("input", { type: "text", class: "correction", value: was, dir: "auto", "aria-label": t("correctHint") });
  const fit = () => (input.size = Math.max(6, input.value.length + 2));
  function close() {
    input.removeEventListener("blur", leave);
    input.remove();
    for (const one of old) one.hidden = false;
  }
  const leave = () => input.value.trim() === was && close(); // what was typed is not lost to a stray click
  async function save() {
    const made = await post("correct", { ...stretch, text: input.value.trim() });
    close();
    const restore = replace(old, made.words);
    return [t("corrected", { was }), () => post("uncorrect", stretch).then(restore)];
  }
  input.addEventListener("keydown", async (event) => {
    event.stopPropagation();
    if (event.isComposing || input.readOnly) return;
    if (event.key === "Escape" || (event.key === "Enter" && input.value.trim() === was)) {
      close();
      focusWord(old[0]);
    } else if (event.key === "Enter") {
      input.readOnly = true;
      input.readOnly = await change(save);
    }
  });
  input.addEventListener("input", fit);
  input.addEventListener("blur", leave);
  fit();
  old[0].before(input);
  input.focus();
  input.select();
  for (const one of old) one.hidden = true;
}

function likelyWords() {
  const found = [
    selectedWords(),
    document.querySelectorAll(".word:focus"),
    document.querySelectorAll(".hit[aria-current] mark .word"),
    document.querySelectorAll(".word.now"),
  ];
  return [...(found.find((spans) => spans.length) ?? [])];
}

/** Put new words where old ones stand. Returns the function that puts those back. */
function replace(old, words) {
  const line = old[0].closest(".words");
  const spans = words.map(wordSpan);
  const parted = spans.map((one, place) => [one, place < words.length - 1 && !words[place].joined && " "]);
  const stands = [el("span", { class: "corrected" }, parted), ...old.slice(1).map(() => el("span"))];
  function swap(from, to, focused) {
    for (const [place, one] of from.entries()) one.replaceWith(to[place]);
    wordsChanged();
    focusWord(focused ?? line.querySelector(".word"));
  }
  swap(old, stands, spans[0]);
  return () => swap(stands, old, old[0]);
}
