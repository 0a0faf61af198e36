"""Whether a new call may be one that is already on the board. It warns and never blocks."""

import re
from functools import lru_cache

from console.model.record import Record
from console.procedures.board import Board

_SUFFIXES = "st street ave av avenue rd road ln lane dr drive blvd boulevard ct court pl place way"
_FILLERS = "pike hwy highway route rt n s e w north south east west and of the at near block apt"
_COMMON = frozenset(f"{_SUFFIXES} {_FILLERS}".split())


@lru_cache(maxsize=4096)
def street_words(address: str) -> frozenset[str]:
    """The words that tell one street from another."""
    without_house = re.sub(r"^\d+\w?\s+", "", address.casefold())
    return frozenset(re.findall(r"\w+", without_house)) - _COMMON


def likely_duplicate(board: Board, record: Record) -> Record | None:
    words = street_words(record.location)
    for other in reversed(board.state.records.values()):
        if other.closed is None and other.id > 0 and other is not record:
            theirs = street_words(other.location)
            same_street = words and theirs and (words <= theirs or theirs <= words)
            boxes = {record.place.box, other.place.box} - {""}
            same_kind = other.kind.service == record.kind.service and len(boxes) < 2
            if same_street and (same_kind or other.location == record.location):
                return other
    return None
