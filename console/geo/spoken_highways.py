"""Numbered and lettered roads as callers say them: `highway k`, `double k`, `wis 73`."""

import re
from functools import lru_cache
from typing import NamedTuple

from console.model.street import HIGHWAY, highway_number, highway_system

_CACHED_TEXTS = 1024
_STATES = "ala|ariz|calif|colo|conn|fla|mich|minn|neb|nev|okla|penn|tenn|tex|wisc?|wyo"
_COUNTY = r"(?:county|cnty|cty|co)(?: trunk)?(?: (?:road|rd|highway|hwy|route|rte?))?|cth"
# `a a`, `n n` and the like are left out, since the second letter may be a word or a direction.
_LETTERED = re.compile(
    rf"(?:(?P<county>{_COUNTY})|highway|hwy|route|rte?)\.? "
    r"(?:double (?P<doubled>[a-z])"
    r"|(?P<spaced>[^\W\d_ainsew]) (?P=spaced)"
    r"|(?P<letters>(?P<letter>[a-z])(?P=letter)?))(?![\w/'])",
    re.IGNORECASE,
)
_LETTERS_ALONE = re.compile(r"(?P<letter>[a-z])(?P=letter)(?![\w/']|\.? ?\d)", re.IGNORECASE)
_NUMBERED = re.compile(
    rf"(?:(?P<county>county trunk)|state(?: trunk)?|{_STATES})(?: highway| hwy)?[ .-]+"
    r"(?P<number>[1-9]\d{0,3})\b",
    re.IGNORECASE,
)
_FRACTION = re.compile(r" [13]/[234]\b(?! ?(?:an? )?(?:mi|miles?|way|block|hour)\b)", re.IGNORECASE)


class SpokenHighway(NamedTuple):
    """The words at the start of a text that name a road by its number or its letters."""

    text: str
    system: str  # empty if it was not said whose road it is
    number: str
    is_spelled_out: bool = False  # as `k k` is, which cannot be cut short to `k`


@lru_cache(maxsize=_CACHED_TEXTS)
def spoken_highway(text: str) -> SpokenHighway | None:
    """Return the road with which a text starts, whether or not any center has it."""
    if found := _LETTERED.match(text):
        letters = found["letters"] or 2 * (found["doubled"] or found["spaced"])
        system = "county" if found["county"] else ""
        return SpokenHighway(found[0], system, letters.casefold(), not found["letters"])
    if found := HIGHWAY.match(text):
        return SpokenHighway(found[0], highway_system(found), highway_number(found))
    if found := _NUMBERED.match(text):
        return SpokenHighway(found[0], "county" if found["county"] else "state", found["number"])
    if found := _LETTERS_ALONE.match(text):
        return SpokenHighway(found[0], "", found[0].casefold())
    return None


def whole_name(highway: SpokenHighway, text: str) -> str:
    """Return a road's words with the fraction that follows them: `county 12 1/2`."""
    fraction = _FRACTION.match(text, len(highway.text))
    return text[: fraction.end()] if fraction else highway.text
