// The questions that slide up over the page: staffing, hospital, a reason, names, an emergency.

import { button, el, icon, set } from "./dom.js";

const HOLD_MS = 2000;
const SETTLE_MS = 500; // a second touch this soon is a bounce, and not an answer
const CREW_SIZES = [1, 2, 3, 4, 5, 6, 7, 8];
const REASONS = ["Mechanical", "No crew", "Restocking", "Decontamination"];

const sheet = document.getElementById("sheet");

/** Keep a region that has just changed from taking a touch that was meant for what it replaced. */
export function settle(region, forMs = SETTLE_MS) {
  region.classList.add("settling");
  clearTimeout(region.settlingTimer);
  region.settlingTimer = setTimeout(() => region.classList.remove("settling"), forMs);
}

export function openSheet(title, content, closeLabel = "Cancel") {
  const heading = set(el("h1", title), { id: "sheet-title", tabindex: "-1", autofocus: "" });
  sheet.replaceChildren(heading, el(".stack", content), button("button.plain", closeSheet, closeLabel));
  sheet.setAttribute("aria-labelledby", heading.id);
  if (!sheet.open) sheet.showModal();
  settle(sheet);
}

export function closeSheet() {
  sheet.close();
}

/** Close a question that a change of call has outdated. An emergency is never outdated. */
export function closeUnlessEmergency() {
  if (!sheet.querySelector(".hold")) closeSheet();
}

function choice(classes, onChosen, ...label) {
  return button(`button.${classes}`, () => {
    closeSheet();
    onChosen();
  }, ...label);
}

function textForm(label, submitLabel, onText, value = "") {
  const input = set(el("input"), {
    type: "text", maxlength: "500", autocomplete: "off", placeholder: label, "aria-label": label, value,
  });
  const form = el("form.inline", input, el("button.button.solid", submitLabel));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    if (!input.value.trim()) return;
    closeSheet();
    onText(input.value.trim());
  });
  return form;
}

export function askStaffing(send) {
  const sizes = CREW_SIZES.map((staffing) => choice("number", () => send({ staffing }), `${staffing}`));
  openSheet("How many on board?", [
    el(".numbers", sizes),
    choice("", () => send({}), "Respond without a count"),
  ]);
}

export function askHospital(hospitals, send) {
  const listed = hospitals.map(({ key, name, on_divert: isOnDivert }) =>
    choice("wide", () => send({ text: key }), name, isOnDivert && el("span.badge.alarm", "ON DIVERT")));
  openSheet("Transporting to", [listed, textForm("Somewhere else", "Go", (text) => send({ text }))]);
}

export function askWhyOut(unit, send) {
  openSheet("Out of service: why?", [
    unit.incident && el("p.hazard", icon("warning"), `This takes you off call #${unit.incident}.`),
    el(".pairs", REASONS.map((text) => choice("", () => send({ text }), text))),
    textForm("Another reason", "Send", (text) => send({ text })),
  ]);
}

export function askCrew(unit, send) {
  openSheet("Who is on this shift?", [
    textForm("Names, with commas", "Save", (text) => send({ text }), unit.crew.join(", ")),
    choice("", () => send({ text: "none" }), "Nobody is named"),
  ]);
}

export function confirmAction(title, explanation, label, send) {
  openSheet(title, [el("p.quiet", explanation), choice("solid.large", send, label)]);
}

/** Offer a button that does nothing until it has been held down without a break. */
export function askEmergency(unit, send) {
  const hold = set(el("button.hold", icon("warning"), el("span", "Hold for emergency")), { type: "button" });
  let timer = null;
  const release = () => {
    clearTimeout(timer);
    timer = null;
    hold.classList.remove("held");
  };
  const press = () => {
    if (timer) return;
    hold.classList.add("held");
    timer = setTimeout(() => {
      if (!sheet.open || !hold.isConnected) return;
      navigator.vibrate?.(400);
      closeSheet();
      send();
    }, HOLD_MS);
  };
  hold.addEventListener("pointerdown", press);
  hold.addEventListener("keydown", (event) => [" ", "Enter"].includes(event.key) && press());
  for (const name of ["pointerup", "pointercancel", "pointerleave", "keyup", "blur"]) {
    hold.addEventListener(name, release);
  }
  hold.addEventListener("contextmenu", (event) => event.preventDefault());
  openSheet(`Emergency: ${unit.name}`, [
    el("p.quiet", "Hold for two seconds to sound the alarm at dispatch. Use your radio too."),
    hold,
  ]);
}
