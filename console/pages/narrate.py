"""A log entry in words. The log stores facts; this is the one place that tells them."""

from dataclasses import dataclass

from console.model import events as ev
from console.model.events import Entry, Event
from console.model.facts import Fact
from console.model.record import Record
from console.model.statuses import ClearOutcome, EmergencyKind
from console.model.transmissions import TransmissionLogged, TransmissionStage
from console.pages.narrate_shift import about_the_shift
from console.pages.narrate_triage import about_triage
from console.procedures.phrases import minutes_and_seconds, with_number
from console.procedures.transport_words import status_words

# The facts whose own names would not do as words.
_MARKED: dict[str, str] = {
    Fact.TONED: "Toned out",
    Fact.OK: "OK",
    Fact.AT_PATIENT: "At the patient",
    Fact.ETA: "ETA",
    Fact.AID_GIVEN: "Mutual aid to",
    Fact.PAR_OK: "PAR: all accounted for",
    Fact.PAR: "PAR started",
    Fact.TIMER: "Marks started",
    Fact.PAGED: "Second page",
    Fact.RECALLED: "Released together",
    Fact.UNSAFE: "Scene not secure",
    Fact.TERMINATED: "Command terminated",
    Fact.WORKING: "Working fire",
    Fact.IN_SERVICE: "Working (said in service)",
    Fact.WAIVED: "Status checks waived",
    Fact.UNATTENDED: "No console was running",
    Fact.PRE_ALERT: "Pre-alert",
    Fact.RENAME: "Second incident in the first due",
    Fact.VACATED: "Taken away",
    Fact.CAUTION: "For review",
}
_WITHDRAWN: dict[str, str] = {
    Fact.PAR: "PAR concluded",
    Fact.AID_GIVEN: "Our own call, not mutual aid",
    Fact.TIMER: "Marks stopped",
    Fact.UNSAFE: "Scene secure",
}
_CLEARED = {
    ClearOutcome.FINISHED: "available",
    ClearOutcome.FAILED: "failed to respond",
    ClearOutcome.CANCELLED: "cancelled",
    ClearOutcome.MOVED: "taken off",
}
_TRANSMITTED = {
    TransmissionStage.STARTED: "Transmitter started",
    TransmissionStage.INTERRUPTED: "Transmitter interrupted",
    TransmissionStage.PLAYED: "Played",
    TransmissionStage.FAILED: "NOT PLAYED",
    TransmissionStage.DROPPED: "Taken off the transmitter",
}
_UNTITLED = "Prompt"


@dataclass(frozen=True, slots=True)
class LogLine:
    """One entry of a record's log, in words."""

    entry: Entry
    text: str
    struck: bool  # undone or struck, and still shown


def log_lines(record: Record) -> list[LogLine]:
    """Return a record's whole log, in the order entered. Comments are numbered."""
    note_numbers = {note.seq: number for number, note in enumerate(record.notes, 1)}
    struck_notes = {note.seq for note in record.notes if note.struck}
    titles = {
        entry.seq: entry.event.title
        for entry in record.entries
        if isinstance(entry.event, ev.PromptRaised)
    }
    lines = []
    for entry in record.entries:
        text = narrate(entry, titles)
        if entry.seq in note_numbers:
            text = f"({note_numbers[entry.seq]}) {text}"
        is_undone = entry.batch in record.undone and entry.event.undoable
        if text:
            lines.append(LogLine(entry, text, struck=is_undone or entry.seq in struck_notes))
    return lines


def narrate(entry: Entry, titles: dict[int, str] | None = None) -> str:
    """Return one entry as a sentence without its full stop, or nothing if another tells it.

    `titles` has the title of each prompt, by its ID.
    """
    event = entry.event
    return (
        _about_the_call(event)
        or _about_a_unit(event, entry.unit)
        or _about_the_fireground(event, entry.unit)
        or _about_an_emergency(event, entry.unit)
        or _about_a_prompt(event, titles or {})
        or _about_the_record(event)
        or about_the_shift(entry)
        or about_triage(entry)
        or _about_the_transmitter(event)
    )


def _about_the_transmitter(event: Event) -> str:
    if not isinstance(event, TransmissionLogged):
        return ""
    return f"{_TRANSMITTED[event.stage]}: {event.detail.removesuffix('.')}"


def _joined(*parts: str) -> str:
    return ": ".join(filter(None, parts))


def _if_any(form: str, value: str) -> str:
    """Return the value set into a form such as ` to {}`, or nothing if there is no value."""
    return form.format(value) if value else ""


