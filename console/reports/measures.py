"""A period's intervals, each with its target and the calls that it was measured on."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import Enum, auto
from functools import partial
from typing import NamedTuple

from console.log.record_tables import IncidentRow, ResponseRow, TableRows
from console.model.roster import Service, TypeFlag, UnitRole
from console.reports.intervals import percentile, seconds_between
from console.reports.printout import duration_text
from console.reports.targets import Targets

USUAL_PERCENT = 90
TOTAL_RESPONSE = "Total response"
NEVER = 10**9  # the seconds of something that was needed and did not happen


class Stage(Enum):
    """The stage of a response with which an interval ends."""

    PROCESSING = auto()
    TURNOUT = auto()
    TRAVEL = auto()


class Reading(NamedTuple):
    """One interval, on one call."""

    seconds: int
    call: IncidentRow
    unit: str = ""


@dataclass(frozen=True, slots=True)
class Measure:
    """One kind of interval. Its target is met if `percent` of the readings are within it."""

    name: str
    readings: list[Reading]
    target_s: int | None = None
    percent: int = USUAL_PERCENT
    stage: Stage = Stage.TRAVEL

    def at(self, percent: int) -> int | None:
        """Return a percentile of the readings, if there are any."""
        return percentile([reading.seconds for reading in self.readings], percent)

    @property
    def misses(self) -> list[Reading]:
        """The readings that are over the target, the longest first."""
        over = [each for each in self.readings if self.target_s and each.seconds > self.target_s]
        return sorted(over, key=lambda reading: -reading.seconds)

    @property
    def bar_length(self) -> int:
        """What a chart shows: the seconds that are judged, or for `NEVER` twice the target."""
        judged = self.at(self.percent) or 0
        return 2 * (self.target_s or 0) if judged == NEVER else judged

    @property
    def is_met(self) -> bool | None:
        """Whether the target was met. It is None with no target, or nothing to judge."""
        judged = self.at(self.percent)
        if judged is None or self.target_s is None:
            return None
        return judged <= self.target_s


def seconds_text(seconds: int | None) -> str:
    """Return a reading as a length of time, `never`, or an empty string if it is unknown."""
    return "never" if seconds == NEVER else duration_text(seconds)


def ninetieth_text(values: Iterable[int | None]) -> str:
    """Return the 90th percentile of those intervals that are known, as a length of time."""
    known = [seconds for seconds in values if seconds is not None]
    return seconds_text(percentile(known, USUAL_PERCENT))


class TimedRows:
    """The calls and the responses whose times are judged. The police's never are.

    On a call in another center's area, nothing that includes travel is judged.
    """

    def __init__(self, rows: TableRows, targets: Targets) -> None:
        self._targets = targets
        self.calls = {
            call.incident: _without_travel(call) if call.aid_for else call
            for call in rows.incidents
            if not (targets.emergencies_only and TypeFlag.NON_EMERGENCY in call.flags.split())
        }
        self.responses = [
            response._replace(travel_s=None) if self.calls[response.incident].aid_for else response
            for response in rows.responses
            if response.incident in self.calls and response.unit_service != Service.POLICE
        ]

    def measures(self) -> list[Measure]:
        """Return every measure. One that is only for some calls is left out if it has no use."""
        targets = self._targets
        turnouts = self._of_responses(lambda response: response.turnout_s)
        travels = self._of_responses(lambda response: response.travel_s)
        processing = self._of_calls(lambda call: call.processing_s, name_unit=False)
        first_travels = self._of_calls(lambda call: call.first_travel_s)
        first_arrivals = self._of_calls(lambda call: call.first_arrival_s)
        totals = self._of_calls(lambda call: call.total_response_s)
        full_alarms = self._of_calls(lambda call: call.full_alarm_s, name_unit=False)
        measures = [
            Measure("Call processing", processing, targets.processing_s, stage=Stage.PROCESSING),
            *self._turnout_measures(turnouts),
            Measure("Travel", travels, targets.travel_s),
            Measure("First unit's travel", first_travels, targets.first_travel_s),
            Measure("First arrival", first_arrivals, targets.first_arrival_s),
            Measure(TOTAL_RESPONSE, totals, targets.total_response_s),
        ]
        if full_alarms or targets.full_alarm_s:
            measures.append(Measure("Full alarm's travel", full_alarms, targets.full_alarm_s))
        if people := targets.assembly_people:
            name = f"{people} people on scene"
            assemblies = self._assemblies(people)
            measures.append(Measure(name, assemblies, targets.assembly_s, targets.assembly_percent))
        return measures

    def _of_calls(
        self, seconds_of: Callable[[IncidentRow], int | None], *, name_unit: bool = True
    ) -> list[Reading]:
        return [
            Reading(seconds, call, call.first_unit if name_unit else "")
            for call in self.calls.values()
            if (seconds := seconds_of(call)) is not None
        ]

    def _of_responses(self, seconds_of: Callable[[ResponseRow], int | None]) -> list[Reading]:
        return [
            Reading(seconds, self.calls[response.incident], response.unit)
            for response in self.responses
            if (seconds := seconds_of(response)) is not None
        ]

    def _turnout_measures(self, turnouts: list[Reading]) -> list[Measure]:
        targets = self._targets
        turnout = partial(Measure, stage=Stage.TURNOUT)
        if targets.ems_turnout_s is None:
            return [turnout("Turnout", turnouts, targets.turnout_s)]
        on_ems_calls = [each for each in turnouts if each.call.service == Service.EMS]
        on_other_calls = [each for each in turnouts if each.call.service != Service.EMS]
        return [
            turnout("Turnout, fire calls", on_other_calls, targets.turnout_s),
            turnout("Turnout, EMS calls", on_ems_calls, targets.ems_turnout_s),
        ]

    def _assemblies(self, people: int) -> list[Reading]:
        arrivals: dict[int, list[ResponseRow]] = defaultdict(list)
        for response in self.responses:
            if response.on_scene is not None and response.unit_service == Service.FIRE:
                arrivals[response.incident].append(response)
        return [
            Reading(seconds, call)
            for call in self.calls.values()
            if TypeFlag.STRUCTURE_FIRE in call.flags.split()
            and not call.aid_for
            and (seconds := _assembly_s(call, arrivals[call.incident], people)) is not None
        ]


def _without_travel(call: IncidentRow) -> IncidentRow:
    return call._replace(
        first_travel_s=None, first_arrival_s=None, total_response_s=None, full_alarm_s=None
    )


def _assembly_s(call: IncidentRow, arrivals: list[ResponseRow], people: int) -> int | None:
    """Return the seconds from dispatch until so many people had arrived.

    It is unknown once apparatus arrives without giving its staffing. An officer counts as one.
    Too few is a miss only at a working fire, since at any other the rest are sent home.
    """
    crews: dict[str, int] = {}  # by unit, so that one which was sent twice counts once
    for response in sorted(arrivals, key=lambda response: response.on_scene or 0):
        if response.staffing is None and response.unit_role == UnitRole.APPARATUS:
            return None
        crews[response.unit] = 1 if response.staffing is None else response.staffing
        if sum(crews.values()) >= people:
            return seconds_between(call.dispatched, response.on_scene)
    return NEVER if call.working and call.closed else None
