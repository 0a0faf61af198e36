// What the phone keeps across a reload. The page still works if the browser will keep nothing.
// Each link has keys of its own, so that two tabs with two links never show each other's board.

const ALL = "toneout:";
const SECRET_KEY = "toneout-secret";
const SCOPE_LENGTH = 8;

/** Return what a use of storage gives, or nothing if the browser refuses it. */
function attempt(use) {
  try {
    return use();
  } catch {
    return null;
  }
}

/** Return the secret in a link, or nothing if it has none. */
export function secretIn(link) {
  return /#t=([\w-]+)/.exec(link)?.[1];
}

const given = secretIn(location.hash);
/** This tab's secret: the one in its link, or else the one that it, or the phone, last had. */
export const secret =
  given ?? attempt(() => sessionStorage.getItem(SECRET_KEY) ?? localStorage.getItem(SECRET_KEY));
const OURS = `${ALL}${secret?.slice(0, SCOPE_LENGTH)}:`;

export function recall(key) {
  return attempt(() => JSON.parse(localStorage.getItem(OURS + key)));
}

export function keep(key, value) {
  attempt(() => localStorage.setItem(OURS + key, JSON.stringify(value)));
}

export function forget(key) {
  attempt(() => localStorage.removeItem(OURS + key));
}

function storedKeys(start) {
  return attempt(() => Object.keys(localStorage).filter((key) => key.startsWith(start))) ?? [];
}

export function keysStarting(start) {
  return storedKeys(OURS + start).map((key) => key.slice(OURS.length));
}

/** Keep a link that was just opened, and wipe what others left. Return their unsent taps. */
export function adoptLink() {
  if (!given) return [];
  history.replaceState(null, "", location.pathname); // a station's screen is in public view
  attempt(() => [sessionStorage, localStorage].forEach((kept) => kept.setItem(SECRET_KEY, given)));
  const others = storedKeys(ALL).filter((key) => !key.startsWith(OURS));
  const taps = others.filter((key) => key.includes(":tap:"));
  const unsent = taps.map((key) => JSON.parse(localStorage.getItem(key)));
  others.forEach((key) => localStorage.removeItem(key));
  return unsent;
}

/** Leave nothing of this link on the phone. */
export function forgetLink() {
  keysStarting("").forEach(forget);
  attempt(() => [sessionStorage, localStorage].forEach((kept) => {
    if (kept.getItem(SECRET_KEY) === secret) kept.removeItem(SECRET_KEY);
  }));
}
