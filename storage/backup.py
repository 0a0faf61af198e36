"""Backing up, restoring and moving a log. Each function opens the database for itself."""

import re
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from console.errors import StoreError
from storage import files
from storage.chain import ChainHead
from storage.copying import CopyProgress, copy_log, copy_to_draft, write_backup
from storage.locks import try_lock
from storage.opening import database_at, open_existing, open_store
from storage.schema import MetadataKey
from storage.sqlite import SqliteDatabase
from storage.store import SqlStore
from storage.verify import verify

_DAYS_KEPT = 14
_DAILY_NAME = re.compile(r"toneout-\d{4}-\d\d-\d\d\.db")
_DAILY_DRAFTS = ".toneout-????-??-??.db.*.draft*"


class RelocatedLog(NamedTuple):
    """Where a log is after it has been restored or moved, and where it ends."""

    name: str
    head: ChainHead
    kept: Path | None  # the file that is no longer in use


def backup(target: str | Path, file: Path) -> ChainHead:
    """Copy the log to a new file, while consoles go on using it. Return the copy's head."""
    with files.file_errors(f"write {file}"):
        if file.expanduser().exists():
            raise StoreError(f"{file} already exists, and is left as it is. Name a new file.")
    with open_existing(target) as store:
        return write_backup(store, file)


def daily_backup(
    target: str | Path, folder: Path, now: float | datetime, keep: int = _DAYS_KEPT
) -> Path | None:
    """Make today's backup, drop all but the newest `keep`, and return the new file.

    Return None if today's is already made or being made, so any thread of any position may call
    this. Given as seconds since 1970, `now` is read in the machine's time zone.
    """
    if not isinstance(now, datetime):
        now = datetime.fromtimestamp(now).astimezone()
    file = folder / f"toneout-{now:%Y-%m-%d}.db"
    with files.file_errors(f"write {file}"):
        files.make_folder(folder)
        with try_lock(folder / ".lock") as locked:
            if not locked or file.exists():
                return None
            for abandoned_draft in folder.glob(_DAILY_DRAFTS):
                abandoned_draft.unlink()
            newest_first = list(reversed(daily_backups(folder)))
            with open_existing(target) as store:
                _write_daily(store, file, newest_first)
            earlier_to_keep = max(keep - 1, 0)
            for expired in newest_first[earlier_to_keep:]:
                expired.unlink()
    return file


def _write_daily(store: SqlStore, file: Path, newest_first: list[Path]) -> None:
    """Write a backup, building on the latest one if the log is on a server.

    Fetching years from a server takes minutes, and would slow the console that does it.
    """
    on_server = not isinstance(store.database, SqliteDatabase)
    if on_server and newest_first:
        # If that file is damaged or of another log, begin from nothing.
        with suppress(StoreError), open_existing(newest_first[0]) as latest:
            if latest.purpose == store.purpose:
                write_backup(store, file, earlier=latest)
                return
    write_backup(store, file)


def daily_backups(folder: Path) -> list[Path]:
    """Return the folder's daily backups, oldest first."""
    return sorted(file for file in folder.glob("*.db") if _DAILY_NAME.fullmatch(file.name))


def restore(
    file: Path, target: str | Path, now: datetime, *, check_chain: bool = True
) -> RelocatedLog:
    """Put a backup in the target's place. A file that was there is kept under another name."""
    database = database_at(target)
    with open_existing(file) as source:
        if not isinstance(database, SqliteDatabase):
            with open_store(target, purpose=source.purpose) as server:
                head = copy_log(source, server)
                return RelocatedLog(server.name, head, kept=None)
        with files.file_errors(f"restore {database.name}"):
            _refuse_wrong_target(file, source, database)
            if check_chain:
                verify(source)
            return _replace_file(source, database, now)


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


def _replace_file(source: SqlStore, database: SqliteDatabase, now: datetime) -> RelocatedLog:
    path = database.path
    files.make_folder(path.parent)
    with database.exclusive_use(), files.draft_of(path) as draft:
        head = copy_to_draft(source, draft)
        open_store(draft, purpose=source.purpose).close()  # readies it for sharing
        kept = None
        if files.is_taken(path):
            kept = files.set_aside(path, f"before-restore-{now:%Y-%m-%d-%H%M%S}")
        files.publish(draft, path)
    return RelocatedLog(database.name, head, kept)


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
