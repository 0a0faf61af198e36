"""Unpacks a row that holds a whole call, with cells such as `E1=10:00, M2=10:01`."""

import re

from console.replay.cell_times import read_cell_time
from console.replay.source_table import NumberedRow, SourceTable, tidy_cell
from console.sheets.column_choice import mostly

UNIT_HEADING = "Unit"

_BETWEEN_UNITS = re.compile(r"[,;|]")
_UNIT_THEN_TIME = re.compile(r"(?P<unit>[^=]{1,40}?) *(?:=|: | @ | - ) *(?P<time>\d.*)")


def unpack_unit_times(table: SourceTable) -> SourceTable:
    """Return the table with a row for each unit, or the table itself if no times are packed."""
    columns = range(len(table.headings))
    packed = [column for column in columns if mostly(table.sample(column), _times_by_unit)]
    if not packed:
        return table
    rows = []
    for row in table.rows:
        rows += _row_for_each_unit(row, packed, len(table.headings))
    # It goes first, so that it wins over any column that lists all of a call's units.
    return SourceTable(table.file_name, [UNIT_HEADING, *table.headings], rows, table.doubts)


def _row_for_each_unit(row: NumberedRow, packed: list[int], width: int) -> list[NumberedRow]:
    cells = row.cells + [""] * (width - len(row.cells))
    times = {column: _times_by_unit(tidy_cell(cells[column])) for column in packed}
    units = dict.fromkeys(unit for by_unit in times.values() for unit in by_unit)
    rows = []
    for unit in units or [""]:
        own_cells = list(cells)
        for column, by_unit in times.items():
            if by_unit:  # a cell that cannot be unpacked stays, and is reported as no time
                own_cells[column] = by_unit.get(unit, "")
        rows.append(NumberedRow(row.number, [unit, *own_cells]))
    return rows


def _times_by_unit(cell: str) -> dict[str, str]:
    """Return nothing unless every part of the cell is a unit and a time."""
    times: dict[str, str] = {}
    for part in _BETWEEN_UNITS.split(cell):
        match = _UNIT_THEN_TIME.fullmatch(part.strip())
        if not match or read_cell_time(part) or not read_cell_time(match["time"]):
            return {}
        times.setdefault(match["unit"], match["time"])
    return times
