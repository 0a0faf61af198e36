"""Copying a log that may be in use: into a backup file, or into another database."""

import sqlite3
from collections.abc import Callable
from contextlib import closing
from pathlib import Path

from console.errors import StoreError
from console.log.upkeep import Restoration
from storage import files, queries
from storage.accounts import copy_accounts
from storage.center_versions import read_files
from storage.chain import ChainHead
from storage.map_pieces import copy_pieces
from storage.removal import clear_traces, repeat_removals
from storage.removal_seals import removals_after
from storage.schema import MetadataKey
from storage.sqlite import SqliteDatabase, connect
from storage.store import SqlStore
from storage.tokens import copy_tokens
from storage.verify import checked_chunks

CopyProgress = Callable[[int], None]  # told the number of the last entry copied so far


def copy_log(
    source: SqlStore,
    target: SqlStore,
    progress: CopyProgress | None = None,
    *,
    restoration: Restoration | None = None,
) -> ChainHead:
    """Add what the target lacks, all or nothing, checking each entry. Return the new head.

    The center's versions, the accounts and the tokens go with the log. `restoration` takes the
    place of the source's own.
    """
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
        for rows, kept_hashes in checked_chunks(source, head):
            target.append(rows, kept_hashes)
            if progress:
                progress(rows[-1].seq)
        if head.seq:
            repeat_removals(source, target, after=head.seq)
        if snapshot:
            target.save_snapshot(snapshot)
        _copy_center_versions(source, target, after=head.seq)
        copy_pieces(source.database, target.database)
        copy_accounts(source.database, target.database)
        copy_tokens(source.database, target.database)
        if restoration := restoration or source.restoration():
            target.set_restoration(restoration)
        return target.head()


def _copy_center_versions(source: SqlStore, target: SqlStore, after: int) -> None:
    """Copy the versions that were put in force by the entries just copied."""
    last_seq = target.head().seq
    for version in source.center_versions():
        if after < version.seq <= last_seq:
            files_of_version = read_files(source.database, version, checked=False)
            target.add_center_version(version, files_of_version)


def write_backup(store: SqlStore, file: Path, earlier: SqlStore | None = None) -> ChainHead:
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


def copy_to_draft(store: SqlStore, draft: Path, earlier: SqlStore | None = None) -> ChainHead:
    """Fill an empty file with the store's log, check it, and return its head."""
    database = SqliteDatabase(draft)
    database.name = f"the copy of {store.name}"
    with SqlStore(database, store.purpose) as copy:
        if isinstance(store.database, SqliteDatabase):
            _copy_file(store, database)
        else:
            if earlier:
                _copy_file(earlier, database)
            database.prepare(store.database.metadata())
            last_copied = copy.head().seq
            copy_log(store, copy)
            if earlier and any(removals_after(copy, last_copied)):
                clear_traces(copy, lambda _: True)
                database.run("VACUUM")
        database.run("PRAGMA journal_mode = DELETE")  # one file, with no companions
        database.run(queries.DROP_METADATA, (MetadataKey.MOVED.value,))
        if database.has_upkeep_tables():
            database.run(queries.DROP_BACKUP_REPORTS)  # they are about the original's machines
        if damage := database.find_damage():
            raise StoreError(f"{store.name} is damaged ({damage}). Keep the earlier backups.")
        return copy.head()


def _copy_file(source: SqlStore, target: SqliteDatabase) -> None:
    """Copy a SQLite log page for page, with SQLite's own backup."""
    try:
        with closing(connect(target.path)) as target_connection:
            # In one step, from one read transaction, which holds up no writer.
            source.database.connection().backup(target_connection)
    except sqlite3.Error as error:
        raise target.handle_failure(error) from None
