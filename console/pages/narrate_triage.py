"""The words for the log's entries about priority, needs and scheduling."""

from console.model.events import Entry
from console.model.triage_events import (
    CallCameDue,
    CallScheduled,
    DestinationSet,
    NeedMet,
    NeedRaised,
    NeedWaived,
    PrioritySet,
)
from console.text import counted

_SECONDS_IN_A_MINUTE = 60
_MINUTES_IN_AN_HOUR = 60


def about_triage(entry: Entry) -> str:
    """Return one entry as a sentence without its full stop, or nothing if it is of another kind."""
    match entry.event:
        case PrioritySet(priority=priority):
            return f"Priority {priority}"
        case NeedRaised(queued_for=unit) if unit:
            return f"Queued for {unit}"
        case NeedRaised(unit_type=unit_type, reason=reason):
            return _with_reason(f"{unit_type} owed", reason)
        case NeedMet(unit_type=unit_type):
            return f"{entry.unit} is the {unit_type} that was owed"
        case NeedWaived(unit_type=unit_type, reason=reason):
            return _with_reason(f"{unit_type} no longer owed", reason)
        case CallScheduled(in_s=in_s):
            return f"Put off for {_length(in_s)}" if in_s else "Wanted now"
        case CallCameDue():
            return "Its time has come"
        case DestinationSet(destination=destination):
            return f"Transfer to {destination}"
    return ""


def _with_reason(statement: str, reason: str) -> str:
    return f"{statement}: {reason}" if reason else statement


def _length(seconds: float) -> str:
    hours, minutes = divmod(round(seconds / _SECONDS_IN_A_MINUTE), _MINUTES_IN_AN_HOUR)
    parts = []
    if hours:
        parts.append(counted(hours, "hour"))
    if minutes or not hours:
        parts.append(counted(minutes, "minute"))
    return " ".join(parts)
