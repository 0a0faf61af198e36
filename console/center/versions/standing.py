"""How a folder's files stand to the version in force: the same, edited from it, or stale.

A note in the folder says which version its files were when they last matched one. The note is
copied with the folder, so a copy knows where it came from.
"""

import json
import os
import socket
from collections.abc import Sequence
from contextlib import suppress
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple

from console.center.loaded_center import Center
from console.log.upkeep import CenterVersion, files_digest
from console.text import clean
from fixtures import CENTERS

NOTE_FILE = ".toneout-version"


class FilesStanding(StrEnum):
    """What a workstation's files are, compared with the version in force."""

    SAME = "same"
    NEWER = "newer"  # edited from it, or there is none yet
    STALE = "stale"  # an older version, or edited from one, or of unknown origin
    FAULTY = "faulty"
    ABSENT = "absent"


class _FolderNote(NamedTuple):
    digest: str
    at: float  # when that version was put in force


def standing_of(center: Center, versions: Sequence[CenterVersion]) -> FilesStanding:
    """Judge a center that was read from its folder. In doubt, it is stale."""
    if not versions:
        return FilesStanding.NEWER
    if files_digest(center.files) == versions[-1].digest:
        return FilesStanding.SAME
    if center.folder and _descends_from_latest(center, center.folder, versions):
        return FilesStanding.NEWER
    return FilesStanding.STALE


def source_of(folder: Path | None) -> str:
    """Return the machine and the folder that files come from, as a version records them."""
    return clean(f"{socket.gethostname()}:{folder.resolve()}") if folder else ""


def has_been_in_force(folder: Path) -> bool:
    """Return whether some database has held this folder's files, or those it was copied from."""
    return _read_note(folder) is not None


def note_version(folder: Path | None, version: CenterVersion) -> None:
    """Note that a folder's files are those of a version, if the folder can be written."""
    if folder is None or folder.resolve().is_relative_to(CENTERS.resolve()):
        return
    note = _FolderNote(version.digest, version.at)
    if _read_note(folder) == note:
        return
    draft = folder / f"{NOTE_FILE}.{os.getpid()}"
    with suppress(OSError):
        try:
            draft.write_text(json.dumps(note._asdict()), encoding="utf-8")
            draft.replace(folder / NOTE_FILE)
        finally:
            draft.unlink(missing_ok=True)


def _descends_from_latest(center: Center, folder: Path, versions: Sequence[CenterVersion]) -> bool:
    latest = versions[-1]
    stored_digests = {version.digest for version in versions}
    note = _read_note(folder)
    if note and note.digest in stored_digests:
        return note.digest == latest.digest
    if files_digest(center.files) in stored_digests:
        return False
    is_same_center = center.name == latest.name
    if note:  # of a version that this database never had, or lost in a restore
        return is_same_center and note.at > latest.at
    if latest.source == source_of(folder):  # a folder that takes no note
        return True
    # A copy made before the first start can only have been edited from the first version.
    return is_same_center and len(stored_digests) == 1 and _last_edit(center, folder) > latest.at


def _last_edit(center: Center, folder: Path) -> float:
    times = [0.0]
    for name in center.files:
        with suppress(OSError):
            times.append((folder / name).stat().st_mtime)
    return max(times)


def _read_note(folder: Path) -> _FolderNote | None:
    try:
        fields = json.loads((folder / NOTE_FILE).read_bytes())
        return _FolderNote(str(fields["digest"]), float(fields["at"]))
    except (OSError, ValueError, LookupError, TypeError):
        return None
