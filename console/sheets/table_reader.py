"""Reads a file as a table: matches its headings to a layout's columns, and takes its rows."""

import re
from pathlib import Path

from console.sheets.cells import is_remark, tidy_cell
from console.sheets.findings import FileFindings, quoted
from console.sheets.grid import UnreadableFile, read_grids
from console.sheets.heading_search import HeadingRow, find_heading_row
from console.sheets.headings import TableLayout, heading_key
from console.sheets.table import SheetRow, SheetTable
from console.text import nearest

MAX_CELL_LENGTH = 4000

_CLOSE_HEADING_PERCENT = 80
_SHORTEST_RUNAWAY_CELL = 4  # anything shorter cannot have swallowed a row
_TOTAL = re.compile(r"(?:grand )?totals?(?: [a-z]+)?:?[\d\s.,]*(?:units|rows)?", re.IGNORECASE)
_LETTER_OR_DIGIT = re.compile(r"[^\W_]")


def read_table_file(layout: TableLayout, path: Path, findings: FileFindings) -> SheetTable:
    """Return the table in a file. What is wrong with it goes to `findings`, and is not raised."""
    table = SheetTable(path.name, findings)
    try:
        if heading_row := find_heading_row(layout, read_grids(path)):
            _fill_table(layout, table, heading_row)
        else:
            findings.warn(path.name, "has nothing in it. If it should, save it again.")
    except UnreadableFile as error:
        findings.problem(path.name, str(error))
        table.broken = True
    return table


def _fill_table(layout: TableLayout, table: SheetTable, heading_row: HeadingRow) -> None:
    raw_rows = heading_row.grid.rows()
    table.headings = [tidy_cell(cell) for cell in raw_rows[heading_row.row_index]]
    header = SheetRow(table, heading_row.row_index + 1, table.headings)
    _match_columns(layout, header)
    _check_required_columns(layout, header)
    if table.broken:
        return
    _warn_of_misspelled_headings(layout, header)

    for number, raw_cells in enumerate(raw_rows[header.number :], start=header.number + 1):
        row = SheetRow(table, number, [tidy_cell(cell) for cell in raw_cells])
        if _holds_data(row) and _check_row(layout, row, raw_cells, heading_row.grid.delimiter):
            table.rows.append(row)
    if table.rows and _is_total(table.rows[-1]):
        table.rows.pop()


def _match_columns(layout: TableLayout, header: SheetRow) -> None:
    """Give each column to the heading that names it best. A tie breaks the table."""
    table = header.table
    claims: dict[str, list[tuple[int, int]]] = {}  # by column: each heading's rank and index
    for index, heading in enumerate(table.headings):
        if match := layout.match(heading):
            claims.setdefault(match.column, []).append((match.rank, index))

    for column, claimants in claims.items():
        best_rank, best_index = min(claimants)
        table.columns[column] = best_index
        if column == layout.spreading_column:
            continue
        for rank, index in claimants:
            if rank == best_rank and index != best_index:
                other = quoted(table.headings[best_index])
                header.problem(
                    index, f"means the same as the column {other}. Rename or remove one."
                )
                table.broken = True


def _unknown_headings(table: SheetTable) -> dict[int, str]:
    indexes = table.unknown_columns()
    return {index: table.headings[index] for index in indexes if table.headings[index]}


def _check_required_columns(layout: TableLayout, header: SheetRow) -> None:
    table = header.table
    for group in layout.missing_from(set(table.columns)):
        cure = "Add it."
        if near := nearest(group[0], _unknown_headings(table).values()):
            cure = f"If it is {quoted(near)}, rename that."
        needed = " or ".join(group)
        where = f"{table.file_name}, row {header.number}"
        table.findings.problem(where, f"no column is headed {needed}. {cure}")
        table.broken = True


def _warn_of_misspelled_headings(layout: TableLayout, header: SheetRow) -> None:
    absent = [column for column in layout.columns if column not in header.table.columns]
    for index, heading in _unknown_headings(header.table).items():
        if near := nearest(heading_key(heading), absent, cutoff=_CLOSE_HEADING_PERCENT):
            header.warn(index, f"this column is not read. If it means {near}, rename it.")


def _holds_data(row: SheetRow) -> bool:
    """Return whether the row is more than a blank, a ruled line, a remark or the headings again."""
    if not any(_LETTER_OR_DIGIT.search(cell) for cell in row.cells):
        return False
    return not is_remark(row.cells) and row.cells != row.table.headings


def _is_total(row: SheetRow) -> bool:
    text = " ".join(cell for cell in row.cells if cell)
    return _TOTAL.fullmatch(text) is not None


def _check_row(layout: TableLayout, row: SheetRow, raw_cells: list[str], delimiter: str) -> bool:
    """Return whether the row's cells are whole and under their headings. Report it if not."""
    for index, cell in enumerate(raw_cells):
        if _has_swallowed_rows(cell, row, delimiter):
            row.problem(
                index, 'a quotation mark (") is not closed, and swallows what follows. Close it.'
            )
            return False
        if len(cell) > MAX_CELL_LENGTH:
            row.problem(index, f"has more than {MAX_CELL_LENGTH:,} characters. Shorten it.")
            return False

    for index in range(len(row.table.headings), len(row.cells)):
        if row.cells[index] and not _last_column_spreads(layout, row.table):
            row.problem(
                index,
                "has no heading, so the cells of this row may have slipped. "
                f"Put quotation marks round a cell that contains {delimiter!r}.",
            )
            return False
    return True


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
