// An officer's list of their own crews' links, any of which they can replace.

import { button, el, set } from "./dom.js";
import { confirmAction, openSheet } from "./sheets.js";

const QUIET_SQUARES = 4; // the blank border that a QR code needs
const OK = 200;

export async function showCrewLinks(link) {
  const record = await ask(link, "GET", "tokens");
  if (!record) return;
  const rows = record.crews.map((crew) =>
    el("li",
      el("span.name", crew.name, el("small", ` ${crew.role} · ${crew.id}`)),
      button("button.small", () => confirmReset(link, crew), "Reset")));
  openSheet("Your crews' links", rows.length ? el("ul.rows", rows) : el("p.quiet", "There are none."), "Done");
}

function confirmReset(link, crew) {
  const explanation = "Every phone that has the old link loses access at once.";
  confirmAction(`Reset ${crew.name}?`, explanation, "Make a new link", async () => {
    const issued = await ask(link, "POST", `tokens/${crew.id}/reset`);
    if (!issued) return;
    const caution = el("p.quiet", "This new link is shown only this once.");
    openSheet(issued.name, [qrCode(issued.qr), el("p.link", issued.url), caution], "Done");
  });
}

async function ask(link, method, path) {
  const answer = await link.request(method, path).catch(() => null);
  if (answer?.status === OK) return answer.record;
  openSheet("That did not work", el("p.quiet", answer?.record.message ?? "There is no signal."), "Close");
  return null;
}

function qrCode(rows) {
  const size = rows.length + 2 * QUIET_SQUARES;
  const canvas = set(el("canvas.qr"), { width: size, height: size, role: "img", "aria-label": "QR code" });
  const pen = canvas.getContext("2d");
  rows.forEach((row, y) => [...row].forEach((square, x) => {
    if (square === "1") pen.fillRect(x + QUIET_SQUARES, y + QUIET_SQUARES, 1, 1);
  }));
  return canvas;
}
