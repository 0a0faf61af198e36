"""Column headings as people write them, and the columns that they stand for."""

import re
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

_MAX_HEADING_LENGTH = 80
_WORD_OR_NUMBER = re.compile(r"[^\W\d_]+|\d+")
_IN_BRACKETS = re.compile(r"\(.*?\)")
_FILLER_WORDS = frozenset(["no", "nr", "num", "number", "numbers", "id", "ids", "list", "the"])
_FILLERS_THAT_STAND_ALONE = ("id", "number")
_ORDINALS = ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth"]
_DIGIT_OF_ORDINAL = {word: str(number) for number, word in enumerate(_ORDINALS, start=1)}
_ORDINAL_ENDING = re.compile(r"(?<=\d)(st|nd|rd|th)\b")


def heading_words(heading: str) -> list[str]:
    """Return the words of a heading that carry its meaning.

    `Station No.` gives `station`. `Second Due` and `2nd due` both give `2` and `due`.
    """
    text = heading[:_MAX_HEADING_LENGTH].casefold().replace("_", " ")
    text = _ORDINAL_ENDING.sub("", text)
    outside_brackets = _IN_BRACKETS.sub(" ", text)
    words = _WORD_OR_NUMBER.findall(outside_brackets) or _WORD_OR_NUMBER.findall(text)
    words = [_DIGIT_OF_ORDINAL.get(word, word) for word in words]
    if meaningful := [word for word in words if word not in _FILLER_WORDS]:
        return meaningful
    return [word for word in words if word in _FILLERS_THAT_STAND_ALONE]


def heading_key(heading: str) -> str:
    """Return a form in which headings compare equal despite case, spacing and plurals."""
    return "".join(word.removesuffix("s") for word in heading_words(heading))


class HeadingMatch(NamedTuple):
    """The column that a heading stands for. The lower the rank, the surer the match."""

    column: str
    rank: int


@dataclass(frozen=True)
class TableLayout:
    """The columns that one kind of table can have."""

    name: str
    required: tuple[tuple[str, ...], ...]  # the table needs one column from each group
    columns: dict[str, tuple[str, ...]]  # each with its other headings, the likeliest first
    spreading_column: str = ""  # a list that may run on across the columns to its right

    @cached_property
    def _matches_by_key(self) -> dict[str, HeadingMatch]:
        matches: dict[str, HeadingMatch] = {}
        for column, other_headings in self.columns.items():
            for rank, heading in enumerate([column, *other_headings]):
                matches.setdefault(heading_key(heading), HeadingMatch(column, rank))
        return matches

    def match(self, heading: str) -> HeadingMatch | None:
        """Return the column that a heading stands for, or None if it is not one of this table's."""
        return self._matches_by_key.get(heading_key(heading))

    def missing_from(self, columns: set[str]) -> list[tuple[str, ...]]:
        """Return the required groups of which none is among these columns."""
        return [group for group in self.required if columns.isdisjoint(group)]
