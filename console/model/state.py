"""All that is live: open records, and the standing facts of record 0."""

from collections.abc import Iterator
from dataclasses import dataclass, field, fields
from typing import TypeVar

from console.model import events as ev
from console.model.events import Entry, Event
from console.model.fold import build, fold
from console.model.record import Record

E = TypeVar("E", bound=Event)
STANDING_DEPTH = 8  # how far back a standing fact can be undone


@dataclass(slots=True)
class State:
    seq: int = 0
    last_incident: int = 0
    calls_by_year: dict[str, int] = field(default_factory=dict)
    records: dict[int, Record] = field(default_factory=dict)
    standing: dict[type[Event], dict[str, list[Entry]]] = field(default_factory=dict)
    incident_of: dict[str, int] = field(default_factory=dict)  # by unit

    def apply(self, entry: Entry) -> None:
        self.seq = entry.seq
        event = entry.event
        if entry.record == 0:
            self.stand(entry)
            return
        record = self.records.get(entry.record)
        if record is None:
            record = self.records[entry.record] = Record(id=entry.record)
        record.entries.append(entry)
        if isinstance(event, ev.Undone | ev.ClockStepped | ev.Merged):
            self.adopt(build(record.id, record.entries))
            return
        fold(record, entry)
        if isinstance(event, ev.Dispatched):
            # A merge enters past dispatches again, of units that may be on another call by now.
            self.incident_of.setdefault(entry.unit, record.id)
        elif isinstance(event, ev.Cleared) and self.incident_of.get(entry.unit) == record.id:
            del self.incident_of[entry.unit]
        elif isinstance(event, ev.CallReceived):
            year, _, count = event.number.partition("-")
            self.last_incident, self.calls_by_year[year] = record.id, int(count)

    def adopt(self, record: Record) -> None:
        """Take in a whole record. One that is already live is refilled, so none goes stale."""
        live = self.records.setdefault(record.id, record)
        self._let_go(live)
        for part in fields(Record):
            setattr(live, part.name, getattr(record, part.name))
        self.incident_of.update(dict.fromkeys(record.units, record.id))

    def put_in_order(self) -> None:
        """Oldest first, as they were made, so that every position decides ties alike."""
        for record in sorted(self.records.values(), key=lambda record: record.entries[0].seq):
            self.records[record.id] = self.records.pop(record.id)

    def forget(self, record_id: int) -> None:
        self._let_go(self.records.pop(record_id))

    def _let_go(self, record: Record) -> None:
        for unit in record.units:
            if self.incident_of.get(unit) == record.id:
                del self.incident_of[unit]

    def stand(self, entry: Entry) -> None:
        """Fold in an entry of record 0."""
        event = entry.event
        if isinstance(event, ev.Undone):
            for slots in self.standing.values():
                for slot in slots.values():
                    slot[:] = [e for e in slot if e.batch != event.batch or not e.event.undoable]
            return
        slot = self.standing.setdefault(type(event), {}).setdefault(_slot(entry), [])
        slot.append(entry)
        del slot[:-STANDING_DEPTH]

    def latest(self, kind: type[E], key: str = "") -> tuple[Entry, E] | None:
        """The standing fact of this kind for a unit, position or key."""
        slots = self.standing.get(kind)
        slot = slots.get(key) if slots else None
        if slot and isinstance(event := slot[-1].event, kind):
            return slot[-1], event
        return None

    def all_latest(self, kind: type[E]) -> Iterator[tuple[Entry, E]]:
        for slot in self.standing.get(kind, {}).values():
            if slot and isinstance(event := slot[-1].event, kind):
                yield slot[-1], event

    def standing_entries(self) -> list[Entry]:
        entries = (e for slots in self.standing.values() for slot in slots.values() for e in slot)
        return sorted(entries, key=lambda entry: entry.seq)

    @property
    def mode(self) -> str:
        found = self.latest(ev.ModeSet)
        return found[1].mode if found else "normal"

    @property
    def mode_record(self) -> Record | None:
        found = self.latest(ev.ModeSet)
        return self.records.get(found[1].record) if found else None

    def open_incidents(self) -> list[Record]:
        found = [r for r in self.records.values() if r.closed is None and r.id > 0]
        return sorted(found, key=lambda record: record.id)

    def notices(self, now: float) -> list[tuple[Entry, ev.NoticePosted]]:
        return [(e, n) for e, n in self.all_latest(ev.NoticePosted) if e.at + n.for_s > now]


def _slot(entry: Entry) -> str:
    match entry.event:
        case ev.SignedIn():
            return entry.position
        case ev.NoticePosted(key=key):
            return str(key)
        case ev.RulesAdopted(digest=digest):
            return digest
    return entry.unit
