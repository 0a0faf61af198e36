"""Typed dates, and lengths of time that may run to days."""

import re
from contextlib import suppress
from datetime import date, datetime, time, timedelta, tzinfo

from console.errors import Refused
from console.language.times import following
from console.language.words import quoted

_DAYS_AGO = {"today": 0, "yesterday": 1}
_DATE = re.compile(r"(?:(?P<year>\d{4})-)?(?P<month>\d\d?)[-/](?P<day>\d\d?)", re.ASCII)
_YEARS = range(1971, 3000)
_LENGTH = re.compile(r"(?P<count>[1-9]\d{0,3})(?P<unit>[mhdw])", re.ASCII | re.I)
_SECONDS_IN = {"m": 60, "h": 3600, "d": 24 * 3600, "w": 7 * 24 * 3600}


def past_day(text: str, now: float, zone: tzinfo) -> date:
    """Return the day that `today`, `yesterday` or a date means. `06-10` is the latest such day."""
    today = datetime.fromtimestamp(now, zone).date()
    if text.casefold() in _DAYS_AGO:
        return today - timedelta(days=_DAYS_AGO[text.casefold()])
    days = _days_meant(text, [today.year, today.year - 1])
    return next((day for day in days if day <= today), days[0])


def end_of(text: str, now: float, zone: tzinfo) -> float:
    """Return when the clock next shows `18:00`, or when a day such as `07-01` ends."""
    if ":" in text or text.isdecimal():
        end = following(text, now, zone)
    else:
        today = datetime.fromtimestamp(now, zone).date()
        days = _days_meant(text, [today.year, today.year + 1])
        _, end = span_of(next((day for day in days if day >= today), days[0]), zone)
    if end <= now:
        raise Refused(f"{quoted(text)} is not in the future.")
    return end


def span_of(day: date, zone: tzinfo) -> tuple[float, float]:
    """Return the midnights at which a day starts and ends."""
    start = datetime.combine(day, time(), zone)
    end = datetime.combine(day + timedelta(days=1), time(), zone)
    return start.timestamp(), end.timestamp()


def length_s(text: str) -> float:
    """Return the seconds in `90m`, `12h`, `30d` or `2w`."""
    match = _LENGTH.fullmatch(text)
    if match is None:
        raise Refused(f"{quoted(text)} is not a length of time. Write it as 90m, 12h, 30d or 2w.")
    return int(match["count"]) * _SECONDS_IN[match["unit"].casefold()]


def _days_meant(text: str, likely_years: list[int]) -> list[date]:
    """Return the date typed, or if it has no year, that day in each of the likely years."""
    days = []
    if match := _DATE.fullmatch(text):
        for year in [int(match["year"])] if match["year"] else likely_years:
            with suppress(ValueError):
                days.append(date(year, int(match["month"]), int(match["day"])))
    if not days or days[0].year not in _YEARS:
        raise Refused(f"{quoted(text)} is not a date. Write it as 2026-06-30 or 06-30.")
    return days
