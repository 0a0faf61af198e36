// Sound and vibration for what is new, since nobody watches a phone or a wall.

import { callOf, dangersOf, section } from "./call.js";
import { button, el } from "./dom.js";
import { keep, recall } from "./memory.js";
import { ON_THE_WAY } from "./words.js";

// Each note is a pitch in hertz, and is felt as well as heard.
const URGENT = [880, 1175, 880, 1175, 880, 1175];
const NEWS = [988];
const NOTE_MS = 250;
const GAP_MS = 60;
const LOUDNESS = 0.6;

export class Alerts {
  constructor(redraw) {
    this.redraw = redraw;
    this.isMuted = recall("muted") ?? false;
    this.known = null;
    this.audio = globalThis.AudioContext && new AudioContext();
    // A browser lets a page sound only once it has been touched.
    for (const name of ["click", "keydown"]) addEventListener(name, () => this.audio?.resume());
  }

  /** What must be done before the page can sound, if anything. */
  get hint() {
    const isBlocked = !this.isMuted && this.audio && this.audio.state !== "running";
    return isBlocked ? "Touch the page once, so that it can sound." : "";
  }

  /** Alert for any unit's new call, and for whatever else is new to the `followed` units. */
  notice(board, followed) {
    const before = this.known;
    this.known = new Map(board.units.map((unit) => [unit.unit, knownTo(unit, board)]));
    let notes = null;
    for (const [unit, now] of this.known) {
      const was = before?.get(unit);
      if (!was) continue;
      const isFollowed = followed.includes(unit);
      const hasMoved = now.incident !== was.incident;
      const isCalledOff = hasMoved && was.isOnTheWay;
      if (hasMoved && now.incident) notes = URGENT;
      else if (isFollowed && hasMore(now.dangers, was.dangers)) notes = URGENT;
      else if (isFollowed && (isCalledOff || hasMore(now.words, was.words))) notes ??= NEWS;
    }
    // A crew that has raised its own emergency may be hiding, so its phone stays quiet.
    const mayBeHiding = board.access.role !== "station"
      && board.units.some(({ unit, emergency }) => emergency && followed.includes(unit));
    if (notes) this.#play(notes, { silently: mayBeHiding });
  }

  /** Return the switch for the sound. */
  section() {
    const flip = () => {
      this.isMuted = !this.isMuted;
      keep("muted", this.isMuted);
      this.audio?.resume().then(() => this.#play(NEWS));
      this.redraw();
    };
    const words = this.isMuted ? "This page makes no sound." : "News sounds while this page is on screen.";
    return section("Sound", el(".stack",
      el("p.quiet", words),
      button("button", flip, this.isMuted ? "Turn sound on" : "Turn sound off")));
  }

  #play(notes, { silently = false } = {}) {
    navigator.vibrate?.(notes.flatMap(() => [NOTE_MS, GAP_MS]));
    // Notes given to a blocked context would all sound at the next touch, long after their news.
    if (silently || this.isMuted || this.audio?.state !== "running") return;
    const volume = new GainNode(this.audio, { gain: LOUDNESS });
    volume.connect(this.audio.destination);
    notes.forEach((frequency, index) => {
      const start = this.audio.currentTime + (index * (NOTE_MS + GAP_MS)) / 1000;
      const note = new OscillatorNode(this.audio, { type: "triangle", frequency });
      note.connect(volume);
      note.start(start);
      note.stop(start + NOTE_MS / 1000);
    });
  }
}

function knownTo(unit, board) {
  const call = callOf(unit, board);
  const messages = unit.chat.filter((line) => line.from === "desk").map((line) => line.id);
  return {
    incident: unit.incident,
    isOnTheWay: ON_THE_WAY.includes(unit.stage),
    dangers: call ? dangersOf(call) : [],
    words: call ? [...messages, call.location, ...call.comments, ...call.hazards] : messages,
  };
}

function hasMore(items, earlierItems) {
  return items.some((item) => !earlierItems.includes(item));
}
