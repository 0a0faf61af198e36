"""The words that ask about an incident's units, taken together."""

from collections.abc import Iterable

from console.model.facts import Fact
from console.model.record import Assignment
from console.model.roster import Service, Unit, UnitRole
from console.model.statuses import WITH_PATIENT, ClearOutcome, UnitStatus
from console.procedures.evaluator import Case, Predicate
from console.procedures.registry import Registry
from console.text import squeeze

PREDICATES: Registry[Predicate] = Registry()

_ENGINE_TYPES = ("engine", "wagon")
_ON_THE_WAY = (UnitStatus.DISPATCHED, UnitStatus.RESPONDING, UnitStatus.STAGED)


def _present(case: Case) -> Iterable[Assignment]:
    return case.record.units.values()


def _is_fire_apparatus(unit: Unit) -> bool:
    return unit.role == UnitRole.APPARATUS and unit.service == Service.FIRE


def is_engine(unit: Unit) -> bool:
    """Return whether a unit counts as an engine, whoever it belongs to."""
    return _is_fire_apparatus(unit) and squeeze(unit.type) in _ENGINE_TYPES


def _is_of_the_agency(case: Case, unit: Unit) -> bool:
    """Return whether a unit is of the agency that the profile names, or with none, our own."""
    names = case.profile.policy.agency
    if not names:
        return not unit.mutual_aid
    return any(squeeze(name) in (squeeze(unit.company), squeeze(unit.station)) for name in names)


def _fire_apparatus(case: Case) -> list[Unit]:
    return [each.unit for each in _present(case) if _is_fire_apparatus(each.unit)]


@PREDICATES.named("units")
def unit_count(case: Case, _: str) -> int:
    """Return how many units are on it now."""
    return len(case.record.units)


@PREDICATES.named("apparatus")
def apparatus_count(case: Case, _: str) -> int:
    """Return how many fire apparatus are on it now."""
    return len(_fire_apparatus(case))


@PREDICATES.named("apparatus-sent")
def apparatus_sent_count(case: Case, _: str) -> int:
    """Return how many of the agency's fire apparatus were sent, less any that never responded."""
    sent = {each.unit for each in case.record.assignments if each.outcome != ClearOutcome.FAILED}
    return sum(_is_fire_apparatus(unit) and _is_of_the_agency(case, unit) for unit in sent)


@PREDICATES.named("agency-sent")
def agency_was_sent(case: Case, _: str) -> bool:
    """Return whether a unit of the agency was ever sent to it."""
    return any(_is_of_the_agency(case, each.unit) for each in case.record.assignments)


@PREDICATES.named("agencies")
def agency_count(case: Case, _: str) -> int:
    """Return how many companies, of any service, have a unit on it now."""
    return len({each.unit.company for each in _present(case)})


@PREDICATES.named("companies")
def company_count(case: Case, _: str) -> int:
    """Return how many companies have fire apparatus on it now."""
    return len({unit.company for unit in _fire_apparatus(case)})


@PREDICATES.named("engines")
def engine_count(case: Case, _: str) -> int:
    """Return how many engines are on it now."""
    return sum(is_engine(each.unit) for each in _present(case))


@PREDICATES.named("any-status")
def any_has_status(case: Case, status: str) -> bool:
    """Return whether some unit on it has this status."""
    return any(each.status == status for each in _present(case))


@PREDICATES.named("any-role")
def any_has_role(case: Case, role: str) -> bool:
    """Return whether some unit on it has this role."""
    return any(each.unit.role == role for each in _present(case))


@PREDICATES.named("any-service")
def any_is_of_service(case: Case, service: str) -> bool:
    """Return whether some unit on it belongs to this service."""
    return any(each.unit.service == service for each in _present(case))


@PREDICATES.named("any-type")
def any_is_of_type(case: Case, unit_type: str) -> bool:
    """Return whether some unit on it is of this type."""
    return any(squeeze(each.unit.type) == squeeze(unit_type) for each in _present(case))


@PREDICATES.named("any-mutual-aid")
def any_mutual_aid_sent(case: Case, _: str) -> bool:
    """Return whether a mutual aid unit was ever sent to it."""
    return any(each.unit.mutual_aid for each in case.record.assignments)


@PREDICATES.named("any-own")
def any_is_our_own(case: Case, _: str) -> bool:
    """Return whether some unit on it is not mutual aid."""
    return any(not each.unit.mutual_aid for each in _present(case))


@PREDICATES.named("anyone-responded")
def anyone_responded(case: Case, _: str) -> bool:
    """Return whether some fire or EMS unit on it has reported any status."""
    crews = [each for each in _present(case) if each.unit.service != Service.POLICE]
    return any(Fact.UNDER_WAY in each.moments for each in crews)


@PREDICATES.named("crew-had")
def was_logged_for_a_crew(case: Case, fact: str) -> bool:
    """Return whether the fact was ever logged for a unit that is not the police's."""
    return any(
        fact in each.moments and each.unit.service != Service.POLICE
        for each in case.record.assignments
    )


@PREDICATES.named("anyone-on-the-way")
def anyone_on_the_way(case: Case, _: str) -> bool:
    """Return whether a unit that was sent before the moment in question has yet to arrive."""
    start = case.moment.seq if case.moment else 0
    return any(each.seq < start and each.status in _ON_THE_WAY for each in _present(case))


@PREDICATES.named("anyone-arrived")
def anyone_arrived(case: Case, _: str) -> bool:
    """Return whether any apparatus or officer ever arrived."""
    return any(
        Fact.ARRIVED in each.moments and each.unit.role != UnitRole.SUPPORT
        for each in case.record.assignments
    )


@PREDICATES.named("ems-standing-by")
def ems_is_standing_by(case: Case, _: str) -> bool:
    """Return whether an EMS unit is on it, and has not left with a patient."""
    return any(
        each.unit.service == Service.EMS and each.status not in WITH_PATIENT
        for each in _present(case)
    )


@PREDICATES.named("alone")
def ems_is_alone(case: Case, _: str) -> bool:
    """Return whether no fire or police unit is at the scene at the time in question."""
    return not any(
        each.unit.service != Service.EMS and each.at_scene(case.at)
        for each in case.record.assignments
    )
