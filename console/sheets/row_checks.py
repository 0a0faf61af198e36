"""Checks that a row's cells are what they seem: whole, under their headings, and not struck out."""

from collections.abc import Iterator

from console.sheets.findings import quoted
from console.sheets.headings import TableLayout
from console.sheets.table import SheetRow, SheetTable

MAX_CELL_LENGTH = 4000

_SHORTEST_RUNAWAY_CELL = 4  # anything shorter cannot have swallowed a row


def warn_of_struck_cells(table: SheetTable, struck_out: set[tuple[int, int]]) -> None:
    """Point out each row with struck-out text, given by row number and column index."""
    if not struck_out:
        return
    for row in table.rows:
        struck = [index for index in range(len(row.cells)) if (row.number, index) in struck_out]
        if filled := [index for index in struck if row[index]]:
            text = quoted(row[filled[0]])
            row.warn(filled[0], f"{text} is struck out, but still counts. Delete it.")


def check_row(layout: TableLayout, row: SheetRow, raw_cells: list[str], delimiter: str) -> bool:
    """Return whether the row's cells are whole and under their headings. Report it if not."""
    if len(raw_cells) <= len(row.table.headings) and _is_one_short_line("".join(raw_cells)):
        return True
    for index, fault in _faults_of_shape(layout, row, raw_cells, delimiter):
        row.table.findings.problem(row.where(index), fault)  # even in a guessed column
        return False
    return True


def _is_one_short_line(text: str) -> bool:
    return len(text) <= MAX_CELL_LENGTH and "\n" not in text and "\r" not in text


def _faults_of_shape(
    layout: TableLayout, row: SheetRow, raw_cells: list[str], delimiter: str
) -> Iterator[tuple[int, str]]:
    for index, cell in enumerate(raw_cells):
        if _has_swallowed_rows(cell, row, delimiter):
            yield index, 'a quotation mark (") is not closed, and swallows what follows. Close it.'
        if len(cell) > MAX_CELL_LENGTH:
            yield index, f"has more than {MAX_CELL_LENGTH:,} characters. Shorten it."
    for index in range(len(row.table.headings), len(row.cells)):
        if row.cells[index] and not _last_column_spreads(layout, row.table):
            fault = "has no heading, so the cells of this row may have slipped."
            yield index, f"{fault} Put quotation marks round a cell that contains {delimiter!r}."


def _has_swallowed_rows(cell: str, row: SheetRow, delimiter: str) -> bool:
    """A cell may hold several lines, but not what looks like the table's next row."""
    has_line_break = "\n" in cell or "\r" in cell
    if not delimiter or not has_line_break or len(cell) < _SHORTEST_RUNAWAY_CELL:
        return False
    delimiters_in_a_row = max(len(row.table.headings) - 1, 1)
    first_line, *later_lines = cell.splitlines()
    if any(line.count(delimiter) >= delimiters_in_a_row for line in later_lines):
        return True
    row_is_short = len(row.cells) <= delimiters_in_a_row
    return row_is_short and delimiter in first_line


def _last_column_spreads(layout: TableLayout, table: SheetTable) -> bool:
    """Return whether cells beyond the last heading can be the rest of a list."""
    if not layout.spreading_column:
        return False
    last = len(table.headings) - 1
    return last == table.index_of(layout.spreading_column) or last in table.unknown_columns()
