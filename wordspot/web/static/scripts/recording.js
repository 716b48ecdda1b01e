// The view of one recording: its timeline, its hits, its description and its transcript.

import { SEARCH, changed, current, go, href, only } from "./address.js";
import { apiAddress, get } from "./api.js";
import { cite } from "./citing.js";
import { selectedWords } from "./correcting.js";
import { Decisions } from "./decisions.js";
import { el, icon } from "./dom.js";
import { exportButton } from "./export.js";
import { languageName, titleOf, titleText } from "./format.js";
import { briefHitItem, choose } from "./hit.js";
import { HitList } from "./hit-list.js";
import { facts } from "./home.js";
import { failure } from "./messages.js";
import { player } from "./player.js";
import { site } from "./site.js";
import { t } from "./text.js";
import { Timeline } from "./timeline.js";
import { Transcript } from "./transcript.js";
import { wordOf } from "./words.js";

const HITS_A_PAGE = 500;
const CITED_S = 15; // from the player's position, where no words are selected

export async function recordingView(signal) {
  const id = { recording: current().get("recording") };
  const asked = ["recording", "transcript", "playback"].map((route) => get(route, id, signal));
  const [recording, { words }, playback] = await Promise.all(asked);
  const timeline = new Timeline(recording, words, signal);
  const transcript = new Transcript(recording, words, timeline.lanes, Boolean(recording.media) || playback.can_clip);
  const onChange = (spans) => transcript.showRestricted(spans);
  const onUncorrected = () => dispatchEvent(new Event("outdated"));
  const decisions = site.is_staff ? new Decisions(id.recording, { onChange, onUncorrected, signal }) : null;
  await decisions?.refresh();
  const found = current().get("q") ? await hitsIn(id, [timeline, transcript], signal) : {};
  const back = el(
    "a",
    { class: "quiet back", href: href({ recording: null, t: null }), "data-route": true },
    icon("back"),
    t(current().get("q") ? "backToResults" : "allRecordings"),
  );
  const title = el("h1", { tabindex: -1 }, titleText(recording));
  const side = el("div", { class: "side" }, el("section", {}, finder(), found.element), keepsakes(recording), decisions?.element, description(recording));
  const body = el("div", { class: "body" }, side, transcript.element);
  return {
    title: titleOf(recording),
    element: el("article", { class: "recording" }, back, title, facts(recording), decisions?.notice, timeline.element, body),
    onShown(place) {
      if (place?.recording !== recording.recording) openAtMoment(recording, found.list, !place);
      else if (player.recording !== place.recording) player.cue(recording, place.seconds);
      transcript.start();
    },
  };
}

function openAtMoment(recording, list, autoplay) {
  const asked_s = Number.parseFloat(current().get("t"));
  if (!Number.isFinite(asked_s)) {
    if (player.recording !== recording.recording && !player.playing) player.cue(recording, 0);
    return;
  }
  player[autoplay ? "play" : "cue"](recording, Math.min(asked_s, recording.duration_s) - (Number(current().get("lead")) || 0));
  const linked = list?.shown.find(({ hit }) => Math.abs(hit.start_s - asked_s) < 0.02);
  if (linked) choose(linked.item);
}

async function hitsIn(id, displays, signal) {
  const parameters = changed(only(SEARCH), id);
  const heading = el("h2");
  function onChange() {
    heading.textContent = list.summary;
    list.inOrderOfTime();
    for (const display of displays) display.showHits(list.shown);
  }
  const list = new HitList({ parameters, limit: HITS_A_PAGE, signal, itemFor: briefHitItem, onChange });
  try {
    await list.pager.fetch();
  } catch (error) {
    return { element: failure(error, () => go(location.href)) };
  }
  list.element.classList.add("scrolling");
  const action = list.hits.length > 0 && exportButton(parameters, list);
  return { list, element: [el("div", { class: "heading" }, heading, action), list.element] };
}

function finder() {
  const label = t("findHere");
  const value = current().get("q");
  const input = el("input", { type: "text", name: "q", value, dir: "auto", placeholder: label, "aria-label": label, maxlength: 1000 });
  function onsubmit(event) {
    event.preventDefault();
    go(href({ q: input.value.trim(), t: null, doubtful: null }));
  }
  return el("form", { role: "search", class: "finder", onsubmit }, input, el("button", { "aria-label": t("search") }, icon("search")));
}

/** What can be taken away: a moment, and the whole transcript. */
function keepsakes(recording) {
  function onclick() {
    const words = selectedWords().map((span) => wordOf.get(span));
    const now_s = player.recording === recording.recording ? player.seconds : 0;
    cite(recording, words[0]?.start_s ?? now_s, words.at(-1)?.end_s ?? now_s + CITED_S);
  }
  const button = el("button", { type: "button", "aria-haspopup": "dialog", onclick }, icon("quote"), t("citeMoment"));
  const link = ([format, name]) =>
    el("a", { href: apiAddress("transcript-file", { recording: recording.recording, format }), download: true }, name);
  const files = Object.entries({ text: t("plainText"), vtt: "VTT", srt: "SRT" }).map(link);
  const manifest = el("a", { href: `iiif/${encodeURIComponent(recording.recording)}/manifest` }, "IIIF");
  return el("section", { class: "keepsakes" }, button, el("p", {}, t("downloadTranscript"), files, manifest));
}

function description(recording) {
  const rows = [
    [t("speakers"), recording.speakers.join(", ")],
    [t("language"), languageName(recording.language)],
    ...Object.entries(recording.metadata),
    [t("id"), recording.recording],
  ];
  const pairs = rows.map(([name, value]) => value && [el("dt", {}, name), el("dd", { dir: "auto" }, value)]).filter(Boolean);
  return el("section", { class: "description" }, el("h2", {}, t("about")), el("dl", {}, pairs));
}
