"""The live state saved whole, so that starting does not mean reading the entire log.

A snapshot is the live records' own entries. It therefore needs no format beyond the log's, and
can always be thrown away.
"""

import json
import re
from collections.abc import Sequence

from console.errors import StoreError
from console.log.codec import to_entry, to_row
from console.log.store import LogSnapshot, Row
from console.model import events as ev
from console.model.events import Entry
from console.model.fold import build
from console.model.state import STANDING, State

SNAPSHOT_FORMAT = 1

_ROW_START = re.compile(r"\[(\d+),")  # finds every seq, far faster than reading the JSON does


def take_snapshot(state: State) -> LogSnapshot:
    """Return the state as it can be stored."""
    entries = _standing_entries_in_use(state)
    for record in state.records.values():
        entries += record.entries
    rows = [to_row(entry)._replace(words="", command="", token="") for entry in entries]
    parts = [SNAPSHOT_FORMAT, state.last_incident, state.calls_by_year, rows]
    return LogSnapshot(state.seq, json.dumps(parts, separators=(",", ":")))


def restore_snapshot(snapshot: LogSnapshot) -> State | None:
    """Return the state that a snapshot holds, or None if it cannot be read."""
    try:
        version, last_incident, calls_by_year, rows = json.loads(snapshot.data)
        if version != SNAPSHOT_FORMAT:
            return None
        state = State(snapshot.seq, last_incident, calls_by_year)
        _fill(state, [to_entry(Row(*row)) for row in rows])
    except (ValueError, TypeError, KeyError, StoreError):
        return None
    return state


def with_rows_replaced(snapshot: LogSnapshot, rewritten: Sequence[Row]) -> LogSnapshot:
    """Return a snapshot in which its copies of these entries have their new data."""
    data_by_seq = {row.seq: row.data for row in rewritten}
    if data_by_seq.keys().isdisjoint(map(int, _ROW_START.findall(snapshot.data))):
        return snapshot
    *counts, stored_rows = json.loads(snapshot.data)
    rows = [Row(*values) for values in stored_rows]
    rows = [row._replace(data=data_by_seq.get(row.seq, row.data)) for row in rows]
    return LogSnapshot(snapshot.seq, json.dumps([*counts, rows], separators=(",", ":")))


def _standing_entries_in_use(state: State) -> list[Entry]:
    """Stored procedures are large, so only the latest and those of live records are kept."""
    digests = {record.rules for record in state.records.values()}
    adopted = [event.digest for _, event in state.all_latest(ev.RulesAdopted)]
    digests.update(adopted[-1:])
    return [
        entry
        for entry in state.standing_entries()
        if not isinstance(entry.event, ev.RulesAdopted) or entry.event.digest in digests
    ]


def _fill(state: State, entries: list[Entry]) -> None:
    by_record: dict[int, list[Entry]] = {}
    for entry in entries:
        by_record.setdefault(entry.record, []).append(entry)
    for entry in by_record.pop(STANDING, []):
        state.apply_standing(entry)
    for record_id, own_entries in by_record.items():
        state.adopt(build(record_id, own_entries))
