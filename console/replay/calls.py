"""An export's rows as calls and unit responses, with every row accounted for."""

import re
from collections import Counter
from dataclasses import dataclass, field
from zoneinfo import ZoneInfo

from console.center.findings import quoted
from console.replay.headings import TIMES
from console.replay.mapping import Mapping, choose_date_order
from console.replay.sheet import Sheet, tidy
from console.replay.stamps import DAY_S, Calendar, Local, Stamp, is_placeholder, read_stamp

LONGEST_CALL_S = 30 * DAY_S
MAX_TEXT_CHARS = 200
_EITHER_WAY = re.compile(r"(?<![\d/.-])\d\d?([/.-])\d\d?\1\d\d")


@dataclass(slots=True)
class Response:
    row: int
    facts: dict[str, str]  # the row's text, by meaning
    times: dict[str, float]  # by meaning, in the order that they should happen
    unit: str  # as the file names it; empty for a call to which nobody was sent
    plays_as: str = ""  # its ID on the board


@dataclass(slots=True)
class Call:
    name: str  # the file's own number
    rows: list[Response] = field(default_factory=list)

    @property
    def responses(self) -> list[Response]:
        return [row for row in self.rows if row.unit]

    def fact(self, meaning: str) -> str:
        return next((text for row in self.rows if (text := row.facts.get(meaning))), "")


@dataclass(frozen=True, slots=True)
class Oddity:
    row: int
    kind: str  # "out-of-order", "two-calls", "unreadable-time" or "refused"
    reason: str


@dataclass
class Reading:
    rows: int
    calls: list[Call] = field(default_factory=list)
    skipped: list[tuple[int, str]] = field(default_factory=list)
    anomalies: list[Oddity] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # what was assumed


def read_calls(sheet: Sheet, mapping: Mapping, zone: ZoneInfo) -> Reading:
    reader, reading = _Reader(sheet, mapping, zone), Reading(len(sheet.rows))
    calls: dict[str, Call] = {}
    seen: dict[tuple[object, ...], int] = {}
    for number, cells in sheet.rows:
        facts = reader.facts(cells)
        times, faults = reader.times(cells)
        unit = facts.get("unit") or facts.get("station") or facts.get("company") or ""
        name = facts.get("incident") or f"row {number}"
        first = seen.setdefault((facts.get("incident"), unit, *times.items()), number)
        if any(map(str.strip, cells[len(sheet.headings) :])):
            reading.skipped.append((number, "it has more cells than there are headings"))
        elif reason := _unplayable(unit, times, faults):
            reading.skipped.append((number, reason))
        elif first != number:
            reading.skipped.append((number, f"it repeats row {first}"))
        else:
            reading.anomalies += [Oddity(number, "unreadable-time", f) for f in faults.values()]
            start = next(iter(times.values()))
            call = calls.get(name)
            if not call or abs(start - next(iter(call.rows[0].times.values()))) > LONGEST_CALL_S:
                call = calls[name] = Call(name)  # numbers start again each year
                reading.calls.append(call)
            call.rows.append(Response(number, facts, times, unit))
    return reading


def _unplayable(unit: str, times: dict[str, float], faults: dict[str, str]) -> str:
    if "dispatched" in times:
        return "" if unit else "it names no unit"
    if not unit and "received" in times and times.keys() <= {"received", "closed"}:
        return faults.get("dispatched", "")
    return faults.get("dispatched", "it has no dispatch time")


class _Reader:
    def __init__(self, sheet: Sheet, mapping: Mapping, zone: ZoneInfo) -> None:
        self._mapping, self._calendar = mapping, Calendar(zone)
        columns = mapping.columns
        self._texts = [(m, at) for m, at in columns.items() if m not in (*TIMES, "date")]
        self._times = [(m, columns[m], mapping.dates_of.get(m)) for m in TIMES if m in columns]
        self._tidied: dict[str, str] = {}
        dated = {
            *mapping.dates_of.values(),
            *(columns[m] for m in (*TIMES, "date") if m in columns),
        }
        cells = [row[at] for _, row in sheet.rows for at in dated if at < len(row)]
        self._stamps = {cell: read_stamp(tidy(cell), numbers=True) for cell in set(cells)}
        days = Counter(stamp.days for stamp in self._stamps.values() if stamp and stamp.days)
        usual = "month-first" if zone.key.startswith(("America/", "US/")) else "day-first"
        choose_date_order(mapping, days, usual)
        if not mapping.date_order and any(map(_EITHER_WAY.search, cells[:100])):
            mapping.doubts.append("Day and month cannot be told apart. Here they read the same.")
        self._way = int(mapping.date_order == "month-first")

    def facts(self, cells: list[str]) -> dict[str, str]:
        found = {}
        for meaning, at in self._texts:
            if at < len(cells):
                if (text := self._tidied.get(cell := cells[at])) is None:
                    text = self._tidied[cell] = " ".join(tidy(cell).split())[:MAX_TEXT_CHARS]
                found[meaning] = text
        return found

    def _stamp(self, cells: list[str], at: int | None) -> Stamp | None:
        return self._stamps[cells[at]] if at is not None and at < len(cells) else None

    def _day(self, stamp: Stamp | None) -> int | None:
        return stamp.days[self._way] if stamp and stamp.days else None

    def times(self, cells: list[str]) -> tuple[dict[str, float], dict[str, str]]:
        """A row's instants, and what is wrong with those that could not be read."""
        found: dict[str, Local] = {}
        faults = {}
        row_day = self._day(self._stamp(cells, self._mapping.columns.get("date")))
        for meaning, at, date_at in self._times:
            if at >= len(cells) or not cells[at]:
                continue
            stamp = self._stamps[cells[at]]
            day = self._day(stamp if stamp and stamp.days else self._stamp(cells, date_at))
            if stamp and day != 0:
                found[meaning] = Local(day, stamp.seconds or 0, stamp.offset_s)
                row_day = row_day or day
            elif (text := tidy(cells[at])) and not is_placeholder(text):
                faults[meaning] = f"{quoted(text)} under '{self._mapping.headings[at]}' is no time"
        if not found or not row_day:
            return {}, {
                "dispatched": "it has no date that can be read"
            } | faults if found else faults
        times = dict(zip(found, self._calendar.instants([*found.values()], row_day), strict=True))
        sent = times.get("dispatched")
        for meaning in [m for m, at in times.items() if sent and abs(at - sent) > LONGEST_CALL_S]:
            del times[meaning]
            faults[meaning] = f"its {meaning} time is over 30 days from its dispatch, and left out"
        return times, faults
