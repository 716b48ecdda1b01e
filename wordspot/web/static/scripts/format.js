// Times, dates and names as people write them.

import { el } from "./dom.js";
import { language, t } from "./text.js";

const locale = navigator.languages.find((tag) => tag.split("-")[0] === language) ?? language;

/** As 4:07, or 1:04:07 from an hour on. */
export function clock(seconds) {
  const whole = Math.floor(seconds);
  const [hours, minutes] = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60];
  const two = (number) => String(number).padStart(2, "0");
  return `${hours ? `${hours}:${two(minutes)}` : minutes}:${two(whole % 60)}`;
}

/** A rough length, as "58 minutes". */
export function length(seconds) {
  if (seconds >= 7200) return t("hours", { n: Math.round(seconds / 3600) });
  return t("minutes", { n: Math.max(1, Math.round(seconds / 60)) });
}

/** An ISO date, no more precisely than it is known. */
function date(iso) {
  const [, month, day] = iso.split("-");
  const shown = { year: "numeric", month: month && "long", day: day && "numeric", timeZone: "UTC" };
  return new Date(iso).toLocaleDateString(locale, shown);
}

/** Dates and ranges, as "1970 – 1979; May 1984". */
export function period(spans) {
  const range = (span) => span.split("/").map((end) => (end === ".." ? "…" : date(end))).join(" – ");
  return spans.split(",").map(range).join("; ");
}

export function languageName(code) {
  try {
    return new Intl.DisplayNames(language, { type: "language" }).of(code);
  } catch {
    return code; // some of espeak-ng's codes are not BCP 47
  }
}

/** The title of a recording, or of a hit's. */
export const titleOf = (record) => record.title || record.recording;

/** Subtitles in a second language are a channel that is named by its code. */
export function languageOf({ language: spoken }, channel = "") {
  const named = /^[a-z]{2,3}(-|$)/.test(channel) && languageName(channel) !== channel;
  return (named ? channel : spoken)?.split("-")[0];
}

/** A title in its own direction. One in Latin letters is often the catalogue's language, and not the speech's. */
export function titleText(record) {
  const title = titleOf(record);
  return el("bdi", { lang: /\p{L}/u.test(title) && !/\p{sc=Latin}/u.test(title) && languageOf(record) }, title);
}

/** Who speaks a word or a hit, or else on which channel, if that tells anything. */
export function voiceOf({ speaker, channel }, severalChannels = channel !== "1") {
  return speaker ?? (severalChannels ? t("channelNamed", { name: channel }) : null);
}
