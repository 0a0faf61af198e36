"""The board as a workstation last knew it, for a console that starts while the store is lost.

The file is a snapshot, and then each stored row since, one to a line. Adding a row is a single
write that waits for no disk, since the store has the row already.

A snapshot has no tokens. So the rows of any held commands that it includes are kept beside it, or
they would be put on the board a second time.
"""

import json
import logging
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from math import inf
from pathlib import Path

from console.log.memory_store import MemoryStore
from console.log.private_files import open_unbuffered, replace_whole, write_whole
from console.log.snapshots import restore_snapshot, take_snapshot
from console.log.store import LogSnapshot, Row
from console.model import events as ev
from console.model.state import STANDING, State

MOST_ROWS = 5000  # after the snapshot, before a new one is taken
RETRY_AFTER_S = 60
_OPENINGS = (ev.CallReceived.type, ev.RecordOpened.type)

log = logging.getLogger("toneout")


@dataclass(frozen=True, slots=True)
class CachedBoard:
    """What a cache file holds."""

    log: MemoryStore  # the snapshot, and the rows after it
    held_rows: list[Row]  # of held commands that were stored before the snapshot


class BoardCache:
    """Keeps one console's file up to date. A failure to write it never stops the desk."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.warning = ""
        self._records: set[int] = set()  # those that the file holds whole
        self._rows = 0
        self._is_behind = True  # the file cannot take the next row, and needs a new snapshot
        self._failed_at = -inf

    def add(self, rows: Sequence[Row]) -> None:
        """Add the rows that follow the last ones, now that the store has them."""
        self._records.update(row.record for row in rows if row.type in _OPENINGS)
        if any(row.record not in self._records for row in rows):  # one is back from history
            self._is_behind = True
        if self._is_behind:
            return
        lines = "".join(json.dumps(row) + "\n" for row in rows)
        self._rows += len(rows)
        try:
            with open_unbuffered(self.path, "a") as file:
                write_whole(file, lines.encode())
        except OSError:
            self._is_behind = True

    def start_again(self) -> None:
        """Take no more rows until the next snapshot, because the log is being read afresh."""
        self._is_behind = True

    def renew_if_due(self, state: State, now: float, held_rows: Callable[[], list[Row]]) -> None:
        """Write a new snapshot if the file is long or behind. All of the state must be stored."""
        is_due = self._is_behind or self._rows >= MOST_ROWS
        if not is_due or abs(now - self._failed_at) < RETRY_AFTER_S:
            return
        first_line = json.dumps([take_snapshot(state), held_rows()]) + "\n"
        try:
            replace_whole(self.path, first_line.encode())
        except OSError as error:
            log.warning("The board cannot be kept in %s: %s", self.path, error)
            self.warning = (
                "A console started in an outage would have an old board: "
                f"{error.strerror}, {self.path.parent}"
            )
            self._failed_at = now
            return
        self.warning = ""
        self._records = {STANDING, *state.records}
        self._rows = 0
        self._is_behind = False


def read_board(path: Path) -> CachedBoard | None:
    """Return as much of a cached board as is sound, or None if nothing is."""
    try:
        first_line, *lines = path.read_bytes().split(b"\n")
        snapshot_fields, held_fields = json.loads(first_line)
        snapshot = LogSnapshot(*snapshot_fields)
        held_rows = [Row(*fields) for fields in held_fields]
    except (OSError, ValueError, TypeError):
        return None
    if restore_snapshot(snapshot) is None:
        return None
    store = MemoryStore()
    store.save_snapshot(snapshot)
    with suppress(ValueError, TypeError):  # a kill may have cut the last line short
        for seq, line in enumerate(lines, snapshot.seq + 1):
            row = Row(*json.loads(line))
            if row.seq != seq:
                break
            store.append([row])
    return CachedBoard(store, held_rows)
