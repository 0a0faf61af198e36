"""Which center a workstation works with: the one in its folder, or the one in the database."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from console.center.loaded_center import Center
from console.center.secret_marks import Secrets
from console.center.versions.packing import load_version, read_folder, settings_file_in
from console.center.versions.standing import FilesStanding, standing_of
from console.center.versions.stored_maps import fetch_map
from console.center.versions.stored_streets import fetch_streets
from console.errors import FileProblems, StoreError
from console.log.store import Store
from console.log.upkeep import CenterVersion
from console.text import clean

CenterCheck = Callable[[Center], object]  # raises `FileProblems` for tables that features own


@dataclass(frozen=True, slots=True)
class FolderReading:
    """The center in a folder, or else why there is none."""

    folder: Path
    center: Center | None
    problems: tuple[str, ...] = ()

    @classmethod
    def of(cls, folder: Path) -> "FolderReading":
        """Read a folder, whatever is or is not in it."""
        try:
            return cls(folder, read_folder(folder))
        except FileProblems as error:
            return cls(folder, None, tuple(error.problems))

    def require_center(self) -> Center:
        """Return the center, or raise `FileProblems` with why there is none."""
        if self.center is None:
            raise FileProblems(self.problems)
        return self.center


@dataclass(frozen=True, slots=True)
class CenterChoice:
    """The center to work with, and how the workstation's own files stand."""

    center: Center  # if the files are newer, theirs, under the number of the version in force
    standing: FilesStanding
    in_force: CenterVersion | None
    notice: str = ""  # says why the files are passed over, if they are


def choose_center(
    store: Store, reading: FolderReading, check: CenterCheck, *, newer_files_count: bool = True
) -> CenterChoice:
    """Return the center to work with, and store nothing. Raises `FileProblems` if there is none.

    Without `newer_files_count`, the version in force is chosen even over files edited from it.
    """
    if reading.center and fetch_map(store, reading.center.files, reading.folder):
        reading = FolderReading.of(reading.folder)
    versions = store.center_versions()
    standing, problems = _judge(reading, versions, check)
    if not versions:
        return CenterChoice(reading.require_center(), standing, in_force=None)
    in_force = versions[-1]
    if standing is FilesStanding.SAME:
        center = replace(reading.require_center(), name=in_force.name, version=in_force.number)
    elif standing is FilesStanding.NEWER and newer_files_count:
        center = replace(reading.require_center(), version=in_force.number)
    else:
        center = load_stored(store, in_force, reading.folder, secrets={})
    return CenterChoice(center, standing, in_force, _notice(standing, reading, in_force, problems))


def load_stored(
    store: Store, version: CenterVersion, folder: Path | None, secrets: Secrets
) -> Center:
    """Return the center of a stored version, with this workstation's secrets.

    Raises `StoreError` if it cannot be loaded here.
    """
    try:
        files = store.center_files(version)
        fetch_map(store, files, folder)
        fetch_streets(store, version.digest)
        return load_version(version, files, folder, secrets)
    except FileProblems as error:
        raise StoreError(
            f"Version {version.number} of the center cannot be loaded here. {error.problems[0]} "
            "If a newer Toneout stored it, upgrade this position."
        ) from None


def stale_notice(folder: Path | None, in_force: CenterVersion) -> str:
    """Return the words for files that are passed over because they are stale."""
    return clean(
        f"Version {in_force.number} of the center is in force, and not the stale files in "
        f"{folder}. `toneout center write` brings them up to date."
    )


def _judge(
    reading: FolderReading, versions: list[CenterVersion], check: CenterCheck
) -> tuple[FilesStanding, tuple[str, ...]]:
    if reading.center is None:
        if settings_file_in(reading.folder):
            return FilesStanding.FAULTY, reading.problems
        return FilesStanding.ABSENT, ()
    standing = standing_of(reading.center, versions)
    if standing is FilesStanding.NEWER:
        try:
            check(reading.center)
        except FileProblems as error:
            return FilesStanding.FAULTY, tuple(error.problems)
    return standing, ()


def _notice(
    standing: FilesStanding,
    reading: FolderReading,
    in_force: CenterVersion,
    problems: tuple[str, ...],
) -> str:
    if standing is FilesStanding.STALE:
        return stale_notice(reading.folder, in_force)
    if standing is FilesStanding.FAULTY:
        return clean(
            f"Version {in_force.number} of the center is in force, since the files in "
            f"{reading.folder} have problems, which `toneout check` lists. {problems[0]}"
        )
    return ""
