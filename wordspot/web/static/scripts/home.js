// The view before a search: the archive's recordings.

import { FILTERS, momentHref, only } from "./address.js";
import { el } from "./dom.js";
import { clearedFilters } from "./filters.js";
import { clock, length, period, titleText } from "./format.js";
import { emptyArchive, message } from "./messages.js";
import { Pager } from "./pager.js";
import { t } from "./text.js";

const RECORDINGS_A_PAGE = 24;

/** `catalogue` is a promise, which in a large archive is kept after the list is. */
export async function homeView(signal, catalogue) {
  const parameters = only(FILTERS);
  const filtered = parameters.toString() !== "";
  const list = el("ul", { class: "cards" });
  const onPage = ({ recordings }) => recordings.map((recording) => list.appendChild(card(recording)));
  const pager = new Pager({ route: "recordings", parameters, limit: RECORDINGS_A_PAGE, signal, onPage });
  if (!(await pager.fetch()).length) {
    const clear = el("a", { href: clearedFilters(), "data-route": true }, t("clearFilters"));
    return { element: filtered ? message(t("noRecordings"), clear) : emptyArchive() };
  }
  const size = el("p", { class: "facts" });
  catalogue.then((known) => {
    if (!known || filtered) return;
    size.append(el("span", {}, t("recordings", { n: known.n_recordings })), el("span", {}, length(known.duration_s)));
  });
  const heading = el("div", { class: "heading" }, el("h2", {}, t("browse")), size);
  return { element: el("div", {}, heading, list, pager.element) };
}

/** A recording's date and length, in a line. */
export function facts(recording) {
  const known = [recording.date && period(recording.period ?? recording.date), clock(recording.duration_s)];
  return el("p", { class: "facts" }, known.map((fact) => fact && el("span", {}, fact)));
}

function card(recording) {
  const link = el("a", { href: momentHref(recording.recording), "data-route": true }, titleText(recording));
  const speakers = recording.speakers.length > 0 && el("p", { class: "speakers", dir: "auto" }, recording.speakers.join(", "));
  return el("li", {}, el("h3", {}, link), speakers, facts(recording));
}
