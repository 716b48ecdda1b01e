// Where the visitor was in each view, so that Back and reloading return there. It lasts as long as the tab.

import { choose, visibleHits } from "./hit.js";
import { Pager } from "./pager.js";
import { player } from "./player.js";
import { remember, remembered } from "./preferences.js";

const MOST_PLACES = 50;

const places = new Map(JSON.parse(remembered("places", "sessionStorage")));

export function keepPlace(key) {
  const current = visibleHits().findIndex((item) => item.hasAttribute("aria-current"));
  const { recording, seconds } = player;
  places.delete(key);
  places.set(key, { scrollY, nPages: Pager.nPagesOnView(), current, recording, seconds });
  remember("places", JSON.stringify([...places].slice(-MOST_PLACES)), "sessionStorage");
}

export const placeIn = (key) => places.get(key);

/** Fetch as many pages as there were, and go back to the same hit. */
export async function returnTo(place, signal) {
  for (let n = 1; n < place.nPages && !signal.aborted; n++) await Pager.visible()?.next();
  if (signal.aborted) return;
  const item = visibleHits()[place.current];
  if (item) choose(item);
  scrollTo(0, place.scrollY);
}
