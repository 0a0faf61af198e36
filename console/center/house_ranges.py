"""House numbers as people write them in one cell: `1-99 odd`, `500 and up`, `100 block`."""

import re
from typing import NamedTuple

LOWEST_HOUSE_NUMBER = 0
HIGHEST_HOUSE_NUMBER = 9_999_999

_REST_OF_BLOCK = 99
_SIDE = re.compile(r"\(?\b(?P<side>odd|even)s?\b(?: side| only)?\)?")
_FROM_TO = re.compile(
    r"(?P<low>\d{1,7})(?: ?(?:-|to|thru|through) ?(?P<high>\d{1,7}))?(?P<block> (?:blocks?|blk))?"
)
_AND_UP = re.compile(r"(?P<low>\d{1,7}) ?(?:\+|(?:and|&|-) ?(?:up|above|over|higher))")
_BELOW = re.compile(r"(?:under|below) (?P<limit>\d{1,7})")


class HouseRange(NamedTuple):
    """The lowest and the highest number of a stretch, and its side if it has only one."""

    low: int
    high: int
    side: str


def read_range(text: str) -> HouseRange | None:
    """Return the house numbers that a cell gives, or None if it is empty or gives none."""
    if not text:
        return None
    text = text.casefold()
    sides = _SIDE.findall(text)
    if len(sides) > 1:
        return None
    side = sides[0] if sides else ""
    numbers = _SIDE.sub("", text).strip(" ,")
    if numbers in ("", "all"):
        return HouseRange(LOWEST_HOUSE_NUMBER, HIGHEST_HOUSE_NUMBER, side)
    if match := _AND_UP.fullmatch(numbers):
        return HouseRange(int(match["low"]), HIGHEST_HOUSE_NUMBER, side)
    if match := _BELOW.fullmatch(numbers):
        return HouseRange(LOWEST_HOUSE_NUMBER, int(match["limit"]) - 1, side)
    if match := _FROM_TO.fullmatch(numbers):
        high = int(match["high"] or match["low"])
        if match["block"] and high % (_REST_OF_BLOCK + 1) == 0:
            high += _REST_OF_BLOCK
        return HouseRange(int(match["low"]), high, side)
    return None
