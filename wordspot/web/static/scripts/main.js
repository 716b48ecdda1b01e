// Starts the page, and shows the view that the address names.

import { SEARCH, current, href, only, routeLinks } from "./address.js";
import { get } from "./api.js";
import { hideChart } from "./chart.js";
import { startCiting } from "./citing.js";
import { announce, byId, el } from "./dom.js";
import { startExport } from "./export.js";
import { showFilters, startFilters } from "./filters.js";
import { homeView } from "./home.js";
import { failure } from "./messages.js";
import { keepPlace, placeIn, returnTo } from "./place.js";
import { player } from "./player.js";
import { recordingView } from "./recording.js";
import { resultsView } from "./results.js";
import { showSearch, startSearchBox } from "./search-box.js";
import { site } from "./site.js";
import { startStepping } from "./stepping.js";
import { LANGUAGES, language, t, translatePage } from "./text.js";
import { startUndo } from "./undo.js";

const VIEWS = { home: homeView, results: resultsView, recording: recordingView };

const NAME = site.name ?? "wordspot";

const stage = byId("view");
let catalogue = null;
let showing = null; // { name, key, placeKey, life, view, ready }
let left = null; // the list from which a recording was opened, to come back to as it was

/** `cause` is "load", "navigated", "popstate", or "outdated" when a change calls for the same view anew. */
async function show(cause) {
  const name = current().get("recording") ? "recording" : current().get("q")?.trim() ? "results" : "home";
  const key = only([...SEARCH, "by"]).toString();
  const typing = document.activeElement.matches("#q, #search button");
  const sorting = document.activeElement.id === "sort";
  const placeKey = `${key} ${only(["recording", "t"])}`;
  const returning = isReturn(cause, name);
  notePlace();
  const place = returning ? placeIn(placeKey) : undefined;
  const kept = leave(name, key);
  const mine = (showing = kept ?? { name, key, placeKey, life: new AbortController() });
  catalogue ??= get("catalogue").then(
    (known) => (showFilters(known), known),
    () => (catalogue = null), // the next view asks again, and this one says that the server is lost
  );
  showSearch();
  showFilters();
  document.body.dataset.view ??= name;
  stage.setAttribute("aria-busy", "true");
  const view = kept?.view ?? (await build(mine));
  if (showing !== mine) return;
  const changedView = document.body.dataset.view !== name;
  document.body.dataset.view = name;
  document.title = view.title ? `${view.title} – ${NAME}` : NAME;
  if (name !== "results") hideChart();
  stage.replaceChildren(view.element);
  stage.removeAttribute("aria-busy");
  if (kept || changedView || name === "recording") scrollTo(0, kept?.scrollY ?? 0);
  placeFocus(sorting ? byId("sort") : kept?.focused, cause, typing);
  view.onShown?.(returning ? (place ?? {}) : undefined);
  if (place && !kept) await returnTo(place, mine.life.signal);
  mine.ready = true;
}

/** Whether the visitor has been at this view, and expects it as it was. */
function isReturn(cause, name) {
  if (cause === "load") return ["reload", "back_forward"].includes(performance.getEntriesByType("navigation")[0]?.type);
  return cause !== "navigated" || (showing.name === "recording" && name !== "recording");
}

function notePlace() {
  if (showing?.ready) keepPlace(showing.placeKey);
}

async function build(state) {
  try {
    return (state.view = await VIEWS[state.name](state.life.signal, catalogue));
  } catch (error) {
    if (error.status === undefined && !state.life.signal.aborted) console.error(error);
    const heading = state.name !== "home" && el("h1", { class: "unseen", tabindex: -1 }, t("problem"));
    return { element: el("div", {}, heading, failure(error, () => show("navigated"))) };
  }
}

/** End the view on show, or keep it if a recording is opened from it. Returns a kept view that fits. */
function leave(name, key) {
  if (name === "recording" && showing?.view && showing.name !== "recording") {
    left = { ...showing, scrollY, focused: document.activeElement };
  } else showing?.life.abort();
  if (name === "recording") return null;
  const kept = left?.name === name && left.key === key ? left : null;
  left = null;
  return kept;
}

/** After a search the focus leaves the box, so that keys step through the hits and a phone's keyboard goes away. */
function placeFocus(earlier, cause, typing) {
  const heading = stage.querySelector("h1");
  const lost = document.activeElement === document.body || !document.activeElement.offsetParent;
  if (earlier?.isConnected && earlier !== document.body) earlier.focus({ preventScroll: true });
  else if (cause !== "load" && (typing || lost)) heading?.focus({ preventScroll: true });
  else if (cause === "load" && !heading && matchMedia("(hover: hover)").matches) byId("q").focus();
  else announce(stage.querySelector("h1, h2")?.textContent ?? "");
}

function startMasthead() {
  byId("name").textContent = NAME;
  if (site.has_logo) byId("logo").src = document.querySelector("link[rel=icon]").href = "logo";
  document.body.classList.toggle("staff", Boolean(site.is_staff));
  const signIn = Object.assign(byId("sign-in"), { hidden: site.is_staff || !site.may_sign_in });
  signIn.addEventListener("click", () => (signIn.search = location.search));
  const other = Object.keys(LANGUAGES).find((code) => code !== language);
  const link = Object.assign(byId("other-language"), { textContent: LANGUAGES[other], lang: other });
  const aim = () => (link.href = href({ lang: other }));
  for (const name of ["focus", "pointerdown", "click"]) link.addEventListener(name, aim);
  aim();
  byId("help-open").addEventListener("click", () => byId("help").showModal());
  byId("skip").addEventListener("click", (event) => {
    event.preventDefault(); // a changed address would load the view again
    stage.focus();
  });
}

history.scrollRestoration = "manual";
translatePage();
startMasthead();
routeLinks();
startSearchBox();
startFilters();
startExport();
startCiting();
startUndo();
startStepping();
player.start();
for (const name of ["navigated", "popstate", "outdated"]) addEventListener(name, () => show(name));
addEventListener("pagehide", notePlace);
addEventListener("changed", () => (left = null));
show("load");
