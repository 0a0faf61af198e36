"""The words that ask what kind of call it is, where it is and how it stands."""

from console.procedures.evaluator import Case, Predicate
from console.procedures.registry import Registry
from console.text import squeeze

PREDICATES: Registry[Predicate] = Registry()


@PREDICATES.named("never")
def never(case: Case, _: str) -> bool:
    """Return false, whatever the case."""
    return False


@PREDICATES.named("incident")
def is_incident(case: Case, _: str) -> bool:
    """Return whether the record is a call, and not a desk record."""
    return case.record.is_incident


@PREDICATES.named("flag")
def has_flag(case: Case, flag: str) -> bool:
    """Return whether the call's present type has this flag."""
    return flag in case.record.kind.flags


@PREDICATES.named("ever")
def ever_had_flag(case: Case, flag: str) -> bool:
    """Return whether any type that the call has had has this flag."""
    return flag in case.record.past_flags


@PREDICATES.named("type")
def is_of_type(case: Case, code: str) -> bool:
    """Return whether the call's type has this code, in either case."""
    return case.record.kind.code.casefold() == code.casefold()


@PREDICATES.named("service")
def is_for_service(case: Case, service: str) -> bool:
    """Return whether the call's type belongs to this service."""
    return case.record.kind.service == service


@PREDICATES.named("in")
def is_in_place(case: Case, place: str) -> bool:
    """Return whether the call is in this municipality or box."""
    area = case.record.area
    return area is not None and squeeze(place) in (squeeze(area.municipality), squeeze(area.box))


@PREDICATES.named("call")
def has_status(case: Case, status: str) -> bool:
    """Return whether the incident has this status."""
    return case.record.status == status


@PREDICATES.named("vacated")
def is_vacated(case: Case, _: str) -> bool:
    """Return whether its last unit was taken away, so that it still needs one."""
    return case.record.vacated


@PREDICATES.named("reopened")
def is_reopened_empty(case: Case, _: str) -> bool:
    """Return whether it was opened again, and has been sent nobody since."""
    return case.record.reopened_empty


@PREDICATES.named("priority")
def priority_number(case: Case, _: str) -> int:
    """Return the call's priority, in which a greater number is a lesser call."""
    return case.record.priority


@PREDICATES.named("owed")
def is_owed_a_unit(case: Case, _: str) -> bool:
    """Return whether the call has a need that is neither met nor waived."""
    return bool(case.record.needs)


@PREDICATES.named("queued")
def is_queued(case: Case, _: str) -> bool:
    """Return whether the call is waiting for one particular unit."""
    return case.record.is_queued


@PREDICATES.named("alarm")
def alarm_level(case: Case, _: str) -> int:
    """Return the highest alarm that has been struck."""
    return case.record.alarm


@PREDICATES.named("transfer-list")
def has_transfer_list(case: Case, _: str) -> bool:
    """Return whether its box names the units that should cover its station."""
    area = case.record.area
    return area is not None and bool(area.transfers)


@PREDICATES.named("sector")
def has_sector(case: Case, start: str) -> bool:
    """Return whether the name of one of its sectors starts with these letters."""
    return any(name.startswith(start.casefold()) for name in case.record.sectors)


@PREDICATES.named("task")
def has_task(case: Case, contact: str) -> bool:
    """Return whether this contact is on its call list, reached or not."""
    return case.board.contact(contact, case.record).key in case.record.tasks


@PREDICATES.named("emergency")
def has_emergency(case: Case, _: str) -> bool:
    """Return whether any emergency on it is still open."""
    return bool(case.record.emergencies)


@PREDICATES.named("night")
def is_night(case: Case, _: str) -> bool:
    """Return whether the time in question is outside the profile's day."""
    policy = case.profile.policy
    time_of_day = f"{case.board.local(case.at):%H:%M}"
    return not policy.day_starts <= time_of_day < policy.night_starts
