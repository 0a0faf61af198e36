"""A roster laid out as a grid: stations down, unit types across, and IDs or ticks in the cells."""

import re
from collections.abc import Collection, Iterator
from dataclasses import replace
from typing import NamedTuple

from console.center.column_contents import CALL_SIGN
from console.center.id_register import without_label
from console.model.apparatus import type_named_in, usual_types
from console.model.roster import Service, UnitRole, usual_kind
from console.sheets.cells import without_zero_fraction
from console.sheets.column_choice import mostly
from console.sheets.findings import FileFindings, quoted
from console.sheets.grid import Grid
from console.sheets.heading_search import find_heading_rows
from console.sheets.headings import TableLayout
from console.sheets.table import NO_WORDS, YES_WORDS, SheetRow, SheetTable
from console.sheets.table_reader import read_sheet, read_sheets
from console.text import squeeze

# What a row of the grid may say of all its station's units.
_STATION_COLUMNS = ("station", "company", "mutual_aid", "dispatched_by")
# How the ID of a ticked unit starts. That of any other type starts with the whole type.
_ID_PREFIXES = {
    "engine": "E",
    "truck": "TK",
    "ladder": "L",
    "rescue": "R",
    "tanker": "TA",
    "brush": "BR",
    "ambulance": "A",
    "medic": "M",
    "chief": "CH",
}
_FEWEST_TYPES_AMONG_OTHERS = 2
_PLACE_IN_HEADING = re.compile(r"\d+(?:st|nd|rd|th)?|#|\b(?:first|second|third)\b", re.IGNORECASE)
_BARE_NUMBER = re.compile(r"\d+(?:-\d+)?")
_REMARK = re.compile(r"\((?P<words>[^()]*)\)$")
_BETWEEN_UNITS = re.compile(r"/|&|\+|\band\b")


class _GridCell(NamedTuple):
    """A cell that says that a station has one or more units of a type."""

    row: SheetRow
    column: int
    unit_type: str

    @property
    def text(self) -> str:
        return without_zero_fraction(self.row[self.column])

    @property
    def station(self) -> str:
        return without_label(without_zero_fraction(self.row["station"]))


def read_unit_grid(
    layout: TableLayout,
    grids: list[Grid],
    file_name: str,
    findings: FileFindings,
    *,
    own_types: Collection[str] = (),
) -> SheetTable | None:
    """Return a row for each unit of a grid, or None if the file is not laid out as one.

    `own_types` are the center's words for unit types, beside the usual ones.
    """
    grid_layout = replace(
        layout,
        required=(("station",),),
        columns={column: layout.columns[column] for column in _STATION_COLUMNS},
        contents={"station": layout.contents["station"]},
        suggested_by={},
    )
    heading_rows = find_heading_rows(grid_layout, grids, may_find_none=True)
    heading_rows = [row for row in heading_rows if _heads_a_grid(layout, row.cells, own_types)]
    if not heading_rows or _reads_as_a_list(layout, grids, own_types):
        return None
    table = read_sheets(grid_layout, grids, heading_rows, file_name, findings)
    table.rows = _unit_rows(table, table.each_sheet()[0].rows, own_types)
    for sheet in table.other_sheets:
        sheet.rows = _unit_rows(sheet, sheet.rows, own_types)
        table.rows += sheet.rows
    return table


def _heads_a_grid(layout: TableLayout, headings: list[str], own_types: Collection[str]) -> bool:
    if not layout.columns_named_by(headings).isdisjoint({"unit", "type"}):
        return False
    others = [heading for heading in headings if not layout.match(heading)]
    types = [heading for heading in others if _type_in_heading(heading, own_types)]
    return len(types) >= _FEWEST_TYPES_AMONG_OTHERS or (bool(types) and types == others)


def _reads_as_a_list(layout: TableLayout, grids: list[Grid], own_types: Collection[str]) -> bool:
    """A list of units may have columns such as Pump and Aerial, beside those of IDs and types."""
    heading_rows = find_heading_rows(layout, grids)
    best = max(heading_rows, key=lambda row: row.score)
    trial = read_sheet(layout, best.grid, best.row_index, "", FileFindings())
    if trial.broken or trial.columns["unit"] == trial.columns["type"]:
        return False
    headings = [trial.heading_at(trial.columns[column]) for column in ("unit", "type")]
    return all(heading and not _type_in_heading(heading, own_types) for heading in headings)


