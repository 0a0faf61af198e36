"""The streets and premises tables."""

import re

from console.center.findings import quoted
from console.center.references import Known
from console.center.rows import Row, Table
from console.geo.gazetteer import Gazetteer
from console.geo.places import Premises, Stretch

_HIGHEST = 9_999_999
_SIDES = {"odd": "odd", "o": "odd", "even": "even", "e": "even"}
_SIDES |= dict.fromkeys(["both", "b", "all"], "")
_RANGE = re.compile(r"(\d{1,7})(?:\s*(?:-|to)\s*(\d{1,7}))?", re.IGNORECASE)
_HOUSE_NUMBER = re.compile(r"(\d{1,7}|\d{1,3}[, ]\d{3})(?:[.,]00?)?")
_MILE = re.compile(r"\d{1,4}(?:[.,]\d{1,3})?")


def read_places(streets: Table, premises: Table, boxes: Known, towns: dict[str, str]) -> Gazetteer:
    stretches = [_stretch(row, boxes) for row in streets.rows]
    sites = [_premises(row, boxes) for row in premises.rows]
    places = Gazetteer(stretches, sites, towns)
    _warn_of_overlaps(streets.rows, stretches, towns)
    for row, site in zip(premises.rows, sites, strict=True):
        if not site.box and not streets.broken and len(places.boxes_of(site)) != 1:
            name = quoted(site.address or site.name)
            row.warn("box", f"the streets give {name} no single box. Fill it in here.")
    return places


def _stretch(row: Row, boxes: Known) -> Stretch:
    if not row["street"]:
        row.problem("street", "is empty. Fill it in, or start a remark's row with '# '.")
    return Stretch(
        street=row["street"],
        box=boxes.refer(row, "box", row.id("box", required=True)),
        numbers=_numbers(row),
        side=row.choice("side", _SIDES),
        miles=_miles(row),
        cross_streets=row["cross_streets"],
        hazards=_hazards(row),
        aliases=row.items("aliases"),
    )


def _premises(row: Row, boxes: Known) -> Premises:
    if not row["name"] and not row["address"]:
        row.problem("address", "is empty, and so is the name. Fill in at least one.")
    return Premises(
        name=row["name"],
        address=row["address"],
        box=boxes.refer(row, "box", row.id("box")),
        cross_streets=row["cross_streets"],
        hazards=_hazards(row),
        aliases=row.items("aliases"),
    )


def _hazards(row: Row) -> tuple[str, ...]:
    """Divided by semicolons only: a comma is part of the sentence."""
    return tuple(filter(None, map(str.strip, row["hazards"].split(";"))))


def _numbers(row: Row) -> tuple[int, int] | None:
    if text := row["range"]:
        if match := _RANGE.fullmatch(text):
            low, high = int(match[1]), int(match[2] or match[1])
            return (low, high) if _in_order(row, "range", low, high) else None
        if row.intact("range", text):
            row.problem("range", f"{quoted(text)} should be house numbers such as 100-199.")
    if not row["from"] and not row["to"]:
        return None
    low, high = _house_number(row, "from", 0), _house_number(row, "to", _HIGHEST)
    return (low, high) if _in_order(row, "to", low, high) else None


def _house_number(row: Row, column: str, if_empty: int) -> int:
    if match := _HOUSE_NUMBER.fullmatch(row[column]):
        return int(match[1].replace(",", "").replace(" ", ""))
    if row[column]:
        row.problem(column, f"{quoted(row[column])} should be a house number, in digits only.")
    return if_empty


def _miles(row: Row) -> tuple[float, float] | None:
    if not row["from_mile"] and not row["to_mile"]:
        return None
    ends = []
    for column in ("from_mile", "to_mile"):
        if _MILE.fullmatch(row[column]):
            ends.append(float(row[column].replace(",", ".")))
        else:
            row.problem(column, "should be a mile marker such as 12.5. A stretch needs both ends.")
    return (ends[0], ends[1]) if len(ends) == 2 and _in_order(row, "to_mile", *ends) else None


def _in_order(row: Row, column: str, low: float, high: float) -> bool:
    if low > high:
        row.problem(column, f"the range runs backwards, from {low:g} to {high:g}. Swap them.")
    return low <= high


def _warn_of_overlaps(rows: list[Row], stretches: list[Stretch], towns: dict[str, str]) -> None:
    """Two municipalities may each have a 100 Main Street, but one may not have two."""
    furthest: dict[tuple[str, str, str], tuple[int, str, Row]] = {}
    ranged = [(s.numbers, s, row) for s, row in zip(stretches, rows, strict=True) if s.numbers]
    for (low, high), stretch, row in sorted(ranged, key=lambda item: item[0]):
        for side in [stretch.side] if stretch.side else ["odd", "even"]:
            key = (stretch.street.casefold(), towns.get(stretch.box, ""), side)
            end, box, other = furthest.get(key, (-1, "", row))
            if low <= end and box != stretch.box:
                row.warn(
                    "box",
                    f"{low} {stretch.street} is also in box {box}, on row {other.number}. "
                    "A call there gets no box until one range is changed.",
                )
            if high > end:
                furthest[key] = (high, stretch.box, row)
