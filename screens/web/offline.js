// A service worker, so that the page opens with no signal. It keeps only the page's own files.

const CACHE = "toneout-page";
const NETWORK_WAIT_MS = 3000;
const FILES = [
  "./", "icon.svg", "base.css", "call.css", "controls.css",
  "alerts.js", "app.js", "call.js", "chat.js", "crew.js", "departures.js", "dom.js", "frame.js",
  "link.js", "memory.js", "officer.js", "outbox.js", "position.js", "session.js", "sheets.js",
  "station.js", "words.js",
];

self.addEventListener("install", (event) => {
  event.waitUntil(caches.open(CACHE).then((cache) => cache.addAll(FILES)));
  self.skipWaiting();
});

self.addEventListener("activate", (event) => event.waitUntil(self.clients.claim()));

self.addEventListener("fetch", (event) => {
  const url = new URL(event.request.url);
  if (url.origin === location.origin && !url.pathname.includes("/api/")) {
    event.respondWith(freshOrKept(url.pathname)); // the path alone: a link's secret is never kept
  }
});

async function freshOrKept(path) {
  const cache = await caches.open(CACHE);
  const kept = await cache.match(path);
  try {
    const fresh = await fetch(path, kept && { signal: AbortSignal.timeout(NETWORK_WAIT_MS) });
    if (!fresh.ok) return kept ?? fresh;
    await cache.put(path, fresh.clone());
    return fresh;
  } catch {
    return kept ?? Response.error();
  }
}
