"""Walking the hash chain, to prove a log unaltered or name where it is not."""

import json
import struct
from collections.abc import Iterator
from typing import NamedTuple

from console.errors import StoreError
from console.log.store import Row
from storage import queries
from storage.chain import EMPTY_HEAD, ChainHead, chain_hash
from storage.removal_seals import RemovalSeals
from storage.store import SqlStore

_CHUNK_ROWS = 2_000


class BrokenChain(StoreError):
    """Names the first entry that is not as it was written."""

    def __init__(self, store: SqlStore, seq: int, fault: str) -> None:
        message = f"Entry {seq} of {store.name} {fault}."
        sound_entries = seq - 1
        if sound_entries > 1:
            message += f" The {sound_entries} before it are sound."
        super().__init__(f"{message} Keep this database as it is, and compare it with a backup.")
        self.seq = seq


class CheckedChunk(NamedTuple):
    """Some rows in order, and the hashes of those among them whose details were removed."""

    rows: list[Row]
    kept_hashes: dict[int, bytes]


def checked_chunks(store: SqlStore, after: ChainHead = EMPTY_HEAD) -> Iterator[CheckedChunk]:
    """Yield the log's rows from there on, many at a time, each checked against its hash."""
    seq = after.seq
    previous_hash = after.hash
    seals = RemovalSeals(store)
    while chunk := _read_chunk(store, after=seq):
        kept_hashes = {}
        for row, stored_hash in chunk:
            seq += 1
            if row.seq != seq:
                raise BrokenChain(store, seq, "is missing")
            if not _follows(previous_hash, row, stored_hash):
                if not seals.vouch_for(previous_hash, row, stored_hash):
                    raise BrokenChain(store, seq, _describe_fault(store, previous_hash, seq))
                kept_hashes[seq] = stored_hash
            previous_hash = stored_hash
        yield CheckedChunk([row for row, _ in chunk], kept_hashes)


def verify(store: SqlStore, noted: ChainHead | None = None) -> ChainHead:
    """Check the whole log, and return its head. Raises `StoreError` if it is not sound.

    `noted` is a head from an earlier day, which the log must still hold.
    """
    store.database.allow_long_work()
    if damage := store.database.find_damage():
        raise StoreError(f"{store.name} is damaged ({damage}). Restore a backup.")
    # Read first, since a live log grows. A snapshot shows how long the log once was.
    once_reached = [seq for seq, _data, _seal in store.database.run(queries.SNAPSHOT)]
    if noted:
        once_reached.append(noted.seq)
    last_seq = 0
    for rows, _ in checked_chunks(store):
        last_seq = rows[-1].seq
    if max(once_reached, default=0) > last_seq:
        raise BrokenChain(store, last_seq + 1, "is missing: the end of the log has been cut off")
    if noted and store.hash_of(noted.seq) != noted.hash:
        raise StoreError(
            f"Entry {noted.seq} of {store.name} does not have the hash that you noted: the log "
            "has been rewritten up to there, or is another log. Compare it with a backup."
        )
    _verify_center(store)
    return ChainHead(last_seq, store.hash_of(last_seq) or b"")


def _verify_center(store: SqlStore) -> None:
    """Check that the log's entries vouch for the center's versions, and those for their files."""
    # Entries are read first: a version that is stored meanwhile is then not missed.
    vouched_for = store.database.run(queries.CENTER_ADOPTIONS)
    versions = {version.seq: version for version in store.center_versions()}
    for seq, data in vouched_for:
        version = versions.get(seq)
        if version is None or version.digest != json.loads(data)["digest"]:
            raise StoreError(
                f"The version of the center that entry {seq} of {store.name} put in force is "
                "missing or altered. Compare the database with a backup."
            )
        store.center_files(version)


def _read_chunk(store: SqlStore, after: int) -> list[tuple[Row, bytes]]:
    """Return the next rows as they are stored, each with its hash."""
    found = store.database.run(queries.ENTRIES_AFTER, (after, _CHUNK_ROWS))
    return [(Row._make(values[:-1]), values[-1]) for values in found]


def _follows(previous_hash: bytes, row: Row, stored_hash: bytes) -> bool:
    """Return whether the row, coming after the previous hash, gives the hash stored with it."""
    try:
        return chain_hash(previous_hash, row) == stored_hash
    except (TypeError, struct.error):  # SQLite lets any column hold any type
        return False


def _describe_fault(store: SqlStore, previous_hash: bytes, seq: int) -> str:
    """Tell an entry that was changed from one that stands later in the log."""
    searched_to = seq
    while chunk := _read_chunk(store, after=searched_to):
        for row, stored_hash in chunk:
            if _follows(previous_hash, row._replace(seq=seq), stored_hash):
                return f"is out of order: it now stands as entry {row.seq}"
            searched_to = row.seq
    return "has been altered"
