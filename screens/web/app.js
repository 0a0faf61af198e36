// Starts the page, and draws it whenever anything changes.

import { Alerts } from "./alerts.js";
import { CrewPage } from "./crew.js";
import { el, fill } from "./dom.js";
import { drawBanners, drawNotices, drawTop, signedOut } from "./frame.js";
import { secret, secretIn } from "./memory.js";
import { Session } from "./session.js";
import { closeSheet } from "./sheets.js";
import { stationDisplay } from "./station.js";
import { VERBS } from "./words.js";

const CONFIRMATION_MS = 2500;
const UNSEEN_VERBS = ["ok", "returning", "quarters", "crew"]; // they change no status

function openLink(link) {
  const pasted = secretIn(link);
  if (!pasted) return false;
  location.hash = `t=${pasted}`; // which reloads the page
  return true;
}

function showOnly(model, build) {
  for (const id of ["status", "undo", "dock", "tabs"]) fill(id, null, () => null);
  document.getElementById("composer").hidden = true;
  fill("main", model, build);
}

function showSignedOut(wasRevoked) {
  closeSheet();
  for (const id of ["top", "banners"]) fill(id, null, () => null);
  showOnly("signed out", () => signedOut(wasRevoked, openLink));
}

/** Keep the screen on, where the browser allows it. It lets go whenever the page is hidden. */
function stayAwake() {
  navigator.wakeLock?.request("screen").catch(() => {});
}

function run() {
  const session = new Session(secret, draw);
  const alerts = new Alerts(draw);
  const crewPage = new CrewPage(session, alerts, draw);
  let confirmation = "";

  function draw() {
    const { board } = session;
    const role = board?.access.role;
    document.body.dataset.role = role ?? "";
    drawNotices(session, confirmation);
    if (session.signal === "revoked") return showSignedOut(true);
    if (board?.units.length && role !== "station") return crewPage.draw();
    drawTop(session, board?.access.name ?? "Toneout");
    drawBanners(session);
    if (board?.units.length) return drawStation(board);
    const words = board ? "This link has no units." : "Reaching the center…";
    return showOnly(words, () => el("section.empty", el("p.quiet", words)));
  }

  function drawStation(board) {
    alerts.notice(board, board.units.map(({ unit }) => unit));
    showOnly([board.units, board.incidents, alerts.hint], () => stationDisplay(board, alerts.hint));
  }

  session.onConfirmed = (verb) => {
    if (!UNSEEN_VERBS.includes(verb)) return;
    confirmation = `Sent: ${VERBS[verb].label}`;
    setTimeout(() => {
      confirmation = "";
    }, CONFIRMATION_MS);
  };
  for (const name of ["online", "offline"]) addEventListener(name, () => session.reconnect());
  document.addEventListener("visibilitychange", () => {
    if (document.hidden) return;
    session.reconnect();
    stayAwake();
  });
  setInterval(draw, 1000);
  stayAwake();
  session.start();
  draw();
}

addEventListener("hashchange", () => location.reload());
navigator.serviceWorker?.register("offline.js").catch(() => {});

if (secret) run();
else showSignedOut(false);
