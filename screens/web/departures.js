// The calls and addresses that units have been taken off, so that none leaves a screen unremarked.

import { callOf } from "./call.js";
import { keep, recall } from "./memory.js";
import { ON_THE_WAY } from "./words.js";

const SHOWN_FOR_MS = 15 * 60 * 1000;

export class Departures {
  constructor() {
    this.byUnit = recall("departures") ?? {};
  }

  /** Return the call that a unit was lately taken off, as its `incident` and `location`. */
  of(unit) {
    const departure = this.byUnit[unit.unit];
    return departure && Date.now() - departure.seen < SHOWN_FOR_MS ? departure : null;
  }

  /** Note each unit that is no longer on its way to its call, or has another call or address. */
  compare(units, earlierBoard, board) {
    for (const was of units) {
      const now = board.units.find(({ unit }) => unit === was.unit);
      if (!now) continue;
      const call = callOf(was, earlierBoard);
      if (now.incident === was.incident) {
        this.#noteCorrection(now, call, callOf(now, board));
        continue;
      }
      delete this.byUnit[was.unit];
      if (call && (now.incident || ON_THE_WAY.includes(was.stage))) {
        this.byUnit[was.unit] = { incident: call.incident, location: call.location, seen: Date.now() };
      }
    }
    keep("departures", this.byUnit);
  }

  /** A tap shows that the crew has seen the page. A correction stays until they have arrived. */
  forget(unit, stage) {
    const isPastTheWay = stage && !ON_THE_WAY.includes(stage);
    if (this.byUnit[unit.unit]?.isCorrection && !isPastTheWay) return;
    delete this.byUnit[unit.unit];
    keep("departures", this.byUnit);
  }

  #noteCorrection(unit, earlier, call) {
    if (!earlier || !call || earlier.location.toLowerCase() === call.location.toLowerCase()) return;
    this.byUnit[unit.unit] = { isCorrection: true, location: earlier.location, seen: Date.now() };
  }
}