def _about_the_call(event: Event) -> str:
    match event:
        case ev.CallReceived(kind=kind, place=place):
            return f"Received: {kind.name}, {place.address}"
        case ev.Retyped(kind=kind):
            return f"Type changed to {kind.name}"
        case ev.Readdressed(place=place):
            return f"Location changed to {place.address}"
        case ev.CallerAdded(name=name, phone=phone, apartment=apartment):
            details = [name, phone, _if_any("apartment {}", apartment)]
            return "Caller: " + ", ".join(filter(None, details))
        case ev.Noted(text=text):
            return text
        case ev.NoteStruck():
            return "A comment was struck"
        case ev.TaskSet(contact=contact, status=status, detail=detail):
            return _joined(f"Call {with_number(contact)}, {status}", detail)
    return ""


def _about_a_unit(event: Event, unit: str) -> str:
    match event:
        case ev.Dispatched(reason=reason):
            return f"{unit} dispatched" + _if_any(" ({})", reason)
        case ev.StatusChanged():
            return f"{unit} {status_words(event)}"
        case ev.Cleared(outcome=outcome, reason=reason):
            return _joined(f"{unit} {_CLEARED[outcome]}", reason)
        case ev.UnitSet(status=status, detail=detail, arrived=arrived):
            return _joined(f"{unit} {status.spoken}", detail, "arrived" if arrived else "")
        case ev.UnitAdded():
            return f"{unit} added to the roster"
        case ev.StandInSet(substitute=substitute):
            stand_in = substitute or "Nobody"
            return f"{stand_in} stands in for {unit}"
    return ""


def _about_the_fireground(event: Event, unit: str) -> str:
    match event:
        case ev.Marked():
            return _joined(unit, _fact_label(event), event.detail)
        case ev.CommandSet(name=name):
            return f"{unit} has command: {name}" if unit else "Nobody has command"
        case ev.TalkgroupSet(name=name, use=use):
            talkgroup = name or "released"
            return f"Talkgroup {talkgroup}" + _if_any(" for {}", use)
        case ev.SectorSet(name=name, units=units, report=report):
            return _joined(f"Sector {name}", " ".join(units) or "ended", report)
    return ""


def _fact_label(event: ev.Marked) -> str:
    label = _MARKED.get(event.name) or event.name.replace("-", " ").capitalize()
    if event.on:
        return label
    return _WITHDRAWN.get(event.name, f"{label} (withdrawn)")


def _about_an_emergency(event: Event, unit: str) -> str:
    match event:
        case ev.EmergencyRaised(kind=kind, detail=detail):
            title = "EMERGENCY BUTTON" if kind == EmergencyKind.BUTTON else "MAYDAY"
            return _joined(title, unit, detail)
        case ev.EmergencyNamed():
            return f"The emergency is {unit}'s"
        case ev.EmergencyCleared(outcome=outcome, moved=moved):
            return _joined("Emergency moved" if moved else "Emergency over", outcome)
    return ""


def _about_a_prompt(event: Event, titles: dict[int, str]) -> str:
    match event:
        case ev.PromptRaised(title=title, keys=keys, overdue_s=overdue_s):
            units = " ".join(filter(None, keys.values()))
            text = _joined("Prompt", title, units)
            if overdue_s >= 1:
                text += f" (due {minutes_and_seconds(overdue_s)} earlier)"
            return text
        case ev.PromptUpdated() | ev.PromptClosed():
            return _joined(titles.get(event.prompt, _UNTITLED), event.reason)
        case ev.PromptHeld(prompt=prompt, for_s=for_s, reason=reason):
            title = titles.get(prompt, _UNTITLED)
            return _joined(f"{title} held for {minutes_and_seconds(for_s)}", reason)
        case ev.StepAnswered(question=question, value=value):
            answer = value or "skipped"
            return f"{question} > {answer}"
    return ""


def _about_the_record(event: Event) -> str:
    match event:
        case ev.RecordOpened(title=title):
            return title
        case ev.Merged(source=source, into=into, number=number):
            return f"#{source} ({number}) merged into #{into}"
        case ev.Closed(disposition=disposition):
            return _joined("Closed", disposition)
        case ev.DiversionSet(hospital=hospital, for_s=for_s, reason=reason):
            standing = f"on divert for {for_s / 60:g} min" if for_s else "off divert"
            return _joined(f"{hospital} {standing}", reason)
        case ev.Reopened():
            return "Reopened"
        case ev.OwnerSet(position=position):
            return f"Taken over by {position}"
        case ev.Undone(command=command):
            return f"Undone: {command}"
        case ev.ClockStepped(by_s=by_s):
            return f"The clock was changed by {by_s:+.0f} s; timers keep their length"
    return ""
