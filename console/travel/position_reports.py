"""Reads the position reports of tracking apps, and decides which are worth keeping."""

from collections.abc import Mapping
from datetime import UTC, datetime
from math import isfinite
from typing import Any, NamedTuple

from console.errors import Refused
from console.geo.points import Point
from console.log.unit_fix import UnitFix

MOST_DOUBT_METERS = 250
MOST_AHEAD_S = 120  # that a phone's clock may be
_LEAST_MILLISECONDS = 1e11  # as seconds, this is thousands of years away

Fields = Mapping[str, Any]


class PositionReport(NamedTuple):
    """What a phone said."""

    point: Point
    at: float | None = None  # none means now
    accuracy_m: float = 0.0

    def fault(self, now: float) -> str:
        """Return why it is of no use, or nothing."""
        if self.point == (0, 0):
            return "The phone has not found its position yet."
        if self.accuracy_m > MOST_DOUBT_METERS:
            return f"The position is in doubt by more than {MOST_DOUBT_METERS} meters."
        if self.at is not None and self.at > now + MOST_AHEAD_S:
            return "The phone's clock is ahead of the center's."
        return ""

    def as_fix(self, unit: str, now: float) -> UnitFix:
        """Return it as it is stored, which is never in the future."""
        return UnitFix(unit, *self.point, now if self.at is None else min(self.at, now))


def read_osmand(fields: Fields) -> PositionReport | None:
    """Read OsmAnd's or Traccar Client's query, form or JSON. One with no position gives nothing.

    Raises `Refused` if a field cannot be read.
    """
    location = fields.get("location")
    if isinstance(location, Mapping):
        coords = location.get("coords")
        if coords is None:
            return None
        if not isinstance(coords, Mapping):
            raise Refused("location.coords should hold a latitude and a longitude.")
        point = _point(coords.get("latitude"), coords.get("longitude"))
        return _report(point, location.get("timestamp"), coords.get("accuracy"))
    lat = fields.get("lat")
    lon = fields.get("lon")
    if location is not None:
        lat, _, lon = str(location).partition(",")
    if lat is None and lon is None:
        return None
    return _report(_point(lat, lon), fields.get("timestamp"), fields.get("accuracy"))


def read_owntracks(fields: Fields) -> PositionReport | None:
    """Read one of OwnTracks' messages. Any but a location gives nothing. Raises `Refused`."""
    if fields.get("_type") != "location":
        return None
    point = _point(fields.get("lat"), fields.get("lon"))
    return _report(point, _number(fields.get("tst"), "tst"), fields.get("acc"))


def _report(point: Point, timestamp: object, accuracy: object) -> PositionReport:
    accuracy_m = 0.0 if accuracy in (None, "") else _number(accuracy, "The accuracy")
    return PositionReport(point, _time(timestamp), accuracy_m)


def _point(lat: object, lon: object) -> Point:
    point = Point(_number(lat, "The latitude"), _number(lon, "The longitude"))
    if not point.is_on_earth:
        raise Refused("A latitude is from -90 to 90, and a longitude from -180 to 180.")
    return point


def _time(value: object) -> float | None:
    """Read seconds or milliseconds since 1970, or ISO 8601, which is in UTC unless it says."""
    if value in (None, ""):
        return None
    try:
        number = _number(value, "The timestamp")
    except Refused:
        return _iso_time(str(value))
    return number / 1000 if number >= _LEAST_MILLISECONDS else number


def _iso_time(text: str) -> float:
    if "T" in text:
        text = text.replace(" ", "+")  # an offset's plus sign, which a query has made a space
    try:
        moment = datetime.fromisoformat(text)
        return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()
    except (ValueError, OverflowError):
        raise Refused("The timestamp should be seconds since 1970, or in ISO 8601.") from None


def _number(value: object, name: str) -> float:
    if isinstance(value, str | int | float) and not isinstance(value, bool):
        try:
            if isfinite(number := float(value)):
                return number
        except (ValueError, OverflowError):
            pass
    raise Refused(f"{name} should be a number.")
