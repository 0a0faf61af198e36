"""Words that tell two places apart when their addresses read the same."""

import re

from console.model.roster import Place
from console.model.street import words

_ONE_POINT_DEGREES = 0.001  # about a hundred meters
_NUMBER = re.compile(r"-?\d+(?:[./]\d+)?")  # `words` would take mile 12.05 for 12.5
_UNSETTLED = "(place not settled)"


def read_alike(one: str, other: str) -> bool:
    """Return whether two addresses differ only in spelling, as `Main St` and `main street` do."""
    return words(one) == words(other) and _NUMBER.findall(one) == _NUMBER.findall(other)


def qualifiers(one: Place, other: Place, towns: tuple[str, str] = ("", "")) -> tuple[str, str]:
    """Return what to say after each address, such as `in Millbrook`.

    Both are empty if the addresses tell the places apart already, or if nothing does.
    """
    if not read_alike(one.address, other.address):
        return "", ""
    clues = [_clues(one, towns[0]), _clues(other, towns[1])]
    if _is_unsettled(one) != _is_unsettled(other):
        first, second = (next(filter(None, its_clues), _UNSETTLED) for its_clues in clues)
        return first, second
    if _are_near(one, other):
        return "", ""
    for first, second in zip(*clues, strict=True):
        if first and second and first != second:
            return first, second
    return "", ""


def with_qualifier(address: str, qualifier: str) -> str:
    """Return an address, followed by whatever tells it from another."""
    return f"{address} {qualifier}".rstrip()


def named_apart(one: Place, other: Place) -> tuple[str, str]:
    """Return two addresses, each with whatever is needed to tell its place from the other."""
    first, second = qualifiers(one, other)
    return with_qualifier(one.address, first), with_qualifier(other.address, second)


def _clues(place: Place, town: str) -> list[str]:
    """Return each thing that could tell a place from another, the most useful to a crew first."""
    if _is_unsettled(place):
        return ["", "", "", ""]
    return [
        town and f"in {town}",
        place.name and f"({place.name})",
        place.box and f"in box {place.box}",
        place.coordinates and f"at GPS {place.coordinates}",
    ]


def _is_unsettled(place: Place) -> bool:
    return bool(place.warning) and not place.is_found


def _are_near(one: Place, other: Place) -> bool:
    if one.lat is None or one.lon is None or other.lat is None or other.lon is None:
        return False
    return max(abs(one.lat - other.lat), abs(one.lon - other.lon)) < _ONE_POINT_DEGREES
