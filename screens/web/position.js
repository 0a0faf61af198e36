// Shares the phone's position with the center, only while the crew has that switched on.

import { section } from "./call.js";
import { button, el } from "./dom.js";
import { keep, recall } from "./memory.js";

const SEND_EVERY_MS = 15000;
const PERMISSION_DENIED = 1;

export class PositionSharing {
  constructor(link, redraw) {
    this.link = link;
    this.redraw = redraw;
    this.unit = null; // the one that the phone is on, which turning to another unit does not change
    this.news = "";
    this.#share(recall("position-of"));
  }

  /** Return the switch, and how the sharing is going. */
  section(unit) {
    if (!isSecureContext || !navigator.geolocation) {
      return section("Position", el("p.quiet", "A phone shares its position only with an https address."));
    }
    const isOn = this.unit !== null;
    const words = isOn
      ? `Dispatch sees where ${this.unit} is while this page is open.`
      : "Dispatch can find the closest unit if it sees where you are.";
    const flip = () => {
      this.#share(isOn ? null : unit.unit);
      this.redraw();
    };
    return section("Position", el(".stack",
      el("p.quiet", this.news || words),
      button("button", flip, isOn ? "Stop sharing position" : "Share position")));
  }

  #share(unit) {
    clearInterval(this.timer);
    this.unit = navigator.geolocation ? unit : null;
    this.news = "";
    keep("position-of", this.unit);
    if (this.unit === null) return;
    this.timer = setInterval(() => this.#look(), SEND_EVERY_MS);
    this.#look();
  }

  #look() {
    if (this.link.isClosed) return clearInterval(this.timer);
    const options = { enableHighAccuracy: true, maximumAge: SEND_EVERY_MS / 2, timeout: SEND_EVERY_MS };
    return navigator.geolocation.getCurrentPosition(
      (position) => this.#send(position), (error) => this.#explain(error), options);
  }

  async #send({ coords, timestamp }) {
    if (this.unit === null) return;
    const report = {
      unit: this.unit,
      lat: coords.latitude,
      lon: coords.longitude,
      accuracy_m: coords.accuracy,
      age_s: Math.max(0, Date.now() - timestamp) / 1000,
    };
    const answer = await this.link.request("POST", "position", report).catch(() => null);
    if (this.unit !== null) this.news = answer ? answer.record.message : "The position could not be sent.";
  }

  #explain(error) {
    if (error.code !== PERMISSION_DENIED) {
      this.news = "The phone cannot find its position.";
      return;
    }
    this.#share(null);
    this.news = "The browser would not give the position. Allow it in the settings for this site.";
  }
}
