"""Leaving files with the center's own account, when it is root who restores them."""

import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

_ROOT = 0


class FileOwner(NamedTuple):
    """The account and the group that a file belongs to."""

    user: int
    group: int


def rightful_owner(path: Path, fallback: Path | None = None) -> FileOwner | None:
    """Return who should own a file that root is about to write. For any other account, None.

    That is the owner of the file that is there, or else of the nearest folder above it. Only if
    its folder has to be made, under one of root's, does the `fallback` file's owner count.
    """
    if not hasattr(os, "geteuid") or os.geteuid() != _ROOT:
        return None
    path = path.expanduser().resolve()
    nearest = next(place for place in (path, *path.parents) if place.exists())
    owner = _owner_of(nearest)
    if owner.user == _ROOT and fallback and not path.parent.exists():
        return _owner_of(fallback.expanduser())
    return owner


def missing_folders(path: Path) -> list[Path]:
    """Return the folders that have to be made before a file can be written at this path."""
    return [folder for folder in path.expanduser().resolve().parents if not folder.exists()]


def hand_over(paths: Iterable[Path], owner: FileOwner | None) -> None:
    """Give the owner those of the files that exist, on a drive that has owners."""
    if owner is None:
        return
    for path in paths:
        with suppress(OSError):
            os.chown(path, owner.user, owner.group, follow_symlinks=False)


def _owner_of(path: Path) -> FileOwner:
    status = path.stat()
    return FileOwner(status.st_uid, status.st_gid)
