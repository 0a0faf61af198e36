"""The rows of a modal, each with how much it is needed, so that any height shows the most."""

from enum import IntEnum, auto
from typing import NamedTuple

from screens.widgets.lines import Line, Span, gap

INDENT = 4


class RowNeed(IntEnum):
    """How much a line is needed. On a small screen, the least needed give way first."""

    DECORATION = auto()
    PAST_ANSWER = auto()
    CONTINUATION = auto()
    SOURCE = auto()
    CONTEXT = auto()
    WORDS_TO_SAY = auto()
    ESSENTIAL = auto()


class ModalRow(NamedTuple):
    """One line of a modal."""

    need: RowNeed
    line: Line


def rows_of(lines: list[Line], first: RowNeed, rest: RowNeed) -> list[ModalRow]:
    """Return wrapped lines as rows, of which the first may be needed more than the rest."""
    return [ModalRow(rest if place else first, line) for place, line in enumerate(lines)]


def essential(lines: list[Line]) -> list[ModalRow]:
    """Return lines as rows that give way last."""
    return [ModalRow(RowNeed.ESSENTIAL, line) for line in lines]


def count_needed(rows: list[ModalRow], need: RowNeed) -> int:
    """Return how many rows are needed at least this much."""
    return sum(row.need >= need for row in rows)


def fitted(rows: list[ModalRow], height: int) -> list[Line]:
    """Return the lines that fit, leaving out the least needed, from the bottom up."""
    kept = list(rows)
    while len(kept) > height:
        last_of_least = min(reversed(range(len(kept))), key=lambda place: kept[place].need)
        del kept[last_of_least]
    return [row.line for row in kept]


def keyed(key: int | str, words: Line) -> Line:
    """Return words with the number or the letter that chooses them."""
    return [Span(f" {key} ", "chosen key"), gap(), *words]


def pointer(*, is_here: bool) -> Span:
    """Return the mark of the row that typing goes to, or as much space."""
    return Span("▶ " if is_here else "  ", "key")


def words_to_say(say: str) -> Line:
    """Return the words for the radio."""
    return [Span("Say ", "faint"), Span(f"“{say}”", "say")]
