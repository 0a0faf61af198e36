"""Past incidents: a period's rows from the tables, and whole records from the log."""

import re
from calendar import month_abbr, month_name, monthrange
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from console.errors import Refused
from console.log.record_tables import RecordTables, SignIn, TableRows
from console.log.store import Store
from console.model import events as ev
from console.model.record import Record
from console.model.state import STANDING
from console.reports.neris_settings import NerisSettings
from console.reports.table_keeping import TabulatedCall, current_calls, current_rows, read_record
from console.text import clean

_START_OF_TIME = 0.0
_END_OF_TIME = 1e11
_ACCEPTED_YEARS = range(1971, 3000)
_MONTHS_A_YEAR = 12
_MOST_SEARCH_RESULTS = 50
_NAMED_MONTH = re.compile(r"(?P<name>[a-z]+)\.?(?:[ ,-]*(?P<year>\d{4}))?", re.ASCII)
_SHORT_NUMBER = re.compile(r"\d{1,9}", re.ASCII)
_PERMANENT_NUMBER = re.compile(r"(?P<year>\d{4})-(?P<count>\d{1,9})", re.ASCII)


@dataclass(frozen=True, slots=True)
class ReportPeriod:
    """Whole days on the center's clock, both ends included. An end left out is open."""

    first: date | None = None
    last: date | None = None

    @classmethod
    def parse(
        cls, *, first: str = "", last: str = "", month: str = "", today: date | None = None
    ) -> "ReportPeriod":
        """Return the period that --from and --to, or --month, describe. Raises `Refused`.

        A month's name with no year is the latest such month that has begun by `today`.
        """
        if month and (first or last):
            raise Refused("Give either --month, or --from and --to.")
        if month:
            return cls._whole_month(month, today)
        period = cls(_optional_day(first), _optional_day(last))
        if period.first and period.last and period.last < period.first:
            raise Refused(f"--to {period.last} is before --from {period.first}. Exchange them.")
        return period

    @classmethod
    def _whole_month(cls, month: str, today: date | None) -> "ReportPeriod":
        first = _read_day(f"{month}-01") or _named_month(month, today)
        if first is None:
            raise Refused(f"'{clean(month)}' is not a month. Write it as 2026-06 or june.")
        return cls.month_of(first)

    @classmethod
    def month_of(cls, day: date) -> "ReportPeriod":
        """Return the whole month that a day is in."""
        _, day_count = monthrange(day.year, day.month)
        return cls(day.replace(day=1), day.replace(day=day_count))

    @classmethod
    def month_before(cls, day: date) -> "ReportPeriod":
        """Return the last whole month that ended before a day's own."""
        return cls.month_of(day.replace(day=1) - timedelta(days=1))

    def before(self) -> "ReportPeriod | None":
        """Return as many whole months, or else days, just before. An open period has none."""
        if self.first is None or self.last is None:
            return None
        last = self.first - timedelta(days=1)
        if self.first.day != 1 or self.last != self.month_of(self.last).last:
            return ReportPeriod(last - (self.last - self.first), last)
        months = _month_count(self.last) - _month_count(self.first) + 1
        year, month = divmod(_month_count(self.first) - months, _MONTHS_A_YEAR)
        return ReportPeriod(date(year, month + 1, 1), last)


def _named_month(text: str, today: date | None) -> date | None:
    """Return the first day of a month that is written as `november` or `Nov 2026`."""
    named = _NAMED_MONTH.fullmatch(text.strip().casefold())
    if named is None:
        return None
    for month in range(1, _MONTHS_A_YEAR + 1):
        if named["name"].title() not in (month_name[month], month_abbr[month]):
            continue
        if named["year"]:
            return _read_day(f"{named['year']}-{month:02}-01")
        if today:
            return date(today.year if month <= today.month else today.year - 1, month, 1)
    return None


def _month_count(day: date) -> int:
    return day.year * _MONTHS_A_YEAR + day.month - 1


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
    own_words: frozenset[str] = frozenset()  # its contacts, hospitals and checklists' choices
    region: NerisSettings = field(default_factory=NerisSettings)
    tables: RecordTables | None = None  # without them, every row is worked out from the log

    def local(self, at: float) -> datetime:
        """Return an instant as the center's clock showed it, to the whole second."""
        return datetime.fromtimestamp(int(at), self.zone)

    def period(
        self, now: float, *, first: str = "", last: str = "", month: str = ""
    ) -> ReportPeriod:
        """Return the period that --from and --to, or --month, mean on this center's calendar."""
        return ReportPeriod.parse(first=first, last=last, month=month, today=self.local(now).date())

    def stamp(self, at: float | None) -> str | None:
        """Return an instant in ISO 8601. Its offset settles the hour that repeats in autumn."""
        return None if at is None else self.local(at).isoformat()

    def record(self, number: int) -> Record:
        """Return the record with this short number. It has no entries if there is none."""
        return read_record(self.store, number)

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

    def calls(self, period: ReportPeriod) -> Iterator[TabulatedCall]:
        """Yield those received in the period, without merged calls and calls entered in error."""
        return current_calls(self.store, self.tables, *self.bounds(period))

    def rows(self, period: ReportPeriod) -> TableRows:
        """Return the rows of the calls received in a period, as the log stands at this moment."""
        return current_rows(self.store, self.tables, *self.bounds(period))

    def bounds(self, period: ReportPeriod) -> tuple[float, float]:
        """Return a period's first instant, and the first instant after it."""
        start = self._midnight(period.first) if period.first else _START_OF_TIME
        end = self._midnight(period.last + timedelta(days=1)) if period.last else _END_OF_TIME
        return start, end

    def sign_ins_since(self, start: float) -> list[SignIn]:
        """Return the sign-ins from an instant on, in order."""
        if self.tables:
            return self.tables.sign_ins(start, _END_OF_TIME)
        return [
            SignIn(row.at, row.position, row.operator)
            for row in self.store.record_rows(STANDING)
            if row.type == ev.SignedIn.type and row.at >= start
        ]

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
