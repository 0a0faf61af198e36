"""Reading a center's files again under a running desk: first shown, and then applied."""

from collections.abc import Callable

from console.center import Center, differences, load_center
from console.desk.desk import Desk
from console.errors import Refused


class Reloader:
    """Holds a center that has been read from its files, until the operator applies it."""

    def __init__(self, desk: Desk | None) -> None:
        """`desk` is the live desk, or None if the desk is simulated."""
        self.staged: Center | None = None
        self._desk = desk

    def stage(self, check: Callable[[Center], object]) -> list[str]:
        """Read the files, and return what would change, in words.

        `check` looks at the tables that the engine does not know. Raises `FileProblems`.
        """
        desk = self._desk
        if desk is None or desk.center.folder is None:
            raise Refused("Only a live desk has files to read again.")
        self.staged = None
        center = load_center(desk.center.folder)
        check(center)
        changes = differences(desk.center, center)
        if changes:
            self.staged = center
        return changes

    def apply(self) -> Center:
        """Put the staged center in force at this position, and return it."""
        center = self.staged
        if self._desk is None or center is None:
            raise Refused("Nothing is waiting to be applied. Type `reload` first.")
        self.staged = None
        self._desk.reconfigure(center)
        return center
