"""Files that hold callers' details: who may read them, and how they get their names safely."""

import os
import stat
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from console.errors import StoreError

SQLITE_COMPANIONS = ("-wal", "-shm", "-journal")
_GROUP_SHARED = stat.S_ISGID | stat.S_IWGRP


def beside(path: Path, ending: str) -> Path:
    return path.with_name(path.name + ending)


def private_mode(folder: Path) -> int:
    """The owner alone, or the group too where the folder is set up as the group's (2770)."""
    return 0o660 if folder.stat().st_mode & _GROUP_SHARED == _GROUP_SHARED else 0o600


def match_companions(path: Path) -> None:
    """SQLite's companions get the database's mode when made, and keep it after it is mended."""
    for ending in SQLITE_COMPANIONS:
        with suppress(OSError):  # absent, or another account's
            beside(path, ending).chmod(stat.S_IMODE(path.stat().st_mode))


def make_folder(folder: Path) -> None:
    """Make a missing folder as private as the files in it will be."""
    if not folder.is_dir():
        make_folder(folder.parent)
        mode = 0o2770 if private_mode(folder.parent) & stat.S_IWGRP else 0o700
        folder.mkdir(mode, exist_ok=True)
        folder.chmod(mode)  # whatever the umask took away


def unused_name(path: Path) -> Path:
    """The path, or the first of `name-2.db`, `name-3.db` that is free."""
    names = (path.with_stem(f"{path.stem}-{n}") if n > 1 else path for n in count(1))
    return next(name for name in names if not name.exists() and not beside(name, "-wal").exists())


@contextmanager
def draft_of(path: Path) -> Iterator[Path]:
    """An empty private file in the same folder, removed afterwards unless it was published."""
    handle, name = tempfile.mkstemp(dir=path.parent, prefix=f".{path.name}.", suffix=".draft")
    os.close(handle)
    draft = Path(name)
    try:
        draft.chmod(private_mode(path.parent))
        yield draft
    finally:
        for ending in ("", ".lock", ".open", *SQLITE_COMPANIONS):
            beside(draft, ending).unlink(missing_ok=True)


def publish(draft: Path, path: Path) -> None:
    """Give a finished draft its name, so that a power cut leaves all of it or none."""
    with draft.open("r+b") as file:
        os.fsync(file.fileno())
    draft.replace(path)
    with suppress(OSError):  # Windows and some shares cannot sync a folder
        folder = os.open(path.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)


def set_aside(path: Path, label: str) -> Path:
    """Rename a database, with the companions that may hold its latest entries."""
    kept = unused_name(path.with_stem(f"{path.stem}.{label}"))
    for ending in ("", *SQLITE_COMPANIONS):
        if beside(path, ending).exists():
            beside(path, ending).rename(beside(kept, ending))
    return kept


@contextmanager
def file_errors(doing: str) -> Iterator[None]:
    """CommandContext the system's refusal into words. `doing` follows "Cannot"."""
    try:
        yield
    except OSError as error:
        raise StoreError(
            f"Cannot {doing}: {error.strerror or error}. "
            "Check the path, its permissions and the free space."
        ) from error
