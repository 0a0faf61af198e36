"""The daily backups: one for each day in each place, of which only the newest are kept."""

import re
import shutil
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from console.errors import StoreError
from storage import files
from storage.copying import write_backup
from storage.locks import try_lock
from storage.opening import open_existing
from storage.sqlite import SqliteDatabase
from storage.store import SqlStore

_DAYS_KEPT = 14
_DAILY_NAME = re.compile(r"toneout-\d{4}-\d\d-\d\d\.db")
_DAILY_DRAFTS = ".toneout-????-??-??.db.*.draft*"


def daily_backup(
    target: str | Path,
    folder: Path,
    now: float | datetime,
    keep: int = _DAYS_KEPT,
    *,
    copy_of: Path | None = None,
) -> Path | None:
    """Make today's backup, drop all but the newest `keep`, and return the new file.

    Return None if today's is already made or being made, so any thread of any position may call
    this. Given as seconds since 1970, `now` is read in the machine's time zone. `copy_of` is
    today's backup in another place: copying that asks nothing of a network drive's locks.
    """
    file = daily_file(folder, now)
    with files.file_errors(f"write {file}"):
        files.make_folder(folder)
        with try_lock(folder / ".lock") as locked:
            if not locked or file.exists():
                return None
            for abandoned_draft in folder.glob(_DAILY_DRAFTS):
                abandoned_draft.unlink()
            newest_first = list(reversed(daily_backups(folder)))
            if copy_of:
                _copy_backup(copy_of, file)
            else:
                with open_existing(target) as store:
                    _write_daily(store, file, newest_first)
            earlier_to_keep = max(keep - 1, 0)
            for expired in newest_first[earlier_to_keep:]:
                expired.unlink()
                files.beside(expired, files.RESTORED_NOTE_ENDING).unlink(missing_ok=True)
    return file


def daily_file(folder: Path, now: float | datetime) -> Path:
    """Return the name that a day's backup has in a folder."""
    if not isinstance(now, datetime):
        now = datetime.fromtimestamp(now).astimezone()
    return folder / f"toneout-{now:%Y-%m-%d}.db"


def daily_backups(folder: Path) -> list[Path]:
    """Return the folder's daily backups, oldest first."""
    return sorted(file for file in folder.glob("*.db") if _DAILY_NAME.fullmatch(file.name))


def _copy_backup(backup: Path, file: Path) -> None:
    with files.draft_of(file) as draft:
        shutil.copyfile(backup, draft)
        files.publish(draft, file)


def _write_daily(store: SqlStore, file: Path, newest_first: list[Path]) -> None:
    """Write a backup, building on the latest one if the log is on a server.

    Fetching years from a server takes minutes, and would slow the console that does it.
    """
    on_server = not isinstance(store.database, SqliteDatabase)
    if on_server and newest_first:
        # If that file is damaged or of another log, begin from nothing.
        with suppress(StoreError), open_existing(newest_first[0]) as latest:
            is_same_format = latest.database.stored_format() == store.database.stored_format()
            if is_same_format and latest.purpose == store.purpose:
                write_backup(store, file, earlier=latest)
                return
    write_backup(store, file)
