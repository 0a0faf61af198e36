"""The streets and premises tables, which give an address its box."""

import re
from typing import NamedTuple

from console.center.id_register import IdRegister
from console.geo.gazetteer import Gazetteer
from console.geo.places import Premises, Stretch
from console.sheets.findings import quoted
from console.sheets.table import EMPTY_CELL, SheetRow, SheetTable

_LOWEST_HOUSE_NUMBER = 0
_HIGHEST_HOUSE_NUMBER = 9_999_999
_BOTH_SIDES = ""
_SIDE_WORDS = {
    **dict.fromkeys(["odd", "o"], "odd"),
    **dict.fromkeys(["even", "e"], "even"),
    **dict.fromkeys(["both", "b", "all"], _BOTH_SIDES),
}
_RANGE = re.compile(r"(?P<low>\d{1,7})(?:\s*(?:-|to)\s*(?P<high>\d{1,7}))?", re.IGNORECASE)
_HOUSE_NUMBER = re.compile(r"(?P<digits>\d{1,7}|\d{1,3}[, ]\d{3})(?:[.,]00?)?")
_MILE = re.compile(r"\d{1,4}(?:[.,]\d{1,3})?")


def read_places(
    streets: SheetTable, premises: SheetTable, boxes: IdRegister, towns: dict[str, str]
) -> Gazetteer:
    """Return the gazetteer of both tables. `towns` gives the municipality of each box."""
    stretches = [_read_stretch(row, boxes) for row in streets.rows]
    sites = [_read_premises(row, boxes) for row in premises.rows]
    places = Gazetteer(stretches, sites, towns)
    _warn_of_overlaps(streets.rows, stretches, towns)
    for row, site in zip(premises.rows, sites, strict=True):
        if not site.box and not streets.broken and len(places.boxes_of(site)) != 1:
            name = quoted(site.address or site.name)
            row.warn("box", f"the streets give {name} no single box. Fill it in here.")
    return places


def _read_stretch(row: SheetRow, boxes: IdRegister) -> Stretch:
    if not row["street"]:
        row.problem("street", EMPTY_CELL)
    return Stretch(
        street=row["street"],
        box=boxes.refer(row, "box", row.read_id("box", required=True)),
        numbers=_read_house_numbers(row),
        side=row.read_choice("side", _SIDE_WORDS) or _BOTH_SIDES,
        miles=_read_miles(row),
        cross_streets=row["cross_streets"],
        hazards=_read_hazards(row),
        aliases=row.read_list("aliases"),
    )


def _read_premises(row: SheetRow, boxes: IdRegister) -> Premises:
    if not row["name"] and not row["address"]:
        row.problem("address", "is empty, and so is the name. Fill in at least one.")
    return Premises(
        name=row["name"],
        address=row["address"],
        box=boxes.refer(row, "box", row.read_id("box")),
        cross_streets=row["cross_streets"],
        hazards=_read_hazards(row),
        aliases=row.read_list("aliases"),
    )


def _read_hazards(row: SheetRow) -> tuple[str, ...]:
    """Only semicolons divide hazards: a comma is part of the sentence."""
    hazards = [hazard.strip() for hazard in row["hazards"].split(";")]
    return tuple(hazard for hazard in hazards if hazard)


def _read_house_numbers(row: SheetRow) -> tuple[int, int] | None:
    """Take the lowest and highest number from the range column, or else from `from` and `to`."""
    text = row["range"]
    if match := _RANGE.fullmatch(text):
        low = int(match["low"])
        high = int(match["high"] or match["low"])
        return (low, high) if _check_order(row, "range", low, high) else None
    if text and row.check_intact("range", text):
        row.problem("range", f"{quoted(text)} should be house numbers such as 100-199.")
    if not row["from"] and not row["to"]:
        return None
    low = _read_house_number(row, "from", default=_LOWEST_HOUSE_NUMBER)
    high = _read_house_number(row, "to", default=_HIGHEST_HOUSE_NUMBER)
    return (low, high) if _check_order(row, "to", low, high) else None


def _read_house_number(row: SheetRow, column: str, *, default: int) -> int:
    text = row[column]
    if match := _HOUSE_NUMBER.fullmatch(text):
        return int(match["digits"].replace(",", "").replace(" ", ""))
    if text:
        row.problem(column, f"{quoted(text)} should be a house number, in digits only.")
    return default


def _read_miles(row: SheetRow) -> tuple[float, float] | None:
    if not row["from_mile"] and not row["to_mile"]:
        return None
    low = _read_mile(row, "from_mile")
    high = _read_mile(row, "to_mile")
    if low is None or high is None:
        return None
    return (low, high) if _check_order(row, "to_mile", low, high) else None


def _read_mile(row: SheetRow, column: str) -> float | None:
    if _MILE.fullmatch(row[column]):
        return float(row[column].replace(",", "."))
    row.problem(column, "should be a mile marker such as 12.5. A stretch needs both ends.")
    return None


def _check_order(row: SheetRow, column: str, low: float, high: float) -> bool:
    """Return whether a range runs upwards. Report it if not."""
    if low > high:
        row.problem(column, f"the range runs backwards, from {low:g} to {high:g}. Swap them.")
        return False
    return True


class _NumberedStretch(NamedTuple):
    low: int
    high: int
    stretch: Stretch
    row: SheetRow


def _warn_of_overlaps(
    rows: list[SheetRow], stretches: list[Stretch], towns: dict[str, str]
) -> None:
    """Two municipalities may each have a 100 Main Street, but one may not have two."""
    numbered = []
    for row, stretch in zip(rows, stretches, strict=True):
        if stretch.numbers:
            low, high = stretch.numbers
            numbered.append(_NumberedStretch(low, high, stretch, row))
    numbered.sort(key=lambda entry: (entry.low, entry.high))

    # By street, municipality and side: the stretch that has reached the highest number so far.
    furthest: dict[tuple[str, str, str], _NumberedStretch] = {}
    for current in numbered:
        stretch = current.stretch
        sides = [stretch.side] if stretch.side else ["odd", "even"]
        for side in sides:
            key = (stretch.street.casefold(), towns.get(stretch.box, ""), side)
            earlier = furthest.setdefault(key, current)
            if current.low <= earlier.high and earlier.stretch.box != stretch.box:
                current.row.warn(
                    "box",
                    f"{current.low} {stretch.street} is also in box {earlier.stretch.box}, on row "
                    f"{earlier.row.number}. A call there gets no box until one range is changed.",
                )
            if current.high > earlier.high:
                furthest[key] = current
