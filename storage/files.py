"""Files that hold callers' details: who may read them, and how they get their names safely."""

import os
import stat
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from console.errors import StoreError

# The endings of the files that stand beside a database: SQLite's own, and our two locks.
WAL_ENDING = "-wal"
SQLITE_COMPANIONS = (WAL_ENDING, "-shm", "-journal")
WRITE_LOCK_ENDING = ".lock"
IN_USE_LOCK_ENDING = ".open"
RESTORED_NOTE_ENDING = ".restored"  # beside a backup

_OWNERS_FILE = 0o600
_OWNERS_FOLDER = 0o700
_GROUPS_FILE = 0o660
_GROUPS_FOLDER = 0o2770
_GROUP_SHARING_BITS = stat.S_ISGID | stat.S_IWGRP


def beside(path: Path, ending: str) -> Path:
    """Return the path with an ending added to its whole name, as in `toneout.db-wal`."""
    return path.with_name(path.name + ending)


def private_mode(folder: Path) -> int:
    """Return the mode for a new file: its owner's alone, unless the folder is a group's (2770)."""
    return _GROUPS_FILE if _belongs_to_group(folder) else _OWNERS_FILE


def _belongs_to_group(folder: Path) -> bool:
    return folder.stat().st_mode & _GROUP_SHARING_BITS == _GROUP_SHARING_BITS


def copy_mode_to_companions(path: Path) -> None:
    """Give SQLite's companion files the database's mode, which may have changed since."""
    for ending in SQLITE_COMPANIONS:
        with suppress(OSError):  # absent, or another account's
            mode = stat.S_IMODE(path.stat().st_mode)
            beside(path, ending).chmod(mode)


def make_folder(folder: Path) -> None:
    """Make a missing folder, and its parents, as private as the files in it will be."""
    if folder.is_dir():
        return
    make_folder(folder.parent)
    mode = _GROUPS_FOLDER if _belongs_to_group(folder.parent) else _OWNERS_FOLDER
    folder.mkdir(mode, exist_ok=True)
    _set_mode(folder, mode)  # puts back whatever the umask took away


def _set_mode(path: Path, mode: int) -> None:
    with suppress(OSError):  # a share may have no modes. What is new is private even so.
        path.chmod(mode)


def is_taken(path: Path) -> bool:
    """Return whether a database has this name, or has left a write-ahead log under it."""
    return path.exists() or beside(path, WAL_ENDING).exists()


def unused_name(path: Path) -> Path:
    """Return the path if it is free, or else the first free of `name-2.db`, `name-3.db`..."""
    candidate = path
    number = 1
    while is_taken(candidate):
        number += 1
        candidate = path.with_stem(f"{path.stem}-{number}")
    return candidate


@contextmanager
def draft_of(path: Path) -> Iterator[Path]:
    """Yield an empty private file in the same folder, and remove it unless it was published."""
    handle, name = tempfile.mkstemp(dir=path.parent, prefix=f".{path.name}.", suffix=".draft")
    os.close(handle)
    draft = Path(name)
    try:
        _set_mode(draft, private_mode(path.parent))
        yield draft
    finally:
        for ending in ("", WRITE_LOCK_ENDING, IN_USE_LOCK_ENDING, *SQLITE_COMPANIONS):
            beside(draft, ending).unlink(missing_ok=True)


def publish(draft: Path, path: Path) -> None:
    """Give a finished draft its name, so that a power cut leaves all of it or none."""
    with draft.open("r+b") as file:
        os.fsync(file.fileno())
    draft.replace(path)
    with suppress(OSError):  # Windows and some shares cannot sync a folder
        folder_handle = os.open(path.parent, os.O_RDONLY)
        try:
            os.fsync(folder_handle)
        finally:
            os.close(folder_handle)


def set_aside(path: Path, label: str) -> Path:
    """Rename a database, with the companions that may hold its latest entries. Return the name."""
    kept = unused_name(path.with_stem(f"{path.stem}.{label}"))
    for ending in ("", *SQLITE_COMPANIONS):
        file = beside(path, ending)
        if file.exists():
            file.rename(beside(kept, ending))
    return kept


@contextmanager
def file_errors(doing: str) -> Iterator[None]:
    """Raise the system's refusal as a `StoreError`, whose message starts "Cannot `doing`"."""
    try:
        yield
    except OSError as error:
        cause = error.strerror or error
        raise StoreError(
            f"Cannot {doing}: {cause}. Check the path, its permissions and the free space."
        ) from error
