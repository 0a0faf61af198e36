// What is always in sight: whose page it is, whether it can be trusted, and what was refused.

import { callOf, dangersOf } from "./call.js";
import { button, el, fill, icon, set } from "./dom.js";
import { VERBS } from "./words.js";

const STALE_AFTER_S = 15;
const SIGNALS = { live: "Live", connecting: "Connecting", lost: "No signal", down: "Not live" };

/** `title` is the heading, and `onTitle` makes it a button. */
export function drawTop(session, title, onTitle) {
  const center = session.board?.center ?? "Toneout";
  const place = session.alive?.exercise ? `EXERCISE · ${center}` : center;
  fill("top", [title, place, session.signal, Boolean(onTitle)], () => {
    const heading = [el("strong", title, onTitle && el("span.caret", " ▾")), el("small", place)];
    return [
      onTitle ? button("title", onTitle, heading) : el(".title", heading),
      set(el("span.signal", SIGNALS[session.signal]), { "data-signal": session.signal }),
    ];
  });
}

/** `unit` is the one on screen. A station's display has none. */
export function drawBanners(session, unit) {
  const { board } = session;
  const aboutCalls = unit ? [danger(board, unit), departure(session, unit)] : stationDangers(board);
  const all = [emergency(session, unit), ...aboutCalls, trouble(session), mode(board)];
  const banners = all.filter(Boolean);
  fill("banners", banners, () => banners.map(({ kind, heading, words }) =>
    el(`.banner.${kind}`, kind !== "mode" && icon("warning"), el("p", el("strong", heading), " ", words))));
}

function emergency(session, unit) {
  const isEmergency = (tap) => tap.fields.verb === "button";
  if (session.unsent.some(isEmergency)) {
    return { kind: "alarm", heading: "EMERGENCY NOT SENT.", words: "Use your radio. This page keeps trying." };
  }
  if (session.outbox.taps.some(isEmergency)) return { kind: "alarm", heading: "Sending the emergency…" };
  if (!unit?.emergency) return null;
  return { kind: "alarm", heading: "YOUR EMERGENCY IS RAISED.", words: "Only dispatch can end it." };
}

function danger(board, unit) {
  const call = callOf(unit, board);
  const dangers = call ? dangersOf({ ...call, emergency: call.emergency && !unit.emergency }) : [];
  return dangers.length > 0 && { kind: "alarm", heading: dangers.join(" · "), words: call.why_not_secure };
}

/** Each names its call, which may be one that has no room on the wall. */
function stationDangers(board) {
  const calls = board?.incidents.filter((call) => dangersOf(call).length > 0) ?? [];
  return calls.map((call) => ({
    kind: "alarm",
    heading: `#${call.incident} ${call.location}: ${dangersOf(call).join(" · ")}`,
    words: call.why_not_secure,
  }));
}

function departure(session, unit) {
  const left = session.departures.of(unit);
  if (!left) return null;
  if (left.isCorrection) return { kind: "trouble", heading: "Address corrected.", words: `It was ${left.location}.` };
  const heading = unit.incident ? "Your call has changed." : "You are off the call.";
  return { kind: "trouble", heading, words: `It was #${left.incident}, ${left.location}.` };
}

function trouble(session) {
  const waiting = [...new Set(session.unsent.map((tap) => VERBS[tap.fields.verb].label))];
  const notSent = waiting.length ? ` Not sent yet: ${waiting.join(", ")}.` : "";
  const minutes = Math.floor(session.silenceS / 60);
  const age = minutes ? `This is ${minutes} min old.` : "This is not up to date.";
  const isOldBoard = session.signal === "connecting" && session.silenceS > STALE_AFTER_S;
  if (session.signal === "lost" || isOldBoard) {
    return { kind: "trouble", heading: "No signal.", words: `${age} Use the radio.${notSent}` };
  }
  if (session.signal === "down") {
    return { kind: "trouble", heading: "The center's system is down.", words: `Use the radio.${notSent}` };
  }
  if (notSent) return { kind: "trouble", heading: "Weak signal.", words: notSent.trim() };
  if (session.signal === "live" && !session.alive.attended) {
    return { kind: "trouble", heading: "No dispatcher is at a console.", words: "What you send is not being read." };
  }
  return null;
}

function mode(board) {
  return board?.mode_label && { kind: "mode", heading: "Alert mode:", words: board.mode_label };
}

export function drawNotices(session, confirmation) {
  fill("notices", [session.notices, confirmation], () => [
    session.notices.map((notice) =>
      el(".notice", el("p", notice), button("button.small", () => session.dismiss(notice), "OK"))),
    confirmation && el("p.confirmation", confirmation),
  ]);
}

/** Return the screen for a phone that has no link, or whose link has been revoked. */
export function signedOut(wasRevoked, onLink) {
  const input = set(el("input"), { type: "text", autocomplete: "off", placeholder: "Paste your link", "aria-label": "Your link" });
  const form = el("form.inline", input, el("button.button.solid", "Open"));
  const problem = set(el("p.quiet"), { role: "alert" });
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    if (!onLink(input.value)) problem.textContent = "That is not a whole link. It ends in #t= and a code.";
  });
  return el("section.empty",
    set(el("img.logo"), { src: "icon.svg", alt: "" }),
    el("h1", wasRevoked ? "This link no longer works" : "Toneout for crews"),
    el("p.quiet", "Scan the QR code from your officer or your dispatch center."),
    form,
    problem);
}
