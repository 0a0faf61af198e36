"""The words of an address, in one spelling: `N. Main St` and `north main street` are the same."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache


def _spellings(groups: str) -> dict[str, str]:
    return {word: group.split()[0] for group in groups.split(",") for word in group.split()}


SUFFIXES = _spellings(
    "street st str, avenue ave av avn, road rd, drive dr drv, lane ln, court ct, circle cir,"
    "boulevard blvd, place pl, terrace ter terr, highway hwy, parkway pkwy pky, pike pk, way wy,"
    "trail trl, alley aly, square sq, turnpike tpke tpk, crossing xing, loop, plaza plz,"
    "expressway expy, freeway fwy, bypass byp, extension ext, crescent cres"
)
DIRECTIONS = _spellings(
    "north n, south s, east e, west w, northeast ne, northwest nw, southeast se, southwest sw"
)
_OTHER_WORDS = _spellings(
    "route rt rte, mount mt, fort ft, interstate i, center ctr centre, 1st first, 2nd second,"
    "3rd third, 4th fourth, 5th fifth, 6th sixth, 7th seventh, 8th eighth, 9th ninth, 10th tenth"
)
_ALL_WORDS = SUFFIXES | DIRECTIONS | _OTHER_WORDS | {"saint": "street"}  # both are written St
_WORD = re.compile(r"\d+(?:st|nd|rd|th)\b|\d+|[^\W\d_]+")

CORNER = re.compile(r"\s*(?:&|(?<!\d)/|/(?!\d)|\s@\s|\s(?:and|at)\s)\s*", re.IGNORECASE)
HOUSE = re.compile(
    r"(\d{1,7})((?:-?[a-z]| 1/2|-\d{1,5})?)\s+(?:(?:block|blk)(?: of)?\s+)?(.+)", re.IGNORECASE
)
MILE = re.compile(
    r"(?:\bat\s+)?\b(?:mm|mp|mile ?marker|mile ?post|mile)\s*(\d{1,4}(?:\.\d{1,3})?)\b",
    re.IGNORECASE,
)
BOUND = re.compile(r"\b(?:[nsew]b|(?:north|south|east|west) ?bound)\b", re.IGNORECASE)
_APARTMENT = re.compile(
    r"[,\s]+(?:(apt|apartment|unit|suite|ste|room|rm|lot|floor|fl|bldg|building)(?:\.?\s+#?|\.|"
    r"(?=\d))|#\s*)(\w*\d[\w-]*|[a-z])(?=$|,)",
    re.IGNORECASE,
)
_PART = re.compile(r"\s+(rear|front|upstairs|downstairs|basement|garage|\d+[a-z])$", re.IGNORECASE)


def words(text: str) -> tuple[str, ...]:
    text = text.casefold().replace("'", "").replace("\u2019", "").replace("&", " and ")
    if not text.isascii():
        text = "".join(
            c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c)
        )
    return tuple(_ALL_WORDS.get(word, word) for word in _WORD.findall(text))


@dataclass(frozen=True, slots=True)
class StreetName:
    base: str  # without spaces, since `Mill Creek` is also typed `Millcreek`
    suffix: str = ""
    direction: str = ""

    @property
    def whole(self) -> str:
        return self.direction + self.base + self.suffix


@lru_cache(maxsize=32768)
def street_name(text: str) -> StreetName:
    """`N Main St` has a direction, but in `North St` that word is the name."""
    parts = list(words(text))
    direction = suffix = ""
    if len(parts) > 1 and parts[-1] in DIRECTIONS:
        direction = parts.pop()
    if len(parts) > 1 and parts[-1] in SUFFIXES:
        suffix = parts.pop()
    if len(parts) > 1 and parts[0] in DIRECTIONS and not direction:
        direction = parts.pop(0)
    return StreetName("".join(parts), suffix, direction)


def without_apartment(text: str) -> tuple[str, str]:
    """The address, and the part of the building as it is shown: `Apt 4B`, `Rear`."""
    if match := _APARTMENT.search(text):
        label = (match[1] or "apt").title().replace("Apartment", "Apt")
        return text[: match.start()] + text[match.end() :], f"{label} {match[2].upper()}"
    if match := _PART.search(text):
        part = match[1].title() if match[1].isalpha() else f"Apt {match[1].upper()}"
        return text[: match.start()], part
    return text, ""
