"""`console.log.store.Store` on either database."""

import struct
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Literal, Self

from console.errors import StoreError
from console.log.store import Presence, Row, Snapshot
from storage import queries
from storage.chain import START, Link, chain_hash, seal
from storage.database import Database, terms

Purpose = Literal["live", "exercise"]


class SqlStore:
    """The append-only log. For one thread at a time; after a failure, the next call reconnects."""

    def __init__(self, database: Database, purpose: Purpose) -> None:
        self.database = database
        self.purpose = purpose
        self.name = database.name  # safe to show: it holds no password
        self._newest = START  # the newest entry that this store has read or written
        database.on_reconnect = self._check_same_log

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @contextmanager
    def writing(self) -> Iterator[None]:
        newest = self._newest
        try:
            with self.database.transaction():
                yield
        except BaseException:
            self._newest = newest
            raise

    def append(self, rows: Sequence[Row]) -> None:
        self._require_writing()
        if not rows:
            return
        seq = rows[0].seq - 1
        previous = self._newest.hash if seq == self._newest.seq else self.hash_of(seq)
        chained = []
        for row in rows:
            seq += 1
            if previous is None or row.seq != seq:
                raise StoreError(f"Entry {row.seq} would leave a gap in the log of {self.name}.")
            try:
                previous = chain_hash(previous, row)
            except (UnicodeError, struct.error) as error:
                raise StoreError(f"Entry {seq} holds a value that cannot be stored.") from error
            chained.append((*row, previous))
        self.database.run_many(queries.ADD_ENTRY, chained)
        self.database.appended(rows)
        self._newest = Link(seq, chained[-1][-1])

    def read(self, after: int, limit: int = 10_000) -> list[Row]:
        found = self.database.run(queries.ENTRIES_AFTER, (after, limit))
        if not found:
            return []
        last = Link(found[-1][0], found[-1][-1])
        if last.seq != after + len(found):
            raise StoreError(f"Entries are missing from {self.name}. Run `toneout verify`.")
        self._newest = max(self._newest, last)
        return [Row._make(values[:-1]) for values in found]

    def changed(self) -> bool:
        return self.database.changed()

    def snapshot(self) -> Snapshot | None:
        for seq, data, sealed in self.database.run(queries.SNAPSHOT):
            entry_hash = self.hash_of(seq)
            if entry_hash and isinstance(data, str) and seal(entry_hash, data) == sealed:
                self._newest = max(self._newest, Link(seq, entry_hash))
                return Snapshot(seq, data)
        return None

    def save_snapshot(self, snapshot: Snapshot) -> None:
        self._require_writing()
        entry_hash = self.hash_of(snapshot.seq)
        if entry_hash is None:
            raise StoreError(f"The log of {self.name} has no entry {snapshot.seq}.")
        try:
            sealed = seal(entry_hash, snapshot.data)
        except UnicodeError as error:
            raise StoreError("The snapshot holds text that cannot be stored.") from error
        self.database.run(queries.DROP_SNAPSHOT)
        self.database.run(queries.ADD_SNAPSHOT, (*snapshot, sealed))

    def record_rows(self, record: int) -> list[Row]:
        if abs(record) >= 2**63:  # a typed number too long for either database
            return []
        return list(map(Row._make, self.database.run(queries.RECORD_ROWS, (record,))))

    def unit_rows(self, unit: str, limit: int) -> list[Row]:
        return list(map(Row._make, self.database.run(queries.UNIT_ROWS, (unit, limit))))

    def search(self, text: str, limit: int) -> list[int]:
        wanted = terms(text)
        return self.database.search(wanted, limit) if wanted else []

    def incidents_between(self, start: float, end: float) -> list[int]:
        return sorted(n for (n,) in self.database.run(queries.CALLS_BETWEEN, (start, end)))

    def beat(self, presence: Presence) -> None:
        with self.database.transaction():
            self.database.run(queries.BEAT, presence)

    def positions(self) -> list[Presence]:
        return list(map(Presence._make, self.database.run(queries.POSITIONS)))

    def close(self) -> None:
        self.database.close()

    def head(self) -> Link:
        """The last entry of the log."""
        found = self.database.run(queries.HEAD)
        return Link(*found[0]) if found else START

    def hash_of(self, seq: int) -> bytes | None:
        """An entry's stored hash, if there is such an entry."""
        if seq == START.seq:
            return START.hash
        found = self.database.run(queries.HASH_OF, (seq,))
        return found[0][0] if found else None

    def _require_writing(self) -> None:
        if not self.database.in_transaction:
            raise StoreError(f"{self.name} is written only inside `writing`.")

    def _check_same_log(self) -> None:
        """A board built from one log must not be continued on another, such as a backup."""
        if self.hash_of(self._newest.seq) != self._newest.hash:
            raise StoreError(
                f"{self.name} no longer holds entry {self._newest.seq}, which this console has "
                "seen: it was restored or replaced. Note the board, then restart the console."
            )
