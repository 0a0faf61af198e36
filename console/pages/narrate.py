"""A log entry in words. The log stores facts; this is the one place that tells them."""

from dataclasses import dataclass

from console.model import events as ev
from console.model.events import Entry
from console.model.record import Record
from console.procedures.wording import minutes_and_seconds, with_number

_MARKS = {
    "toned": "Toned out",
    "ok": "OK",
    "par-ok": "PAR: all accounted for",
    "par": "PAR started",
    "timer": "Marks started",
    "paged": "Second page",
    "recalled": "Released together",
    "unsafe": "Scene not secure",
    "terminated": "Command terminated",
    "working": "Working fire",
    "in-service": "Working (said in service)",
    "waived": "Status checks waived",
    "unattended": "No console was running",
    "pre-alert": "Pre-alert",
    "rename": "Second incident in the first due",
    "vacated": "Taken away",
    "caution": "For review",
}
_WITHDRAWN = {"par": "PAR concluded", "timer": "Marks stopped", "unsafe": "Scene secure"}
_CLEARED = {"": "available", "failed": "failed to respond", "moved": "taken off"}


@dataclass(frozen=True, slots=True)
class LogLine:
    entry: Entry
    text: str
    struck: bool  # undone or struck, and still shown


def log_lines(record: Record) -> list[LogLine]:
    """A record's whole log, in the order entered."""
    numbers = {note.seq: place for place, note in enumerate(record.notes, 1)}
    struck = {note.seq for note in record.notes if note.struck}
    titles = {e.seq: e.event.title for e in record.entries if isinstance(e.event, ev.PromptRaised)}
    lines = []
    for entry in record.entries:
        text = narrate(entry, titles)
        if entry.seq in numbers:
            text = f"({numbers[entry.seq]}) {text}"
        undone = entry.batch in record.undone and entry.event.undoable
        if text:
            lines.append(LogLine(entry, text, undone or entry.seq in struck))
    return lines


def _joined(*parts: str) -> str:
    return ": ".join(filter(None, parts))


def narrate(entry: Entry, titles: dict[int, str] | None = None) -> str:
    """One entry as a sentence without its full stop, or nothing if another entry tells it."""
    unit = entry.unit
    title = (titles or {}).get(getattr(entry.event, "prompt", 0), "Prompt")
    match entry.event:
        case ev.CallReceived(kind=kind, place=place):
            return f"Received: {kind.name}, {place.address}"
        case ev.RecordOpened(title=opened):
            return opened
        case ev.Retyped(kind=kind):
            return f"Type changed to {kind.name}"
        case ev.Readdressed(place=place):
            return f"Location changed to {place.address}"
        case ev.CallerAdded(name=name, phone=phone, apartment=apartment):
            details = filter(None, [name, phone, apartment and f"apartment {apartment}"])
            return f"Caller: {', '.join(details)}"
        case ev.Noted(text=text):
            return text
        case ev.NoteStruck():
            return "A comment was struck"
        case ev.Merged(source=source, into=into, number=number):
            return f"#{source} ({number}) merged into #{into}"
        case ev.Closed(disposition=disposition):
            return _joined("Closed", disposition)
        case ev.Reopened():
            return "Reopened"
        case ev.Dispatched(reason=reason):
            return f"{unit} dispatched{f' ({reason})' if reason else ''}"
        case ev.StatusChanged(status=status, detail=detail):
            return f"{unit} {status.replace('-', ' ')}{f' to {detail}' if detail else ''}"
        case ev.Cleared(outcome=outcome, reason=reason):
            return _joined(f"{unit} {_CLEARED.get(outcome, outcome)}", reason)
        case ev.Marked(name=name, detail=detail, on=on):
            label = _MARKS.get(name, name.replace("-", " ").capitalize())
            label = label if on else _WITHDRAWN.get(name, f"{label} (withdrawn)")
            return _joined(unit, label, detail)
        case ev.CommandSet(name=name):
            return f"{unit} has command: {name}" if unit else "Nobody has command"
        case ev.TalkgroupSet(name=name, use=use):
            return f"Talkgroup {name or 'released'}{f' for {use}' if use else ''}"
        case ev.SectorSet(name=name, units=units, report=report):
            return _joined(f"Sector {name}", " ".join(units) or "ended", report)
        case ev.EmergencyRaised(kind=kind, detail=detail):
            return _joined("EMERGENCY BUTTON" if kind == "button" else "MAYDAY", unit, detail)
        case ev.EmergencyNamed():
            return f"The emergency is {unit}'s"
        case ev.EmergencyCleared(outcome=outcome, moved=moved):
            return _joined("Emergency moved" if moved else "Emergency over", outcome)
        case ev.TaskSet(contact=contact, status=status, detail=detail):
            return _joined(f"Call {with_number(contact)}, {status}", detail)
        case ev.OwnerSet(position=position):
            return f"Taken over by {position}"
        case ev.PromptRaised(title=raised, keys=keys, overdue_s=overdue_s):
            late = f" (due {minutes_and_seconds(overdue_s)} earlier)" if overdue_s >= 1 else ""
            return _joined("Prompt", raised, " ".join(filter(None, keys.values()))) + late
        case ev.PromptUpdated(reason=reason) | ev.PromptClosed(reason=reason):
            return _joined(title, reason)
        case ev.PromptHeld(for_s=for_s, reason=reason):
            return _joined(f"{title} held for {minutes_and_seconds(for_s)}", reason)
        case ev.StepAnswered(question=question, value=value):
            return f"{question} > {value or 'skipped'}"
        case ev.Undone(command=command):
            return f"Undone: {command}"
        case ev.ClockStepped(by_s=by_s):
            return f"The clock was changed by {by_s:+.0f} s; timers keep their length"
        case ev.UnitSet(status=status, detail=detail, arrived=arrived):
            return _joined(f"{unit} {status.replace('-', ' ')}", detail, "arrived" * arrived)
        case ev.UnitAdded():
            return f"{unit} added to the roster"
        case ev.StandInSet(substitute=substitute):
            return f"{substitute or 'Nobody'} stands in for {unit}"
    return ""
