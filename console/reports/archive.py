"""Past incidents, read from the store one at a time."""

import re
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

_END_OF_TIME = 1e11


@dataclass(frozen=True, slots=True)
class Period:
    """Whole days on the center's clock, both ends included. An end left out is open."""

    first: date | None = None
    last: date | None = None

    @classmethod
    def of(cls, first: str = "", last: str = "", month: str = "") -> "Period":
        if month and (first or last):
            raise Refused("Give either --month, or --from and --to.")
        if month:
            start = _day(f"{month}-01", f"'{clean(month)}' is not a month. Write it as 2026-06.")
            return cls(start, (start + timedelta(31)).replace(day=1) - timedelta(1))
        period = cls(*(_day(text) if text else None for text in (first, last)))
        if period.first and period.last and period.last < period.first:
            raise Refused(f"--to {period.last} is before --from {period.first}. Exchange them.")
        return period


def _day(text: str, complaint: str = "") -> date:
    try:
        if 1971 <= (day := date.fromisoformat(text)).year <= 2999:
            return day
    except ValueError:
        pass
    raise Refused(complaint or f"'{clean(text)}' is not a date. Write it as 2026-06-30.")


def is_counted(record: Record) -> bool:
    return not record.merged_into and not record.entered_in_error


@dataclass(frozen=True)
class Archive:
    store: Store
    center_name: str
    zone: ZoneInfo
    exercise: bool = False
    public_phones: tuple[str, ...] = ()  # the center's contacts, which are nobody's secret

    def local(self, at: float) -> datetime:
        return datetime.fromtimestamp(int(at), self.zone)

    def stamp(self, at: float | None) -> str | None:
        """With its offset, so that the hour that repeats in autumn is never in doubt."""
        return None if at is None else self.local(at).isoformat()

    def record(self, number: int) -> Record:
        return build(number, map(to_entry, self.store.record_rows(number)))

    def find(self, name: str) -> Record:
        """By its short number, or by its permanent one."""
        name = clean(name).strip().removeprefix("#")
        if re.fullmatch(r"\d{1,9}", name, re.ASCII) and int(name):
            found = [record for record in [self.record(int(name))] if record.entries]
        elif match := re.fullmatch(r"(\d{4})-(\d{1,9})", name, re.ASCII):
            number = f"{match[1]}-{int(match[2]):06}"
            found = [
                r for r in map(self.record, self.store.search(number, 50)) if r.number == number
            ]
        else:
            raise Refused(f"'{name}' is not an incident's number. Write it as 12 or 2026-000012.")
        if not found:
            raise Refused(f"There is no incident {name}. `toneout send find TEXT` searches.")
        return found[0]

    def incidents(self, period: Period) -> Iterator[Record]:
        """Those received in the period, without merged calls and calls entered in error."""
        start = self._midnight(period.first) if period.first else 0
        end = self._midnight(period.last + timedelta(1)) if period.last else _END_OF_TIME
        return filter(is_counted, map(self.record, self.store.incidents_between(start, end)))

    def _midnight(self, day: date) -> float:
        return datetime.combine(day, time(), self.zone).timestamp()
