"""Whether a held entry still fits, given what other positions have entered meanwhile."""

from console.desk.outage.finding import Conflict, Finder
from console.desk.outage.references import kind_of
from console.log.held_command import HeldEntry
from console.model import events as ev
from console.model.events import Entry, Event
from console.model.record import Record
from console.model.shift_events import CrewNamed, PremisesCautionSet, UnitLocated
from console.model.state import STANDING
from console.model.triage_events import CallScheduled, DestinationSet, PrioritySet
from console.procedures.board import Board
from console.procedures.duplicates import likely_duplicate
from console.procedures.talkgroups import users

EMERGENCY_EVENTS = (ev.EmergencyRaised, ev.EmergencyNamed, ev.EmergencyCleared)
# What a unit reported is history, and stays true after the unit has left the call.
_REPORTS = (ev.StatusChanged, ev.Staffed)
_ALLOWED_ON_A_CLOSED_CALL = (ev.Noted, ev.CallerAdded, *_REPORTS)
# Each of these replaces the last of its kind, so two positions can contradict each other.
_SETTINGS = (
    ev.Retyped,
    ev.Readdressed,
    ev.CommandSet,
    ev.TalkgroupSet,
    ev.SectorSet,
    ev.TaskSet,
    ev.UnitSet,
    ev.UnitAdded,
    ev.StandInSet,
    ev.ModeSet,
    ev.NoticePosted,
    ev.DiversionSet,
    PrioritySet,
    CallScheduled,
    DestinationSet,
    CrewNamed,
    UnitLocated,
    PremisesCautionSet,
)


class Fit:
    """Judges one held command's entries against the board. A misfit raises `Conflict`."""

    def __init__(self, board: Board, finder: Finder) -> None:
        self._board = board
        self._finder = finder

    def is_already_so(self, held: HeldEntry) -> bool:
        """Return whether another position has made the same move of the entry's unit."""
        if held.unit_was_on == held.unit_ends_on:
            return False
        now_on = self._board.state.incident_of.get(held.row.unit)
        return now_on == self._incident(held.unit_ends_on)

    def check_unit(self, held: HeldEntry, event: Event, record: Record | None) -> None:
        """Check that the unit is where the dispatcher believed, with no later word against it."""
        unit = held.row.unit
        name = self._board.name_of(unit)
        present = self._board.record_of(unit)
        past = record.assignment_of(unit) if record else None
        if isinstance(event, _REPORTS) and past and held.row.at <= (past.cleared or 0):
            return
        if present and present.id != self._incident(held.unit_was_on):
            raise Conflict(f"{name} is on {present.label}, {present.location}.", unit)
        if present is None and held.unit_was_on is not None:
            raise Conflict(f"{name} is not on that call.", unit)
        if held.unit_was_on == held.unit_ends_on:
            return
        reports = present.entries if present else []
        news = [entry for entry in self._finder.unseen(reports) if entry.at > held.row.at]
        posting = self._board.state.latest(ev.UnitSet, unit)
        if posting and self._board.posting(unit):
            news += self._finder.unseen([posting[0]])
        for entry in news:
            if entry.unit == unit:
                raise Conflict(f"{self._author(entry)} entered another status for {name}.", unit)

    def check_record(self, held: HeldEntry, event: Event, record: Record) -> str:
        """Check that the record can take the entry. Returns what to say if it only just can."""
        if record.merged_into:
            raise Conflict(f"{record.label} has been merged into #{record.merged_into}.")
        if record.closed is None or not held.record_was_open:
            return ""
        closed = f"{record.label} was closed at {self._board.clock(record.closed)}."
        if not isinstance(event, _ALLOWED_ON_A_CLOSED_CALL):
            raise Conflict(closed)
        return closed

    def check_event(self, event: Event, record: Record) -> None:
        """Check what the event itself takes for granted."""
        news = self._finder.unseen(record.entries)
        match event:
            case ev.Closed() if record.units or record.emergencies:
                raise Conflict(f"{record.label} has units or an emergency on it.")
            case ev.EmergencyCleared(emergency=seq) | ev.EmergencyNamed(emergency=seq):
                if seq not in record.emergencies:
                    raise Conflict("That emergency has been ended or moved elsewhere.")
            case ev.StepAnswered():
                self._check_unanswered(event, news)

    def check_undo(self, batch: int) -> None:
        """Check that no other position has built on a held command since it was entered."""
        state = self._board.state
        entries = state.standing_entries()
        for record in state.records.values():
            entries += record.entries
        undone = [entry for entry in entries if entry.batch == batch]
        records = {entry.record for entry in undone} - {STANDING}
        units = {entry.unit for entry in undone if entry.unit}
        for entry in self._finder.unseen(entries):
            if entry.seq > batch and (entry.record in records or entry.unit in units):
                raise Conflict(f"{self._author(entry)} entered more about it.")

    def contradiction(self, entry: Entry, record: Record | None) -> str:
        """Return who has set the same thing differently, if anybody has."""
        others = record.entries if record else self._board.state.standing_entries()
        news = self._finder.unseen(others)
        rivals = [other for other in news if _subject(other) == _subject(entry)]
        if not rivals or not _contradicts(rivals[-1], entry):
            return ""
        what = kind_of(entry).removeprefix(f"{ev.Marked.type} ").removesuffix("-set")
        return f"{self._author(rivals[-1])} entered something else ({what})."

    def overlap(self, event: Event, record: Record) -> str:
        """Return what another position has, unknowingly, done too: the call, or its talkgroup."""
        if isinstance(event, ev.CallReceived):
            twin = likely_duplicate(self._board, record)
            if twin and self._finder.unseen(twin.entries[:1]):
                return f"{record.label} may be a duplicate of {twin.label}, at {twin.location}."
        if isinstance(event, ev.TalkgroupSet):
            for other in users(self._board).get(event.name, []):
                news = self._finder.unseen(other.entries)
                was_given = any(isinstance(entry.event, ev.TalkgroupSet) for entry in news)
                if was_given and other is not record:
                    return f"{record.label} and {other.label} are both on {event.name}."
        return ""

    def _check_unanswered(self, answer: ev.StepAnswered, news: list[Entry]) -> None:
        for entry in news:
            other = entry.event
            if not isinstance(other, ev.StepAnswered) or not other.done:
                continue
            if other.step == answer.step and set(other.keys) & set(answer.keys):
                raise Conflict(f"{self._author(entry)} answered: {other.value}.")

    def _incident(self, number: int | None) -> int | None:
        return None if number is None else self._finder.number(number)

    def _author(self, entry: Entry) -> str:
        return f"At {self._board.clock(entry.at)}, {entry.operator or entry.position}"


def _subject(entry: Entry) -> tuple[str, object]:
    """Return what an entry is about, so that a later one on the same subject replaces it."""
    about: object = entry.unit
    match entry.event:
        case ev.CommandSet():
            about = ""
        case ev.TalkgroupSet(use=use):
            about = use
        case ev.SectorSet(name=name):
            about = name.casefold()
        case ev.TaskSet(contact=contact):
            about = contact.key
        case ev.NoticePosted(key=key) | PremisesCautionSet(key=key):
            about = key
        case ev.DiversionSet(hospital=hospital):
            about = hospital.casefold()
    return kind_of(entry), about


def _contradicts(other: Entry, entry: Entry) -> bool:
    if isinstance(other.event, ev.Marked) and isinstance(entry.event, ev.Marked):
        return other.event.on != entry.event.on
    is_same = other.event == entry.event and other.unit == entry.unit
    return isinstance(entry.event, _SETTINGS) and not is_same
