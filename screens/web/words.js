// What each status and each button is called, and how times are written.

export const STAGES = {
  "available": "Available",
  "dispatched": "Dispatched",
  "responding": "Responding",
  "staged": "Staged",
  "on-scene": "On scene",
  "at-patient": "At patient",
  "transporting": "Transporting",
  "at-hospital": "At hospital",
  "available-on-incident": "Available on scene",
  "covering": "Covering",
  "activity": "On an activity",
  "out-of-service": "Out of service",
  "no-crew": "No crew",
};

export const ON_THE_WAY = ["dispatched", "responding", "staged"];

// For each verb: its button, and the stage that it leads to, if it changes that.
export const VERBS = {
  resp: { label: "Responding", stage: "responding" },
  staged: { label: "Staged", stage: "staged" },
  onscene: { label: "On scene", stage: "on-scene" },
  atpatient: { label: "At patient", stage: "at-patient" },
  trans: { label: "Transporting", stage: "transporting" },
  athosp: { label: "At hospital", stage: "at-hospital" },
  aoi: { label: "Available on scene", stage: "available-on-incident" },
  avail: { label: "Available", stage: "available", leavesCall: true },
  oos: { label: "Out of service", stage: "out-of-service", leavesCall: true },
  inservice: { label: "Back in service", stage: "available" },
  returning: { label: "Returning" },
  quarters: { label: "In quarters" },
  ok: { label: "We're OK" },
  crew: { label: "Shift change" },
  chat: { label: "Message" },
  undo: { label: "Take back" },
  button: { label: "Emergency" },
};

/** Return the hours and minutes of one of the server's times, which are in the center's zone. */
export function timeOfDay(stamp) {
  return stamp.slice(11, 16);
}

/** Return a length of time as `4:05`, `1:04:05` or `3 days`. */
export function lengthOf(seconds) {
  const whole = Math.max(0, Math.floor(seconds));
  const hours = Math.floor(whole / 3600);
  if (hours >= 48) return `${Math.floor(hours / 24)} days`;
  const minutes = Math.floor(whole / 60) % 60;
  const padded = (number) => String(number).padStart(2, "0");
  if (hours) return `${hours}:${padded(minutes)}:${padded(whole % 60)}`;
  return `${minutes}:${padded(whole % 60)}`;
}
