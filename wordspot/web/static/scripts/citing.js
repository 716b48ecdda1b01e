// The dialog that takes a moment away: as a link, a citation or a clip.

import { apiAddress, get } from "./api.js";
import { announce, byId } from "./dom.js";
import { clock, titleOf } from "./format.js";
import { whyNot } from "./messages.js";
import { t } from "./text.js";

const COPIED_MS = 2000;
const MARGIN_S = 3; // of a clip, on each side
const MOST_CLIP_S = 600;

const [dialog, clipForm] = ["cite", "clip-form"].map(byId);
let cited = null;

export function startCiting() {
  for (const button of dialog.querySelectorAll("[data-copies]")) {
    button.hidden = !navigator.clipboard; // as over plain HTTP, where the text can still be selected
    button.addEventListener("click", () => copy(byId(button.dataset.copies).value, button));
  }
  clipForm.addEventListener("input", () => clipForm.elements.end.setCustomValidity(""));
  clipForm.addEventListener("submit", downloadClip);
}

/** Copy a text, and let an element say for a moment how that went. */
export async function copy(text, element) {
  element.dataset.usual ??= element.textContent;
  const copied = await navigator.clipboard.writeText(text).then(() => true, () => false);
  element.textContent = t(copied ? "copied" : "notCopied");
  announce(element.textContent);
  setTimeout(() => (element.textContent = element.dataset.usual), COPIED_MS);
}

/** `record` is a hit or a recording. */
export async function cite(record, start_s, end_s) {
  const { recording } = (cited = record);
  byId("cite-what").textContent = `${titleOf(record)}, ${clock(start_s)}`;
  byId("cite-link").value = byId("cite-text").value = byId("cite-problem").textContent = "";
  clipForm.hidden = true;
  dialog.showModal();
  try {
    const [{ citation, link }, playback] = await Promise.all([get("citation", { recording, start_s }), get("playback", { recording })]);
    if (cited !== record) return;
    byId("cite-link").value = link;
    byId("cite-text").value = citation;
    const { start, end, format } = clipForm.elements;
    start.value = clock(Math.max(0, start_s - MARGIN_S));
    end.value = clock(Math.ceil(end_s + MARGIN_S));
    format.querySelector("[value=mp4]").disabled = !playback.has_picture;
    format.value = playback.has_picture ? "mp4" : "mp3";
    clipForm.hidden = !playback.can_clip;
  } catch (error) {
    byId("cite-problem").textContent = whyNot(error);
  }
}

function downloadClip(event) {
  event.preventDefault();
  const { start, end, format } = clipForm.elements;
  const [start_s, end_s] = [start, end].map(({ value }) => value.split(":").reduce((sum, part) => 60 * sum + Number(part), 0));
  end.setCustomValidity(start_s < end_s && end_s - start_s <= MOST_CLIP_S ? "" : t("clipLimits"));
  if (!clipForm.reportValidity()) return;
  const href = apiAddress("clip", { recording: cited.recording, start_s, end_s, format: format.value });
  Object.assign(document.createElement("a"), { href, download: "" }).click();
}
