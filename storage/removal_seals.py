"""How `verify` tells an entry whose details were removed from one that was tampered with."""

import struct
from collections.abc import Iterator
from hashlib import sha256

from sqlmodel import col, select

from console.errors import StoreError
from console.log.codec import to_entry
from console.log.removal import may_be_rewritten_as
from console.log.store import Row
from console.model import events as ev
from console.model.state import STANDING
from storage.chain import chain_hash
from storage.queries import GIVEN, columns_of, compiled
from storage.schema import EntryTable
from storage.store import SqlStore

_SEAL_DIGITS = 32
_REMOVALS = (
    select(*columns_of(EntryTable, Row._fields))
    .where(EntryTable.record == STANDING)
    .where(EntryTable.type == ev.DetailsRemoved.type)
)
_NEXT_REMOVAL = compiled(
    _REMOVALS.where(col(EntryTable.seq) > GIVEN).order_by(col(EntryTable.seq)).limit(1)
)
_LAST_REMOVAL = compiled(_REMOVALS.order_by(col(EntryTable.seq).desc()).limit(1))


def removal_seal(previous_hash: bytes, rewritten: Row, kept_hash: bytes) -> str:
    """Return what ties a rewritten entry to its place, and to the hash that it was first given."""
    return sha256(chain_hash(previous_hash, rewritten) + kept_hash).hexdigest()[:_SEAL_DIGITS]


def last_removal(store: SqlStore) -> ev.DetailsRemoved | None:
    """Return the log's latest removal, if it has had one."""
    found = store.database.run(_LAST_REMOVAL)
    return _removal_in(Row._make(found[0])) if found else None


def removals_after(store: SqlStore, seq: int) -> Iterator[tuple[Row, ev.DetailsRemoved]]:
    """Yield each removal that follows an entry, in order."""
    while found := store.database.run(_NEXT_REMOVAL, (seq,)):
        row = Row._make(found[0])
        seq = row.seq
        yield row, _removal_in(row)


def _removal_in(row: Row) -> ev.DetailsRemoved:
    event = to_entry(row).event
    assert isinstance(event, ev.DetailsRemoved)
    return event


class RemovalSeals:
    """Looks up the seals of a log's removals, reading no more of them than it has to."""

    def __init__(self, store: SqlStore) -> None:
        self._store = store
        self._read_through = 0
        self._unused: dict[tuple[int, str], float] = {}  # the removal's time, by entry and seal

    def vouch_for(self, previous_hash: bytes, row: Row, kept_hash: bytes) -> bool:
        """Return whether a removal left this very row, and could rightly have done so."""
        try:
            key = (row.seq, removal_seal(previous_hash, row, kept_hash))
        except (TypeError, struct.error):  # SQLite lets any column hold any type
            return False
        if key not in self._unused:
            self._read_until(key)
        if key not in self._unused:
            return False
        try:
            return may_be_rewritten_as(row, self._unused.pop(key))
        except StoreError:  # it is no entry at all
            return False

    def _read_until(self, key: tuple[int, str]) -> None:
        for row, removal in removals_after(self._store, self._read_through):
            self._read_through = row.seq
            self._unused.update(dict.fromkeys(removal.seals.items(), row.at))
            if key in self._unused:
                return
