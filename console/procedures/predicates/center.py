"""The words that ask about the rest of the board: the mode, other calls, and stations."""

from console.model.facts import Fact
from console.model.statuses import IncidentStatus, TaskStatus, UnitStatus
from console.procedures.coverage import empty_stations
from console.procedures.evaluator import Case, Predicate, looks_wide
from console.procedures.readiness import home_unit_for, is_untracked
from console.procedures.registry import Registry
from console.procedures.triage import priority_then_age

PREDICATES: Registry[Predicate] = Registry()


@PREDICATES.named("mode")
@looks_wide
def is_in_mode(case: Case, mode: str) -> bool:
    """Return whether the center is in this mode."""
    return case.board.state.mode == mode


@PREDICATES.named("next-in-stack")
@looks_wide
def is_next_in_stack(case: Case, _: str) -> bool:
    """Return whether it is the first of its station's stacked calls for which a unit is free."""
    stack = [
        record
        for record in case.board.state.open_incidents()
        if record.status == IncidentStatus.STACKED
        and record.first_due == case.record.first_due
        and home_unit_for(case.board, record)
    ]
    return min(stack, key=priority_then_age, default=None) is case.record


@PREDICATES.named("station-covered")
@looks_wide
def station_is_covered(case: Case, _: str) -> bool:
    """Return whether some unit has been sent to cover the unit's station."""
    unit = case.unit
    return unit is not None and bool(case.board.covering(unit.station))


@PREDICATES.named("station-emptied")
@looks_wide
def station_is_emptied(case: Case, _: str) -> bool:
    """Return whether the incident has left a station with neither an engine nor cover."""
    return any(not station.covered_by for station in empty_stations(case.board, case.record))


@PREDICATES.named("still-covering")
@looks_wide
def is_still_covering(case: Case, _: str) -> bool:
    """Return whether the unit is covering a station now."""
    unit = case.unit
    return unit is not None and case.board.status_of(unit.id).status == UnitStatus.COVERING


@PREDICATES.named("station-activated")
@looks_wide
def station_is_activated(case: Case, _: str) -> bool:
    """Return whether its first-due station has been activated under the mode in force."""
    mode_record = case.board.state.mode_record
    if mode_record is None:
        return False
    activations = mode_record.moments.get(Fact.ACTIVATED, ())
    return any(moment.detail == case.record.first_due for moment in activations)


@PREDICATES.named("talkgroup-shared")
@looks_wide
def talkgroup_is_shared(case: Case, _: str) -> bool:
    """Return whether another open incident has the same main talkgroup."""
    talkgroup = case.record.talkgroup
    if not talkgroup:
        return False
    incidents = case.board.state.open_incidents()
    return any(other is not case.record and other.talkgroup == talkgroup for other in incidents)


@PREDICATES.named("any-call")
@looks_wide
def any_call_has_status(case: Case, status: str) -> bool:
    """Return whether some open incident has this status."""
    return any(record.status == status for record in case.board.state.open_incidents())


@PREDICATES.named("any-untracked")
@looks_wide
def any_call_is_untracked(case: Case, _: str) -> bool:
    """Return whether some open incident is with its station, or has units that do not report."""
    return any(map(is_untracked, case.board.state.open_incidents()))


@PREDICATES.named("any-listed")
@looks_wide
def any_task_is_listed(case: Case, _: str) -> bool:
    """Return whether a phone call is waiting on the storm list."""
    records = case.board.state.records.values()
    tasks = (task for record in records for task in record.tasks.values())
    return any(task.status == TaskStatus.LISTED for task in tasks)
