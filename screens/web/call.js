// A call, as a crew and a station's display both show it.

import { el, icon, set } from "./dom.js";
import { STAGES, timeOfDay } from "./words.js";

const DANGERS = ["SCENE NOT SECURE", "EVACUATION"];

export function statusChip(stage) {
  return set(el("span.chip", STAGES[stage] ?? stage), { "data-stage": stage });
}

export function section(heading, ...children) {
  return el("section.card", el("h2", heading), ...children);
}

/** Return the call that a unit is on, if any. */
export function callOf(unit, board) {
  return board.incidents.find(({ incident }) => incident === unit.incident);
}

/** Return what threatens everyone on a call, which must stay in sight. */
export function dangersOf(call) {
  const dangers = call.badges.filter((badge) => DANGERS.includes(badge));
  return call.emergency ? ["EMERGENCY ON THIS CALL", ...dangers] : dangers;
}

/** Return what and where the call is, and the hazards there. `extra` goes beside the address. */
export function callHeading(call, extra) {
  const { apartment, municipality } = call.address;
  const hasApartment = apartment && !call.address.parts.length;
  const around = [call.premises, hasApartment && `Apartment ${apartment}`, municipality];
  const badges = call.badges.filter((badge) => !DANGERS.includes(badge));
  return el("section.card.call",
    el(".kind",
      el("strong", call.type_name),
      hazardCount(call),
      el("span.number", `#${call.incident} · P${call.priority} · ${timeOfDay(call.received)}`)),
    el(".where",
      el("",
        el("h1", call.location),
        el("p.around", around.filter(Boolean).join(" · "))),
      extra),
    call.hazards.map((hazard) => el("p.hazard", icon("warning"), el("span", hazard))),
    call.cross_streets && el("p.cross", el("span.label", "Cross "), call.cross_streets),
    badges.length > 0 && el("p.badges", badges.map((badge) => el("span.badge", badge))),
    facts([
      ["Talkgroup", call.talkgroup],
      ["Box", call.box],
      ["Command", call.command],
      ["Destination", call.destination],
    ]));
}

/** A short screen may have room for only the call's first line. */
function hazardCount({ hazards }) {
  const words = hazards.length === 1 ? "1 HAZARD" : `${hazards.length} HAZARDS`;
  return hazards.length > 0 && el("span.badge.alarm.hazard-count", words);
}

function facts(pairs) {
  const known = pairs.filter(([, value]) => value);
  const tiles = known.map(([name, value]) => el("", el("dt", name), el("dd", value)));
  return known.length > 0 && el("dl.facts", tiles);
}

/** Return a link that opens the call in the phone's own maps. */
export function mapsLink(call) {
  const { house, street, municipality } = call.address;
  const place = house && street ? `${house} ${street}` : call.location;
  const hasPoint = call.lat != null && call.lon != null;
  const wanted = hasPoint ? `${call.lat},${call.lon}` : [place, municipality].filter(Boolean).join(", ");
  const query = encodeURIComponent(wanted);
  let href = `https://www.google.com/maps/dir/?api=1&destination=${query}`;
  if (/Android/.test(navigator.userAgent)) href = `geo:0,0?q=${query}`;
  if (/iPhone|iPad|Macintosh/.test(navigator.userAgent)) href = `https://maps.apple.com/?daddr=${query}`;
  return set(el("a.maps", icon("navigate"), "Map"), { href, target: "_blank", rel: "noreferrer" });
}

/** Return the call's comments, the newest first. */
export function comments(call, most = Infinity) {
  const rows = call.comments.map((text, index) =>
    el("li", el("time", timeOfDay(call.comment_times[index])), el("span", text)));
  return rows.length > 0 && section("Comments", el("ul.comments", rows.reverse().slice(0, most)));
}

export function hydrants(call) {
  const rows = call.hydrants.map((hydrant) => el("li", hydrant));
  return rows.length > 0 && section("Hydrants", el("ul.comments", rows));
}

export function responders(call, heading, except) {
  const rows = call.responders.filter(({ unit }) => unit !== except).map((other) =>
    el("li",
      el("span.name", other.name, other.staffing && el("small", ` with ${other.staffing}`)),
      statusChip(other.status)));
  return section(heading, rows.length ? el("ul.rows", rows) : el("p.quiet", "No other unit."));
}
