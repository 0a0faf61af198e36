"""A street's name and its parts. `N. Main St` and `north main street` are the same street."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache


def _full_spellings(groups: str) -> dict[str, str]:
    """Map every word of each comma-separated group to the first word of its group."""
    spellings = {}
    for group in groups.split(","):
        full, *short = group.split()
        spellings.update(dict.fromkeys([full, *short], full))
    return spellings


def _ordinal(number: int) -> str:
    """Return `1st` for 1, `12th` for 12 and `23rd` for 23."""
    if str(number).endswith(("11", "12", "13")):
        return f"{number}th"
    ending = {"1": "st", "2": "nd", "3": "rd"}.get(str(number)[-1], "th")
    return f"{number}{ending}"


def _ordinals_by_spelling() -> dict[str, str]:
    """Map `first` to `1st`, and so on as far as `ninety ninth`."""
    units = "first second third fourth fifth sixth seventh eighth ninth"
    teens = (
        "tenth eleventh twelfth thirteenth fourteenth fifteenth sixteenth seventeenth "
        "eighteenth nineteenth"
    )
    tens = "twenty thirty forty fifty sixty seventy eighty ninety"
    numbers = {word: number for number, word in enumerate(f"{units} {teens}".split(), start=1)}
    for count, ten in enumerate(tens.split(), start=2):
        numbers[ten.removesuffix("y") + "ieth"] = count * 10
        for number, unit in enumerate(units.split(), start=1):
            numbers[f"{ten} {unit}"] = count * 10 + number
    return {spelling: _ordinal(number) for spelling, number in numbers.items()}


STREET_TYPES = _full_spellings(
    "street st str, avenue ave av avn, road rd, drive dr drv, lane ln, court ct, circle cir,"
    "boulevard blvd bl blv, place pl, terrace ter terr, highway hwy hy, parkway pkwy pky,"
    "pike pk, way wy,trail trl, alley aly, square sq, turnpike tpke tpk, crossing xing, loop, "
    "plaza plz pz, expressway expy, freeway fwy, bypass byp, extension ext, crescent cres, spur"
)
DIRECTIONS = _full_spellings(
    "north n, south s, east e, west w, northeast ne, northwest nw, southeast se, southwest sw"
)
ORDINALS = _ordinals_by_spelling()
_OTHER_WORDS = _full_spellings(
    "route rt rte, mount mt, fort ft, interstate i, center ctr centre, cove cv, trace trce,"
    "ridge rdg, creek crk, heights hts, hollow holw, landing lndg, manor mnr, mountain mtn,"
    "valley vly, grove grv, bend bnd, causeway cswy, junction jct, harbor hbr, springs spgs"
)
_SAINT = {"saint": "street"}  # both are written St
FULL_SPELLINGS = STREET_TYPES | DIRECTIONS | ORDINALS | _OTHER_WORDS | _SAINT

_WORD = re.compile(r"\d+(?:st|nd|rd|th)\b|\d+|[^\W\d_]+")
_LEADING_ZEROS = re.compile(r"(?<!\d)0+(?=\d)")
_MOST_ORDINAL_DIGITS = 3
_CACHED_NAMES = 32768

_STATES = "az|ca|ga|ia|il|ks|ky|mn|mo|nc|nd|nh|nj|nm|nv|ny|pa|sc|sd|tn|tx|ut|va|vt|wi|wv|wy"
# A road that is known by its number: `Route 9`, `I-81`, `Old US Hwy 30`, `PA 34`, `Co Rd 12`. Only
# a county's may have a letter instead: `County Road A`, `CTH EE`.
HIGHWAY = re.compile(
    r"(?P<system>(?P<county>(?:county|cnty|cty|co) (?:road|rd|highway|hwy|route|rte?)|county|cth)"
    r"|(?:(?:old|us|state|county) )*(?:route|rte?|highway|hwy|interstate|i|ush?|sr|sth|sh|cr|fm)"
    rf"|(?:state|township|twp|farm|forest) (?:road|rd)|{_STATES})"
    r"[ .-]*(?P<number>\d{1,4}[a-z]?(?:/\d{1,4})?"
    r"|(?(county)(?<=[ .-])(?P<letter>[a-z])(?P=letter)?(?![/'])|(?!)))\b",
    re.IGNORECASE,
)
_HIGHWAY_SYSTEMS = _full_spellings(
    f"us ush, state sr sth sh {_STATES.replace('|', ' ')}, county cnty cty co cr cth,"
    "township twp, farm fm"
)
_ANY_ROAD = ("route", "highway", "road")
# What joins the streets of a corner in a center's tables.
CORNER = re.compile(r"\s*(?:&|(?<!\d)/|/(?!\d)|\s@\s|\s(?:and|at)\s)\s*", re.IGNORECASE)


@lru_cache(maxsize=_CACHED_NAMES)
def words(text: str) -> tuple[str, ...]:
    """Return the words in the one spelling by which they are compared: `03RD ST` as 3rd, street."""
    text = text.casefold().replace("'", "").replace("\u2019", "").replace("&", " and ")
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", text)
        text = "".join(letter for letter in letters if not unicodedata.combining(letter))
    found: list[str] = []
    for word in _WORD.findall(_LEADING_ZEROS.sub("", text)):
        if found and f"{found[-1]} {word}" in ORDINALS:
            found[-1] = ORDINALS[f"{found[-1]} {word}"]
        else:
            found.append(FULL_SPELLINGS.get(word, word))
    return tuple(found)


def full_spelling(word: str) -> str:
    """Return one word as it is compared: `street` for `St.`."""
    return " ".join(words(word))


def highway_system(highway: re.Match[str]) -> str:
    """Return whose road a match of `HIGHWAY` is: `state` for `SR 9`, and nothing for `Route 9`."""
    owners = [word for word in words(highway["system"]) if word not in _ANY_ROAD]
    return " ".join(_HIGHWAY_SYSTEMS.get(word, word) for word in owners)


def highway_number(highway: re.Match[str]) -> str:
    """Return the number in a match of `HIGHWAY` as it is compared: `34` for `SR 0034`."""
    return _LEADING_ZEROS.sub("", highway["number"]).casefold()


@dataclass(frozen=True, slots=True)
class StreetKey:
    """What streets are compared by, whatever their spelling."""

    base: str  # without spaces, since `Mill Creek` is also typed `Millcreek`
    street_type: str = ""
    direction: str = ""

    @property
    def whole(self) -> str:
        """The direction, the name and the type as one word."""
        return self.direction + self.base + self.street_type


@dataclass(frozen=True, slots=True)
class Street:
    """A street as it was written, and its parts. Directions and the type are spelled in full."""

    text: str
    name: str  # as written, without the directions and the type
    key: StreetKey
    direction_before: str = ""
    street_type: str = ""
    direction_after: str = ""

    @property
    def is_complete(self) -> bool:
        """Whether its end is plain to see, because it has a type or is a numbered highway."""
        return bool(self.street_type or HIGHWAY.fullmatch(self.name))


@lru_cache(maxsize=_CACHED_NAMES)
def parse_street(text: str) -> Street:
    """Divide a street into its parts. `N Main St` has a direction; in `North St` it is the name."""
    parts = text.split()
    direction_after = _take_word(parts, -1, DIRECTIONS)
    street_type = _take_word(parts, -1, STREET_TYPES)
    direction_before = _take_word(parts, 0, DIRECTIONS)
    return Street(
        text=text,
        name=" ".join(parts),
        key=_key_of(text),
        direction_before=direction_before,
        street_type=street_type,
        direction_after=direction_after,
    )


def _key_of(text: str) -> StreetKey:
    parts = list(words(text))
    direction = _take_word(parts, -1, DIRECTIONS)
    street_type = _take_word(parts, -1, STREET_TYPES)
    if not direction:
        direction = _take_word(parts, 0, DIRECTIONS)
    base = "".join(parts)
    if street_type and base.isdecimal() and len(base) <= _MOST_ORDINAL_DIGITS:
        base = _ordinal(int(base))  # `3 St` is `3rd St`
    return StreetKey(base, street_type, direction)


def _take_word(parts: list[str], index: int, spellings: dict[str, str]) -> str:
    """Remove and return a word if it is one of these, unless it is all that is left of the name."""
    if len(parts) > 1 and full_spelling(parts[index]) in spellings:
        return full_spelling(parts.pop(index))
    return ""


def split_cross_streets(text: str) -> list[str]:
    """Return the streets of a list such as `Church Street / Mill Road`."""
    names = CORNER.split(text.replace(",", "&").replace(";", "&"))
    return [name for name in names if name]
