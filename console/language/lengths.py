"""Lengths of time in words, as a hospital gives them for a diversion."""

import re

LENGTH = (
    r"(?:for )?(?:\d{1,5}(?:\.\d{1,2})?|an?|one|two|three|four|six)"
    r"(?: ?(?:minutes?|mins?|m|hours?|hrs?|h|days?|d))?"
)
_PARTS = re.compile(r"(?:for )?([\d.]+|an?|one|two|three|four|six) ?(\w?)\w*", re.I)
_COUNTS = {"a": 1, "an": 1, "one": 1, "two": 2, "three": 3, "four": 4, "six": 6}
_MINUTES_IN = {"": 1, "m": 1, "h": 60, "d": 24 * 60}


def minutes_in(length: str) -> float | None:
    """Return the minutes in words that match `LENGTH`. A count in words needs its unit."""
    parts = _PARTS.fullmatch(length.casefold())
    if parts is None:
        return None
    count, unit = parts.groups()
    if count not in _COUNTS:
        return float(count) * _MINUTES_IN[unit]
    return _COUNTS[count] * _MINUTES_IN[unit] if unit else None
