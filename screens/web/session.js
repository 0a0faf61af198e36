// All that the page knows: the last board, the state of the signal, and the taps not yet stored.

import { Departures } from "./departures.js";
import { Link } from "./link.js";
import { adoptLink, forgetLink, keep, recall } from "./memory.js";
import { ageOf, Outbox } from "./outbox.js";
import { VERBS } from "./words.js";

const SLOW_S = 2; // a tap that is unanswered for longer is shown as not sent
const BOARD_WAIT_MS = 1500; // for the board that shows what an answered tap did
const UNDO_OFFERED_S = 60; // the center allows twice this, so that a slow signal still gets it there

function neverSent(tap) {
  return `"${VERBS[tap.fields.verb].label}" was never sent. Tell dispatch by radio.`;
}

function standingOf({ stage, detail, incident }) {
  return { stage, detail, incident };
}

export class Session {
  constructor(secret, onChange) {
    this.onChange = onChange;
    this.board = recall("board");
    this.alive = recall("alive"); // the last sign of life, with the phone's own time of it
    // Refusals, and taps that an earlier link never sent. Each is shown until it is dismissed,
    // or until the crew, with it in sight, reports another status.
    this.notices = [...(recall("notices") ?? []), ...adoptLink().map(neverSent)];
    this.signal = "connecting"; // or live, lost, down or revoked
    this.answered = []; // taps that are stored, and that the board may not show yet
    this.lastStatus = null; // its tap, and how the unit stood before and after
    this.departures = new Departures();
    this.onConfirmed = () => {};
    this.link = new Link(secret, {
      board: (board) => this.#takeBoard(board),
      alive: (alive) => this.#takeSignOfLife(alive),
      lost: ({ centerIsDown }) => this.#setSignal(centerIsDown ? "down" : "lost"),
      revoked: () => this.#end(),
    });
    this.outbox = new Outbox(this.link, (tap, result) => this.#takeAnswer(tap, result), onChange);
  }

  start() {
    this.link.follow();
    this.outbox.send();
  }

  /** Connect afresh, as after a sleep, when the old connection may be dead without saying so. */
  reconnect() {
    this.link.interrupt();
    this.outbox.send();
  }

  /** The center's time, in seconds since 1970. */
  get now() {
    return this.alive ? this.alive.now + this.silenceS : Date.now() / 1000;
  }

  /** How long it is since the center was last heard. */
  get silenceS() {
    return this.alive ? Math.max(0, Date.now() - this.alive.heard) / 1000 : 0;
  }

  /** The taps that should have been answered by now. */
  get unsent() {
    if (["lost", "down"].includes(this.signal)) return this.outbox.taps;
    return this.outbox.taps.filter((tap) => tap.hasFailed || ageOf(tap) > SLOW_S);
  }

  /** Return a unit as it will stand once its taps are stored. `isPending` says that they are not. */
  withTaps(unit) {
    const view = { ...unit, isPending: false, pendingChat: [] };
    for (const tap of [...this.answered, ...this.outbox.taps]) {
      const { verb, text, incident } = tap.fields;
      if (tap.fields.unit !== unit.unit) continue;
      if (verb === "chat") view.pendingChat.push(text);
      if (verb === "undo" && view.incident === tap.after.incident) {
        Object.assign(view, tap.before, { since: null, isPending: this.outbox.taps.includes(tap) });
      }
      const { stage, leavesCall } = VERBS[verb];
      if (!stage || incident !== view.incident) continue;
      view.isPending ||= this.outbox.taps.includes(tap);
      if (view.stage === "covering" && verb === "onscene") continue;
      Object.assign(view, { stage, detail: text || null, since: null });
      if (leavesCall) view.incident = null;
    }
    return view;
  }

  /** Report something about a unit as the page showed it, which names the call that was meant. */
  tap(unit, verb, details = {}) {
    const shown = { unit: unit.unit, incident: unit.incident, not_before: this.alive?.now ?? 0 };
    this.departures.forget(unit, VERBS[verb].stage);
    if (VERBS[verb].stage) this.#setNotices([]);
    if (verb !== "chat") this.lastStatus = null;
    const tap = this.outbox.add({ verb, ...shown, ...details });
    if (!VERBS[verb].stage) return;
    const after = this.withTaps(this.board.units.find((other) => other.unit === unit.unit) ?? unit);
    this.lastStatus = { tap, before: standingOf(unit), after: standingOf(after) };
    this.onChange();
  }

  /** Return the last status tapped here, while it is recent and the unit still stands as it left it. */
  undoable(unit) {
    const last = this.lastStatus;
    if (last?.tap.fields.unit !== unit.unit || ageOf(last.tap) > UNDO_OFFERED_S) return null;
    return unit.stage === last.after.stage && unit.incident === last.after.incident ? last : null;
  }

  /** Take back a status that `undoable` returned. Its own tap still goes first, as it may be stored. */
  undo({ tap, before, after }) {
    const { id, unit, verb, incident } = tap.fields;
    this.lastStatus = null;
    this.outbox.add({ verb: "undo", unit, incident, text: verb }, { undoes: id, before, after });
  }

  dismiss(notice) {
    this.#setNotices(this.notices.filter((other) => other !== notice));
  }

  #setNotices(notices) {
    this.notices = notices;
    keep("notices", notices);
    this.onChange();
  }

  #takeAnswer(tap, result) {
    if (!result.ok || result.warns) {
      const words = result.ok ? result.message : `${VERBS[tap.fields.verb].label}: ${result.message}`;
      this.#setNotices([...this.notices.filter((other) => other !== words), words]);
    }
    if (!result.ok) return this.#dropUndoOf(tap);
    this.answered.push(tap);
    setTimeout(() => {
      this.answered = this.answered.filter((other) => other !== tap);
      this.onChange();
    }, BOARD_WAIT_MS);
    this.onConfirmed(tap.fields.verb);
  }

  /** A tap that was refused has left nothing to take back. */
  #dropUndoOf(refused) {
    if (this.lastStatus?.tap === refused) this.lastStatus = null;
    const undo = this.outbox.taps.find(({ undoes }) => undoes === refused.fields.id);
    if (undo) this.outbox.remove(undo);
  }

  #takeBoard(board) {
    const unitsAsShown = this.board?.units.map((unit) => this.withTaps(unit)) ?? [];
    this.departures.compare(unitsAsShown, this.board, board);
    this.board = board;
    this.answered = [];
    keep("board", board);
    this.onChange();
  }

  #takeSignOfLife(alive) {
    this.alive = { ...alive, heard: Date.now() };
    keep("alive", this.alive);
    this.#setSignal(alive.storing ? "live" : "down");
    if (alive.storing) this.outbox.send();
  }

  #setSignal(signal) {
    this.signal = signal;
    this.onChange();
  }

  /** The token is revoked, so nothing that it was shown stays on the phone. */
  #end() {
    this.notices = this.outbox.abandon().map(neverSent);
    this.board = null;
    forgetLink();
    this.#setSignal("revoked");
  }
}
