"""Copying a log that may be in use: into a backup file, or into another database."""

import sqlite3
from collections.abc import Callable
from contextlib import closing
from pathlib import Path

from console.errors import StoreError
from storage import files, queries
from storage.chain import Link
from storage.sqlite import SqliteDatabase, connect
from storage.store import SqlStore
from storage.verify import checked_pages

Progress = Callable[[int], None]


def copy_log(source: SqlStore, target: SqlStore, progress: Progress | None = None) -> Link:
    """Add what the target lacks, all or nothing, checking each entry. Returns the new head."""
    source.database.allow_long_work()
    target.database.allow_long_work()
    snapshot = source.snapshot()  # read first, so that the copy reaches it
    with target.writing():
        head = target.head()
        if source.hash_of(head.seq) != head.hash:
            raise StoreError(
                f"{target.name} already holds other entries, and they are never overwritten. "
                "Name an empty database."
            )
        for page in checked_pages(source, head):
            target.append(page)
            if progress:
                progress(page[-1].seq)
        if snapshot:
            target.save_snapshot(snapshot)
        return target.head()


def write_backup(store: SqlStore, file: Path, earlier: SqlStore | None = None) -> Link:
    """Write the log as one SQLite file, which gets its name only once it is whole and checked.

    With an earlier backup of the same log, a server is asked only for the entries since.
    """
    with files.file_errors(f"write {file}"):
        file = file.expanduser().resolve()
        files.make_folder(file.parent)
        with files.draft_of(file) as draft:
            head = copy_to_draft(store, draft, earlier)
            files.publish(draft, file)
    return head


def copy_to_draft(store: SqlStore, draft: Path, earlier: SqlStore | None = None) -> Link:
    """Fill an empty file with the store's log."""
    database = SqliteDatabase(draft)
    database.name = f"the copy of {store.name}"
    with SqlStore(database, store.purpose) as copy:
        if isinstance(store.database, SqliteDatabase):
            _copy_pages(store, database)
        else:
            if earlier:
                _copy_pages(earlier, database)
            database.prepare(dict(store.database.run(queries.MARKS)))
            copy_log(store, copy)
        database.run("PRAGMA journal_mode = DELETE")  # one file, with no companions
        database.run(queries.DROP_MARK, ("moved",))
        if damage := database.damage():
            raise StoreError(f"{store.name} is damaged ({damage}). Keep the earlier backups.")
        return copy.head()


def _copy_pages(source: SqlStore, target: SqliteDatabase) -> None:
    try:
        with closing(connect(target.path)) as pages:
            # In one step, from one read transaction, which holds up no writer.
            source.database.connection().backup(pages)
    except sqlite3.Error as error:
        raise target.failure(error) from None
