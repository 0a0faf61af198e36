// The station display: its units and their calls, with nothing to press.

import { callHeading, callOf, comments, dangersOf, section, statusChip } from "./call.js";
import { el, set } from "./dom.js";
import { STAGES } from "./words.js";

const MOST_COMMENTS = 6; // shared between the calls
const CROWDED_FROM = 2; // calls
const PACKED_FROM = 3; // calls, which then stand side by side with no comments

/** Nobody scrolls a wall, so the calls that units have yet to leave for come first. */
export function stationDisplay(board, soundHint) {
  const waiting = board.units.filter(({ stage }) => stage === "dispatched");
  const isWaiting = (call) => Number(waiting.some(({ incident }) => incident === call.incident));
  const inOrder = [...board.incidents].sort(
    (one, other) => isWaiting(other) - isWaiting(one) || other.incident - one.incident);
  const commentsEach = Math.ceil(MOST_COMMENTS / inOrder.length ** 2);
  const calls = inOrder.map((call) => stationCall(call, commentsEach));
  const crowded = calls.length >= CROWDED_FROM ? "crowded" : "";
  const packed = calls.length >= PACKED_FROM ? "packed" : "";
  const idle = el("section.card.empty", el("h1", "No calls"), el("p.quiet", soundHint));
  return el(`.station.${crowded}.${packed}`,
    el(".stack.calls", calls.length ? calls : idle),
    section("Units", el("ul.rows", board.units.map((unit) => unitRow(unit, board)))));
}

function stationCall(call, mostComments) {
  const responders = call.responders.map(({ name, status }) =>
    set(el("span.chip", `${name} · ${STAGES[status]}`), { "data-stage": status }));
  return el(`article.station-call.${dangersOf(call).length ? "in-danger" : ""}`,
    callHeading(call),
    el(".stack", comments(call, mostComments), section("On the call", el("p.badges", responders))));
}

/** The row names the unit's call, which may be one that has no room on the screen. */
function unitRow(unit, board) {
  const call = callOf(unit, board);
  return el("li", el("span.name", unit.name, call && el("small.below", call.location)), statusChip(unit.stage));
}
