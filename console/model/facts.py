"""The facts that the desk's own commands record. Rules start their clocks from them.

A profile adds facts of its own in its `[facts]` table, under names that are not taken here.
"""

from enum import StrEnum


class Fact(StrEnum):
    """Something that the engine notes on a record. The values are stored, and never change."""

    RECEIVED = "received"
    RETYPED = "retyped"
    READDRESSED = "readdressed"
    PRE_ALERT = "pre-alert"
    TONED = "toned"
    PAGED = "paged"
    PAGE_FAILED = "page-failed"
    NOT_PLAYED = "not-played"
    ALARM = "alarm"
    CLOSED = "closed"
    REOPENED = "reopened"
    DISPATCHED = "dispatched"
    DISPATCH_UNDONE = "dispatch-undone"
    RESPONDING = "responding"
    UNDER_WAY = "under-way"
    LATE_RESPONSE = "late-response"
    STAGED = "staged"
    ON_SCENE = "on-scene"
    ARRIVED = "arrived"
    TRANSPORTING = "transporting"
    AT_HOSPITAL = "at-hospital"
    AT_PATIENT = "reached-patient"
    NEXT_LEG = "next-leg"
    HEADING_BACK = "heading-back"
    BACK_AT_SCENE = "back-at-scene"
    ETA = "eta-given"
    AID_GIVEN = "aid-given-to"
    AVAILABLE_ON_INCIDENT = "available-on-incident"
    IN_SERVICE = "in-service"
    CLEARED = "cleared"
    VACATED = "vacated"
    UNIT_OWED = "unit-owed"
    RELEASED = "released"
    RECALLED = "recalled"
    HOME_AGAIN = "home-again"
    WORKING = "working"
    UNDER_CONTROL = "under-control"
    DOWNGRADED = "downgraded"
    UPGRADED = "upgraded"
    TIMER = "timer"
    PAR = "par"
    PAR_OK = "par-ok"
    MISSING = "missing"
    COMMAND = "command"
    COMMAND_CHANGED = "command-changed"
    TERMINATED = "terminated"
    RENAME = "rename"
    TALKGROUP = "talkgroup"
    EXTRA_TALKGROUP = "extra-talkgroup"
    NO_TALKGROUP = "no-talkgroup"
    BUMPED = "bumped"
    OUTGROWN = "talkgroup-outgrown"
    PATCH = "patch"
    OK = "ok"
    NO_ANSWER = "no-answer"
    WAIVED = "waived"
    LATE_CONTACT = "late-contact"
    UNSAFE = "unsafe"
    MAYDAY = "mayday"
    BUTTON = "button"
    EMERGENCY_CLEARED = "emergency-cleared"
    EVACUATION = "evacuation"
    MODE_DECLARED = "mode-declared"
    MODE_LIFTED = "mode-lifted"
    STACKED = "stacked"
    PHONE_OUT = "phone-out"
    HANDED_OFF = "handed-off"
    UNTRACKED = "untracked"
    TRACKED_AGAIN = "tracked-again"
    ACTIVATED = "activated"
    WEATHER = "weather"
    STORM_WEATHER = "storm-weather"
    DANGEROUS_WEATHER = "dangerous-weather"
    WEATHER_EMERGENCY = "weather-emergency"
    REMINDER = "reminder"
    ROUTINE = "routine"
    HELD_CONFLICT = "held-conflict"
    CAUTION = "caution"
    ANSWERED = "answered"

    # The desk's own bookkeeping, which no rule can start from.
    REPORTED_BY = "reported-by"
    UNATTENDED = "unattended"
    WEATHER_ALERT = "weather-alert"
    WEATHER_TEXT = "weather-text"
    TEXT_ORDERED = "text-ordered"
    TRANSMISSION = "transmission"
    PAGE_SENDING = "page-sending"
    PAGE_WILL_RETRY = "page-will-retry"
    PAGE_DELIVERED = "page-delivered"
    PAGE_ABANDONED = "page-abandoned"


# Stands in the unit of an entry about the weather, by which the store finds past alerts.
WEATHER_SOURCE = "NWS"
# The detail of a `TIMER` fact that asks for a mark at once.
MARK_NOW = "now"
# The detail of a `NO_ANSWER` fact when no prompt had asked for the call.
UNPROMPTED = "unprompted"

# The conditions of a profile that take the name of a fact.
TESTED_BY = ("is", "had", "crew-had", "again", "since", "unit-is", "sent-before")

