"""The streets and premises tables, which give an address its box."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from console.center.house_ranges import HIGHEST_HOUSE_NUMBER, LOWEST_HOUSE_NUMBER, read_range
from console.center.id_register import IdRegister
from console.center.read_back import describe_tables
from console.center.street_cache import CheckedStreets, StreetCache
from console.geo.gazetteer import Gazetteer
from console.geo.places import Premises, Stretch
from console.geo.stored.source import MapSource
from console.geo.street_tables import StreetTables
from console.sheets.cells import without_zero_fraction
from console.sheets.findings import quoted
from console.sheets.table import EMPTY_CELL, NO_WORDS, YES_WORDS, SheetRow, SheetTable

_STREET_PARTS = ("direction", "suffix", "post_direction")
_BOTH_SIDES = ""
_ROWS_IN_A_STEP = 10_000
_NUMBERS_KEPT = 8192  # a large table has the same few over and over
_SIDE_WORDS = {
    **dict.fromkeys(["odd", "o"], "odd"),
    **dict.fromkeys(["even", "e"], "even"),
    **dict.fromkeys(["both", "b", "all"], _BOTH_SIDES),
}
_PLAIN_HAZARD_HEADING = re.compile(r"(?:hazards?|cautions?|notes?|[\W\d])+", re.IGNORECASE)
_HOUSE_NUMBER = re.compile(r"(?P<digits>\d{1,7}|\d{1,3}[, ]\d{3})(?:[.,]00?)?")
_MILE = re.compile(r"\d{1,4}(?:[.,]\d{1,3})?")


def read_places(
    streets: SheetTable,
    premises: SheetTable,
    boxes: IdRegister,
    towns: dict[str, str],
    map_source: MapSource | None,
    cache: StreetCache | None,
) -> Gazetteer:
    """Return the gazetteer of both tables. `towns` gives the municipality of each box."""
    if cache and cache.found:
        _repeat_reading(cache.found, SheetTable(cache.table_files[0].name, streets.findings), boxes)
        sites = [_read_premises(row, boxes) for row in premises.rows]
        places = Gazetteer(cache.found.tables, sites, towns, map_source)
    else:
        earlier_boxes = set(boxes.ids())
        stretches = [_read_stretch(row, boxes) for row in _with_progress(streets.rows, cache)]
        sites = [_read_premises(row, boxes) for row in premises.rows]
        places = Gazetteer(stretches, sites, towns, map_source)
        _warn_of_overlaps(streets.rows, stretches, towns)
        if cache and not streets.findings.problems:
            cache.keep(_as_checked(streets, places.street_tables, earlier_boxes))
        if cache and cache.found:  # so that the rows need not stay in memory
            places = Gazetteer(cache.found.tables, sites, towns, map_source)
    for row, site in zip(premises.rows, sites, strict=True):
        if not site.box and not streets.broken and len(places.boxes_of(site)) != 1:
            name = quoted(site.address or site.name)
            row.warn("box", f"the streets give {name} no single box. Fill it in here.")
    return places


def _with_progress(rows: list[SheetRow], cache: StreetCache | None) -> Iterator[SheetRow]:
    for start in range(0, len(rows), _ROWS_IN_A_STEP):
        if cache:
            cache.tell(f"row {start + 1:,} of {len(rows):,}")
        yield from rows[start : start + _ROWS_IN_A_STEP]
    if cache:
        cache.tell("filing the rows")


def _as_checked(
    streets: SheetTable, tables: StreetTables, earlier_boxes: set[str]
) -> CheckedStreets:
    new_boxes: dict[str, int] = {}
    for row, stretch in zip(streets.rows, tables.stretches, strict=True):
        if stretch.box not in earlier_boxes:
            new_boxes.setdefault(stretch.box, row.number)
    warnings = [line for line in streets.findings.warnings if line.startswith(streets.whole_file)]
    return CheckedStreets(tables, list(new_boxes.items()), warnings, describe_tables([streets]))


def _repeat_reading(checked: CheckedStreets, streets: SheetTable, boxes: IdRegister) -> None:
    """Do all that reading the table did, besides giving its rows."""
    for box, row_number in checked.new_boxes:
        boxes.define(SheetRow(streets, row_number, []), box)
    streets.findings.warnings += checked.warnings


def _read_stretch(row: SheetRow, boxes: IdRegister) -> Stretch:
    if not row["street"]:
        row.problem("street", EMPTY_CELL)
    house_range = read_range(row["range"])
    side_of_range = house_range.side if house_range else _BOTH_SIDES
    return Stretch(
        street=_whole_street(row),
        box=boxes.refer(row, "box", row.read_id("box", required=True)),
        numbers=_read_house_numbers(row),
        side=row.read_choice("side", _SIDE_WORDS) or side_of_range,
        miles=_read_miles(row),
        cross_streets=row["cross_streets"],
        hazards=_read_hazards(row),
        aliases=row.read_list("aliases"),
    )


def _read_premises(row: SheetRow, boxes: IdRegister) -> Premises:
    address = _whole_address(row)
    if not row["name"] and not address:
        row.problem("address", "is empty, and so is the name. Fill in at least one.")
    return Premises(
        name=row["name"],
        address=address,
        box=boxes.refer(row, "box", row.read_id("box")),
        cross_streets=row["cross_streets"],
        hazards=_read_hazards(row),
        aliases=row.read_list("aliases"),
    )


def _whole_street(row: SheetRow) -> str:
    """Join a name to its direction and suffix, where those have columns of their own."""
    name = row["street"]
    if not name or row.table.columns.keys().isdisjoint(_STREET_PARTS):
        return name
    before, *after = [row[index] for index in row.table.indexes_of("direction")] or [""]
    words = name.casefold().split()
    parts = [name]
    if before and before.casefold() != words[0]:
        parts.insert(0, before)
    for ending in [row["suffix"], *after, row["post_direction"]]:
        if ending and ending.casefold() not in words[1:]:
            parts.append(ending)
    return " ".join(parts)


def _whole_address(row: SheetRow) -> str:
    """An address column may hold it all, or only the house number beside a street column."""
    address = row["address"]
    if address and not _HOUSE_NUMBER.fullmatch(address):
        return address
    house = without_zero_fraction(address or row["house"])
    street = _whole_street(row)
    return f"{house} {street}".strip() if street else address


def _read_hazards(row: SheetRow) -> tuple[str, ...]:
    """Only semicolons divide hazards: a comma is part of the sentence."""
    hazards = []
    for index in row.table.indexes_of("hazards"):
        hazards += [hazard.strip() for hazard in _hazards_in(row, index).split(";")]
    return tuple(hazard for hazard in hazards if hazard)


def _hazards_in(row: SheetRow, index: int) -> str:
    """A heading such as `Oxygen` is part of the hazard, and all of it where the cell is a tick."""
    text = row[index]
    heading = row.table.heading_at(index).rstrip("?")
    if not text or index not in row.table.guessed or _PLAIN_HAZARD_HEADING.fullmatch(heading):
        return text
    if text.casefold() in NO_WORDS:
        return ""
    is_tick = text.casefold() in YES_WORDS
    return heading if is_tick else f"{heading}: {text}"


def _read_house_numbers(row: SheetRow) -> tuple[int, int] | None:
    """Take the lowest and highest number from the range column, or else from `from` and `to`."""
    text = row["range"]
    if house_range := read_range(text):
        low, high, _ = house_range
        return (low, high) if _check_order(row, "range", low, high) else None
    if text and row.check_intact("range", text):
        row.problem("range", f"{quoted(text)} should be house numbers such as 100-199.")
    if not row["from"] and not row["to"]:
        return None
    low = _read_house_number(row, "from", default=LOWEST_HOUSE_NUMBER)
    high = _read_house_number(row, "to", default=HIGHEST_HOUSE_NUMBER)
    return (low, high) if _check_order(row, "to", low, high) else None


def _read_house_number(row: SheetRow, column: str, *, default: int) -> int:
    text = row[column]
    if (number := _as_house_number(text)) is not None:
        return number
    if text:
        row.problem(column, f"{quoted(text)} should be a house number, in digits only.")
    return default


@lru_cache(_NUMBERS_KEPT)
def _as_house_number(text: str) -> int | None:
    match = _HOUSE_NUMBER.fullmatch(text)
    return int(match["digits"].replace(",", "").replace(" ", "")) if match else None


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
