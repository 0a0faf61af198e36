"""Keeps the live state in step with the store: catching up, taking back, and snapshots."""

import json
from collections import OrderedDict
from dataclasses import dataclass

from console.errors import StoreError
from console.log.codec import to_entry, to_row
from console.log.store import MemoryStore, Row, Snapshot, Store
from console.model import events as ev
from console.model.events import Entry, Event
from console.model.fold import build
from console.model.record import Record
from console.model.state import State

SNAPSHOT_EVERY = 1000  # entries
SNAPSHOT_FORMAT = 1
TOKENS_KEPT = 2000


@dataclass(slots=True)
class Savepoint:
    seq: int
    last_incident: int
    calls_by_year: dict[str, int]
    unsaved: int
    standing: dict[type[Event], dict[str, list[Entry]]] | None = None  # copied on first change


class Replica:
    def __init__(self, store: Store) -> None:
        self.store, self.state = store, State()
        self.unsaved: list[Entry] = []  # folded in, and not yet on disk
        self.tokens: OrderedDict[str, None] = OrderedDict()
        self._savepoints: list[Savepoint] = []
        self._revived: dict[int, int] = {}  # records back from history, and their last entries
        self._snapshot_seq = 0
        if snapshot := store.snapshot():
            try:
                self.state, self._snapshot_seq = _restore(snapshot), snapshot.seq
            except (ValueError, TypeError, KeyError, StoreError):
                self.state = State()  # the log rebuilds it

    def catch_up(self, limit: int = 10_000) -> list[Entry]:
        """Fold in up to `limit` entries that others have stored."""
        entries = [to_entry(row) for row in self.store.read(self.state.seq, limit)]
        for entry in entries:
            if entry.record and not isinstance(entry.event, ev.CallReceived | ev.RecordOpened):
                self.live(entry.record)
            self.state.apply(entry)
            if entry.token:
                self.tokens[entry.token] = None
                if len(self.tokens) > TOKENS_KEPT:
                    self.tokens.popitem(last=False)
        self._revived = {}
        return entries

    def record(self, record_id: int) -> Record | None:
        """Any record: the live one, or else one read from history."""
        if live := self.state.records.get(record_id):
            return live
        rows = [row for row in self.store.record_rows(record_id) if row.seq <= self.state.seq]
        return build(record_id, map(to_entry, rows)) if rows else None

    def live(self, record_id: int) -> Record | None:
        """A record that is about to change, brought back from history if need be."""
        record = self.record(record_id)
        if record and record_id not in self.state.records:
            self.state.adopt(record)
            self.state.put_in_order()
            self._revived[record_id] = record.entries[-1].seq
        return record

    def _return_unchanged(self) -> None:
        """A record that was only looked at goes back, so that every position holds the same."""
        for record_id, seq in self._revived.items():
            if (record := self.state.records.get(record_id)) and record.entries[-1].seq == seq:
                self.state.forget(record_id)
        self._revived = {}

    def copy_in_memory(self) -> MemoryStore:
        """A store that holds the live state and no history."""
        store = MemoryStore()
        store.save_snapshot(_snapshot(self.state))
        return store

    def line_of(self, batch: int) -> str:
        return "".join(row.command for row in self.store.read(batch - 1, 1))

    def savepoint(self) -> Savepoint:
        state = self.state
        point = Savepoint(
            state.seq, state.last_incident, dict(state.calls_by_year), len(self.unsaved)
        )
        self._savepoints.append(point)
        return point

    def add(self, entry: Entry) -> None:
        if entry.record == 0:
            for point in self._savepoints:
                if point.standing is None:
                    point.standing = {
                        kind: {key: list(slot) for key, slot in slots.items()}
                        for kind, slots in self.state.standing.items()
                    }
        self.unsaved.append(entry)
        self.state.apply(entry)

    def take_back(self, point: Savepoint) -> set[int]:
        """Return to a savepoint. Gives the records that changed."""
        state = self.state
        touched = {entry.record for entry in self.unsaved[point.unsaved :]}
        del self.unsaved[point.unsaved :]
        while self._savepoints and self._savepoints.pop() is not point:
            pass
        for record_id in touched & state.records.keys():
            if kept := [e for e in state.records[record_id].entries if e.seq <= point.seq]:
                state.adopt(build(record_id, kept))
            else:
                state.forget(record_id)
        state.seq, state.last_incident = point.seq, point.last_incident
        state.calls_by_year = point.calls_by_year
        if point.standing is not None:
            state.standing = point.standing
        self._return_unchanged()
        return touched

    def write(self) -> None:
        """Hand the unsaved entries to the store. Only inside `store.writing()`."""
        self._return_unchanged()
        if self.unsaved:
            self.store.append([to_row(entry) for entry in self.unsaved])
            if self.state.seq - self._snapshot_seq >= SNAPSHOT_EVERY:
                self.store.save_snapshot(_snapshot(self.state))
                self._snapshot_seq = self.state.seq

    def written(self) -> None:
        """The store has committed: nothing can be taken back now."""
        self.unsaved, self._savepoints = [], []


def _snapshot(state: State) -> Snapshot:
    """The live records' own entries, so that a snapshot needs no format beyond the log's."""
    in_use = {record.rules for record in state.records.values()}
    in_use |= {event.digest for _, event in [*state.all_latest(ev.RulesAdopted)][-1:]}
    entries = [
        entry
        for entry in state.standing_entries()
        if not isinstance(entry.event, ev.RulesAdopted) or entry.event.digest in in_use
    ]
    entries += [entry for record in state.records.values() for entry in record.entries]
    rows = [to_row(entry)._replace(words="", command="", token="") for entry in entries]
    parts = [SNAPSHOT_FORMAT, state.last_incident, state.calls_by_year, rows]
    return Snapshot(state.seq, json.dumps(parts, separators=(",", ":")))


def _restore(snapshot: Snapshot) -> State:
    version, last_incident, calls_by_year, rows = json.loads(snapshot.data)
    if version != SNAPSHOT_FORMAT:
        raise ValueError(version)
    state = State(snapshot.seq, last_incident, calls_by_year)
    by_record: dict[int, list[Entry]] = {}
    for row in rows:
        entry = to_entry(Row(*row))
        by_record.setdefault(entry.record, []).append(entry)
    for entry in by_record.pop(0, []):
        state.stand(entry)
    for record_id, entries in by_record.items():
        state.adopt(build(record_id, entries))
    return state
