// The one player, at the foot of the page. It sends "tick" as its position or its state changes.

import { momentHref } from "./address.js";
import { apiAddress, get, mediaAddress } from "./api.js";
import { CLIP_S, Clips } from "./clips.js";
import { byId, el } from "./dom.js";
import { clock, titleOf } from "./format.js";
import { whyNot } from "./messages.js";
import { language, t } from "./text.js";

const SPEEDS = [0.75, 1, 1.25, 1.5, 2];
const TICK_MS = 80; // the browser's own timeupdate comes too seldom to follow words
const LATE_S = 0.25; // an encoder's own delay is shorter
const AHEAD_S = 15; // before a clip ends, the next is fetched

const [media, frame] = ["media", "frame"].map(byId);

class Player extends EventTarget {
  recording = null;
  #record = null;
  #life = null; // of this recording's requests
  #playback = null; // what the server says of it, once it has
  #clips = null; // where the file itself cannot be played
  #address = null; // of what is in the media element
  #start_s = 0; // the recording's time at the element's 0
  #wanted_s = 0; // the position, until the media can say
  #wantsToPlay = false;
  #probing = false;
  #failed = false;
  #timer;

  get seconds() {
    return this.#ready ? Math.max(0, this.#start_s + media.currentTime) : this.#wanted_s;
  }

  get playing() {
    return this.#address !== null && !media.paused && !media.error;
  }

  /** Whether it plays, or another site's player is open. */
  get active() {
    return this.playing || !frame.hidden;
  }

