"""The table of an incident's transports, for `show` and the incident report."""

from collections.abc import Callable

from console.model.record import Record
from console.model.transport import Leg, LegEnding
from console.pages.page import Page, Rows
from console.procedures.transport_words import patient_words

_LEG_COLUMNS = ("Unit", "Leg", "To", "Left", "Arrived", "Back on scene", "")
_ENDINGS = {
    LegEnding.NONE: "",
    LegEnding.REDIRECTED: "redirected on the way",
    LegEnding.TURNED_BACK: "turned back",
}


def add_legs(page: Page, record: Record, clock: Callable[[float], str]) -> None:
    """Add a table with a row for each leg of each unit. `clock` words a time."""
    rows: Rows = []
    for assignment in record.assignments:
        for number, leg in enumerate(assignment.legs, 1):
            times = ["" if at is None else clock(at) for at in (leg.left, leg.arrived, leg.back)]
            rows.append((assignment.unit.id, str(number), leg.hospital, *times, _remarks(leg)))
    page.add("Transports", rows, *_LEG_COLUMNS)


def _remarks(leg: Leg) -> str:
    remarks = patient_words(leg.patients, leg.priority)
    if leg.start_miles is not None:
        remarks.append(f"from mileage {leg.start_miles}")
    if leg.end_miles is not None:
        remarks.append(f"to mileage {leg.end_miles}")
    if leg.miles is not None:
        remarks.append(f"{leg.miles} miles")
    remarks.append(_ENDINGS[leg.ending])
    return ", ".join(filter(None, remarks))
