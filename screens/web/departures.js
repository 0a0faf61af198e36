// The calls that units have been taken off, so that one never leaves a crew's screen unremarked.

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

  /** Note each unit that was on its way to a call and no longer is, or that has another call. */
  compare(units, earlierBoard, board) {
    for (const was of units) {
      const now = board.units.find(({ unit }) => unit === was.unit);
      if (!now || now.incident === was.incident) continue;
      delete this.byUnit[was.unit];
      const call = callOf(was, earlierBoard);
      if (call && (now.incident || ON_THE_WAY.includes(was.stage))) {
        this.byUnit[was.unit] = { incident: call.incident, location: call.location, seen: Date.now() };
      }
    }
    keep("departures", this.byUnit);
  }

  forget(unit) {
    delete this.byUnit[unit.unit];
    keep("departures", this.byUnit);
  }
}
