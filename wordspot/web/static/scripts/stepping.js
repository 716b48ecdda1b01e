// Going from hit to hit, by the player's buttons or by keys.

import { correct } from "./correcting.js";
import { announce, byId } from "./dom.js";
import { playHit, visibleHits } from "./hit.js";
import { Pager } from "./pager.js";
import { player } from "./player.js";
import { remember, remembered } from "./preferences.js";
import { judge } from "./review.js";
import { site } from "./site.js";
import { t } from "./text.js";
import { undo } from "./undo.js";

export function startStepping() {
  byId("previous").addEventListener("click", () => step(-1));
  byId("next").addEventListener("click", () => step(1));
  const shortcuts = byId("shortcuts");
  shortcuts.checked = remembered("shortcuts") !== "false";
  shortcuts.addEventListener("change", () => remember("shortcuts", shortcuts.checked));
  document.addEventListener("keydown", (event) => {
    const action = actionFor(event, shortcuts.checked);
    if (!action) return;
    event.preventDefault();
    action();
  });
}

function actionFor({ key, target, ctrlKey, metaKey, altKey, repeat }, byLetters) {
  if (ctrlKey || metaKey || altKey || target.closest("input[type=text], input[type=date], select, dialog")) return null;
  if (key === " ") {
    const taken = target.closest("button, summary, video, input[type=checkbox]");
    return player.recording !== null && !taken && (() => player.toggle());
  }
  const byArrows = { ArrowDown: 1, ArrowUp: -1 }[key];
  if (byArrows && target.closest(".hit")) return () => step(byArrows, true, target.closest(".hit"));
  const actions = {
    j: () => step(1, true),
    k: () => step(-1, true),
    r: () => step(0, true),
    "/": () => focusSearch(),
  };
  const ofStaff = { y: () => judgeAndStep(true), n: () => judgeAndStep(false), u: undo, e: () => correct() };
  return byLetters && (actions[key.toLowerCase()] ?? (site.is_staff && !repeat && ofStaff[key.toLowerCase()]));
}

async function judgeAndStep(right) {
  const item = document.querySelector(".hit[aria-current]");
  if (!item) return announce(t("playFirst"));
  const saved = judge(item, right);
  if (item === visibleHits().at(-1)) await saved; // it shifts the next page
  await step(1, true, item);
}

function focusSearch() {
  const box = [...document.querySelectorAll("input[name=q]")].find((input) => input.offsetParent);
  box?.focus();
  box?.select();
}

/** Play the hit so many places on, fetching the next page if need be. */
async function step(by, moveFocus = false, from = document.querySelector(".hit[aria-current]")) {
  const at = visibleHits().indexOf(from);
  const place = at < 0 ? 0 : at + by;
  if (place >= visibleHits().length && at >= 0) await Pager.visible()?.next();
  const item = visibleHits()[place];
  if (!item) return announce(t("noMoreHits"));
  playHit(item);
  if (moveFocus) item.querySelector(".play").focus({ preventScroll: true });
  // Beside a transcript, it is the transcript that follows the player.
  if (item.classList.contains("brief")) item.closest(".scrolling").scrollTop = item.offsetTop - item.offsetHeight;
  else item.scrollIntoView({ block: "nearest" });
}
