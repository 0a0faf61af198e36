"""The entries of the shift around the calls, in words. `narrate` tells the others."""

from console.model import events as ev
from console.model.events import Entry
from console.model.shift_events import (
    CallLinked,
    CrewMessageLogged,
    CrewNamed,
    DeskMessageSent,
    HazardNoted,
    LocationKind,
    OverflowSet,
    PremisesCautionSet,
    ShiftNoted,
    UnitLocated,
)


def about_the_shift(entry: Entry) -> str:
    """Return one of these entries as a sentence without its full stop, or nothing for another."""
    return _about_a_call(entry) or _about_a_crew(entry) or _about_the_center(entry)


def _about_a_call(entry: Entry) -> str:
    match entry.event:
        case CallLinked(other=other, number=number, on=on):
            linked = "Linked" if on else "No longer linked"
            return f"{linked} with #{other} ({number})"
        case HazardNoted(text=text, on=on):
            return f"HAZARD: {text}" if on else f"Hazard removed: {text}"
    return ""


def _about_a_crew(entry: Entry) -> str:
    match entry.event:
        case CrewMessageLogged(addressee=addressee, text=text):
            return f"To be said on the radio to {addressee}: {text}"
        case CrewNamed(names=names):
            crew = ", ".join(names) or "not named"
            return f"{entry.unit} crew: {crew}"
        case UnitLocated(kind=LocationKind.AT, text=place):
            return f"{entry.unit} at {place}"
        case UnitLocated(kind=LocationKind.RETURNING):
            return f"{entry.unit} returning"
        case UnitLocated(kind=LocationKind.IN_QUARTERS):
            return f"{entry.unit} in quarters"
    return ""


def _about_the_center(entry: Entry) -> str:
    match entry.event:
        case ShiftNoted(text=text):
            return text
        case ev.SignedIn(previous=previous):
            is_relief = previous not in ("", entry.operator)
            return f"Signed in, relieving {previous}" if is_relief else "Signed in"
        case ev.ModeSet(mode=mode):
            return f"Mode: {mode}"
        case ev.NoticePosted(key=key, text=text, for_s=for_s):
            return f"Notice {key}: {text}" if for_s else f"Notice {key} taken down: {text}"
        case PremisesCautionSet(key=key, place=place, text=text, on=on):
            change = "added" if on else "removed"
            return f"Caution {key} {change} at {place.address}: {text}"
        case DeskMessageSent(text=text) if entry.unit:
            return f"Message from the crew of {entry.unit}: {text}"
        case DeskMessageSent(position=position, text=text):
            recipient = position or "every desk"
            return f"Message to {recipient}: {text}"
        case OverflowSet(on=on):
            return "Overflow on" if on else "Overflow off"
    return ""
