"""The slow part of reading a center's files again, which is done in another process."""

from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from console.center import layouts
from console.center.differences import street_changes
from console.center.street_cache import SLOW_BYTES
from console.center.tables import files_of
from console.center.versions.packing import files_in, load_files, read_folder, table_in
from console.errors import FileProblems
from console.log.upkeep import CenterFiles

_SETTINGS_SUFFIXES = (".toml", ".json", ".geojson")

FolderMark = list[tuple[str, int, int]]


class SlowReading(NamedTuple):
    """What reading a folder gave. Its streets table is now in the workstation's cache."""

    street_changes: list[str]
    problems: list[str]


@dataclass(frozen=True)
class SlowReadingJob:
    """Checks a folder's files, and compares their streets with those in force."""

    folder: Path
    in_force: CenterFiles

    def __call__(self) -> SlowReading:
        """Read both. Raises `FileProblems` only if the files in force cannot be loaded."""
        try:
            center = read_folder(self.folder)
        except FileProblems as error:
            return SlowReading([], list(error.problems))
        old = load_files(self.in_force, self.folder, secrets={})
        is_same_table = center.kept_streets and center.kept_streets == old.kept_streets
        return SlowReading([] if is_same_table else street_changes(old, center), [])


def is_slow_to_read(folder: Path, in_force: CenterFiles) -> bool:
    """Return whether a folder's streets table, or the one in force, would hold up a desk."""
    names = [Path(name) for name in in_force]
    sizes = [len(in_force[path.as_posix()]) for path in files_of(layouts.STREETS, names)]
    tables = {path.name for path in files_of(layouts.STREETS, files_in(folder))}
    sizes += [size for name, size, _ in mark_of(folder) if name in tables]
    return any(size >= SLOW_BYTES for size in sizes)


def mark_of(folder: Path) -> FolderMark:
    """Return what changes when one of a center's files is saved."""
    mark = []
    for path in files_in(folder):
        if table_in(path.name) or path.suffix.lower() in _SETTINGS_SUFFIXES:
            try:
                status = path.stat()
            except OSError:  # it is being saved
                continue
            mark.append((path.name, status.st_size, status.st_mtime_ns))
    return mark
