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
from pathlib import Path
from typing import Literal, NamedTuple

from console.errors import StoreError
from storage import queries
from storage.opening import database_at, open_store
from storage.sqlite import SqliteDatabase

_NETWORK_TYPE = re.compile(r"nfs|cifs|smb|9p|afs|ceph|lustre|vboxsf|sshfs|gluster|rclone|s3fs|dav")
_MOUNTS = Path("/proc/mounts")
_OLDEST_SQLITE = (3, 24)  # for ON CONFLICT DO UPDATE
_MB = 1_000_000
_SKEW_SECONDS = 2


class Finding(NamedTuple):
    subject: str
    verdict: Literal["ok", "note", "warn", "fail"]
    text: str


def examine(target: str | Path) -> Iterator[Finding]:
    """Check the database and its surroundings, creating nothing."""
    try:
        database = database_at(target)
        if isinstance(database, SqliteDatabase):
            path = database.path
            folder = next(parent for parent in path.parents if parent.is_dir())
            yield from (_sqlite_version(), _drive(folder), _free_space(folder, path))
            if not path.exists():
                yield _writable(folder, f"{path} is not there yet, and is made when first needed.")
                return
            yield _privacy(path)
        yield from _log(target)
    except (StoreError, OSError) as error:
        yield Finding("Database", "fail", str(error))


def _log(target: str | Path) -> Iterator[Finding]:
    with open_store(target, purpose=None, create=False) as store:
        database, last = store.database, store.head().seq
        summary = f"{store.name} is {store.purpose}, and ends at entry {last:,}."
        if moved := dict(database.run(queries.MARKS)).get("moved"):
            yield Finding("Database", "fail", f"The log has moved to {moved}. Use --db.")
        elif isinstance(database, SqliteDatabase):
            yield _writable(database.path, summary)
        else:
            yield Finding("Database", "ok", summary)
            [(now, fsync)] = database.run(
                "SELECT date_part('epoch', clock_timestamp()), current_setting('fsync')"
            )
            if abs(skew := now - time.time()) > _SKEW_SECONDS:
                text = f"The server's clock is {skew:+.0f} s from this one. Use one time server."
                yield Finding("Clock", "warn", text)
            if fsync != "on":
                text = "The server has fsync off, so a power cut can lose entries. Turn it on."
                yield Finding("Database", "fail", text)
        for row in store.read(max(last - 1, 0), 1):
            if store.purpose == "live" and (ahead := row.entered - time.time()) > _SKEW_SECONDS:
                text = f"The last entry is {ahead:,.0f} s in the future. Check every clock."
                yield Finding("Clock", "warn", text)


def _writable(path: Path, text: str) -> Finding:
    if os.access(path, os.W_OK):
        return Finding("Database", "ok", text)
    return Finding("Database", "fail", f"This account cannot write {path}. Change its permissions.")


def _sqlite_version() -> Finding:
    with closing(sqlite3.connect(":memory:")) as trial:
        can_search = ("ENABLE_FTS5",) in trial.execute("PRAGMA compile_options").fetchall()
    version = sqlite3.sqlite_version
    if sqlite3.sqlite_version_info < _OLDEST_SQLITE or not can_search:
        text = f"{version} will not do. Use a Python whose SQLite is 3.24 or later, with FTS5."
        return Finding("SQLite", "fail", text)
    return Finding("SQLite", "ok", f"{version}, with FTS5.")


def _drive(folder: Path) -> Finding:
    if sys.platform == "win32":  # resolving a mapped drive gives its \\server\share name
        kind = "smb" if folder.drive.startswith("\\\\") else "local"
    elif _MOUNTS.exists():
        lines = [line.split() for line in _MOUNTS.read_text(errors="replace").splitlines()]
        mounts = {Path(fields[1].replace("\\040", " ")): fields[2] for fields in lines}
        kind = next((mounts[p] for p in (folder, *folder.parents) if p in mounts), "local")
    else:
        return Finding("Drive", "note", f"Not checked. {folder} must be on a local disk.")
    if _NETWORK_TYPE.match(kind.removeprefix("fuse.")):
        text = f"{folder} is on a network drive ({kind}), where SQLite can lose entries."
        return Finding("Drive", "fail", f"{text} Use a local disk, or PostgreSQL.")
    if kind in ("tmpfs", "ramfs"):
        return Finding(
            "Drive", "fail", f"{folder} is in memory, and lost at a restart. Use a disk."
        )
    return Finding("Drive", "ok", f"Local ({kind}).")


def _free_space(folder: Path, path: Path) -> Finding:
    free = shutil.disk_usage(folder).free
    wanted = 1000 * _MB + (2 * path.stat().st_size if path.exists() else 0)
    text = f"{free // _MB:,} MB free."
    if free >= wanted:
        return Finding("Space", "ok", text)
    text += f" Keep {wanted // _MB:,} MB free, for the log and its backups."
    return Finding("Space", "fail" if free < 50 * _MB else "warn", text)


def _privacy(path: Path) -> Finding:
    if sys.platform == "win32":
        return Finding("Privacy", "note", "Not checked. The folder's access list decides.")
    if path.stat().st_mode & stat.S_IRWXO:
        return Finding("Privacy", "warn", f"Every account can open {path}. Run `chmod o=` on it.")
    return Finding("Privacy", "ok", "Only its owner, or the center's group, can read the log.")