# The facts that a rule can start from, each as a noun to follow "the first" or "each".
MOMENTS: dict[str, str] = {
    Fact.RECEIVED: "call entry",
    Fact.RETYPED: "change of type",
    Fact.READDRESSED: "change of address",
    Fact.PRE_ALERT: "pre-alert",
    Fact.TONED: "tone-out",
    Fact.PAGED: "second page",
    Fact.PAGE_FAILED: "failed page",
    Fact.NOT_PLAYED: "failure of the transmitter",
    Fact.HELD_CONFLICT: "conflict in what was entered during an outage",
    Fact.ALARM: "further alarm",
    Fact.CLOSED: "closing",
    Fact.REOPENED: "reopening",
    Fact.DISPATCHED: "dispatch",
    Fact.DISPATCH_UNDONE: "undone dispatch",
    Fact.RESPONDING: "response",
    Fact.UNDER_WAY: "first report of any status",
    Fact.LATE_RESPONSE: "response after replacement",
    Fact.STAGED: "staging",
    Fact.ON_SCENE: "on-scene report",
    Fact.ARRIVED: "arrival",
    Fact.TRANSPORTING: "transport",
    Fact.AT_HOSPITAL: "arrival at hospital",
    Fact.AT_PATIENT: "patient contact",
    Fact.NEXT_LEG: "further leg of a transport",
    Fact.HEADING_BACK: "start back to the scene after a transport",
    Fact.BACK_AT_SCENE: "return to the scene after a transport",
    Fact.ETA: "ETA",
    Fact.AID_GIVEN: "naming of the center whose call it is",
    Fact.AVAILABLE_ON_INCIDENT: "report of available on incident",
    Fact.IN_SERVICE: "report of working",
    Fact.CLEARED: "clearing",
    Fact.VACATED: "unit taken away",
    Fact.UNIT_OWED: "need for a unit",
    Fact.RELEASED: "release of a responding unit",
    Fact.RECALLED: "release of all units",
    Fact.HOME_AGAIN: "return to a covered station",
    Fact.WORKING: "working fire",
    Fact.UNDER_CONTROL: "under control",
    Fact.DOWNGRADED: "downgrade",
    Fact.UPGRADED: "upgrade",
    Fact.TIMER: "order for marks",
    Fact.PAR: "PAR request",
    Fact.PAR_OK: "good PAR result",
    Fact.MISSING: "PAR with someone missing",
    Fact.COMMAND: "taking of command",
    Fact.COMMAND_CHANGED: "change of command",
    Fact.TERMINATED: "termination of command",
    Fact.RENAME: "dispatch of a second incident in its first due",
    Fact.TALKGROUP: "talkgroup assignment",
    Fact.EXTRA_TALKGROUP: "further talkgroup",
    Fact.NO_TALKGROUP: "failure to find a talkgroup",
    Fact.BUMPED: "loss of its talkgroup to a larger call",
    Fact.OUTGROWN: "move off a single agency's talkgroup",
    Fact.PATCH: "patch",
    Fact.OK: "OK from the crew",
    Fact.NO_ANSWER: "unanswered call",
    Fact.WAIVED: "waiver of checks",
    Fact.LATE_CONTACT: "late answer",
    Fact.UNSAFE: "scene not secure",
    Fact.MAYDAY: "Mayday",
    Fact.BUTTON: "emergency button",
    Fact.EMERGENCY_CLEARED: "end of an emergency",
    Fact.EVACUATION: "evacuation order",
    Fact.MODE_DECLARED: "declaration of a mode",
    Fact.MODE_LIFTED: "lifting of a mode",
    Fact.STACKED: "stacking",
    Fact.PHONE_OUT: "routing by phone",
    Fact.HANDED_OFF: "hand-off",
    Fact.UNTRACKED: "leave not to report",
    Fact.TRACKED_AGAIN: "return to tracking",
    Fact.ACTIVATED: "station activation",
    Fact.WEATHER: "weather alert",
    Fact.STORM_WEATHER: "warning of storm weather",
    Fact.DANGEROUS_WEATHER: "warning of a threat to life",
    Fact.WEATHER_EMERGENCY: "weather emergency",
    Fact.REMINDER: "free timer",
    Fact.ROUTINE: "start of the desk",
    Fact.CAUTION: "flagged entry",
    Fact.ANSWERED: "answered prompt",
}
