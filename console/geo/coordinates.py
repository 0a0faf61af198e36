"""Reads a latitude and a longitude, as a phone, a pilot or a caller gives them."""

import re
from typing import NamedTuple

from console.geo.points import Point

_SIXTIETHS = 60
_MARK = r"""\s*[°º'"\u2019\u201d\u2032\u2033:]+\s*|\s+"""  # after degrees, minutes or seconds
_DECIMAL = r"[-+\u2212]?\d{1,3}\.\d{2,}°?"
_IN_PARTS = rf"\d{{1,3}}(?:(?:{_MARK})\d{{1,2}}){{0,2}}(?:\.\d+)?(?:{_MARK})?"
_MARKED = r"""[-\u2212]?\d{1,3}[°º]\s*\d{1,2}(?:\.\d+)?['\u2032](?:\s*[\d.]+["\u2033])?"""
_LEAD = r"(?:(?:at|gps|coords?|coordinates|lat/?long?|lat|ll):? ?)*\(?"
_BETWEEN = r"\s*[,/; ]\s*(?:(?:lon|long|lng):? ?)?"
_END = r"\)?(?![\w.])[\s,;]*(?P<remark>.*)"
_FORMS = [
    rf"(?P<one>{_IN_PARTS}[ns])(?:{_BETWEEN})?(?P<other>{_IN_PARTS}[ew])",
    rf"(?P<one>[ns] ?{_IN_PARTS})(?:{_BETWEEN})?(?P<other>[ew] ?{_IN_PARTS})",
    rf"(?P<one>{_MARKED}){_BETWEEN}(?P<other>{_MARKED})",
    rf"(?P<one>{_DECIMAL}){_BETWEEN}(?P<other>{_DECIMAL})",
    rf"(?P<one>{_DECIMAL}){_BETWEEN}(?P<other>-\d{{1,3}}\.\d)",  # a zero was dropped from its end
    rf"(?P<one>\d{{1,2}}\.\d){_BETWEEN}(?P<other>-\d{{1,3}}\.\d{{2,}})",
]
_CLOSING_PAIR = re.compile(rf" (?P<pair>{_LEAD}{_DECIMAL}{_BETWEEN}{_DECIMAL}\)?)$", re.IGNORECASE)
_NUMBER = re.compile(r"\d+(?:\.\d+)?")
_NEGATIVE = re.compile(r"[-\u2212sw]", re.IGNORECASE)


class TypedCoordinates(NamedTuple):
    """A pair of coordinates, which may be impossible ones, and the words that followed."""

    point: Point
    remark: str


def read_coordinates(text: str) -> TypedCoordinates | None:
    """Return the coordinates that the text starts with, such as `40.0379, -76.3055`."""
    for form in _FORMS:
        found = re.fullmatch(_LEAD + form + _END, text, re.IGNORECASE)
        if found is None:
            continue
        lat = _degrees(found["one"])
        lon = _degrees(found["other"])
        if lat is not None and lon is not None:
            return TypedCoordinates(Point(lat, lon), found["remark"])
    return None


def coordinates_after(text: str) -> tuple[str, Point] | None:
    """Return the words before the coordinates with which a text ends, and those coordinates."""
    found = _CLOSING_PAIR.search(text)
    coordinates = read_coordinates(found["pair"]) if found else None
    if found is None or coordinates is None:
        return None
    return text[: found.start()].rstrip(","), coordinates.point


def coordinates_text(point: Point) -> str:
    """Return a point as it is shown, which is to about a meter."""
    return f"{point.lat:.5f}, {point.lon:.5f}"


def likely_slips(point: Point) -> list[Point]:
    """Return what may have been meant, if a minus sign was dropped or the two were swapped."""
    orders = [(point.lat, point.lon), (point.lon, point.lat)]
    signs = [(1, -1), (1, 1), (-1, 1), (-1, -1)]
    return [Point(lat * north, lon * east) for lat, lon in orders for north, east in signs]


def _degrees(text: str) -> float | None:
    """Return None for a whole number alone, since `300 N 400 E` is a corner in many towns."""
    numbers = _NUMBER.findall(text)
    degrees, *sixtieths = map(float, numbers)
    if (not sixtieths and "." not in numbers[0]) or any(part >= _SIXTIETHS for part in sixtieths):
        return None
    for power, part in enumerate(sixtieths, start=1):
        degrees += part / _SIXTIETHS**power
    return -degrees if _NEGATIVE.search(text) else degrees
