// The view of a search: its hits, or the recordings that are most about it.

import { FILTERS, SEARCH, changed, current, go, href, momentHref, only } from "./address.js";
import { get } from "./api.js";
import { hideChart, showChart } from "./chart.js";
import { el } from "./dom.js";
import { exportButton } from "./export.js";
import { clearedFilters } from "./filters.js";
import { titleText } from "./format.js";
import { hitItem } from "./hit.js";
import { HitList } from "./hit-list.js";
import { facts } from "./home.js";
import { emptyArchive, message } from "./messages.js";
import { Pager } from "./pager.js";
import { rejectedHits } from "./review.js";
import { fromServer, t } from "./text.js";

const HITS_A_PAGE = 30;
const RECORDINGS_A_PAGE = 15;
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]/u; // each character is a word
const UNSPACED_CONTEXT = 24;

export async function resultsView(signal) {
  const byRecording = current().get("by") === "recording";
  const heading = el("h1", { tabindex: -1 });
  const where = el("p", { class: "where" });
  const { element, empty, action, answer } = await (byRecording ? ranking : hits)(heading, signal, where);
  const tab = (label, by, chosen) =>
    el("a", { href: href({ by, doubtful: null }), "data-route": true, "aria-current": chosen && "page" }, label);
  const tabs = [tab(t("byHit"), null, !byRecording), tab(t("byRecording"), "recording", byRecording)];
  const tools = el("div", { class: "tools" }, el("nav", { class: "tabs", "aria-label": t("listBy") }, tabs), !empty && [sorter(), action]);
  const [described, rejected] = await Promise.all([!byRecording && !answer.total && describedOnly(signal), rejectedHits(signal)]);
  if (described) heading.textContent = t("onlyDescribed");
  const body = [suggestion(answer), described, element, empty && !described && (await nothingFound(signal)), rejected];
  const top = el("div", { class: "heading" }, el("div", { class: "counts" }, heading, where), tools);
  const onShown = () => (answer.total ? showChart(signal) : hideChart());
  return { title: current().get("q"), element: el("div", {}, top, body), onShown };
}

/** The search, with as much of a snippet in every script. */
const asked = () => changed(only(SEARCH), { context: UNSPACED.test(current().get("q")) ? UNSPACED_CONTEXT : null });

/** Where nobody is likely to have said it: the recordings whose title or description has it. */
async function describedOnly(signal) {
  const { recordings, more } = await get("rank", changed(only(SEARCH), { weak: false, limit: RECORDINGS_A_PAGE }), signal);
  const items = recordings.filter((ranked) => ranked.in_metadata).map(rankedItem);
  const all = more && el("p", {}, el("a", { href: href({ by: "recording" }), "data-route": true }, t("more")));
  return items.length > 0 && el("div", { class: "described" }, el("ol", { class: "ranking" }, items), all);
}

async function hits(heading, signal, where) {
  const parameters = asked();
  function onChange() {
    const { total_recordings: n, total_is_exact } = list.answer;
    heading.textContent = list.summary;
    where.textContent = n ? t(total_is_exact ? "inRecordings" : "inAtLeastRecordings", { n }) : "";
  }
  const list = new HitList({ parameters, limit: HITS_A_PAGE, signal, itemFor: hitItem, onChange });
  await list.pager.fetch();
  const action = exportButton(parameters, list);
  return { element: list.element, empty: !list.hits.length, action, answer: list.answer };
}

async function ranking(heading, signal) {
  const list = el("ol", { class: "ranking" });
  const noteList = el("div", { class: "notes" });
  let answer;
  function onPage(latest) {
    const { recordings, more, notes } = (answer = latest);
    noteList.replaceChildren(...notes.map((sentence) => el("p", {}, fromServer(sentence))));
    const added = recordings.map((ranked) => list.appendChild(rankedItem(ranked)));
    const n = list.childElementCount;
    heading.textContent = n ? t(more ? "atLeastRecordings" : "recordings", { n }) : t("noRecordings");
    return added;
  }
  const pager = new Pager({ route: "rank", parameters: asked(), limit: RECORDINGS_A_PAGE, signal, onPage });
  const added = await pager.fetch();
  return { element: [noteList, list, pager.element], empty: !added.length, answer };
}

function sorter() {
  const names = { "": t("sortByProbability"), time: t("sortByTime"), date: t("sortByDate") };
  const chosen = current().get("sort") ?? "";
  const options = Object.entries(names).map(([value, name]) => el("option", { value, selected: value === chosen }, name));
  const onchange = ({ target }) => go(href({ sort: target.value }));
  return el("select", { id: "sort", "aria-label": t("sort"), onchange }, options);
}

function suggestion({ suggestion: q }) {
  const link = q && el("a", { href: href({ q, doubtful: null }), "data-route": true, dir: "auto" }, q);
  return link && el("p", { class: "suggestion" }, t("didYouMean"), " ", link);
}

function rankedItem(ranked) {
  const title = el("h2", {}, el("a", { href: momentHref(ranked.recording), "data-route": true }, titleText(ranked)));
  const described = ranked.in_metadata && el("p", { class: "heard" }, t("inMetadata"));
  const best = ranked.hits.map((hit) => hitItem(hit, { titled: false }));
  return el("li", {}, el("div", { class: "about" }, title, facts(ranked), described), el("ol", { class: "hits" }, best));
}

/** What to try next, starting with what the visitor has narrowed. */
async function nothingFound(signal) {
  if (!(await get("recordings", { limit: 1 }, signal)).recordings.length) return emptyArchive();
  const link = (address, label) => el("a", { href: address, "data-route": true }, label);
  const narrowed = current().get("sounds") === "false" || current().get("forms") === "false";
  return message(
    t("nothingFound", { query: current().get("q") }),
    t("nothingFoundDetail"),
    only(FILTERS).toString() && link(clearedFilters(), t("searchUnfiltered")),
    narrowed && link(href({ forms: null, sounds: null }), t("searchLoosely")),
  );
}
