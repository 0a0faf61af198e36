"""Walking the hash chain, to prove a log unaltered or name where it is not."""

import struct
from collections.abc import Iterator
from typing import Any

from console.errors import StoreError
from console.log.store import Row
from storage import queries
from storage.chain import START, Link, chain_hash
from storage.store import SqlStore

_PAGE = 2_000


class BrokenChain(StoreError):
    """The first entry that is not as it was written."""

    def __init__(self, store: SqlStore, seq: int, fault: str) -> None:
        sound = f" The {seq - 1} before it are sound." if seq > 2 else ""
        super().__init__(
            f"Entry {seq} of {store.name} {fault}.{sound} "
            "Keep this database as it is, and compare it with a backup."
        )
        self.seq = seq


def checked_pages(store: SqlStore, after: Link = START) -> Iterator[list[Row]]:
    """The log from there on, a page at a time, each entry checked against its hash."""
    seq, previous = after
    while found := store.database.run(queries.ENTRIES_AFTER, (seq, _PAGE)):
        for values in found:
            seq += 1
            if values[0] != seq:
                raise BrokenChain(store, seq, "is missing")
            if not _follows(previous, seq, values):
                raise BrokenChain(store, seq, _fault(store, previous, seq))
            previous = values[-1]
        yield [Row._make(values[:-1]) for values in found]


def verify(store: SqlStore, noted: Link | None = None) -> Link:
    """The head of a sound log. `noted` is a head from an earlier day, which it must still hold."""
    store.database.allow_long_work()
    if damage := store.database.damage():
        raise StoreError(f"{store.name} is damaged ({damage}). Restore a backup.")
    # Read first, since a live log grows. A snapshot shows how long the log once was.
    reached = [seq for seq, _, _ in store.database.run(queries.SNAPSHOT)]
    last = 0
    for page in checked_pages(store):
        last = page[-1].seq
    if max([*reached, noted.seq if noted else 0]) > last:
        raise BrokenChain(store, last + 1, "is missing: the end of the log has been cut off")
    if noted and store.hash_of(noted.seq) != noted.hash:
        raise StoreError(
            f"Entry {noted.seq} of {store.name} does not have the hash that you noted: the log "
            "has been rewritten up to there, or is another log. Compare it with a backup."
        )
    return Link(last, store.hash_of(last) or b"")


def _follows(previous: bytes, seq: int, values: tuple[Any, ...]) -> bool:
    """Would these stored values be sound as entry `seq`?"""
    try:
        return bool(chain_hash(previous, Row(seq, *values[1:-1])) == values[-1])
    except (TypeError, struct.error):  # SQLite lets any column hold any type
        return False


def _fault(store: SqlStore, previous: bytes, seq: int) -> str:
    """Tell an entry that was changed from one that stands elsewhere."""
    after = seq
    while found := store.database.run(queries.ENTRIES_AFTER, (after, _PAGE)):
        for values in found:
            if _follows(previous, seq, values):
                return f"is out of order: it now stands as entry {values[0]}"
        after = found[-1][0]
    return "has been altered"
