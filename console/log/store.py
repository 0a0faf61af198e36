"""What the desk needs from a store."""

from collections.abc import Sequence
from contextlib import AbstractContextManager
from typing import NamedTuple, Protocol

from console.log.unit_fix import UnitFix
from console.log.upkeep import CenterFiles, CenterVersion, Restoration

READ_LIMIT = 10_000  # entries in one read, unless the caller says


class Row(NamedTuple):
    """One entry of the log, as stored. Times are seconds since 1970, UTC."""

    seq: int  # counts from 1, with no gaps
    batch: int  # the seq of the first entry that the same command made
    record: int  # an incident's number; below 0 a desk record, such as a mode; 0 the roster
    unit: str
    type: str
    version: int
    at: float  # when it happened
    entered: float  # when it was typed
    operator: str
    position: str
    data: str  # the event's fields, as JSON
    words: str  # what a search for this record should match
    command: str  # the line as typed, on a batch's first entry
    token: str  # names the attempt on a batch's first entry, so that a retry is recognised


class LogSnapshot(NamedTuple):
    """The live state as it stood after entry `seq`. The log can always rebuild it."""

    seq: int
    data: str


class Presence(NamedTuple):
    """When a position last showed that it was alive."""

    position: str
    operator: str
    seen: float


class Store(Protocol):
    """An append-only log. Every method raises `StoreError`, and nothing else, on failure."""

    def writing(self) -> AbstractContextManager[None]:
        """Exclude all other writers. What was appended is durable on a clean exit, else gone."""

    def append(self, rows: Sequence[Row]) -> None:
        """Add the next entries. Only inside `writing`."""

    def read(self, after: int, limit: int = READ_LIMIT) -> list[Row]:
        """The entries that follow `after`, in order. Inside `writing`, none is missing."""

    def prove_writable(self) -> None:
        """Commit as much as a large command would, and change nothing. Not inside `writing`."""

    def changed(self) -> bool:
        """Cheaply: may another position have written since the last call?"""

    def snapshot(self) -> LogSnapshot | None:
        """The latest snapshot, if there is a sound one."""

    def save_snapshot(self, snapshot: LogSnapshot) -> None:
        """Replace the snapshot. Only inside `writing`."""

    def record_rows(self, record: int) -> list[Row]:
        """One record's entries, in order."""

    def unit_rows(self, unit: str, limit: int) -> list[Row]:
        """A unit's latest entries, newest first."""

    def search(self, text: str, limit: int) -> list[int]:
        """Incidents, newest first, with an entry whose `words` hold a word starting with each
        word of the text. Letter case and punctuation do not matter."""

    def incidents_between(self, start: float, end: float) -> list[int]:
        """Incidents whose `call-received` entry has `start <= at < end`, in order of number."""

    def beat(self, presence: Presence) -> None:
        """Note that a position is alive. Not inside `writing`, and need not be durable."""

    def positions(self) -> list[Presence]:
        """Every position's latest beat."""

    def save_unit_fixes(self, fixes: Sequence[UnitFix], now: float) -> None:
        """Keep each position, unless its unit has a later one that is not after `now`.
        Not inside `writing`."""

    def unit_fixes(self) -> list[UnitFix]:
        """Each unit's latest position."""

    def center_versions(self) -> list[CenterVersion]:
        """Every version of the center that has been put in force, oldest first."""

    def center_files(self, version: CenterVersion) -> CenterFiles:
        """The files of one of those versions."""

    def add_center_version(self, version: CenterVersion, files: CenterFiles) -> None:
        """Keep the next version. Only inside `writing`, with the entry that puts it in force."""

    def has_map_piece(self, key: str) -> bool:
        """Whether a piece of an imported map is kept. Asking does not read it."""

    def map_piece(self, key: str) -> bytes | None:
        """A piece of an imported map, if it is kept."""

    def add_map_piece(self, key: str, content: bytes) -> None:
        """Keep a piece of an imported map. Only inside `writing`."""

    def restoration(self) -> Restoration | None:
        """The log's latest restore from a backup, if it has had one."""

    def close(self) -> None:
        """Let go of the database."""


def search_words(text: str) -> list[str]:
    """Return the words of a text, as a search compares them."""
    spaced = (letter if letter.isalnum() else " " for letter in text.casefold())
    return "".join(spaced).split()
