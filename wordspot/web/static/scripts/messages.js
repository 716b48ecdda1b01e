// What the page says when it has nothing to list.

import { current } from "./address.js";
import { el } from "./dom.js";
import { fromServer, t } from "./text.js";

export function message(title, ...details) {
  const lines = details.filter(Boolean).map((detail) => el("p", {}, detail));
  return el("div", { class: "message" }, el("h2", {}, title), lines);
}

export const emptyArchive = () => message(t("emptyTitle"), t("emptyDetail"), el("code", {}, t("emptyCommand")));

/** Why a request failed, with a way to try again where that can help. */
export function failure(error, retry) {
  const box = message(...explanation(error, el("button", { class: "primary", onclick: retry }, t("retry"))));
  box.classList.add("failure");
  box.setAttribute("role", "alert");
  return box;
}

/** The same in a line. */
export function whyNot(error) {
  if (error.status === undefined) console.error(error);
  if ([400, 409].includes(error.status)) return fromServer(error.message);
  return explanation(error).slice(0, 2).join(". ");
}

function explanation(error, again) {
  switch (error.status) {
    case 0:
      return [t("lostTitle"), t("lostDetail"), again];
    case 400:
      return [t("badQuery"), fromServer(error.message), pointer(error.position)];
    case 401:
    case 403:
    case 429:
      return [t("passwordTitle"), t("passwordDetail"), again];
    case 404:
      return [t("unknownTitle"), t("unknownDetail"), el("a", { href: "./", "data-route": true }, t("allRecordings"))];
    default:
      return [t("failedTitle"), t("failedDetail"), again];
  }
}

/** The query, with the place of its fault marked. */
function pointer(position) {
  const letters = [...(current().get("q") ?? "")];
  if (position == null || position >= letters.length) return null;
  const [before, after] = [letters.slice(0, position), letters.slice(position + 1)];
  return el("code", {}, before.join(""), el("mark", {}, letters[position]), after.join(""));
}
