"""Turns the times on a wall clock into instants, over midnight and changes of the clocks."""

from collections.abc import Sequence
from datetime import date, datetime, time, tzinfo
from typing import NamedTuple

from console.language.times import occurrences
from console.replay.cell_times import DAY_S, EPOCH_DAY, HOUR_S

# A time of day this far behind the one before it is a slip. Any further, it is on the next day.
_LONGEST_SLIP_S = 3 * HOUR_S
# In the hour that repeats, a time further behind than this is taken as the second time round.
_LONGEST_SLIP_IN_REPEATED_HOUR_S = 600
_HOURS_A_DAY = 24
_DECIMAL_PLACES = 3


class WallTime(NamedTuple):
    """A time as a wall clock showed it. With no day, it follows the time before it."""

    day: int | None  # an ordinal
    seconds: float  # since midnight
    offset_s: int | None  # from UTC, if it was given


class ZoneCalendar:
    """Places the times of one row in a time zone."""

    def __init__(self, zone: tzinfo) -> None:
        self._zone = zone
        self._starts_by_hour: dict[int, list[float]] = {}

    def instants(self, times: Sequence[WallTime], first_day: int) -> list[float]:
        """Return an instant for each time. They are given in the order that they should happen.

        In the hour that repeats, the reading that keeps them in order and closest together wins.
        """
        candidates = self._candidates(times, first_day)
        if sum(map(len, candidates)) == len(candidates):
            return [round(only, _DECIMAL_PLACES) for [only] in candidates]
        readings = [_keep_in_order(start, candidates[1:]) for start in candidates[0]]
        return min(readings, key=_disorder_and_length)

    def only_instant(self, day: int, seconds: float, offset_s: int | None) -> float | None:
        """Return the instant of a time on a known day, unless it is in the hour that repeats."""
        wall_s = (day - EPOCH_DAY) * DAY_S + seconds
        instants = self._instants_showing(wall_s) if offset_s is None else [wall_s - offset_s]
        return round(instants[0], _DECIMAL_PLACES) if len(instants) == 1 else None

    def _candidates(self, times: Sequence[WallTime], first_day: int) -> list[list[float]]:
        """Return, for each time, the one or two instants that it could be."""
        candidates = []
        latest = None
        for own_day, seconds, offset_s in times:
            wall_s = ((own_day or first_day) - EPOCH_DAY) * DAY_S + seconds
            if own_day is None and latest is not None:
                ahead_s = (wall_s - latest + _LONGEST_SLIP_S) % DAY_S
                wall_s = latest + ahead_s - _LONGEST_SLIP_S
            if latest is None or wall_s > latest:
                latest = wall_s
            if offset_s is None:
                candidates.append(self._instants_showing(wall_s))
            else:
                candidates.append([wall_s - offset_s])
        return candidates

    def _instants_showing(self, wall_s: float) -> list[float]:
        """Return when the zone's clocks showed this many seconds since 1970."""
        hours, into_hour_s = divmod(wall_s, HOUR_S)
        hour = int(hours)
        if hour not in self._starts_by_hour:
            self._starts_by_hour[hour] = self._starts_of(hour)
        return [start + into_hour_s for start in self._starts_by_hour[hour]]

    def _starts_of(self, hours_since_1970: int) -> list[float]:
        days, hour = divmod(hours_since_1970, _HOURS_A_DAY)
        day = date.fromordinal(EPOCH_DAY + days)
        if starts := occurrences(day, time(hour), self._zone):
            return starts
        skipped_in_spring = datetime.combine(day, time(hour), self._zone)
        return [skipped_in_spring.timestamp()]


def _keep_in_order(start: float, candidates: list[list[float]]) -> list[float]:
    """Follow `start` with each time's first candidate that does not go back."""
    chosen = [start]
    for options in candidates:
        earliest = max(chosen) - _LONGEST_SLIP_IN_REPEATED_HOUR_S
        late_enough = [instant for instant in options if instant >= earliest]
        chosen.append(late_enough[0] if late_enough else options[-1])
    return [round(instant, _DECIMAL_PLACES) for instant in chosen]


def _disorder_and_length(instants: list[float]) -> tuple[bool, float]:
    out_of_order = instants != sorted(instants)
    return out_of_order, max(instants) - min(instants)
