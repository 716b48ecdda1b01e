// The interface's words, in the visitor's language.

import { PAGE } from "./api.js";
import { remember, remembered } from "./preferences.js";

export const LANGUAGES = { en: "English", cs: "Čeština" };
export const RIGHT_TO_LEFT = /[\p{sc=Hebrew}\p{sc=Arabic}\p{sc=Syriac}\p{sc=Thaana}\p{sc=Nko}\p{sc=Adlam}]/u;

const asked = new URLSearchParams(location.search).get("lang");
export const language = [asked, remembered("language"), ...navigator.languages, "en"]
  .map((tag) => tag?.split("-")[0])
  .find((code) => Object.hasOwn(LANGUAGES, code));
if (asked === language) remember("language", language);

const { page, server } = await (await fetch(new URL(`static/text/${language}.json`, PAGE))).json();
const plurals = new Intl.PluralRules(language);

/** The text with this name, with its {places} filled. `n` also chooses the plural form. */
export function t(name, values = {}) {
  const entry = page[name];
  const template = typeof entry === "string" ? entry : (entry[plurals.select(values.n)] ?? entry.other);
  return template.replace(/\{(\w+)\}/g, (_, place) => isolated(values[place].toLocaleString(language)));
}

/** Text that runs from right to left must not draw in the words and numbers round it. */
const isolated = (text) => (RIGHT_TO_LEFT.test(text) ? `\u2068${text}\u2069` : text);

/** One of the server's English sentences, translated if we know it. Each {} stands for a part that varies. */
export function fromServer(sentence) {
  for (const [english, translated] of Object.entries(server)) {
    const fixed = english.split("{}").map((part) => part.replace(/[^\w ]/g, "\\$&"));
    const varying = sentence.match(new RegExp(`^${fixed.join("(.*)")}$`, "s"))?.slice(1);
    if (varying) return translated.replaceAll("{}", () => varying.shift());
  }
  return sentence;
}

/** Fill in the fixed parts of the page. */
export function translatePage() {
  document.documentElement.lang = language;
  for (const element of document.querySelectorAll("[data-text]")) element.textContent = t(element.dataset.text);
  for (const element of document.querySelectorAll("[data-label]")) {
    element.setAttribute("aria-label", t(element.dataset.label));
  }
}
