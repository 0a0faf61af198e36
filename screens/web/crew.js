// A crew's three tabs, and the buttons under its call.

import { callHeading, callOf, comments, hydrants, mapsLink, responders, section, statusChip } from "./call.js";
import { conversation, markRead, unreadCount } from "./chat.js";
import { button, el, fill, icon, set } from "./dom.js";
import { drawBanners, drawTop } from "./frame.js";
import { keep, recall } from "./memory.js";
import { showCrewLinks } from "./officer.js";
import { PositionSharing } from "./position.js";
import * as sheets from "./sheets.js";
import { lengthOf, STAGES, VERBS } from "./words.js";

const DOCK_SETTLES_MS = 700; // so that a double tap cannot report two statuses
const TABS = { call: "Call", chat: "Messages", unit: "Unit" };

export class CrewPage {
  constructor(session, alerts, redraw) {
    this.session = session;
    this.alerts = alerts;
    this.redraw = redraw;
    this.tab = "call";
    this.chosenUnit = recall("unit");
    this.position = new PositionSharing(session.link, redraw);
    this.lastCalls = {}; // by unit: the call that it was last seen on
    const composer = document.getElementById("composer");
    composer.addEventListener("submit", (event) => this.#sendMessage(event));
  }

  /** The unit that is on screen, with its unsent taps counted in. */
  get unit() {
    const { units } = this.session.board;
    const chosen = units.find(({ unit }) => unit === this.chosenUnit);
    return this.session.withTaps(chosen ?? units.find(({ incident }) => incident) ?? units[0]);
  }

  draw() {
    const { board } = this.session;
    if (!this.chosenUnit && board.units.length > 1) this.#askUnit();
    this.chosenUnit = this.unit.unit;
    this.#turnToNewCall();
    const { unit } = this;
    this.alerts.notice(board, [unit.unit]);
    if (this.tab === "chat" && !document.hidden) markRead(unit);
    drawTop(this.session, unit.name, board.units.length > 1 && (() => this.#askUnit()));
    drawBanners(this.session, unit);
    this.#drawStatus(unit);
    this.#drawMain(unit, board);
    this.#drawUndo(unit);
    this.#drawDock(unit);
    this.#drawTabs(unit);
    document.getElementById("composer").hidden = this.tab !== "chat";
  }

  /** The page never turns to another unit by itself. */
  #turnToNewCall() {
    for (const { unit, incident } of this.session.board.units) {
      const hasChanged = unit in this.lastCalls && this.lastCalls[unit] !== incident;
      this.lastCalls[unit] = incident;
      if (!hasChanged || unit !== this.chosenUnit) continue;
      sheets.closeUnlessEmergency();
      if (incident) this.tab = "call";
    }
  }

  #drawStatus(unit) {
    const hospital = this.session.board.hospitals.find(({ key }) => key === unit.detail);
    const detail = unit.stage === "covering" ? `station ${unit.detail}` : hospital?.name ?? unit.detail;
    const since = unit.since ? lengthOf(this.session.now - unit.since) : "";
    const aside = unit.isPending ? "Not sent yet" : since;
    fill("status", [unit.stage, detail, aside], () => set(
      el(`.status.${unit.isPending ? "pending" : ""}`,
        el("strong", STAGES[unit.stage] ?? unit.stage), el("span.aside", aside),
        detail && el("span.detail", detail)),
      { "data-stage": unit.stage }));
  }

  #drawMain(unit, board) {
    const call = callOf(unit, board);
    const busy = board.units.filter((other) => other.incident && other.unit !== unit.unit);
    const main = document.getElementById("main");
    const showing = `${this.tab} ${unit.unit} ${unit.incident}`;
    if (this.tab === "chat") {
      const hasNews = fill("main", [showing, unit.chat, unit.pendingChat], () => conversation(unit));
      if (hasNews) main.scrollTop = main.scrollHeight;
    } else if (this.tab === "unit") {
      fill("main", [showing, unit.stage, unit.crew, this.position.unit, this.position.news, this.alerts.isMuted],
        () => this.#unitTab(unit));
    } else if (call) {
      fill("main", [showing, call], () => el(".stack",
        callHeading(call, mapsLink(call)), comments(call),
        responders(call, "Also on this call", unit.unit), hydrants(call)));
    } else if (unit.incident) { // leaving it has been taken back, and the center has yet to answer
      fill("main", [showing], () => el("section.empty",
        el("h1", `Call #${unit.incident}`), el("p.quiet", "It will show again once the center answers.")));
    } else {
      fill("main", [showing, unit.location, busy, this.alerts.hint], () => this.#noCall(unit, busy));
    }
    if (showing !== this.showing && this.tab !== "chat") main.scrollTop = 0;
    this.showing = showing;
  }

  #noCall(unit, busy) {
    const whereabouts = { "in-quarters": "In quarters.", "returning": "Returning." }[unit.location?.kind];
    return el(".stack.tall",
      busy.length > 0 && section("Your other units on calls", el(".stack", busy.map((other) => this.#unitButton(other)))),
      el("section.empty",
        el("h1", "No call"),
        el("p.quiet", `${whereabouts ?? ""} Your next call will show here. This page is not a pager.`),
        el("p.quiet", this.alerts.hint)));
  }

  #unitTab(unit) {
    const { access } = this.session.board;
    const steps = unit.steps[unit.stage] ?? [];
    const service = ["oos", "inservice"].filter((verb) => steps.includes(verb));
    return el(".stack",
      section("Crew", el(".stack",
        unit.crew.length ? el("p.names", unit.crew.join(", ")) : el("p.quiet", "Nobody is named."),
        this.#stepButton("crew"))),
      section("Service", el(".stack", service.map((verb) => this.#stepButton(verb)))),
      this.alerts.section(),
      this.position.section(unit),
      access.role === "officer" && section("Officer",
        el(".stack", button("button", () => showCrewLinks(this.session.link), "Your crews' links"))),
      el("p.quiet.small-print", `Access ${access.id}, for ${access.name}`));
  }

  #drawUndo(unit) {
    const last = this.tab === "chat" ? null : this.session.undoable(unit);
    const hasChanged = fill("undo", last?.tap.fields.id ?? null, () => last &&
      button("button", () => this.#askUndo(last), `Wrong tap? Take back "${VERBS[last.tap.fields.verb].label}"`));
    if (hasChanged) sheets.settle(document.getElementById("undo"), DOCK_SETTLES_MS);
  }

  #askUndo(last) {
    const { stage, incident } = last.before;
    const call = incident ? `, on call #${incident}` : "";
    const explanation = `You go back to ${STAGES[stage] ?? stage}${call}, and dispatch is told.`;
    const title = `Take back "${VERBS[last.tap.fields.verb].label}"?`;
    sheets.confirmAction(title, explanation, "Yes, take it back", () => this.session.undo(last));
  }

  #drawDock(unit) {
    const steps = this.tab === "call" ? unit.steps[unit.stage] ?? [] : [];
    const others = steps.filter((verb) => verb !== "oos");
    const first = unit.stage === "available" ? null : others.shift();
    const hasChanged = fill("dock", [steps, unit.unit, unit.incident], () => [
      first && this.#stepButton(first, "large.solid"),
      others.length > 0 && el(".others", others.map((verb) => this.#stepButton(verb))),
    ]);
    if (hasChanged) sheets.settle(document.getElementById("dock"), DOCK_SETTLES_MS);
  }

  #stepButton(verb, classes = "") {
    const isChange = verb === "trans" && this.unit.stage === "transporting";
    const label = isChange ? "Change hospital" : VERBS[verb].label;
    const pressed = button(`button.${classes}`, () => this.#take(verb), label);
    return set(pressed, { "data-stage": VERBS[verb].stage ?? "", "aria-label": label });
  }

  /** Ask what a step needs, and send it for the call that was on screen when it was begun. */
  #take(verb) {
    const { unit } = this;
    const send = (details) => this.session.tap(unit, verb, details);
    if (verb === "resp") sheets.askStaffing(send);
    else if (verb === "trans") sheets.askHospital(this.session.board.hospitals, send);
    else if (verb === "oos") sheets.askWhyOut(unit, send);
    else if (verb === "crew") sheets.askCrew(unit, send);
    else if (verb === "button") sheets.askEmergency(unit, send);
    else if (verb === "avail" && unit.incident) {
      const explanation = `${unit.name} leaves the call, and can be sent to another.`;
      sheets.confirmAction(`Clear from call #${unit.incident}?`, explanation, "Yes, we are available", send);
    } else send();
  }

  #drawTabs(unit) {
    const unread = unreadCount(unit);
    fill("tabs", [this.tab, unread], () => [
      Object.entries(TABS).map(([tab, label]) => set(
        button("tab", () => this.#turnTo(tab), icon(tab), label,
          tab === "chat" && unread > 0 && el("span.count", `${unread}`)),
        { "aria-current": String(tab === this.tab) })),
      button("tab.emergency", () => this.#take("button"), icon("warning"), "Emergency"),
    ]);
  }

  #turnTo(tab) {
    this.tab = tab;
    this.redraw();
  }

  #askUnit() {
    sheets.openSheet("Which unit are you on?", this.session.board.units.map((unit) => this.#unitButton(unit)));
  }

  #unitButton(unit) {
    return button("button.wide", () => {
      this.chosenUnit = unit.unit;
      keep("unit", unit.unit);
      sheets.closeSheet();
      this.#turnTo("call");
    }, unit.name, statusChip(unit.stage));
  }

  #sendMessage(event) {
    event.preventDefault();
    const input = document.getElementById("message");
    if (!input.value.trim()) return;
    this.session.tap(this.unit, "chat", { text: input.value.trim() });
    input.value = "";
  }
}
