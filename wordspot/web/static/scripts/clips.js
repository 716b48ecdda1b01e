// Media that the server converts, or silences in part, comes half a minute at a time.

import { ask } from "./api.js";

export const CLIP_S = 30;

export class Clips {
  #held = new Map(); // by the second at which each starts: the promise of its address

  constructor(recording, hasPicture, signal) {
    Object.assign(this, { recording, format: hasPicture ? "mp4" : "mp3", signal });
    signal.addEventListener("abort", () => this.#keep(0));
  }

  /** The clip that holds this second. If there is none yet, a new one starts there. */
  async at(seconds) {
    const holds = (start_s) => start_s <= seconds && seconds < start_s + CLIP_S;
    const start_s = [...this.#held.keys()].findLast(holds) ?? Math.floor(seconds);
    if (!this.#held.has(start_s)) {
      this.#keep(2);
      this.#held.set(start_s, this.#fetch(start_s));
    }
    return { start_s, address: await this.#held.get(start_s) };
  }

  async #fetch(start_s) {
    const { recording, format, signal } = this;
    const response = await ask("clip", { recording, format, start_s, end_s: start_s + CLIP_S }, { signal });
    return URL.createObjectURL(await response.blob());
  }

  #keep(nLatest) {
    for (const [start_s, address] of [...this.#held].reverse().slice(nLatest)) {
      address.then(URL.revokeObjectURL, () => {});
      this.#held.delete(start_s);
    }
  }
}
