"""The words that ask where a unit stands in the call's area, as a chain of command does."""

import re

from console.procedures.evaluator import Case, Predicate
from console.procedures.registry import Registry
from console.text import squeeze

PREDICATES: Registry[Predicate] = Registry()

_NUMBER = re.compile(r"\d+")


@PREDICATES.named("first-due")
def is_of_first_due_station(case: Case, _: str) -> bool:
    """Return whether the unit belongs to the station in whose area the call is."""
    unit = case.unit
    return unit is not None and bool(unit.station) and unit.station == case.record.first_due


@PREDICATES.named("municipal")
def has_municipal_number(case: Case, _: str) -> bool:
    """Return whether the first number in the unit's ID is that of the area's municipal chief."""
    unit = case.unit
    area = case.record.area
    if unit is None or area is None:
        return False
    number = _NUMBER.search(unit.id)
    return number is not None and number[0] == area.municipal_chief


@PREDICATES.named("company-has")
def company_has_type(case: Case, unit_type: str) -> bool:
    """Return whether the unit's company has a unit of this type in the roster."""
    unit = case.unit
    of_type = case.board.fleet.by_type.get(squeeze(unit_type), ())
    return unit is not None and any(other.company == unit.company for other in of_type)
