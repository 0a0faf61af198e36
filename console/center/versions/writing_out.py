"""Writes a stored version into a folder, losing nothing that was there."""

import shutil
import stat
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from console.center import map_files
from console.center.layouts import LAYOUTS
from console.center.loaded_center import SETTINGS_FILE
from console.center.versions.database_setting import with_database
from console.center.versions.packing import (
    LINK_TABLES,
    files_in,
    place_of,
    secrets_in,
    settings_file_in,
    table_in,
    with_secrets,
)
from console.center.versions.standing import NOTE_FILE, note_version
from console.log.upkeep import CenterFiles, CenterVersion


class WrittenFolder(NamedTuple):
    """What writing a version out has done."""

    made: list[Path]  # every file and folder that is new
    kept_in: Path | None  # the folder that now holds the files that were replaced


def write_version(
    folder: Path, version: CenterVersion, files: CenterFiles, *, database: str, now: datetime
) -> WrittenFolder:
    """Make a folder's files those of a version, with the folder's own secrets left in them.

    `database` is what center.toml is to name, if anything. Raises `OSError`.
    """
    secrets = secrets_in(folder)
    contents = {name: with_secrets(name, content, secrets) for name, content in files.items()}
    if database:
        contents[SETTINGS_FILE] = with_database(contents[SETTINGS_FILE], database)
    wanted = {place_of(name, folder): content for name, content in contents.items()}
    changed = {path: content for path, content in wanted.items() if _differs(path, content)}
    superseded = [path for path in _files_that_are_read(folder) if not _is_among(path, wanted)]
    new_folders = {parent for path in wanted for parent in path.parents if not parent.exists()}

    replaced = [path for path in changed if path.exists()]
    kept_in = _keep_copies([*replaced, *superseded], folder, now)
    for path in superseded:
        path.unlink()
    # The settings come last: without them, a folder left half-written is not taken for a center.
    for path in sorted(changed, key=lambda path: path.name == SETTINGS_FILE):
        write_whole(path, changed[path])
    note_version(folder, version)
    kept = [kept_in, *kept_in.rglob("*")] if kept_in else []
    return WrittenFolder([*new_folders, *changed, *kept, folder / NOTE_FILE], kept_in)


def write_whole(path: Path, content: bytes, mode: int | None = None) -> None:
    """Write a file so that it is never seen in part. Unless told, it keeps the mode that it had."""
    path.parent.mkdir(parents=True, exist_ok=True)
    if mode is None and path.exists():
        mode = stat.S_IMODE(path.stat().st_mode)
    draft = path.with_name(f".{path.name}.draft")
    try:
        draft.touch()
        if mode is not None:
            draft.chmod(mode | stat.S_IWUSR)
        draft.write_bytes(content)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _differs(path: Path, content: bytes) -> bool:
    return not path.is_file() or path.read_bytes() != content


def _is_among(path: Path, others: dict[Path, bytes]) -> bool:
    """Return whether a file has one of these names, on a drive that may ignore letter case."""
    namesakes = [other for other in others if other.name.lower() == path.name.lower()]
    return any(other.exists() and path.samefile(other) for other in namesakes)


def _files_that_are_read(folder: Path) -> list[Path]:
    tables = {*LINK_TABLES, *(layout.name for layout in LAYOUTS)}
    settings = settings_file_in(folder)
    others = (settings, folder / map_files.NOTE_FILE, folder / map_files.PLAIN_FILE)
    return [path for path in files_in(folder) if table_in(path.name) in tables or path in others]


def _keep_copies(paths: list[Path], folder: Path, now: datetime) -> Path | None:
    if not paths:
        return None
    first_choice = folder / f"replaced-{now:%Y-%m-%d-%H%M%S}"
    kept_in = first_choice
    number = 1
    while kept_in.exists():
        number += 1
        kept_in = first_choice.with_name(f"{first_choice.name}-{number}")
    for path in paths:
        copy = kept_in / path.relative_to(folder)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy2(path, copy)
    return kept_in
