"""A unit's position, as its phone or tracker reported it."""

from typing import NamedTuple


class UnitFix(NamedTuple):
    """Only each unit's latest is kept, beside the log and never in it."""

    unit: str
    lat: float
    lon: float
    at: float  # when the unit was there, in seconds since 1970
