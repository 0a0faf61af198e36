"""Reading a center's files again under a running desk: first shown, and then applied."""

from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass, replace

from console.center import Center, differences
from console.center.versions.choosing import CenterCheck
from console.center.versions.packing import LINK_TABLES, read_folder, settings_file_in, table_in
from console.center.versions.standing import FilesStanding, standing_of
from console.desk.desk import Desk
from console.errors import FileProblems, Refused
from console.model.actor import Actor, Role
from console.service.moved_calls import MovedCall, moved_calls
from console.service.slow_reading import (
    FolderMark,
    SlowReading,
    SlowReadingJob,
    is_slow_to_read,
    mark_of,
)
from console.text import clean, spoken_list


@dataclass(frozen=True, slots=True)
class StagedCenter:
    """A center that has been read from its files, and that the operator has yet to apply."""

    center: Center
    replacing: int  # the number of the version that it was compared with
    is_stale: bool


class Reloader:
    """Holds a center that has been read from its files, until the operator applies it."""

    def __init__(self, desk: Desk | None) -> None:
        """`desk` is the live desk, or None if the desk is simulated."""
        self.staged: StagedCenter | None = None
        self._desk = desk
        self._slow_reading: Future[SlowReading] | None = None
        self._mark_when_begun: tuple[int, FolderMark] | None = None

    def read_ahead(self, start: Callable[[SlowReadingJob], Future[SlowReading]]) -> bool:
        """Have a large streets table read elsewhere. Return whether `stage` must wait for that."""
        center = self._desk.center if self._desk else None
        if not (center and center.folder and center.files):
            return False
        if not is_slow_to_read(center.folder, center.files):
            self._slow_reading = None
            return False
        if self._slow_reading and not self._slow_reading.done():
            return True
        mark = (center.version, mark_of(center.folder))
        if self._slow_reading is None or mark != self._mark_when_begun:
            self.staged = None
            self._mark_when_begun = mark
            self._slow_reading = start(SlowReadingJob(center.folder, center.files))
            return True
        return False

    def stage(self, check: CenterCheck) -> list[str]:
        """Read the files, and return what would change, in words.

        `check` looks at the tables that the engine does not know. Raises `FileProblems`.
        """
        desk = self._desk
        if desk is None or desk.center.folder is None:
            raise Refused("Only a live desk has files to read again.")
        self.staged = None
        in_force = desk.center
        if in_force.version and not settings_file_in(in_force.folder):
            raise Refused("This workstation has no files. `toneout center write` writes them out.")
        of_streets = self._take_slow_reading()
        center = read_folder(desk.center.folder)
        check(center)
        standing = standing_of(center, desk.store.center_versions())
        if standing is FilesStanding.SAME:
            center = replace(center, name=in_force.name)  # which may be another folder's
        desk.keeper.notice = ""  # the operator now sees how the files stand
        changes = changes_between(in_force, center, of_streets)
        if changes:
            is_stale = standing is FilesStanding.STALE
            self.staged = StagedCenter(center, in_force.version, is_stale=is_stale)
        return changes

    def calls_that_move(self) -> list[MovedCall]:
        """Return the open calls whose addresses the staged center places differently."""
        if self._desk is None or self.staged is None:
            return []
        calls = self._desk.board.state.open_incidents()
        return moved_calls(calls, self._desk.center.places, self.staged.center.places)

    def _take_slow_reading(self) -> list[str] | None:
        """Return the changes in the streets, if they were read ahead. Raises `FileProblems`."""
        reading = self._slow_reading
        if reading is None or not reading.done():
            return None
        self._slow_reading = None
        if error := reading.exception():
            raise Refused(f"The files could not be read. {error}")
        if problems := reading.result().problems:
            raise FileProblems(problems)
        return reading.result().street_changes

    def apply(self, actor: Actor, *, anyway: bool = False) -> str:
        """Put the staged center in force at every position, and return words that say so.

        A stale copy is refused, unless it is applied `anyway`.
        """
        if actor.role is Role.VIEWER:
            raise Refused("A viewer can only look.")
        staged = self.staged
        if self._desk is None or staged is None:
            raise Refused("Nothing is waiting to be applied. Type `reload` first.")
        if staged.is_stale and not anyway:
            raise Refused(
                "These files are a stale copy, and would undo later changes. "
                "If that is meant, type `reload apply anyway`."
            )
        moved = [call.label for call in self.calls_that_move()]
        self.staged = None
        line = "reload apply anyway" if anyway else "reload apply"
        keeper = self._desk.keeper
        result = keeper.put_in_force(staged.center, actor, replacing=staged.replacing, line=line)
        if not result.ok:
            raise Refused(result.message, "reload")
        if not moved:
            return result.message
        check = (
            f"Check {spoken_list(moved)}: the box or point is now out of date. `addr` renews it."
        )
        return f"{check} {result.message}"


def changes_between(old: Center, new: Center, of_streets: list[str] | None = None) -> list[str]:
    """Return a sentence for each change, and name the changed files where those say too little."""
    changes = differences(old, new, of_streets)
    if not old.files:
        return changes
    names = sorted({*old.files, *new.files})
    changed_files = [name for name in names if old.files.get(name) != new.files.get(name)]
    if changes:
        changed_files = [name for name in changed_files if table_in(name) in LINK_TABLES]
    changes += [clean(f"{name} changes.") for name in changed_files]
    if not changes and old.secrets != new.secrets:
        return ["A secret changes."]
    return changes
