"""Past incidents, read from the store one at a time."""

import re
from calendar import monthrange
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from console.errors import Refused
from console.log.codec import to_entry
from console.log.store import Store
from console.model.fold import build
from console.model.record import Record
from console.text import clean

_START_OF_TIME = 0.0
_END_OF_TIME = 1e11
_ACCEPTED_YEARS = range(1971, 3000)
_MOST_SEARCH_RESULTS = 50
_SHORT_NUMBER = re.compile(r"\d{1,9}", re.ASCII)
_PERMANENT_NUMBER = re.compile(r"(?P<year>\d{4})-(?P<count>\d{1,9})", re.ASCII)


@dataclass(frozen=True, slots=True)
class ReportPeriod:
    """Whole days on the center's clock, both ends included. An end left out is open."""

    first: date | None = None
    last: date | None = None

    @classmethod
    def parse(cls, *, first: str = "", last: str = "", month: str = "") -> "ReportPeriod":
        """Return the period that --from and --to, or --month, describe. Raises `Refused`."""
        if month and (first or last):
            raise Refused("Give either --month, or --from and --to.")
        if month:
            return cls._whole_month(month)
        period = cls(_optional_day(first), _optional_day(last))
        if period.first and period.last and period.last < period.first:
            raise Refused(f"--to {period.last} is before --from {period.first}. Exchange them.")
        return period

    @classmethod
    def _whole_month(cls, month: str) -> "ReportPeriod":
        first = _read_day(f"{month}-01")
        if first is None:
            raise Refused(f"'{clean(month)}' is not a month. Write it as 2026-06.")
        _, day_count = monthrange(first.year, first.month)
        return cls(first, first.replace(day=day_count))


def _optional_day(text: str) -> date | None:
    day = _read_day(text)
    if text and day is None:
        raise Refused(f"'{clean(text)}' is not a date. Write it as 2026-06-30.")
    return day


def _read_day(text: str) -> date | None:
    try:
        day = date.fromisoformat(text)
    except ValueError:
        return None
    return day if day.year in _ACCEPTED_YEARS else None


@dataclass(frozen=True)
class Archive:
    """A center's log, opened only to be read, with what is needed to print its times."""

    store: Store
    center_name: str
    zone: ZoneInfo
    exercise: bool = False
    public_phones: tuple[str, ...] = ()  # the center's contacts, which are nobody's secret

    def local(self, at: float) -> datetime:
        """Return an instant as the center's clock showed it, to the whole second."""
        return datetime.fromtimestamp(int(at), self.zone)

    def stamp(self, at: float | None) -> str | None:
        """Return an instant in ISO 8601. Its offset settles the hour that repeats in autumn."""
        return None if at is None else self.local(at).isoformat()

    def record(self, number: int) -> Record:
        """Return the record with this short number. It has no entries if there is none."""
        return build(number, map(to_entry, self.store.record_rows(number)))

    def find(self, name: str) -> Record:
        """Return an incident by its short or its permanent number, as typed. Raises `Refused`."""
        name = clean(name).strip().removeprefix("#")
        if _SHORT_NUMBER.fullmatch(name) and int(name):
            record = self._with_short_number(int(name))
        elif parts := _PERMANENT_NUMBER.fullmatch(name):
            record = self._with_permanent_number(parts["year"], int(parts["count"]))
        else:
            raise Refused(f"'{name}' is not an incident's number. Write it as 12 or 2026-000012.")
        if record is None:
            raise Refused(f"There is no incident {name}. `toneout send find TEXT` searches.")
        return record

    def incidents(self, period: ReportPeriod) -> Iterator[Record]:
        """Yield those received in the period, without merged calls and calls entered in error."""
        start = self._midnight(period.first) if period.first else _START_OF_TIME
        end = self._midnight(period.last + timedelta(days=1)) if period.last else _END_OF_TIME
        for number in self.store.incidents_between(start, end):
            record = self.record(number)
            if not record.merged_into and not record.entered_in_error:
                yield record

    def _with_short_number(self, number: int) -> Record | None:
        record = self.record(number)
        return record if record.entries else None

    def _with_permanent_number(self, year: str, count: int) -> Record | None:
        wanted = f"{year}-{count:06}"
        for number in self.store.search(wanted, _MOST_SEARCH_RESULTS):
            record = self.record(number)
            if record.number == wanted:
                return record
        return None

    def _midnight(self, day: date) -> float:
        return datetime.combine(day, time(), self.zone).timestamp()
