"""All that is live: the open records, and the standing facts that belong to no record."""

from collections.abc import Iterator
from dataclasses import dataclass, field, fields
from typing import TypeVar

from console.model import events as ev
from console.model.events import Entry, Event
from console.model.fold import build, fold
from console.model.provisional import (
    BEFORE_PROVISIONAL_CALLS,
    ProvisionalNumber,
    is_provisional,
    is_provisional_call,
)
from console.model.record import Record
from console.model.shift_events import (
    DeskMessageSent,
    DeskMessagesRead,
    OverflowSet,
    PremisesCautionSet,
)
from console.model.statuses import NORMAL_MODE

E = TypeVar("E", bound=Event)
# By kind of event, and then by the unit, position or key that it is about: the latest entries.
StandingFacts = dict[type[Event], dict[str, list[Entry]]]

STANDING = 0  # the record number under which standing facts are stored
STANDING_DEPTH = 8  # how far back a standing fact can be undone
_REFOLDED_AFTER = (ev.Undone, ev.ClockStepped, ev.Merged)  # these change what came before them


@dataclass(slots=True)
class State:
    """What the log says as of entry `seq`, less the records that are long closed."""

    seq: int = 0
    last_incident: int = 0
    calls_by_year: dict[str, int] = field(default_factory=dict)
    records: dict[int, Record] = field(default_factory=dict)
    standing: StandingFacts = field(default_factory=dict)
    incident_of: dict[str, int] = field(default_factory=dict)  # by unit
    # Known only to the position that held them: its provisional calls' real numbers.
    became: dict[int, int] = field(default_factory=dict, compare=False)

    def apply(self, entry: Entry) -> None:
        """Take in the log's next entry."""
        self.seq = entry.seq
        if entry.record == STANDING:
            self.apply_standing(entry)
            return
        record = self.records.get(entry.record)
        if record is None:
            record = Record(id=entry.record)
            self.records[record.id] = record
        record.entries.append(entry)
        if isinstance(entry.event, _REFOLDED_AFTER):
            self.adopt(build(record.id, record.entries))
        else:
            fold(record, entry)
            self._index(entry)

    def _index(self, entry: Entry) -> None:
        """Keep the counts of calls, and each unit's incident, true after one more entry."""
        event = entry.event
        if isinstance(event, ev.Dispatched):
            # A merge enters past dispatches again, of units that may be on another call by now.
            self.incident_of.setdefault(entry.unit, entry.record)
        elif isinstance(event, ev.Cleared) and self.incident_of.get(entry.unit) == entry.record:
            del self.incident_of[entry.unit]
        elif isinstance(event, ev.CallReceived) and not is_provisional(entry.record):
            year, _, count = event.number.partition("-")
            self.last_incident = entry.record
            self.calls_by_year[year] = int(count)

    def adopt(self, record: Record) -> None:
        """Take in a whole record. One that is already live is refilled, so none goes stale."""
        live = self.records.setdefault(record.id, record)
        self._let_go(live)
        for part in fields(Record):
            setattr(live, part.name, getattr(record, part.name))
        for unit in record.units:
            self.incident_of[unit] = record.id

    def put_in_order(self) -> None:
        """Sort the records oldest first, so that every position decides ties alike."""
        for record in sorted(self.records.values(), key=lambda record: record.entries[0].seq):
            self.records[record.id] = self.records.pop(record.id)

    def forget(self, record_id: int) -> None:
        """Drop a record from memory. The store still has it."""
        self._let_go(self.records.pop(record_id))

    def _let_go(self, record: Record) -> None:
        for unit in record.units:
            if self.incident_of.get(unit) == record.id:
                del self.incident_of[unit]

    def apply_standing(self, entry: Entry) -> None:
        """Take in a standing fact, or the undoing of one."""
        event = entry.event
        if isinstance(event, ev.Undone):
            self._undo_standing(event.batch)
            return
        by_subject = self.standing.setdefault(type(event), {})
        history = by_subject.setdefault(_subject(entry), [])
        history.append(entry)
        del history[:-STANDING_DEPTH]

    def rewrite_standing(self, rewritten: Entry) -> None:
        """Put a standing fact, as retention has left it, in the place of the one remembered."""
        history = self.standing[type(rewritten.event)][_subject(rewritten)]
        history[:] = [rewritten if entry.seq == rewritten.seq else entry for entry in history]

    def _undo_standing(self, batch: int) -> None:
        for history in self._standing_histories():
            history[:] = [
                entry for entry in history if entry.batch != batch or not entry.event.undoable
            ]

    def _standing_histories(self) -> Iterator[list[Entry]]:
        for by_subject in self.standing.values():
            yield from by_subject.values()

    def latest(self, kind: type[E], subject: str = "") -> tuple[Entry, E] | None:
        """Return the standing fact of this kind about a unit, position or key."""
        by_subject = self.standing.get(kind)
        history = by_subject.get(subject) if by_subject else None
        if history and isinstance(event := history[-1].event, kind):
            return history[-1], event
        return None

    def all_latest(self, kind: type[E]) -> Iterator[tuple[Entry, E]]:
        """Yield the standing fact of this kind about each subject that has one."""
        for history in self.standing.get(kind, {}).values():
            if history and isinstance(event := history[-1].event, kind):
                yield history[-1], event

    def history(self, kind: type[E], subject: str = "") -> list[tuple[Entry, E]]:
        """Return the last few standing facts of this kind about a subject, oldest first."""
        entries = self.standing.get(kind, {}).get(subject, [])
        return [(entry, entry.event) for entry in entries if isinstance(entry.event, kind)]

    def standing_entries(self) -> list[Entry]:
        """Return every standing fact that is remembered, in the order entered."""
        entries = [entry for history in self._standing_histories() for entry in history]
        return sorted(entries, key=lambda entry: entry.seq)

    def copy_of_standing(self) -> StandingFacts:
        """Return the standing facts in lists of their own, which later entries do not change."""
        return {
            kind: {subject: list(history) for subject, history in by_subject.items()}
            for kind, by_subject in self.standing.items()
        }

    @property
    def mode(self) -> str:
        """The center's mode: normal, or one of the profile's overload modes."""
        found = self.latest(ev.ModeSet)
        return found[1].mode if found else NORMAL_MODE

    @property
    def mode_record(self) -> Record | None:
        """The desk record that logs the overload mode in force, if one is."""
        found = self.latest(ev.ModeSet)
        return self.records.get(found[1].record) if found else None

    def next_incident(self) -> int:
        """Return the next call's short number, which skips any that a restore may have lost.

        While entries are provisional, because the store is lost, so is this.
        """
        if is_provisional(self.seq):
            used = [number for number in self.records if is_provisional_call(number)]
            return ProvisionalNumber(max([BEFORE_PROVISIONAL_CALLS, *used, *self.became]) + 1)
        floors = [restore.next_incident for _, restore in self.all_latest(ev.LogRestored)]
        return max([self.last_incident + 1, *floors])

    def next_in_year(self, year: str) -> int:
        """Return the count in the next permanent number of a year, which skips likewise."""
        restores = self.all_latest(ev.LogRestored)
        floors = [restore.next_by_year.get(year, 0) for _, restore in restores]
        return max([self.calls_by_year.get(year, 0) + 1, *floors])

    def permanent_number(self, incident: int, year: str) -> str:
        """Return the permanent number for the next call. A provisional one has only its label."""
        if is_provisional(incident):
            return str(incident)
        return f"{year}-{self.next_in_year(year):06}"

    def open_incidents(self) -> list[Record]:
        """Return the incidents that are not closed, by number."""
        found = [
            record for record in self.records.values() if record.closed is None and record.id > 0
        ]
        return sorted(found, key=lambda record: record.id)

    def notices(self, now: float) -> list[tuple[Entry, ev.NoticePosted]]:
        """Return the notices that have not expired."""
        posted = self.all_latest(ev.NoticePosted)
        return [(entry, notice) for entry, notice in posted if entry.at + notice.for_s > now]


def _subject(entry: Entry) -> str:
    """Return what a standing fact is about. A later fact on the same subject replaces it."""
    match entry.event:
        case ev.SignedIn() | DeskMessagesRead() | OverflowSet():
            return entry.position
        case ev.NoticePosted(key=key) | PremisesCautionSet(key=key) | DeskMessageSent(slot=key):
            return str(key)
        case ev.DiversionSet(hospital=hospital):
            return hospital.casefold()
        case ev.RulesAdopted(digest=digest):
            return digest
        case ev.LogRestored(mark=mark):
            return mark
    return entry.unit
