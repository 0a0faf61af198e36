"""Rewrites entries without their details, and clears each other place where those stood."""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from sqlmodel import col, func, select, update

from console.errors import StoreError
from console.log.codec import to_row
from console.log.removal import REMOVAL_RULES, Removal, may_be_rewritten_as
from console.log.snapshots import with_rows_replaced
from console.log.store import Row
from console.model import events as ev
from console.model.state import STANDING
from storage import postgres_search, sqlite_search
from storage.chain import chain_hash
from storage.database import Database
from storage.queries import DROP_SNAPSHOT, GIVEN, compiled
from storage.removal_seals import RemovalSeals, last_removal, removal_seal, removals_after
from storage.schema import EntryTable
from storage.sqlite import SqliteDatabase
from storage.store import SqlStore

_REWRITE = compiled(
    update(EntryTable)
    .values(data=GIVEN, words=GIVEN, command=GIVEN)
    .where(col(EntryTable.seq) == GIVEN)
)
_LAST_OF_RECORD = compiled(select(func.max(EntryTable.seq)).where(EntryTable.record == GIVEN))
_TRIGGER = "entries_never_change"
_SERVER_TABLES = "entries, search, snapshot, incidents"


class SqlRemovalLog:
    """A `console.log.removal.RemovalLog` on either database."""

    def __init__(self, store: SqlStore) -> None:
        self._store = store

    def last_removal(self) -> ev.DetailsRemoved | None:
        """Return the latest removal, if there has been one."""
        return last_removal(self._store)

    def remove(self, removal: Removal, now: float) -> bool:
        """Rewrite the entries and vouch for them, in one commit. Return False if overtaken.

        An entry that has been tampered with is never vouched for: that raises `StoreError`.
        """
        store = self._store
        earlier_seals = RemovalSeals(store)
        seals = {row.seq: _seal(store, earlier_seals, row, now) for row in removal.rows}
        records = tuple(removal.last_entries)
        event = ev.DetailsRemoved(
            records=records,
            days=removal.days,
            through=removal.through,
            deferred=removal.deferred,
            seals=seals,
            waiting=removal.waiting,
            rules=REMOVAL_RULES,
        )
        with store.writing():
            if self._is_overtaken(removal):
                return False
            _rewrite(store, removal.rows)
            seq = store.head().seq + 1
            store.append([to_row(ev.Entry(seq, seq, STANDING, "", event, at=now, entered=now))])
        return True

    def _is_overtaken(self, removal: Removal) -> bool:
        """Return whether another program has made a removal, or one of the records has grown."""
        return self.last_removal() != removal.follows or any(
            self._store.database.run(_LAST_OF_RECORD, (record,)) != [(seq,)]
            for record, seq in removal.last_entries.items()
        )


def _seal(store: SqlStore, earlier_seals: RemovalSeals, rewritten: Row, now: float) -> str:
    if not may_be_rewritten_as(rewritten, now):
        raise StoreError(f"Entry {rewritten.seq} of {store.name} may not be rewritten.")
    [stored] = store.read(rewritten.seq - 1, 1)
    previous_hash = store.hash_of(stored.seq - 1) or b""
    kept_hash = store.hash_of(stored.seq) or b""
    is_as_written = chain_hash(previous_hash, stored) == kept_hash
    if not is_as_written and not earlier_seals.vouch_for(previous_hash, stored, kept_hash):
        raise StoreError(f"Entry {stored.seq} of {store.name} is not sound. Run `toneout verify`.")
    return removal_seal(previous_hash, rewritten, kept_hash)


def repeat_removals(source: SqlStore, copy: SqlStore, after: int) -> None:
    """Take out of a copy's entries up to `after` what has since been removed from its source's.

    Call it inside `copy.writing()`.
    """
    for _, removal in removals_after(copy, after):
        seqs = [seq for seq in removal.seals if seq <= after]
        if seqs:
            _rewrite(copy, [row for seq in seqs for row in source.read(seq - 1, 1)])


def clear_traces(store: SqlStore, pause: Callable[[float], bool]) -> None:
    """Clear what removals have left in the search index and the journal, while consoles work.

    `pause` is told how long each step took, and returns whether to go on.
    """
    database = store.database
    if not isinstance(database, SqliteDatabase):
        database.allow_long_work()
        database.run(f"VACUUM {_SERVER_TABLES}")
        return
    began = time.monotonic()
    for _ in sqlite_search.merge_in_steps(database):
        if not pause(time.monotonic() - began):
            return
        began = time.monotonic()
    database.empty_journal()


def compact(store: SqlStore) -> None:
    """Write the database afresh, with no free space in it. Nobody can write meanwhile."""
    database = store.database
    if isinstance(database, SqliteDatabase):
        with database.exclusive_use():
            database.run("VACUUM")
            database.empty_journal()
    else:
        database.allow_long_work()
        database.run(f"VACUUM FULL {_SERVER_TABLES}")


def _rewrite(store: SqlStore, rows: Sequence[Row]) -> None:
    """Change entries, with their words in the search index and their copies in the snapshot."""
    database = store.database
    is_file = isinstance(database, SqliteDatabase)
    if is_file:
        earlier = [stored for row in rows for stored in store.read(row.seq - 1, 1)]
        sqlite_search.replace(database, earlier, rows, last_seq=store.head().seq)
    with _changes_allowed(database):
        database.run_many(_REWRITE, [(row.data, row.words, row.command, row.seq) for row in rows])
    if not is_file:
        for record in {row.record for row in rows if row.record > STANDING}:
            postgres_search.replace(database, record, store.record_rows(record))
    snapshot = store.snapshot()
    if snapshot is None:
        database.run(DROP_SNAPSHOT)  # one with a broken seal would still hold the details
    elif (rewritten := with_rows_replaced(snapshot, rows)) != snapshot:
        store.save_snapshot(rewritten)


@contextmanager
def _changes_allowed(database: Database) -> Iterator[None]:
    """Lift the trigger that keeps the log as it is, for this transaction alone."""
    if isinstance(database, SqliteDatabase):
        triggers = database.run("SELECT sql FROM sqlite_master WHERE name = ?", (_TRIGGER,))
        database.run(f"DROP TRIGGER IF EXISTS {_TRIGGER}")
        yield
        for (create_trigger,) in triggers:
            database.run(create_trigger)
    else:
        database.run("SET LOCAL lock_timeout = 100")  # the consoles are waiting behind this
        database.run(f"ALTER TABLE entries DISABLE TRIGGER {_TRIGGER}")
        yield
        database.run(f"ALTER TABLE entries ENABLE TRIGGER {_TRIGGER}")
