"""Backing up, restoring and moving a log. Each opens the database for itself."""

import re
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from console.errors import StoreError
from storage import files, queries
from storage.chain import Link
from storage.copying import Progress, copy_log, copy_to_draft, write_backup
from storage.locks import try_lock
from storage.opening import database_at, open_store
from storage.sqlite import SqliteDatabase
from storage.store import SqlStore
from storage.verify import verify

_DAILY = re.compile(r"toneout-\d{4}-\d\d-\d\d\.db")


class Moved(NamedTuple):
    """Where a log now is, and where it ends."""

    name: str
    head: Link
    kept: Path | None  # the file that is no longer in use


def backup(target: str | Path, file: Path) -> Link:
    """Copy the log to a new file, while consoles go on using it."""
    with files.file_errors(f"write {file}"):
        if file.expanduser().exists():
            raise StoreError(f"{file} already exists, and is left as it is. Name a new file.")
    with open_store(target, purpose=None, create=False) as store:
        return write_backup(store, file)


def daily_backup(
    target: str | Path, folder: Path, now: float | datetime, keep: int = 14
) -> Path | None:
    """Make today's backup and drop the oldest, unless it is made or being made. Returns its file.

    Safe from any thread and any position. Seconds since 1970 count in the machine's zone.
    """
    today = now if isinstance(now, datetime) else datetime.fromtimestamp(now).astimezone()
    file = folder / f"toneout-{today:%Y-%m-%d}.db"
    with files.file_errors(f"write {file}"):
        files.make_folder(folder)
        with try_lock(folder / ".lock") as mine:
            if not mine or file.exists():
                return None
            for abandoned in folder.glob(".toneout-????-??-??.db.*.draft*"):
                abandoned.unlink()
            newest_first = daily_backups(folder)[::-1]
            with open_store(target, purpose=None, create=False) as store:
                _write_daily(store, file, newest_first)
            for old in newest_first[max(keep - 1, 0) :]:
                old.unlink()
    return file


def _write_daily(store: SqlStore, file: Path, newest_first: list[Path]) -> Link:
    # Fetching years from a server takes minutes, and would slow the console that does it.
    if newest_first and not isinstance(store.database, SqliteDatabase):
        # If that file is damaged or of another log, begin from nothing.
        with suppress(StoreError), open_store(newest_first[0], purpose=None, create=False) as last:
            if last.purpose == store.purpose:
                return write_backup(store, file, last)
    return write_backup(store, file)


def daily_backups(folder: Path) -> list[Path]:
    """The folder's daily backups, oldest first."""
    return sorted(file for file in folder.glob("*.db") if _DAILY.fullmatch(file.name))


def restore(file: Path, target: str | Path, now: datetime, *, check_chain: bool = True) -> Moved:
    """Put a backup in the target's place. What was there is kept under another name."""
    database = database_at(target)
    with open_store(file, purpose=None, create=False) as source:
        if not isinstance(database, SqliteDatabase):
            with open_store(target, purpose=source.purpose) as server:
                return Moved(server.name, copy_log(source, server), None)
        path = database.path
        with files.file_errors(f"restore {database.name}"):
            if path.is_dir() or path == file.expanduser().resolve():
                raise StoreError(f"{file} cannot take the place of {database.name}. Check --db.")
            if source.purpose == "exercise" and _purpose_of(path) == "live":
                raise StoreError(f"{file} is an exercise, and {database.name} is live. Check --db.")
            if check_chain:
                verify(source)
            files.make_folder(path.parent)
            with database.alone(), files.draft_of(path) as draft:
                head = copy_to_draft(source, draft)
                open_store(draft, purpose=source.purpose).close()  # readies it for sharing
                kept = None
                if path.exists() or files.beside(path, "-wal").exists():
                    kept = files.set_aside(path, f"before-restore-{now:%Y-%m-%d-%H%M%S}")
                files.publish(draft, path)
    return Moved(database.name, head, kept)


def move_log(source: str | Path, target: str | Path, progress: Progress | None = None) -> Moved:
    """Move a SQLite log to another database. The file stays, readable but closed to new calls."""
    with open_store(source, purpose=None, create=False) as old:
        file = old.database
        if not isinstance(file, SqliteDatabase):
            raise StoreError(f"{old.name} is not a file. Use `toneout backup`, then `restore`.")
        if getattr(database_at(target), "path", None) == file.path:
            raise StoreError(f"The log is already in {old.name}. Name another database.")
        with file.alone(), open_store(target, purpose=old.purpose) as new:
            head = copy_log(old, new, progress)
            with old.writing():
                file.run(queries.SET_MARK, ("moved", new.name))
            return Moved(new.name, head, file.path)


def _purpose_of(path: Path) -> str:
    """Nothing, if the file is missing or too damaged to say."""
    try:
        with open_store(path, purpose=None, create=False) as store:
            return store.purpose
    except StoreError:
        return ""
