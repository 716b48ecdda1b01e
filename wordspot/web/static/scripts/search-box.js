// The search box, its two switches, and suggestions while typing.

import { current, go, href } from "./address.js";
import { get } from "./api.js";
import { byId, el } from "./dom.js";
import { t } from "./text.js";

const PAUSE_MS = 120;
const LAST_WORD = /[\p{L}\p{M}\p{N}]{2,}$/u;

const [form, input, list] = ["search", "q", "suggestions"].map(byId);
const { forms, sounds } = form.elements;
let timer, asking;

export function startSearchBox() {
  input.placeholder = t("query");
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    search();
  });
  for (const toggle of [forms, sounds]) toggle.addEventListener("change", search);
  input.addEventListener("input", () => {
    close();
    if (LAST_WORD.test(input.value)) timer = setTimeout(suggest, PAUSE_MS);
  });
  input.addEventListener("keydown", onKey);
  input.addEventListener("blur", close);
  list.addEventListener("mousedown", (event) => event.preventDefault()); // keeps the focus in the box
}

/** Make the form say what the address does. */
export function showSearch() {
  const state = current();
  input.value = state.get("q") ?? "";
  for (const toggle of [forms, sounds]) toggle.checked = state.get(toggle.name) !== "false";
}

function search() {
  close();
  const off = (toggle) => (toggle.checked ? null : "false");
  go(href({ q: input.value.trim(), forms: off(forms), sounds: off(sounds), doubtful: null }));
}

async function suggest() {
  asking = new AbortController();
  const typed = input.value;
  // Without suggestions the box still works, and a search will say what is wrong.
  const answer = await get("suggest", { q: typed.match(LAST_WORD)[0], limit: 7 }, asking.signal).catch(() => null);
  if (!answer?.suggestions.length) return;
  const stem = typed.replace(LAST_WORD, "");
  const option = (word, place) =>
    el("li", { role: "option", dir: "auto", id: `suggestion-${place}`, onclick: () => accept(stem + word) }, stem, el("b", {}, word));
  list.replaceChildren(...answer.suggestions.map(option));
  list.hidden = false;
  input.setAttribute("aria-expanded", "true");
}

function accept(text) {
  input.value = text;
  search();
}

function close() {
  clearTimeout(timer);
  asking?.abort();
  list.hidden = true;
  input.setAttribute("aria-expanded", "false");
  input.removeAttribute("aria-activedescendant");
}

function onKey(event) {
  if (list.hidden || event.isComposing) return;
  const options = [...list.children];
  const active = list.querySelector("[aria-selected=true]");
  const by = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (by) {
    const next = options.at(active ? (options.indexOf(active) + by) % options.length : Math.min(0, by));
    active?.removeAttribute("aria-selected");
    next.setAttribute("aria-selected", "true");
    input.setAttribute("aria-activedescendant", next.id);
  } else if (event.key === "Enter" && active) accept(active.textContent);
  else if (event.key === "Escape") close();
  else return;
  event.preventDefault();
}
