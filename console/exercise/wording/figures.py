"""Numbers, floors, sides and initials: the parts of a fact that have no synonyms."""

import re
from enum import StrEnum

_CARDINAL_WORDS = """zero one two three four five six seven eight nine ten eleven twelve thirteen
    fourteen fifteen sixteen seventeen eighteen nineteen twenty"""
_ORDINAL_WORDS = """ground first second third fourth fifth sixth seventh eighth ninth tenth
    eleventh twelfth"""
_CARDINALS = _CARDINAL_WORDS.split()
_ORDINALS = _ORDINAL_WORDS.split()
_ORDINAL_IN_DIGITS = re.compile(r"([0-9]{1,3})(?:st|nd|rd|th)")
_WORD_AND_NUMBER = re.compile(r"(fl|flr|floor|div|tac|apt)([0-9]{1,3}[a-z]?)")
_MOST_DIGITS = 12
_SIDES = {"alpha": "a", "adam": "a", "bravo": "b", "baker": "b", "charlie": "c", "delta": "d"}
FIGURE_WORDS = frozenset([*_CARDINALS, *_ORDINALS, *_SIDES])


class Figure(StrEnum):
    """A kind of figure. Two of one kind that differ exclude each other."""

    FLOOR = "floor"
    SIDE = "side"
    NUMBER = "number"
    LABEL = "label"  # an apartment such as 7C, or a telephone number
    INITIAL = "initial"

    def meaning(self, value: object) -> str:
        """Return the meaning of the figure of this kind that has a value, such as `floor 2`."""
        return f"{self} {value}"


def split_figure(word: str) -> list[str]:
    """Return `fl2` as two words, and any other word as it is."""
    match = _WORD_AND_NUMBER.fullmatch(word)
    return list(match.groups()) if match else [word]


def cardinal(word: str) -> int | None:
    """Return the number that `4` or `four` stands for."""
    if word.isascii() and word.isdecimal() and len(word) <= _MOST_DIGITS:
        return int(word)
    if word in ("single", "lone"):
        return 1
    return _CARDINALS.index(word) if word in _CARDINALS else None


def ordinal(word: str) -> int | None:
    """Return the number that `4th` or `fourth` stands for. The ground floor is the first."""
    if match := _ORDINAL_IN_DIGITS.fullmatch(word):
        return int(match[1])
    return max(1, _ORDINALS.index(word)) if word in _ORDINALS else None


def side_letter(word: str) -> str:
    """Return the side of a building that `c` or `charlie` names, or nothing."""
    return word if word in _SIDES.values() else _SIDES.get(word, "")
