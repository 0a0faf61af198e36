// Taps on their way to the center. Each is kept until it is answered, and sent in order.
// Its ID makes the center carry it out once, however often it has to be sent.

import { forget, keep, keysStarting, recall } from "./memory.js";

const RETRY_MS = 2000;
const FINAL_STATUSES = [200, 400, 403, 413];
const PAGE_LIFE = newId();

function newId() {
  const bytes = crypto.getRandomValues(new Uint8Array(12));
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/**
 * Return how long ago a tap was made. What the phone's clock reads does not matter.
 * Its calendar clock can be set back, and its steady one stops while it sleeps, so take the longer.
 */
export function ageOf(tap) {
  const byCalendar = Date.now() - tap.made.calendar;
  const bySteady = tap.made.pageLife === PAGE_LIFE ? performance.now() - tap.made.steady : 0;
  return Math.max(0, byCalendar, bySteady) / 1000;
}

export class Outbox {
  /** `onAnswer` gets each tap with its `result` record, and `onChange` follows every change. */
  constructor(link, onAnswer, onChange) {
    this.link = link;
    this.onAnswer = onAnswer;
    this.onChange = onChange;
    this.taps = keysStarting("tap:").map(recall).filter(Boolean);
    this.taps.sort((one, other) => one.order - other.order);
    this.sending = new Set();
  }

  /** Queue a tap, and return it. `notes` are kept with it, and are never sent. */
  add(fields, notes = {}) {
    const tap = {
      ...notes,
      fields: { ...fields, id: newId() },
      order: (this.taps.at(-1)?.order ?? 0) + 1,
      made: { calendar: Date.now(), steady: performance.now(), pageLife: PAGE_LIFE },
    };
    this.taps.push(tap);
    keep(`tap:${tap.fields.id}`, tap);
    this.onChange();
    this.send();
    return tap;
  }

  remove(tap) {
    this.taps = this.taps.filter((other) => other !== tap);
    forget(`tap:${tap.fields.id}`);
  }

  /** Send the oldest tap. An emergency waits behind nothing. */
  send() {
    const emergencies = this.taps.filter((tap) => tap.fields.verb === "button");
    const oldest = this.taps.find((tap) => tap.fields.verb !== "button");
    for (const tap of [emergencies[0], oldest]) {
      if (tap && !this.sending.has(tap) && !this.link.isClosed) this.#deliver(tap);
    }
  }

  /** Give up every tap, and return them. */
  abandon() {
    this.taps.forEach((tap) => forget(`tap:${tap.fields.id}`));
    return this.taps.splice(0);
  }

  async #deliver(tap) {
    this.sending.add(tap);
    const body = { ...tap.fields, age_s: ageOf(tap) };
    const answer = await this.link.request("POST", "taps", body).catch(() => null);
    this.sending.delete(tap);
    if (!FINAL_STATUSES.includes(answer?.status)) {
      tap.hasFailed = true;
      clearTimeout(this.retry);
      this.retry = setTimeout(() => this.send(), RETRY_MS);
    } else {
      this.remove(tap);
      this.onAnswer(tap, answer.record);
      this.send();
    }
    this.onChange();
  }
}