def _type_in_heading(heading: str, own_types: Collection[str]) -> str:
    """Return the unit type that is all of a heading, as in `Engines` or `2nd Engine`."""
    words = " ".join(_PLACE_IN_HEADING.sub(" ", heading).split())
    for name in (words, words.removesuffix("s").removesuffix("S")):
        is_usual = usual_kind(name) != (Service.FIRE, UnitRole.APPARATUS) or usual_types(name)
        if is_usual or name == type_named_in(name) or squeeze(name) in map(squeeze, own_types):
            return name
    return ""


def _unit_rows(
    sheet: SheetTable, station_rows: list[SheetRow], own_types: Collection[str]
) -> list[SheetRow]:
    types = _unit_columns(sheet, station_rows, own_types)
    cells = [
        _GridCell(row, column, unit_type)
        for row in station_rows
        for column, unit_type in types.items()
        if row[column] and row[column].casefold() not in NO_WORDS
    ]
    ones_are_ticks = all(cell.text == "1" for cell in cells if cell.text.isdecimal())
    return [row for cell in cells for row in _rows_of_cell(cell, ones_are_ticks)]


def _unit_columns(
    sheet: SheetTable, rows: list[SheetRow], own_types: Collection[str]
) -> dict[int, str]:
    """Return the type of each column that lists units. Warn of any other that seems to."""
    types: dict[int, str] = {}
    for index in sheet.unknown_columns():
        heading = sheet.heading_at(index)
        filled = [row for row in rows if row[index]]
        texts = [row[index] for row in filled]
        unit_type = _type_in_heading(heading, own_types) if heading else types.get(index - 1, "")
        if unit_type and (not texts or any(map(_could_be_a_unit, texts))):
            types[index] = unit_type
            sheet.other_uses[index] = f"{unit_type} units"
        elif unit_type:
            filled[0].warn(index, "is not read, since it holds no unit's ID and no tick.")
        elif mostly(texts, lambda text: _is_tick(text) or CALL_SIGN.match(text)):
            setting = f'"{heading}" = "{heading}"'
            cure = f"If it lists units, put {setting} under [unit_types] in center.toml."
            filled[0].warn(index, f"is not read. {cure}")
    return types


def _is_tick(text: str) -> bool:
    return text.casefold() in YES_WORDS


def _could_be_a_unit(text: str) -> bool:
    return _is_tick(text) or text.casefold() in NO_WORDS or any(map(str.isdigit, text))


def _rows_of_cell(cell: _GridCell, ones_are_ticks: bool) -> Iterator[SheetRow]:
    if not cell.row.check_intact(cell.column, cell.text):
        return
    for item in _items_of(cell):
        remark = _REMARK.search(item)
        text = _REMARK.sub("", item).strip()
        said = _identify(cell, text, is_tick=_is_tick(text) and (text != "1" or ones_are_ticks))
        if not said:
            continue
        said |= {"type": cell.unit_type, "status": remark["words"] if remark else ""}
        inherited = {**cell.row.inherited, **said}
        yield replace(cell.row, inherited=inherited, taken_from=dict.fromkeys(said, cell.column))


def _items_of(cell: _GridCell) -> Iterator[str]:
    """`E11 E12` is two units, and `Engine 11` is one."""
    for listed in cell.row.read_list(cell.column):
        for item in [listed] if _REMARK.search(listed) else _BETWEEN_UNITS.split(listed):
            if CALL_SIGN.sub("", item).strip():
                is_numbers = all(map(_BARE_NUMBER.fullmatch, item.split()))
                yield from item.split() if is_numbers else [item]
            else:
                yield from CALL_SIGN.findall(item)


def _identify(cell: _GridCell, text: str, *, is_tick: bool) -> dict[str, str]:
    """Return a unit's ID, with a name if the ID had to be made. Report a cell that is unclear."""
    if is_tick:
        number = cell.station
    elif _BARE_NUMBER.fullmatch(text):
        could_be_a_count = len(text) == 1 and text != cell.station
        number = "" if could_be_a_count else text
    elif any(map(str.isdigit, text)):
        return {"unit": text}
    else:
        number = ""
    if not number[:1].isdigit():
        fault = f"{quoted(text)} does not say which {cell.unit_type} this is."
        cell.row.problem(cell.column, f"{fault} Write each unit's ID, such as E11, E12.")
        cell.row.table.broken = True
        return {}
    prefix = _ID_PREFIXES.get(squeeze(cell.unit_type), squeeze(cell.unit_type).upper())
    table = cell.row.table
    cure = "If your units have other IDs, write those in the cells."
    table.findings.warn(table.file_name, f"IDs are made from the ticks or numbers in it. {cure}")
    return {"unit": f"{prefix}{number}", "name": f"{cell.unit_type} {number}"}