  get #ready() {
    return this.#address !== null && media.readyState >= media.HAVE_METADATA && !this.#probing;
  }

  start() {
    media.addEventListener("loadedmetadata", () => {
      media.hidden = !media.videoWidth;
      // Of a file that the server has not read, only a seek to the start tells where its clock begins.
      this.#probing = !this.#playback.can_clip && lastSeekable() > 0;
      if (this.#probing) media.currentTime = 0.001;
      else this.#jump();
    });
    media.addEventListener("seeked", () => {
      if (!this.#probing) return;
      [this.#probing, this.#start_s] = [false, media.currentTime > LATE_S ? -media.currentTime : 0];
      this.#jump();
    });
    for (const name of ["play", "pause", "seeked", "durationchange", "error"]) {
      media.addEventListener(name, () => this.#changed());
    }
    media.addEventListener("error", () => this.#recover());
    media.addEventListener("timeupdate", () => this.#watch());
    media.addEventListener("ended", () => this.#hasNextClip && this.#goTo(this.#start_s + CLIP_S, true));
    const room = new ResizeObserver(makeRoom);
    for (const element of [byId("player"), media, frame]) room.observe(element);
    byId("toggle").addEventListener("click", () => this.toggle());
    byId("seek").addEventListener("input", (event) => this.cue(this.#record, event.target.valueAsNumber));
    const speed = byId("speed");
    speed.append(...SPEEDS.map((n) => el("option", { value: n, selected: n === 1 }, `${n.toLocaleString(language)}×`)));
    speed.addEventListener("change", () => (media.playbackRate = media.defaultPlaybackRate = Number(speed.value)));
  }

  /** Get ready at a moment of a recording, or of a hit's recording. If that is playing, it plays on from there. */
  cue(record, seconds, play = this.playing && record.recording === this.recording) {
    if (record.recording !== this.recording || this.#failed) this.#open(record);
    this.#goTo(seconds, play);
  }

  play(record, seconds) {
    this.cue(record, seconds, true);
  }

  toggle() {
    if (this.playing) media.pause();
    else if (this.#ready && !this.#failed) this.#resume();
    else this.cue(this.#record, this.seconds, frame.hidden); // another site's player stops only by being closed
  }

  async #open(record) {
    this.#life?.abort();
    const { signal } = (this.#life = new AbortController());
    [this.recording, this.#record, this.#playback, this.#clips, this.#failed] = [record.recording, record, null, null, false];
    this.#load(null);
    this.#embed(null);
    media.hidden = true;
    byId("player").hidden = false;
    byId("player-title").textContent = titleOf(record);
    say();
    try {
      this.#playback = await get("playback", { recording: record.recording }, signal);
    } catch (error) {
      if (!signal.aborted) this.#fail(whyNot(error));
      return;
    }
    const { fault, can_clip, start_s, hosted, silenced } = this.#playback;
    const address = mediaAddress(record.recording, record.url ?? record.media);
    if (can_clip && (fault || start_s)) this.#useClips(); // browsers disagree about a clock that starts late
    else if (fault === "missing") return this.#fail(t("missingMedia"));
    else if (fault === "restricted") return this.#fail(t("restrictedMedia"));
    else if (!address) return say(t("noMedia"));
    else if (!hosted) this.#load(address);
    if (silenced.length) say(t("silenced", { spans: silenced.map((span) => span.map(clock).join("–")).join(", ") }));
    this.#goTo(this.#wanted_s, this.#wantsToPlay);
  }

  #useClips() {
    this.#clips = new Clips(this.recording, this.#playback.has_picture, this.#life.signal);
    this.#load(null);
  }

  #goTo(seconds, play) {
    [this.#wanted_s, this.#wantsToPlay] = [Math.max(0, seconds), play];
    const inClip = this.#address && this.#start_s <= this.#wanted_s && this.#wanted_s < this.#start_s + CLIP_S;
    if (this.#playback?.hosted) this.#embed(this.#playback.hosted);
    else if (this.#clips && !inClip) this.#loadClip();
    else if (this.#ready) this.#jump();
    if (play) this.#resume();
    this.#changed();
  }

  #jump() {
    const at_s = this.#wanted_s - this.#start_s;
    const time = clock(this.#wanted_s);
    if (!lastSeekable() && at_s > 1) say(t("noRanges", { time }), " ", elsewhere(this.#address, t("openSource")));
    else if (this.#start_s < 0 && at_s > lastSeekable() + 1) say(t("lateClock", { time }));
    else media.currentTime = at_s;
  }

  #resume() {
    // A browser may refuse to start unasked, and the button then stays at Play. Real faults come as "error".
    if (this.#address) media.play().catch(() => {});
  }

  #load(address, start_s = 0) {
    [this.#address, this.#start_s, this.#probing] = [address, start_s, false];
    if (address) media.src = address;
    else media.removeAttribute("src");
    media.load();
  }

  async #loadClip() {
    const [clips, wanted_s] = [this.#clips, this.#wanted_s];
    const stillWanted = () => clips === this.#clips && wanted_s === this.#wanted_s;
    this.#load(null);
    try {
      const { address, start_s } = await clips.at(wanted_s);
      if (!stillWanted()) return;
      this.#load(address, start_s);
      if (this.#wantsToPlay) this.#resume();
    } catch (error) {
      if (stillWanted()) this.#fail(error.status === 404 ? t("noClip") : whyNot(error));
    }
  }

  get #hasNextClip() {
    return this.#clips !== null && media.duration > CLIP_S - 0.1;
  }

  /** YouTube or Vimeo. Nothing is asked of them before the visitor plays. */
  #embed(hosted) {
    const at = (address) => address.replace("{}", Math.floor(this.#wanted_s));
    frame.hidden = !(hosted && this.#wantsToPlay);
    // A new element each time, since a frame that goes elsewhere adds to what Back goes through.
    const attributes = { title: hosted?.site, allow: "autoplay; fullscreen", referrerpolicy: "strict-origin" };
    frame.replaceChildren(frame.hidden ? "" : el("iframe", { ...attributes, src: at(hosted.player) }));
    if (hosted) say(elsewhere(at(hosted.page), t("watchAt", { site: hosted.site, time: clock(this.#wanted_s) })));
  }

  #watch() {
    if (this.#hasNextClip && this.playing && media.currentTime > CLIP_S - AHEAD_S) {
      this.#clips.at(this.#start_s + CLIP_S).catch(() => {}); // its own turn will tell
    }
    // A browser that lacks a video's sound codec shows the picture, and says nothing.
    const mute = media.webkitAudioDecodedByteCount === 0 || media.mozHasAudio === false;
    if (mute && media.videoWidth && this.seconds > this.#wanted_s + 1 && !byId("player-problem").firstChild) say(t("noSound"));
  }

  #fail(...words) {
    this.#failed = true;
    say(...words);
  }

  #changed() {
    clearTimeout(this.#timer);
    if (this.playing) this.#timer = setTimeout(() => this.#changed(), TICK_MS);
    const whole = this.#ready && !this.#clips && Number.isFinite(media.duration);
    const length_s = whole && !this.#start_s ? media.duration : (this.#playback?.duration_s ?? 0);
    document.body.classList.toggle("playing", this.active);
    byId("toggle").setAttribute("aria-label", t(this.active ? "pause" : "play"));
    byId("player-title").href = momentHref(this.recording, this.seconds);
    byId("elapsed").textContent = clock(this.seconds);
    byId("length").textContent = length_s ? clock(length_s) : "";
    showPosition(byId("seek"), this.seconds, length_s);
    this.dispatchEvent(new Event("tick"));
  }

  /** A media element does not say why it failed, so try clips, and else ask the server. */
  async #recover() {
    const address = this.#address;
    if (this.#clips) return this.#fail(t("unplayableMedia"));
    if (this.#playback.can_clip) {
      const seconds = this.seconds;
      this.#useClips();
      return this.#goTo(seconds, this.#wantsToPlay);
    }
    const own = address === apiAddress("media", { recording: this.recording });
    const answer = own && (await fetch(address, { method: "HEAD" }).catch(() => null));
    if (address !== this.#address) return;
    if (!own) this.#fail(t("remoteMedia"), " ", elsewhere(address, t("openSource")));
    else if (!answer || answer.status >= 500) this.#fail(whyNot({ status: 0 }));
    else this.#fail(t(answer.status === 404 ? "missingMedia" : "unplayableMedia"));
  }
}

/** The page ends above the player, and a picture that appears does not hide the hit that it belongs to. */
function makeRoom() {
  document.documentElement.style.setProperty("--player", `${byId("player").offsetHeight}px`);
  if (!media.hidden || !frame.hidden) document.querySelector(".hit[aria-current]:not(.brief):focus-within")?.scrollIntoView({ block: "nearest" });
}

const lastSeekable = () => (media.seekable.length ? media.seekable.end(media.seekable.length - 1) : 0);

const say = (...words) => byId("player-problem").replaceChildren(...words);

const elsewhere = (href, text) => el("a", { href, target: "_blank", rel: "noreferrer" }, text);

/** Set a slider, and the share of it that the styles fill. */
export function showPosition(slider, seconds, length_s) {
  Object.assign(slider, { max: Math.ceil(length_s), value: seconds });
  slider.parentElement.style.setProperty("--played", length_s ? Math.min(1, seconds / length_s) : 0);
  // A screen reader would read out every second while the slider has the focus.
  const quiet = player.playing && document.activeElement === slider;
  if (!quiet) slider.setAttribute("aria-valuetext", clock(seconds));
}

export const player = new Player();
