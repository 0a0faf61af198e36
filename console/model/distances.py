"""A distance and a direction from somewhere, as in `2 miles east of`."""

import re
from fractions import Fraction
from typing import NamedTuple

from console.model.street import DIRECTIONS

_METERS_IN_A_MILE = 1609.344
_METERS_IN = {"mi": _METERS_IN_A_MILE, "f": 0.3048, "y": 0.9144}  # by how the unit starts
_COUNTS = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
_AMOUNTS = {
    "a": 1.0,
    "a couple": 2.0,
    "half": 0.5,
    "quarter": 0.25,
    **{word: float(count) for count, word in enumerate(_COUNTS, start=1)},
}
_AMOUNT = (
    r"(?:a )?(?P<part>half|quarter)(?: of)?(?: a)?[ -]"
    r"|(?P<figures>(?:\d{1,2} )?[13]/[248](?= )|\d{1,4}(?:\.\d{1,2})?|\.\d{1,2}) ?"
    rf"|(?P<count>a couple|a|{'|'.join(_COUNTS)})(?: of)? "
)
_LENGTH = (
    rf"(?:(?:about|approx\.?|approximately) )?(?:{_AMOUNT})"
    r"(?P<unit>miles?|mi|feet|ft|yards|yds)\.?(?P<and_a_half> and a half)?"
)
_WAY = rf"(?P<way>{'|'.join(DIRECTIONS)})\b"

# Before the place that it is measured from: `half a mile north of`, `2 miles past`.
DISTANCE_FROM = re.compile(
    rf"{_LENGTH} (?:{_WAY} (?:of|from)|past|beyond|before|from)(?= \S)", re.IGNORECASE
)
# After that place: `4 miles east`, but not `4 miles east of town`.
DISTANCE_ONWARD = re.compile(
    rf"(?P<distance>{_LENGTH} {_WAY})(?: of (?:there|it|that)\b|(?![ -](?:of|from|bound)\b|/))",
    re.IGNORECASE,
)


class Distance(NamedTuple):
    """How far a call is from the place that its address names."""

    meters: float
    direction: str  # such as `northeast`, or nothing if it was not said


def distance_in(relation: str) -> Distance | None:
    """Return the distance that an address's relation gives, if it gives one."""
    found = DISTANCE_FROM.match(f"{relation} there")
    if found is None:
        return None
    if figures := found["figures"]:
        amount = float(sum(map(Fraction, figures.split())))
    else:
        amount = _AMOUNTS[(found["part"] or found["count"]).casefold()]
    if found["and_a_half"]:
        amount += 0.5
    unit = found["unit"].casefold()
    meters = next(meters for start, meters in _METERS_IN.items() if unit.startswith(start))
    return Distance(amount * meters, DIRECTIONS.get((found["way"] or "").casefold(), ""))
