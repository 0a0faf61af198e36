"""The words that ask about the one unit in question. With no such unit, most are false."""

from console.model.facts import Fact
from console.model.record import Assignment
from console.model.roster import UnitRole
from console.procedures.evaluator import Case, Predicate
from console.procedures.registry import Registry
from console.text import squeeze

PREDICATES: Registry[Predicate] = Registry()


def failed_calls(assignment: Assignment | None) -> int:
    """Return how often a unit has not answered since it last did."""
    if assignment is None:
        return 0
    unanswered = assignment.moments.get(Fact.NO_ANSWER)
    if not unanswered:
        return 0
    contacts = [assignment.last(Fact.OK), assignment.last(Fact.WAIVED)]
    last_contact = max((moment.seq for moment in contacts if moment), default=0)
    return sum(moment.seq > last_contact for moment in unanswered)


@PREDICATES.named("failed-calls")
def failed_call_count(case: Case, _: str) -> int:
    """Return how many calls in a row the unit has missed."""
    return failed_calls(case.assignment)


@PREDICATES.named("has-unit")
def is_known(case: Case, _: str) -> bool:
    """Return whether there is a unit in question at all."""
    return case.unit is not None


@PREDICATES.named("status")
def has_status(case: Case, status: str) -> bool:
    """Return whether the unit has this status on the incident."""
    return case.assignment is not None and case.assignment.status == status


@PREDICATES.named("role")
def has_role(case: Case, role: str) -> bool:
    """Return whether the unit has this role."""
    unit = case.unit
    return unit is not None and unit.role == role


@PREDICATES.named("unit-service")
def is_of_service(case: Case, service: str) -> bool:
    """Return whether the unit belongs to this service."""
    unit = case.unit
    return unit is not None and unit.service == service


@PREDICATES.named("unit-type")
def is_of_type(case: Case, unit_type: str) -> bool:
    """Return whether the unit is of this type."""
    unit = case.unit
    return unit is not None and squeeze(unit.type) == squeeze(unit_type)


@PREDICATES.named("unit-is")
def is_marked(case: Case, fact: str) -> bool:
    """Return whether the fact is marked for the unit, and not withdrawn."""
    return case.assignment is not None and case.assignment.holds(fact)


@PREDICATES.named("mutual-aid")
def is_mutual_aid(case: Case, _: str) -> bool:
    """Return whether the unit belongs to another center."""
    unit = case.unit
    return unit is not None and unit.mutual_aid


@PREDICATES.named("self-dispatched")
def is_self_dispatched(case: Case, _: str) -> bool:
    """Return whether the unit went without being sent."""
    return case.assignment is not None and case.assignment.self_dispatched


@PREDICATES.named("staffed")
def gave_staffing(case: Case, _: str) -> bool:
    """Return whether the unit has said how many are aboard."""
    return case.assignment is not None and case.assignment.staffing is not None


@PREDICATES.named("in-command")
def is_in_command(case: Case, _: str) -> bool:
    """Return whether the unit has command of the incident."""
    unit = case.unit
    return unit is not None and unit.id == case.record.commander


@PREDICATES.named("arrived-first")
def arrived_first(case: Case, _: str) -> bool:
    """Return whether the unit has arrived, and none did before it."""
    arrived = case.assignment.time_of(Fact.ARRIVED) if case.assignment else None
    return arrived is not None and arrived == case.record.time_of(Fact.ARRIVED)


@PREDICATES.named("other-officer")
def other_officer_has_status(case: Case, status: str) -> bool:
    """Return whether an officer other than this unit has this status on the incident."""
    return any(
        other is not case.assignment
        and other.status == status
        and other.unit.role == UnitRole.OFFICER
        for other in case.record.units.values()
    )


@PREDICATES.named("company-responded")
def company_responded(case: Case, _: str) -> bool:
    """Return whether a unit that speaks for its company responded before the time in question.

    One that has left counts only if it arrived: one diverted on the way brought nothing.
    """
    unit = case.unit
    if unit is None:
        return False
    officers_count = case.profile.policy.officers_count
    for other in case.record.assignments:
        never_got_there = other.cleared is not None and Fact.ARRIVED not in other.moments
        if other.unit.company != unit.company or never_got_there:
            continue
        speaks_for_company = officers_count or other.unit.role == UnitRole.APPARATUS
        responded = other.time_of(Fact.UNDER_WAY)
        if speaks_for_company and responded is not None and responded < case.at:
            return True
    return False


@PREDICATES.named("sent-before")
def was_sent_before(case: Case, fact: str) -> bool:
    """Return whether the fact holds, and the unit was sent before it was last marked."""
    marked = case.record.last(fact)
    sent = case.assignment
    if marked is None or sent is None:
        return False
    return marked.on and (sent.dispatched, sent.seq) < marked.order


@PREDICATES.named("sent-after-answer")
def was_sent_after_answer(case: Case, rule: str) -> bool:
    """Return whether the unit was sent after this rule's prompt was last answered."""
    answered = case.record.moments.get(Fact.ANSWERED, ())
    answers = [moment for moment in answered if moment.detail == rule]
    if not answers or case.assignment is None:
        return False
    return case.assignment.seq > answers[-1].seq


@PREDICATES.named("first-of-station")
def is_first_of_station(case: Case, _: str) -> bool:
    """Return whether no unit of its station was sent before it."""
    unit = case.unit
    station = unit.station if unit else None
    from_station = (each for each in case.record.assignments if each.unit.station == station)
    return next(from_station, None) is case.assignment
