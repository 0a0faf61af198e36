"""Reads a printed report, which gives a call's number only on the row of its first unit."""

from dataclasses import replace

from console.replay.column_mapping import ColumnMapping
from console.replay.headings import ColumnMeaning
from console.replay.source_table import NumberedRow, SourceTable
from console.text import counted

_NAMES_OF_A_CALL = (ColumnMeaning.INCIDENT, ColumnMeaning.TYPE, ColumnMeaning.LOCATION)
_HANDED_DOWN = (ColumnMeaning.INCIDENT, ColumnMeaning.DATE)


def with_calls_continued(table: SourceTable, mapping: ColumnMapping) -> SourceTable:
    """Give a row that says nothing of its call the number and date above, and note the doubt."""
    columns = mapping.columns
    if ColumnMeaning.INCIDENT not in columns or not _numbers_each_call_once(table, mapping):
        return table
    naming = [columns[meaning] for meaning in _NAMES_OF_A_CALL if meaning in columns]
    handed_down = [columns[meaning] for meaning in _HANDED_DOWN if meaning in columns]
    rows = table.rows[:1]
    continued = 0
    for row in table.rows[1:]:
        above = rows[-1]
        if above.text(columns[ColumnMeaning.INCIDENT]) and not any(map(row.text, naming)):
            continued += 1
            rows.append(_filled_from(above, row, handed_down))
        else:
            rows.append(row)
    if continued:
        mapping.doubts.append(
            f"A row with no call number, type or place joins the call above it: "
            f"{counted(continued, 'row')}."
        )
    return replace(table, rows=rows)


def _numbers_each_call_once(table: SourceTable, mapping: ColumnMapping) -> bool:
    """A file that repeats a number from one row to the next means nothing by a blank."""
    column = mapping.columns[ColumnMeaning.INCIDENT]
    above = ""
    for row in table.rows:
        number = row.text(column)
        if number and number == above:
            return False
        above = number
    return True


def _filled_from(above: NumberedRow, row: NumberedRow, columns: list[int]) -> NumberedRow:
    cells = row.cells + [""] * (max(columns) + 1 - len(row.cells))
    for column in columns:
        cells[column] = row.text(column) or above.text(column)
    return NumberedRow(row.number, cells)
