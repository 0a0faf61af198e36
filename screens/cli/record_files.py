"""Opens what reports and exports read, and the files that they write.

The engine is imported inside each function, so that the other subcommands start quickly.
"""

import sys
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO, NamedTuple

from console.errors import ToneoutError
from screens.cli.record_services import archive_of
from screens.cli.wiring import center_beside, center_folder, database_of

if TYPE_CHECKING:
    from zoneinfo import ZoneInfo

    from console.center import Center
    from console.reports.archive import Archive
    from console.reports.targets import Targets
    from storage import SqlStore

STANDARD_OUTPUT = Path("-")
_SQLITE_SIGNATURE = b"SQLite format 3"
_SETTINGS_FILE = "center.toml"


class OpenRecords(NamedTuple):
    """A log that is open, with its center if it has one."""

    archive: "Archive"
    center: "Center | None"
    store: "SqlStore"

    def targets(self, presets: Sequence[str] | None) -> "Targets":
        """Return the center's targets, or those of the presets that are given."""
        from console.reports.targets import Targets

        targets = self.center.section("targets", Targets) if self.center else Targets()
        return targets.in_force(presets or ())


@contextmanager
def open_archive(
    folder: Path | None, db: str | None, timezone: str = "", *, may_upgrade: bool = False
) -> Iterator[OpenRecords]:
    """Open the log and its center. A database named by itself, such as a replay's, needs none."""
    from console.center.versions.choosing import FolderReading
    from console.center.versions.packing import settings_file_in
    from storage.database import DatabaseAbsent
    from storage.opening import open_store

    reading = FolderReading.of(center_folder(folder))
    database_alone = db and not folder and not settings_file_in(reading.folder)
    database = database_of(folder, db)
    try:
        store = open_store(database, purpose=None, create=False, may_upgrade=may_upgrade)
    except DatabaseAbsent:
        if not database_alone:
            reading.require_center()
        raise
    with closing(store):
        if not may_upgrade:  # the server must still drop a writer that stalls
            store.database.allow_long_work()
        needs_no_center = database_alone and not store.center_versions()
        center = None if needs_no_center else center_beside(store, reading)
        zone = _zone_of_times(center, store, timezone)
        yield OpenRecords(archive_of(store, center, zone), center, store)


def _zone_of_times(center: "Center | None", store: "SqlStore", timezone: str) -> "ZoneInfo":
    from console.center.time_zones import find_zone, local_zone_name

    if center and not timezone:
        return center.zone
    return find_zone(timezone or store.zone_name() or local_zone_name() or "UTC")


@contextmanager
def open_output(out: Path) -> Iterator[BinaryIO]:
    """Open a file that only its owner can read, and that appears whole or not at all."""
    from storage.files import draft_of, file_errors, publish

    if out == STANDARD_OUTPUT:
        yield sys.stdout.buffer
        return
    with file_errors(f"write {out}"):
        path = out.resolve()
        _refuse_to_replace(path)
        with draft_of(path) as draft:
            with draft.open("wb") as file:
                yield file
            publish(draft, path)


def _refuse_to_replace(path: Path) -> None:
    """A slip in --out must not cost a center its log or its set-up."""
    if path.exists() and not path.is_file():
        raise ToneoutError(f"{path} is not an ordinary file. Name a file with --out.")
    if path.is_file() and _is_part_of_a_database(path):
        raise ToneoutError(f"{path} is a database. Name another file with --out.")
    if _is_part_of_a_set_up(path):
        raise ToneoutError(f"{path} is a name that the center's set-up uses. Choose another.")


def _is_part_of_a_database(path: Path) -> bool:
    from storage.files import SQLITE_COMPANIONS

    with path.open("rb") as file:
        signature = file.read(len(_SQLITE_SIGNATURE))
    return signature == _SQLITE_SIGNATURE or path.name.endswith(SQLITE_COMPANIONS)


def _is_part_of_a_set_up(path: Path) -> bool:
    from console.center.layouts import LAYOUTS
    from console.center.tables import files_of

    if not (path.parent / _SETTINGS_FILE).exists():
        return False
    return path.name == _SETTINGS_FILE or any(files_of(layout, [path]) for layout in LAYOUTS)
