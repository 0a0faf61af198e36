"""Column headings as people write them, and the columns that they stand for."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from console.sheets.column_choice import ContentTest
from console.text import squeeze

_MAX_HEADING_LENGTH = 80
_WORD_OR_NUMBER = re.compile(r"[^\W\d_]+|\d+")
_IN_BRACKETS = re.compile(r"\(.*?\)")
_FILLER_WORDS = frozenset(["no", "nr", "num", "number", "numbers", "id", "ids", "list", "the"])
_FILLERS_THAT_STAND_ALONE = ("id", "number")
_ORDINALS = ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth"]
_DIGIT_OF_ORDINAL = {word: str(number) for number, word in enumerate(_ORDINALS, start=1)}
_ORDINAL_ENDING = re.compile(r"(?<=\d)(st|nd|rd|th)\b")
_HOUSE_NUMBER = re.compile(r"^(?:street|address|addr) ?(?:#|no\.?|num|number)$")


def heading_words(heading: str) -> list[str]:
    """Return the words of a heading that carry its meaning.

    `Station No.` gives `station`. `Second Due` and `2nd due` both give `2` and `due`.
    """
    text = heading[:_MAX_HEADING_LENGTH].casefold().replace("_", " ")
    text = _ORDINAL_ENDING.sub("", text)
    text = _HOUSE_NUMBER.sub("house", text)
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
    # How to know a column by its values. Only these are read under an unfamiliar heading.
    contents: Mapping[str, ContentTest] = field(default_factory=dict)
    also_in_key: tuple[str, ...] = ()  # what tells rows apart, beside the first required group
    repeating: tuple[str, ...] = ()  # columns of which a file may have several, such as phones
    grouping: tuple[str, ...] = ()  # columns that may be filled in once for several rows
    # What a row of one cell says of the rows below it, by column. None if it is an ordinary row.
    read_subheading: Callable[[str], dict[str, str] | None] | None = None
    # By column: words in the heading of any further column that adds to it, as `Hazard 2` does.
    added_to_by: Mapping[str, re.Pattern[str]] = field(default_factory=dict)
    # By column: words in a heading that is not read, for which the user is asked about it.
    suggested_by: Mapping[str, re.Pattern[str]] = field(default_factory=dict)
    lenient: tuple[str, ...] = ()  # columns that a file may have twice, with only a warning
    spans_sheets: bool = False  # whether the rows may be spread over a workbook's sheets
    skips_lesser_sheets: bool = False  # those that name fewer of the columns than another does
    can_be_settled: bool = False  # whether center.toml may say which column is which
    settled: Mapping[str, str] = field(default_factory=dict)  # by column: its heading, or ""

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

    def match_ending(self, heading: str) -> str | None:
        """Return the column that a heading's last words name, as those of `Fire Box` do."""
        words = heading_words(heading)
        for start in range(1, len(words)):
            match = self.match(" ".join(words[start:]))
            if match and match.column in self.contents:
                return match.column
        return None

    def columns_named_by(self, headings: list[str]) -> set[str]:
        """Return the columns for which a row has a usual heading, or the one that was settled."""
        written = {squeeze(heading) for heading in headings}
        columns = {column for column, name in self.settled.items() if squeeze(name) in written}
        return columns | {match.column for match in map(self.match, headings) if match}

    def missing_from(self, columns: set[str]) -> list[tuple[str, ...]]:
        """Return the required groups of which none is among these columns."""
        return [group for group in self.required if columns.isdisjoint(group)]
