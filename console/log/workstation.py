"""What a workstation keeps for one database, so that its consoles can work without it.

Each running console locks one numbered pair of files: its held commands, and its board. The pair
belongs to no position, so work that is left behind goes to whichever console starts next.
"""

from collections.abc import Iterator
from contextlib import suppress
from itertools import count
from pathlib import Path

from filelock import FileLock, Timeout

from console.errors import StoreError
from console.log.board_cache import BoardCache, CachedBoard, read_board
from console.log.held_file import HeldFile
from console.log.private_files import OWNER_ONLY_FILE, OWNER_ONLY_FOLDER
from console.text import counted

FOLDER_PREFIX = "outage-"  # of each database's folder
_HELD = ".held"
_BOARD = ".board"
_LOCK = ".lock"


class Workstation:
    """One console's share of the folder, which it has until `close`."""

    def __init__(self, folder: Path, *, read_only: bool = False) -> None:
        """Take up what closed consoles left, unless `read_only`. Raises `OSError`."""
        folder.mkdir(OWNER_ONLY_FOLDER, parents=True, exist_ok=True)
        self.folder = folder
        self._lock = self._take_first_free("wall" if read_only else "desk")
        stem = Path(self._lock.lock_file)
        self.board = BoardCache(stem.with_suffix(_BOARD))
        self.held = HeldFile(stem.with_suffix(_HELD))
        self.stranded_count = 0  # of commands that are held here for some other database
        if not read_only:
            self.held.reserve_room()
            self._take_over_abandoned_work()
            others = held_for_other_databases(folder)
            self.stranded_count = sum(len(held.commands) for held in others)

    def require_board(self, lost: StoreError) -> CachedBoard:
        """Return the newest board that any console here has kept, or say that there is none."""
        paths = sorted(self.folder.glob(f"*{_BOARD}"), key=lambda path: -path.stat().st_mtime_ns)
        for path in paths:
            if board := read_board(path):
                return board
        message = f"{lost} This workstation has no copy of the board to open on. Work on paper."
        if held := self.held.commands:
            message += f" It holds {counted(len(held), 'command')} for when the store is back."
        raise StoreError(message)

    def take_over_other_databases_work(self) -> None:
        """Make this console's own whatever is held for other databases. Raises `OSError`."""
        for held in held_for_other_databases(self.folder):
            self._take_over(held)

    def close(self) -> None:
        """Let the next console have these files."""
        self._lock.release()

    def _take_first_free(self, prefix: str) -> FileLock:
        locks = (_try_to_lock(self.folder / f"{prefix}-{number}{_LOCK}") for number in count(1))
        return next(lock for lock in locks if lock is not None)

    def _take_over_abandoned_work(self) -> None:
        for path in sorted(self.folder.glob(f"*{_HELD}")):
            if path != self.held.path and (lock := _try_to_lock(path.with_suffix(_LOCK))):
                with suppress(OSError):  # it then stays where it is, for a later console
                    self._take_over(HeldFile(path))
                lock.release()

    def _take_over(self, abandoned: HeldFile) -> None:
        """Copy first and wipe second. A kill between the two leaves copies, with one token."""
        held = self.held
        known = {command.token for command in held.commands}
        held.commands += [command for command in abandoned.commands if command.token not in known]
        held.warning = held.warning or abandoned.warning
        held.save()
        abandoned.clear()


def held_for_other_databases(folder: Path) -> Iterator[HeldFile]:
    """Yield what closed consoles have left beside a database's folder, locking each meanwhile."""
    for path in sorted(folder.parent.glob(f"{FOLDER_PREFIX}*/*{_HELD}")):
        if path.parent != folder and (lock := _try_to_lock(path.with_suffix(_LOCK))):
            try:
                yield HeldFile(path)
            finally:
                lock.release()


def _try_to_lock(path: Path) -> FileLock | None:
    lock = FileLock(path, mode=OWNER_ONLY_FILE, thread_local=False)
    try:
        lock.acquire(blocking=False)
    except Timeout:
        return None
    return lock
