"""What can be told in advance about the place where a log is kept."""

import os
import re
import shutil
import sqlite3
import stat
import sys
import time
from collections.abc import Iterator
from contextlib import closing
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple

from console.errors import StoreError
from storage.database import Database
from storage.opening import database_at, open_existing
from storage.schema import MetadataKey
from storage.sqlite import SqliteDatabase
from storage.store import SqlStore

_MOUNTS = Path("/proc/mounts")
_NETWORK_FILE_SYSTEM = re.compile(
    r"nfs|cifs|smb|9p|afs|ceph|lustre|vboxsf|sshfs|gluster|rclone|s3fs|dav"
)
_MEMORY_FILE_SYSTEMS = ("tmpfs", "ramfs")
_OLDEST_SQLITE = (3, 24)  # for ON CONFLICT DO UPDATE
_MB = 1_000_000
_SPARE_BYTES = 1000 * _MB
_SPARE_COPIES = 2  # of the log, on top of the spare bytes
_NEARLY_FULL_BYTES = 50 * _MB
_TOLERATED_SKEW_SECONDS = 2


class HealthVerdict(StrEnum):
    """How good or bad a finding is. Only a failure makes the machine unfit."""

    OK = "ok"
    NOTE = "note"
    WARN = "warn"
    FAIL = "fail"


class HealthFinding(NamedTuple):
    """One line of `toneout doctor`."""

    subject: str
    verdict: HealthVerdict
    text: str


def examine(target: str | Path) -> Iterator[HealthFinding]:
    """Check the database and its surroundings, creating nothing."""
    try:
        database = database_at(target)
        if isinstance(database, SqliteDatabase):
            path = database.path
            folder = next(parent for parent in path.parents if parent.is_dir())
            yield _check_sqlite_version()
            yield _check_drive(folder)
            yield _check_free_space(folder, path)
            if not path.exists():
                summary = f"{path} is not there yet, and is made when first needed."
                yield _check_writable(folder, summary)
                return
            yield _check_privacy(path)
        with open_existing(target) as store:
            yield from _check_log(store)
    except (StoreError, OSError) as error:
        yield HealthFinding("Database", HealthVerdict.FAIL, str(error))


def _check_log(store: SqlStore) -> Iterator[HealthFinding]:
    database = store.database
    last_seq = store.head().seq
    summary = f"{store.name} is {store.purpose}, and ends at entry {last_seq:,}."
    if moved_to := database.metadata().get(MetadataKey.MOVED):
        text = f"The log has moved to {moved_to}. Use --db."
        yield HealthFinding("Database", HealthVerdict.FAIL, text)
    elif isinstance(database, SqliteDatabase):
        yield _check_writable(database.path, summary)
    else:
        yield HealthFinding("Database", HealthVerdict.OK, summary)
        yield from _check_server(database)
    for last_row in store.read(after=max(last_seq - 1, 0), limit=1):
        ahead_seconds = last_row.entered - time.time()
        if store.purpose == "live" and ahead_seconds > _TOLERATED_SKEW_SECONDS:
            text = f"The last entry is {ahead_seconds:,.0f} s in the future. Check every clock."
            yield HealthFinding("Clock", HealthVerdict.WARN, text)


def _check_server(database: Database) -> Iterator[HealthFinding]:
    [(server_time, fsync)] = database.run(
        "SELECT date_part('epoch', clock_timestamp()), current_setting('fsync')"
    )
    skew_seconds = server_time - time.time()
    if abs(skew_seconds) > _TOLERATED_SKEW_SECONDS:
        text = f"The server's clock is {skew_seconds:+.0f} s from this one. Use one time server."
        yield HealthFinding("Clock", HealthVerdict.WARN, text)
    if fsync != "on":
        text = "The server has fsync off, so a power cut can lose entries. Turn it on."
        yield HealthFinding("Database", HealthVerdict.FAIL, text)


def _check_writable(path: Path, summary: str) -> HealthFinding:
    if os.access(path, os.W_OK):
        return HealthFinding("Database", HealthVerdict.OK, summary)
    text = f"This account cannot write {path}. Change its permissions."
    return HealthFinding("Database", HealthVerdict.FAIL, text)


def _check_sqlite_version() -> HealthFinding:
    with closing(sqlite3.connect(":memory:")) as trial:
        options = trial.execute("PRAGMA compile_options").fetchall()
    can_search = ("ENABLE_FTS5",) in options
    version = sqlite3.sqlite_version
    if sqlite3.sqlite_version_info < _OLDEST_SQLITE or not can_search:
        text = f"{version} will not do. Use a Python whose SQLite is 3.24 or later, with FTS5."
        return HealthFinding("SQLite", HealthVerdict.FAIL, text)
    return HealthFinding("SQLite", HealthVerdict.OK, f"{version}, with FTS5.")


def _check_drive(folder: Path) -> HealthFinding:
    file_system = _file_system_of(folder)
    if file_system is None:
        text = f"Not checked. {folder} must be on a local disk."
        return HealthFinding("Drive", HealthVerdict.NOTE, text)
    if _NETWORK_FILE_SYSTEM.match(file_system.removeprefix("fuse.")):
        text = (
            f"{folder} is on a network drive ({file_system}), where SQLite can lose entries. "
            "Use a local disk, or PostgreSQL."
        )
        return HealthFinding("Drive", HealthVerdict.FAIL, text)
    if file_system in _MEMORY_FILE_SYSTEMS:
        text = f"{folder} is in memory, and lost at a restart. Use a disk."
        return HealthFinding("Drive", HealthVerdict.FAIL, text)
    return HealthFinding("Drive", HealthVerdict.OK, f"Local ({file_system}).")


def _file_system_of(folder: Path) -> str | None:
    """Return the kind of file system that holds a folder, or None if the system does not tell."""
    if sys.platform == "win32":  # resolving a mapped drive gives its \\server\share name
        return "smb" if folder.drive.startswith("\\\\") else "local"
    if not _MOUNTS.exists():
        return None
    mounted = {}
    for line in _MOUNTS.read_text(errors="replace").splitlines():
        _device, mount_point, file_system, *_ = line.split()
        mounted[Path(mount_point.replace("\\040", " "))] = file_system
    for enclosing in (folder, *folder.parents):
        if enclosing in mounted:
            return mounted[enclosing]
    return "local"


def _check_free_space(folder: Path, path: Path) -> HealthFinding:
    free_bytes = shutil.disk_usage(folder).free
    wanted_bytes = _SPARE_BYTES
    if path.exists():
        wanted_bytes += _SPARE_COPIES * path.stat().st_size
    text = f"{free_bytes // _MB:,} MB free."
    if free_bytes >= wanted_bytes:
        return HealthFinding("Space", HealthVerdict.OK, text)
    text += f" Keep {wanted_bytes // _MB:,} MB free, for the log and its backups."
    if free_bytes < _NEARLY_FULL_BYTES:
        return HealthFinding("Space", HealthVerdict.FAIL, text)
    return HealthFinding("Space", HealthVerdict.WARN, text)


def _check_privacy(path: Path) -> HealthFinding:
    if sys.platform == "win32":
        text = "Not checked. The folder's access list decides."
        return HealthFinding("Privacy", HealthVerdict.NOTE, text)
    if path.stat().st_mode & stat.S_IRWXO:
        text = f"Every account can open {path}. Run `chmod o=` on it."
        return HealthFinding("Privacy", HealthVerdict.WARN, text)
    text = "Only its owner, or the center's group, can read the log."
    return HealthFinding("Privacy", HealthVerdict.OK, text)
