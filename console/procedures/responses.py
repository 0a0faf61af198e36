"""Which types of unit a call should get, and which of them it still lacks."""

from collections.abc import Iterable

from console.model.record import Record
from console.model.roster import Response, Service, Unit
from console.procedures.board import Board
from console.procedures.due_order import run_cards
from console.procedures.overload import is_reduced
from console.procedures.readiness import AMBULANCE, ENGINE, able_types
from console.text import squeeze


def response_for(board: Board, record: Record) -> Response:
    """Return the response that the call's type gets, reduced if the center's mode says so."""
    if is_reduced(board, record):
        return record.kind.storm_response or record.kind.response
    return record.kind.response


def response_types(board: Board, record: Record, alarm: int | None = None) -> list[str]:
    """Return one unit type for each unit to send: from the type's response, or else the card."""
    wanted = [needed for count, needed in response_for(board, record) for _ in range(count)]
    level = alarm or 1
    card = next((card for card in run_cards(board, record) if card.alarm == level), None)
    if card and (alarm or not wanted):
        known = board.fleet.units
        return [known[unit].type for unit in card.units if unit in known]
    if wanted:
        return wanted
    return [AMBULANCE if record.kind.service == Service.EMS else ENGINE]


def rest_of_response(board: Board, record: Record) -> list[str]:
    """Return the types in the call's response that none of its present units stands for."""
    present = [assignment.unit for assignment in record.units.values()]
    return unmet_by(board, response_types(board, record), present)


def types_to_send(board: Board, record: Record) -> list[str]:
    """Return the types that a plain dispatch sends.

    A call that has had units gets what it is owed. With none owed, or if it is waiting, it gets
    the rest of its response too, less what has been waived.
    """
    owed = record.needed_types
    if owed and (record.units or not record.awaits_dispatch):
        return owed
    lacking = rest_of_response(board, record)
    wanted = without(lacking, record.waived_types)
    if not (wanted or owed or record.units):
        return lacking  # a call with nobody on it is never sent nothing
    queued = [board.fleet.units.get(need.queued_for) for need in record.needs]
    wanted = unmet_by(board, wanted, filter(None, queued))
    return owed + without(wanted, [need.unit_type for need in record.needs if not need.queued_for])


def unmet_by(board: Board, unit_types: list[str], units: Iterable[Unit]) -> list[str]:
    """Return the types that are left once each unit has stood for one. Exact types go first."""
    unmatched = [squeeze(unit.type) for unit in units]
    if not unmatched:
        return list(unit_types)

    def match(types: list[str]) -> bool:
        for unit_type in types:
            if unit_type in unmatched:
                unmatched.remove(unit_type)
                return True
        return False

    without_exact = [needed for needed in unit_types if not match([squeeze(needed)])]
    return [needed for needed in without_exact if not match(able_types(board, needed))]


def without(unit_types: Iterable[str], removed: Iterable[str]) -> list[str]:
    """Return the types in order, less one for each time that a type is in `removed`."""
    to_remove = list(map(squeeze, removed))
    left = []
    for unit_type in unit_types:
        if squeeze(unit_type) in to_remove:
            to_remove.remove(squeeze(unit_type))
        else:
            left.append(unit_type)
    return left


def can_do(board: Board, unit: Unit, unit_type: str) -> bool:
    """Return whether a unit can do the work of this type."""
    return squeeze(unit.type) in able_types(board, unit_type)


def ease_of_filling(board: Board, unit_type: str) -> int:
    """Return a key that sorts first the types for which the fewest others can stand in."""
    return len(able_types(board, unit_type))
