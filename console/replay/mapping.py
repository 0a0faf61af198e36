"""Which column holds what, told from the headings and from the values under them."""

import json
import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import pairwise
from statistics import median

from console.errors import FileProblems
from console.replay.headings import MEANINGS, TIMES, is_duration, text_meanings, time_meanings
from console.replay.map_file import MapFile
from console.replay.sheet import Sheet, tidy
from console.replay.stamps import DAY_S, Stamp, is_placeholder, read_stamp
from console.text import did_you_mean, spoken_list, squeeze

_USUAL_TIMES = ("received", "dispatched", "responding", "on-scene", "available")
_COORDINATES = re.compile(r"[^\d]{0,8}-?\d+\.\d{3}")


@dataclass
class Mapping:
    headings: list[str]
    columns: dict[str, int] = field(default_factory=dict)  # by meaning
    dates_of: dict[str, int] = field(default_factory=dict)  # a time's own column of dates
    date_order: str = ""  # empty where the spelling leaves no doubt
    doubts: list[str] = field(default_factory=list)

    @property
    def named(self) -> dict[str, str]:
        return {m: self.headings[self.columns[m]] for m in MEANINGS if m in self.columns}

    def as_toml(self) -> list[str]:
        """The lines of a map file that says the same."""
        lines = [f'dates = "{self.date_order}"'] * bool(self.date_order) + ["[columns]"]
        return lines + [f"{m} = {json.dumps(h, ensure_ascii=False)}" for m, h in self.named.items()]


def choose_mapping(sheet: Sheet, settled: MapFile) -> Mapping:
    mapping = Mapping(sheet.headings, _settled_columns(sheet, settled))
    holds = {at: _content(sheet, at) for at in range(len(sheet.headings))}
    claims = [
        (rank, content == "clock", at, meaning)
        for at, content in holds.items()
        for meaning, rank in _meanings(sheet, at, content).items()
        if meaning not in settled.columns
    ]
    for rank, clock, at, meaning in sorted(claims):
        if at in mapping.columns.values():
            continue
        taken = mapping.columns.setdefault(meaning, at)
        if taken != at and meaning in TIMES and (rank, clock, taken, meaning) in claims:
            first, second = sheet.headings[taken], sheet.headings[at]
            mapping.doubts.append(f"'{first}' and '{second}' could both be {meaning}.")
    unnamed = [at for at, content in holds.items() if content in ("stamp", "clock")]
    unnamed = [at for at in unnamed if not time_meanings(sheet.headings[at])]
    _tell_by_order(
        sheet, mapping, [a for a in unnamed if a not in mapping.columns.values()], settled
    )
    _pair_dates(mapping, holds, settled)
    _require(sheet, mapping, holds)
    return mapping


def _settled_columns(sheet: Sheet, settled: MapFile) -> dict[str, int]:
    places = {squeeze(heading): at for at, heading in reversed([*enumerate(sheet.headings)])}
    named = {meaning: heading for meaning, heading in settled.columns.items() if heading}
    if problems := [
        f"{sheet.name} has no column '{heading}', which the map gives for {meaning}."
        + did_you_mean(heading, sheet.headings)
        for meaning, heading in named.items()
        if squeeze(heading) not in places
    ]:
        raise FileProblems(problems)
    return {meaning: places[squeeze(heading)] for meaning, heading in named.items()}


