// A recording from end to end: who speaks when, where the hits are, and where the player is.

import { el, svg } from "./dom.js";
import { clock, voiceOf } from "./format.js";
import { playHit } from "./hit.js";
import { player, showPosition } from "./player.js";
import { t } from "./text.js";

const MOST_LANES = 5; // any further voices share the last
const FINEST_SHARE = 1 / 300; // a shorter pause would not be seen

export class Timeline {
  #pins = el("div", { class: "pins", "aria-hidden": "true" }); // the list of hits serves the keyboard
  #slider = el("input", { type: "range", min: 0, step: 1, "aria-label": t("timeline") });

  constructor(recording, words, signal) {
    this.recording = recording;
    this.length_s = Math.max(recording.duration_s, 1);
    const voices = byVoice(words, recording.channels.length > 1);
    const names = [...voices.keys()].map((name, lane) => name && el("span", { class: `voice-${lane}` }, el("bdi", {}, name)));
    const scale = el("div", { class: "scale" }, clock(0), el("div", { class: "legend" }, names), clock(recording.duration_s));
    const track = el("div", { class: "track" }, this.#lanes([...voices.values()]), this.#slider);
    this.element = el("div", { class: "timeline" }, this.#pins, track, scale);
    this.lanes = [...voices.keys()];
    this.#slider.addEventListener("input", () => player.cue(recording, this.#slider.valueAsNumber));
    player.addEventListener("tick", () => this.#tick(), { signal });
    this.#tick();
  }

  showHits(shown) {
    const inOrder = [...shown].sort((a, b) => a.hit.start_s - b.hit.start_s); // so that pins overlap evenly
    const pins = inOrder.map(({ hit, item }) => {
      const title = `${clock(hit.start_s)} ${hit.heard}`;
      const pin = el("span", { class: hit.weak ? "pin weak" : "pin", title, onclick: () => playHit(item) });
      pin.style.left = `${Math.min(100, (100 * hit.start_s) / this.length_s)}%`;
      return pin;
    });
    this.#pins.replaceChildren(...pins);
  }

  #tick() {
    showPosition(this.#slider, player.recording === this.recording.recording ? player.seconds : 0, this.length_s);
  }

  #lanes(voices) {
    const bars = voices.map((words, lane) =>
      stretches(words, this.length_s * FINEST_SHARE).map(([x, end]) =>
        svg("rect", { class: `voice-${lane}`, x, y: lane + 0.12, width: end - x, height: 0.76 }),
      ),
    );
    const viewBox = `0 0 ${this.length_s} ${voices.length || 1}`;
    return svg("svg", { viewBox, preserveAspectRatio: "none", "aria-hidden": "true" }, bars);
  }
}

/** The words of each voice, in spoken order. */
function byVoice(words, severalChannels) {
  const voices = new Map();
  for (const word of [...words].sort((a, b) => a.start_s - b.start_s)) {
    let name = voiceOf(word, severalChannels);
    if (!voices.has(name) && voices.size >= MOST_LANES - 1) name = t("others");
    if (!voices.has(name)) voices.set(name, []);
    voices.get(name).push(word);
  }
  return voices;
}

function stretches(words, pause_s) {
  const found = [];
  for (const { start_s, end_s } of words) {
    const last = found.at(-1);
    if (last && start_s - last[1] < pause_s) last[1] = Math.max(last[1], end_s);
    else found.push([start_s, Math.max(end_s, start_s + pause_s / 2)]);
  }
  return found;
}
