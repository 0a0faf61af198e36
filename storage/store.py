"""The desk's `Store` on either database. `console.log.store` states each method's contract."""

import json
import secrets
import struct
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Literal, Self

from pydantic import TypeAdapter

from console.errors import StoreError
from console.log.store import READ_LIMIT, LogSnapshot, Presence, Row
from console.log.unit_fix import UnitFix
from console.log.upkeep import CenterFiles, CenterVersion, Restoration
from storage import center_versions, map_pieces, queries
from storage.chain import EMPTY_HEAD, ChainHead, chain_hash, snapshot_seal
from storage.database import Database, search_terms
from storage.schema import MetadataKey

Purpose = Literal["live", "exercise"]

_LARGEST_INTEGER = 2**63 - 1  # that either database takes
_WRITE_TEST_BYTES = 32 * 1024  # a full disk may still have room for one small entry


def read_restoration(text: str) -> Restoration:
    """Return the restoration that was written as this JSON, or raise `ValueError`."""
    return TypeAdapter(Restoration).validate_json(text)


class SqlStore:
    """The append-only log. After a failure, the next call reconnects.

    Any thread may use it, whichever one opened it, but only one at a time.
    """

    def __init__(self, database: Database, purpose: Purpose) -> None:
        self.database = database
        self.purpose = purpose
        self.name = database.name  # safe to show: it holds no password
        self._newest_seen = EMPTY_HEAD  # the newest entry that this store has read or written
        database.on_reconnect = self._check_same_log

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @contextmanager
    def writing(self) -> Iterator[None]:
        """Exclude all other writers. What was appended is durable on a clean exit, else gone."""
        newest_before = self._newest_seen
        try:
            with self.database.transaction():
                yield
        except BaseException:
            self._newest_seen = newest_before
            raise

    def append(self, rows: Sequence[Row], kept_hashes: Mapping[int, bytes] | None = None) -> None:
        """Add the next entries, each chained to the one before. Only inside `writing`.

        In a copy of a log, the entries whose details were removed have `kept_hashes`, by seq.
        """
        self._require_writing()
        if not rows:
            return
        seq = rows[0].seq - 1
        if seq == self._newest_seen.seq:
            entry_hash: bytes | None = self._newest_seen.hash
        else:
            entry_hash = self.hash_of(seq)
        if entry_hash is None:
            raise self._gap_before(rows[0])
        rows_with_hashes = []
        for row in rows:
            seq += 1
            if row.seq != seq:
                raise self._gap_before(row)
            try:
                entry_hash = chain_hash(entry_hash, row)
            except (UnicodeError, struct.error) as error:
                raise StoreError(f"Entry {seq} holds a value that cannot be stored.") from error
            if kept_hashes:
                entry_hash = kept_hashes.get(seq, entry_hash)
            rows_with_hashes.append((*row, entry_hash))
        self.database.run_many(queries.ADD_ENTRY, rows_with_hashes)
        self.database.after_append(rows)
        self._newest_seen = ChainHead(seq, entry_hash)

    def read(self, after: int, limit: int = READ_LIMIT) -> list[Row]:
        """Return the entries that follow `after`, in order. A gap among them is an error."""
        found = self.database.run(queries.ENTRIES_AFTER, (after, limit))
        if not found:
            return []
        rows = [Row._make(values[:-1]) for values in found]
        if rows[-1].seq != after + len(rows):
            raise StoreError(f"Entries are missing from {self.name}. Run `toneout verify`.")
        *_, last_hash = found[-1]
        self._note_seen(ChainHead(rows[-1].seq, last_hash))
        return rows

    def prove_writable(self) -> None:
        """Commit as much as a large command would, and then take it out again."""
        filler = secrets.token_urlsafe(_WRITE_TEST_BYTES)  # which no database can compress
        for value in (filler, ""):
            with self.database.transaction():
                self.database.set_metadata(MetadataKey.WRITE_TEST, value)

    def changed(self) -> bool:
        """Return, cheaply, whether another position may have written since the last call."""
        return self.database.changed()

    def snapshot(self) -> LogSnapshot | None:
        """Return the snapshot, unless there is none or its seal does not match this log."""
        for seq, data, stored_seal in self.database.run(queries.SNAPSHOT):
            entry_hash = self.hash_of(seq)
            if not entry_hash or not isinstance(data, str):
                continue
            if snapshot_seal(entry_hash, data) == stored_seal:
                self._note_seen(ChainHead(seq, entry_hash))
                return LogSnapshot(seq, data)
        return None

    def save_snapshot(self, snapshot: LogSnapshot) -> None:
        """Seal a snapshot, and put it in the place of the last. Only inside `writing`."""
        self._require_writing()
        entry_hash = self.hash_of(snapshot.seq)
        if entry_hash is None:
            raise StoreError(f"The log of {self.name} has no entry {snapshot.seq}.")
        try:
            seal = snapshot_seal(entry_hash, snapshot.data)
        except UnicodeError as error:
            raise StoreError("The snapshot holds text that cannot be stored.") from error
        self.database.run(queries.DROP_SNAPSHOT)
        self.database.run(queries.ADD_SNAPSHOT, (snapshot.seq, snapshot.data, seal))

    def record_rows(self, record: int) -> list[Row]:
        """Return one record's entries, in order."""
        if abs(record) > _LARGEST_INTEGER:  # the number may have been typed
            return []
        found = self.database.run(queries.RECORD_ROWS, (record,))
        return list(map(Row._make, found))

    def unit_rows(self, unit: str, limit: int) -> list[Row]:
        """Return a unit's latest entries, newest first."""
        found = self.database.run(queries.UNIT_ROWS, (unit, limit))
        return list(map(Row._make, found))

    def search(self, text: str, limit: int) -> list[int]:
        """Return the incidents, newest first, with an entry that matches each word of the text."""
        terms = search_terms(text)
        if not terms:
            return []
        return self.database.search(terms, limit)

    def incidents_between(self, start: float, end: float) -> list[int]:
        """Return the incidents received from `start` until just before `end`, by number."""
        found = self.database.run(queries.CALLS_BETWEEN, (start, end))
        return sorted(incident for (incident,) in found)

    def beat(self, presence: Presence) -> None:
        """Note that a position is alive. Not inside `writing`."""
        with self.database.transaction():
            self.database.run(queries.SET_PRESENCE, presence)

    def positions(self) -> list[Presence]:
        """Return every position's latest beat."""
        found = self.database.run(queries.POSITIONS)
        return list(map(Presence._make, found))

    def save_unit_fixes(self, fixes: Sequence[UnitFix], now: float) -> None:
        """Keep each position unless its unit has a later one. Not inside `writing`."""
        with self.database.transaction():
            for fix in fixes:
                self.database.run(queries.SET_UNIT_FIX, (*fix, now))

    def unit_fixes(self) -> list[UnitFix]:
        """Return each unit's latest position."""
        if not self.database.has_unit_fixes():
            return []
        return list(map(UnitFix._make, self.database.run(queries.UNIT_FIXES)))

    def center_versions(self) -> list[CenterVersion]:
        """Return every version of the center that has been put in force, oldest first."""
        return center_versions.list_versions(self.database)

    def center_files(self, version: CenterVersion) -> CenterFiles:
        """Return a version's files, checked against its digest."""
        return center_versions.read_files(self.database, version)

    def add_center_version(self, version: CenterVersion, files: CenterFiles) -> None:
        """Keep the center's next version. Only inside `writing`."""
        self._require_writing()
        center_versions.add_version(self.database, version, files)

    def has_map_piece(self, key: str) -> bool:
        """Return whether a piece of an imported map is kept, without reading it."""
        return map_pieces.has_piece(self.database, key)

    def map_piece(self, key: str) -> bytes | None:
        """Return a piece of an imported map, if it is kept."""
        return map_pieces.read_piece(self.database, key)

    def add_map_piece(self, key: str, content: bytes) -> None:
        """Keep a piece of an imported map. Only inside `writing`."""
        self._require_writing()
        map_pieces.add_piece(self.database, key, content)

    def restoration(self) -> Restoration | None:
        """Return the log's latest restore from a backup, if it has had one."""
        text = self.database.metadata().get(MetadataKey.RESTORED)
        try:
            return read_restoration(text) if text else None
        except ValueError:
            raise StoreError(f"{self.name} is damaged. Restore it again.") from None

    def set_restoration(self, restoration: Restoration) -> None:
        """Note that the log has been restored. Only inside `writing`."""
        self._require_writing()
        self.database.set_metadata(MetadataKey.RESTORED, json.dumps(restoration._asdict()))

    def zone_name(self) -> str:
        """Return the time zone that was noted for a log with no center, if any was."""
        return self.database.metadata().get(MetadataKey.TIMEZONE, "")

    def set_zone_name(self, name: str) -> None:
        """Note the time zone of a log that has no center. Only inside `writing`."""
        self.database.set_metadata(MetadataKey.TIMEZONE, name)

    def close(self) -> None:
        """Let go of the database and its locks, for good."""
        self.database.close()

    def head(self) -> ChainHead:
        """Return the number and hash of the log's last entry."""
        found = self.database.run(queries.HEAD)
        return ChainHead._make(found[0]) if found else EMPTY_HEAD

    def hash_of(self, seq: int) -> bytes | None:
        """Return an entry's stored hash, if there is such an entry."""
        if seq == EMPTY_HEAD.seq:
            return EMPTY_HEAD.hash
        found = self.database.run(queries.HASH_OF, (seq,))
        return found[0][0] if found else None

    def _note_seen(self, head: ChainHead) -> None:
        self._newest_seen = max(self._newest_seen, head)

    def _gap_before(self, row: Row) -> StoreError:
        return StoreError(f"Entry {row.seq} would leave a gap in the log of {self.name}.")

    def _require_writing(self) -> None:
        if not self.database.in_transaction:
            raise StoreError(f"{self.name} is written only inside `writing`.")

    def _check_same_log(self) -> None:
        """Refuse to continue a board that was built from one log on another, such as a backup."""
        seen = self._newest_seen
        if self.hash_of(seen.seq) != seen.hash:
            raise StoreError(
                f"{self.name} no longer holds entry {seen.seq}, which this console has "
                "seen: it was restored or replaced. Note the board, then restart the console."
            )
