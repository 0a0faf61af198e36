"""Backing up, restoring and moving a log. Each function opens the database for itself."""

import shutil
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from console.errors import StoreError
from console.log.upkeep import Restoration
from storage import files, owners
from storage.chain import ChainHead
from storage.copying import CopyProgress, copy_log, copy_to_draft, write_backup
from storage.opening import database_at, open_existing, open_store
from storage.renumbering import first_unused_number, leave_note, plan_restoration
from storage.schema import MetadataKey
from storage.sqlite import SqliteDatabase
from storage.store import SqlStore
from storage.verify import verify


class RelocatedLog(NamedTuple):
    """Where a log is after it has been restored or moved, and where it ends."""

    name: str
    head: ChainHead
    kept: Path | None  # the file that is no longer in use
    restoration: Restoration | None = None  # of a live log that was restored


def backup(target: str | Path, file: Path) -> ChainHead:
    """Copy the log and the center to a new file, while they are in use. Return the copy's head."""
    with files.file_errors(f"write {file}"):
        if file.expanduser().exists():
            raise StoreError(f"{file} already exists, and is left as it is. Name a new file.")
    with open_existing(target) as store:
        return write_backup(store, file)


def restore(
    file: Path,
    target: str | Path,
    now: datetime,
    *,
    check_chain: bool = True,
    calls_since: int | None = None,
) -> RelocatedLog:
    """Put a backup in the target's place. A file that was there is kept under another name.

    Incident numbers skip those that may have been given since the backup, of which there were
    at most `calls_since`, if that is known.
    """
    database = database_at(target)
    with open_existing(file) as source, files.file_errors(f"restore {database.name}"):
        restoration = None
        if source.purpose == "live":
            lowest = _first_unused_number_at(target)
            restoration = plan_restoration(
                source, file, now, lowest=lowest, calls_since=calls_since
            )
        if isinstance(database, SqliteDatabase):
            _refuse_wrong_target(file, source, database)
            if check_chain:
                verify(source)
            owner = owners.rightful_owner(database.path, fallback=file)
            restored = _replace_file(source, database, now, restoration, owner)
        else:
            with open_store(target, purpose=source.purpose) as server:
                head = copy_log(source, server, restoration=restoration)
            restored = RelocatedLog(database.name, head, kept=None, restoration=restoration)
    if restoration:
        leave_note(file, restoration)
    return restored


def _first_unused_number_at(target: str | Path) -> int:
    """Return the next incident number of a log that is being replaced, or 0 if it is unreadable."""
    try:
        with open_existing(target) as store:
            return first_unused_number(store)
    except StoreError:
        return 0


def _refuse_wrong_target(file: Path, source: SqlStore, database: SqliteDatabase) -> None:
    if database.path.is_dir() or database.path == file.expanduser().resolve():
        raise StoreError(f"{file} cannot take the place of {database.name}. Check --db.")
    if source.purpose == "exercise" and _is_live(database.path):
        raise StoreError(f"{file} is an exercise, and {database.name} is live. Check --db.")


def _is_live(path: Path) -> bool:
    """Return whether a file holds live records. One that is missing or unreadable does not."""
    try:
        with open_existing(path) as store:
            return store.purpose == "live"
    except StoreError:
        return False


def _replace_file(
    source: SqlStore,
    database: SqliteDatabase,
    now: datetime,
    restoration: Restoration | None,
    owner: owners.FileOwner | None,
) -> RelocatedLog:
    path = database.path
    new_folders = owners.missing_folders(path)
    files.make_folder(path.parent)
    with database.exclusive_use(), files.draft_of(path) as draft:
        in_use_lock = files.beside(path, files.IN_USE_LOCK_ENDING)
        owners.hand_over([*new_folders, in_use_lock], owner)
        head = copy_to_draft(source, draft)
        # Opening it readies it for sharing. An older format is upgraded by the first console.
        with open_store(draft, purpose=source.purpose, may_upgrade=False) as copy, copy.writing():
            if restoration:
                copy.set_restoration(restoration)
        owners.hand_over([draft], owner)
        if path.exists():
            shutil.copymode(path, draft)
        kept = None
        if files.is_taken(path):
            kept = files.set_aside(path, f"before-restore-{now:%Y-%m-%d-%H%M%S}")
        files.publish(draft, path)
    return RelocatedLog(database.name, head, kept, restoration)


def move_log(
    source: str | Path, target: str | Path, progress: CopyProgress | None = None
) -> RelocatedLog:
    """Move a SQLite log to another database. The file stays, readable but closed to new calls."""
    with open_existing(source) as old_store:
        old_file = old_store.database
        if not isinstance(old_file, SqliteDatabase):
            raise StoreError(
                f"{old_store.name} is not a file. Use `toneout backup`, then `restore`."
            )
        destination = database_at(target)
        if isinstance(destination, SqliteDatabase) and destination.path == old_file.path:
            raise StoreError(f"The log is already in {old_store.name}. Name another database.")
        with old_file.exclusive_use(), open_store(target, purpose=old_store.purpose) as new_store:
            head = copy_log(old_store, new_store, progress)
            with old_store.writing():
                old_file.set_metadata(MetadataKey.MOVED, new_store.name)
            return RelocatedLog(new_store.name, head, kept=old_file.path)