def _content(sheet: Sheet, at: int) -> str:
    """`stamp` (date and time), `clock`, `date`, `text`, `decimal`, `empty`, or nothing of use."""
    heading = sheet.headings[at]
    sample = sheet.sample(at)
    values = [value for value in sample[:: len(sample) // 100 + 1] if not is_placeholder(value)]
    if not values:
        return "" if sample else "empty"
    named = time_meanings(heading) or "date" in heading.lower() or "time" in heading.lower()
    numbers = bool(named) and not is_duration(heading)
    if numbers and "time" not in heading.lower() and "date" not in heading.lower():
        numbers = not text_meanings(heading)  # `Call` or `Incident No` holds numbers, not times
    stamps = [stamp for value in values if (stamp := read_stamp(value, numbers))]
    worded = sum(not any(map(str.isdigit, value)) for value in values)  # "cancelled", "no data"
    if not stamps or len(stamps) < 0.6 * (len(values) - worded * bool(named)):
        return "decimal" if all(map(_COORDINATES.match, values)) else "text"
    if not any(stamp.seconds for stamp in stamps) and all(stamp.days for stamp in stamps):
        at_midnight = len(stamps) < 4 and time_meanings(heading) and "date" not in heading.lower()
        return "stamp" if at_midnight else "date"
    if any(stamp.days for stamp in stamps):
        return "stamp"
    brief = len(stamps) > 30 and all((stamp.seconds or 0) < 3600 for stamp in stamps)
    return "" if is_duration(heading) or (brief and "time" in heading.lower()) else "clock"


def _meanings(sheet: Sheet, at: int, content: str) -> dict[str, int]:
    heading = sheet.headings[at]
    if content == "empty" and not is_duration(heading):  # an empty column yields to a full one
        return {
            m: rank + 10 for m, rank in (text_meanings(heading) or time_meanings(heading)).items()
        }
    if content == "decimal":  # coordinates, or numbers written as 269.004
        return {m: rank for m, rank in text_meanings(heading).items() if m == "incident"}
    if content == "text":
        return text_meanings(heading)
    return time_meanings(heading) if content in ("stamp", "clock") else {}


def _tell_by_order(sheet: Sheet, mapping: Mapping, unnamed: list[int], settled: MapFile) -> None:
    """Times under unknown headings are told by when they fall, if they fill a gap exactly."""
    known = {mapping.columns[m]: m for m in _USUAL_TIMES if m in mapping.columns}
    if not unnamed or len(known) == len(_USUAL_TIMES):
        return
    lags = {at: _usual_lag_s(sheet, unnamed[0], at) for at in (*known, *unnamed)}
    order = [at for _, at in sorted((lag, at) for at, lag in lags.items() if lag is not None)]
    posts = [(n, _USUAL_TIMES.index(known[at])) for n, at in enumerate(order) if at in known]
    for (left, first), (right, last) in pairwise(
        [(-1, -1), *posts, (len(order), len(_USUAL_TIMES))]
    ):
        columns = order[left + 1 : right]
        gap = [
            m
            for m in _USUAL_TIMES[first + 1 : last]
            if m not in (*settled.columns, *known.values())
        ]
        if columns and len(columns) == len(gap):
            mapping.columns |= zip(gap, columns, strict=True)
            told = (f"'{sheet.headings[at]}' as {m}" for m, at in zip(gap, columns, strict=True))
            mapping.doubts.append(f"Only the order of the times suggests {spoken_list(told)}.")
    if left_over := [
        f"'{sheet.headings[at]}'" for at in unnamed if at not in mapping.columns.values()
    ]:
        mapping.doubts.append(f"The times in {spoken_list(left_over)} cannot be told.")


def _usual_lag_s(sheet: Sheet, first: int, second: int) -> float | None:
    lags = []
    for _, row in sheet.rows[:300]:
        one, other = (stamp_in(row, at) for at in (first, second))
        if one and other and one.seconds is not None and other.seconds is not None:
            lags.append((other.seconds - one.seconds + DAY_S / 2) % DAY_S - DAY_S / 2)
    return median(lags) if lags else None


def stamp_in(row: list[str], at: int) -> Stamp | None:
    return read_stamp(tidy(row[at]), numbers=True) if at < len(row) else None


def _pair_dates(mapping: Mapping, holds: dict[int, str], settled: MapFile) -> None:
    """Times of day take their date from a column named like them, or else from the row's."""
    dates = {at: time_meanings(mapping.headings[at]) for at in holds if holds[at] == "date"}
    clocks = [m for m in TIMES if holds.get(mapping.columns.get(m, -1)) == "clock"]
    for meaning in clocks:
        if own := [at for at, meanings in dates.items() if meaning in meanings]:
            mapping.dates_of[meaning] = own[0]
    if clocks and dates and "date" not in settled.columns:
        mapping.columns["date"] = mapping.dates_of.get(clocks[0], next(iter(dates)))


def _require(sheet: Sheet, mapping: Mapping, holds: dict[int, str]) -> None:
    columns = mapping.columns
    dated = "date" in columns or any(holds[columns[m]] == "stamp" for m in TIMES if m in columns)
    needs = {
        "dispatched": "dispatched" in columns,
        "unit": any(meaning in columns for meaning in ("unit", "station", "company")),
        "date": dated or "dispatched" not in columns,
    }
    if missing := [meaning for meaning, met in needs.items() if not met]:
        raise FileProblems(
            [
                f"{sheet.name}: cannot tell which column is {spoken_list(missing)}. "
                f"The headings are: {', '.join(filter(None, sheet.headings[:80]))}.",
                "Save these lines in a file, fill in the gaps, and name it with --map:",
                *mapping.as_toml(),
                *(f'{meaning} = ""' for meaning in missing),
            ]
        )
    lacks = {
        "incident": "each row is a call of its own",
        "responding": "there is no turnout or travel, and a unit is silent until it arrives",
        "on-scene": "nobody arrives",
        "type": "every call is a plain emergency",
    }
    mapping.doubts += [
        f"No column is {m}, so {then}." for m, then in lacks.items() if m not in columns
    ]


def choose_date_order(mapping: Mapping, days: Counter[tuple[int, int]], usual: str) -> None:
    """Day or month first: the reading that makes more of the dates possible."""
    if not mapping.date_order:
        impossible = [sum(n for both, n in days.items() if not both[way]) for way in (0, 1)]
        if impossible[0] != impossible[1]:
            mapping.date_order = "day-first" if impossible[0] < impossible[1] else "month-first"
        elif any(first != second for first, second in days):
            spans = [max(ordinals) - min(ordinals) for ordinals in zip(*days, strict=True)]
            closer = "day-first" if spans[0] < spans[1] else "month-first"
            mapping.date_order = usual if spans[0] == spans[1] else closer
            mapping.doubts.append(
                f"Day and month cannot be told apart. The dates are read {mapping.date_order}."
            )
