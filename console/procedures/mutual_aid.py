"""Whom to phone for another center's unit, and when units are expected."""

from console.model.record import Assignment, Record
from console.model.roster import Contact, Unit
from console.procedures.board import Board
from console.procedures.landing_zone import HELICOPTER_FACT
from console.text import squeeze

_CENTER_ROLE = "center"
_AIR_MEDICAL_CONTACT = "air-medical"


def home_center(board: Board, unit: Unit) -> Contact:
    """Return whom the desk must phone to have a mutual aid unit sent.

    That is the contact that the roster gives for it. Failing that, it is the air medical service
    for a helicopter, the only other center that the contacts list, or the unit's own station.
    """
    if unit.dispatched_by:
        return board.contact(unit.dispatched_by)
    if squeeze(unit.type) == HELICOPTER_FACT:
        return board.contact(_AIR_MEDICAL_CONTACT)
    if not unit.station:
        return Contact(f"{squeeze(unit.id)}-center", f"The center of {unit.name}")
    centers = [contact for contact in board.contacts().values() if contact.role == _CENTER_ROLE]
    if len(centers) == 1:
        return centers[0]
    return board.contact(f"Station {unit.station}")


def etas(record: Record) -> dict[str, float]:
    """Return when each unit is expected, by its ID, for those with an ETA that have not arrived."""
    expected = {unit: assignment.eta for unit, assignment in record.units.items()}
    return {unit: at for unit, at in expected.items() if at is not None}


def promised_by(record: Record, assignment: Assignment | None) -> float | None:
    """Return the ETA that another center has given for a unit. Our own units' ETAs excuse nothing.

    With no unit in question it is the earliest, and only if every unit on the call has one.
    """
    awaited = [assignment] if assignment else list(record.units.values())
    promises = []
    for each in awaited:
        if not each.unit.mutual_aid or each.eta is None:
            return None
        promises.append(each.eta)
    return min(promises, default=None)
