"""How a unit's report changes its status, its legs, and the moments that clocks take from them."""

from console.model.events import Entry, StatusChanged
from console.model.facts import Fact
from console.model.record import Assignment, Moment, Record
from console.model.statuses import WITH_PATIENT, UnitStatus
from console.model.transport import Leg, legs_of

_FACTS_OF_LEGS = (Fact.NEXT_LEG, Fact.HEADING_BACK, Fact.BACK_AT_SCENE)


def take_report(record: Record, assignment: Assignment, entry: Entry, event: StatusChanged) -> None:
    """Give a unit the status that it reported, and the legs that follow from it."""
    assignment.reports.append(entry)
    if event.status in WITH_PATIENT or assignment.legs:
        _refresh_legs(record, assignment)
    if event.status == assignment.status:
        assignment.since = min(assignment.since, entry.at)
    elif not _only_fills_in_history(assignment, entry):
        assignment.status = event.status
        assignment.since = entry.at


def _only_fills_in_history(assignment: Assignment, entry: Entry) -> bool:
    """Return whether a status was entered late, and the unit has reported another since."""
    has_reported = assignment.status != UnitStatus.DISPATCHED
    return entry.late and has_reported and entry.at < assignment.since


def _refresh_legs(record: Record, assignment: Assignment) -> None:
    """Work the unit's legs out again, since a late entry can change any of them."""
    legs = legs_of(assignment.reports)
    assignment.legs = legs
    assignment.hospital = legs[-1].hospital if legs and not legs[-1].is_over else ""
    if _has_never_turned(assignment):
        return
    times_by_fact: dict[Fact, list[tuple[Leg, float | None]]] = {
        Fact.NEXT_LEG: [(leg, leg.began) for leg in legs[1:]],
        Fact.HEADING_BACK: [(leg, leg.heading_back) for leg in legs],
        Fact.BACK_AT_SCENE: [(leg, leg.back) for leg in legs],
    }
    for fact, times in times_by_fact.items():
        moments = [Moment(at, leg.seq, assignment.unit.id) for leg, at in times if at is not None]
        _replace_moments(record, assignment, fact, moments)


def _has_never_turned(assignment: Assignment) -> bool:
    """Return whether a unit is on its one leg, which gives no moments and leaves none to remove."""
    legs = assignment.legs
    is_one_way = len(legs) == 1 and not legs[0].is_over
    return is_one_way and assignment.moments.keys().isdisjoint(_FACTS_OF_LEGS)


def _replace_moments(
    record: Record, assignment: Assignment, fact: Fact, moments: list[Moment]
) -> None:
    """A timeline has a key only for a fact that has happened."""
    stale = assignment.moments.pop(fact, [])
    of_others = [moment for moment in record.moments.pop(fact, []) if moment not in stale]
    if moments:
        assignment.moments[fact] = moments
    if moments or of_others:
        record.moments[fact] = sorted(of_others + moments, key=lambda moment: moment.order)
