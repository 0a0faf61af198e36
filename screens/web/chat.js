// Messages between a unit and the desks.

import { el } from "./dom.js";
import { keep, recall } from "./memory.js";
import { timeOfDay } from "./words.js";

const readThrough = recall("read") ?? {}; // by unit: the last message that was on screen

export function unreadCount(unit) {
  const isUnread = (line) => line.from === "desk" && line.id > (readThrough[unit.unit] ?? 0);
  return unit.chat.filter(isUnread).length;
}

export function markRead(unit) {
  if (!unreadCount(unit)) return;
  readThrough[unit.unit] = unit.chat.at(-1).id;
  keep("read", readThrough);
}

export function conversation(unit) {
  const stored = unit.chat.map((line) => {
    const at = timeOfDay(line.at);
    if (line.from === "desk") return bubble("desk", line.text, `Dispatch · ${at}`);
    return bubble("crew", line.text, `${at} · ${line.read ? "Read" : "Not read yet"}`);
  });
  const waiting = unit.pendingChat.map((text) => bubble("crew.pending", text, "Sending…"));
  if (stored.length || waiting.length) return el("ul.chat", stored, waiting);
  return el("section.empty",
    el("h1", "No messages"),
    el("p.quiet", "Write to dispatch here. If it cannot wait, use the radio."));
}

function bubble(kind, text, caption) {
  return el(`li.${kind}`, el("p", text), el("small", caption));
}
