"""The one way in which a stored entry may change: callers' details and comments are taken out.

A rewritten entry keeps its hash, so the chain after it stands. A `DetailsRemoved` entry, which is
itself in the chain, vouches for what it became. All of this is part of the stored format.
"""

from typing import NamedTuple, Protocol

from console.log.codec import to_entry
from console.log.store import Row
from console.model import events as ev

REMOVED = "[removed]"
FEWEST_DAYS = 30  # for which details are always kept
DAY_S = 86_400
# Raise it when more is to be removed. The whole log is then gone through again.
REMOVAL_RULES = 3


class Removal(NamedTuple):
    """The entries that one step of retention is about to rewrite."""

    rows: list[Row]  # as they are to be
    last_entries: dict[int, int]  # the seq of each of their records' last entry, when it was read
    days: int  # the center's setting
    through: int  # every record that ends by this entry is now dealt with,
    deferred: tuple[int, ...]  # except for these
    waiting: tuple[int, ...]  # the seqs of the standing facts that are still in force
    follows: ev.DetailsRemoved | None  # the removal before it


class RemovalLog(Protocol):
    """A store that can remove details. Every method raises `StoreError` on failure."""

    def last_removal(self) -> ev.DetailsRemoved | None:
        """The latest removal, if there has been one."""

    def remove(self, removal: Removal, now: float) -> bool:
        """Carry a removal out, all or nothing. False if the log has overtaken it."""


def may_be_rewritten_as(row: Row, removed_at: float) -> bool:
    """Return whether a removal at this time could have left such a row.

    So a false removal cannot alter a recent entry, or put other words in a comment.
    """
    if row.command or row.entered > removed_at - FEWEST_DAYS * DAY_S:
        return False
    match to_entry(row).event:
        case ev.Noted(text=text):
            return text == REMOVED
        case ev.CallerAdded() as caller:
            return caller == ev.CallerAdded(REMOVED)
        case ev.DetailsRemoved():
            return False
    return True
