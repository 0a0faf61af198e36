"""Reads a file as a table: matches its headings to a layout's columns, and takes its rows."""

import re
from collections.abc import Callable
from pathlib import Path

from console.sheets.cells import is_remark, tidy_cell
from console.sheets.column_matching import match_columns
from console.sheets.findings import FileFindings, quoted
from console.sheets.grid import Grid, UnreadableFile, read_grids
from console.sheets.heading_search import (
    HeadingRow,
    find_heading_rows,
    unread_sheets,
    warn_of_unread_sheets,
)
from console.sheets.headings import TableLayout
from console.sheets.row_checks import check_row, warn_of_struck_cells
from console.sheets.row_groups import apply_subheadings, fill_down
from console.sheets.table import SheetRow, SheetTable
from console.text import spoken_list

_TOTAL = re.compile(
    r"(?:grand )?totals?(?: [a-z]+)?(?::?[\d\s.,]*(?:units|rows)?|: *\d+ [a-z]+)", re.IGNORECASE
)
_STAR_OR_LEGEND = re.compile(r"\*+ ?\w+ \w+ |[\w ]+ = \w")  # as `1 = hot, 4 = cold` is
_FOOTNOTE = re.compile(r"(?:notes?|(?:last )?updated|revised|rev)\b.", re.IGNORECASE)
_LETTER_OR_DIGIT = re.compile(r"[^\W_]")


# Reads a file that is not a row for each item, given its grids and its name. It returns None, and
# reports nothing, if the file is not in its shape.
ShapeReader = Callable[[TableLayout, list[Grid], str, FileFindings], SheetTable | None]


def read_table_file(
    layout: TableLayout, path: Path, findings: FileFindings, other_shape: ShapeReader | None = None
) -> SheetTable:
    """Return the table in a file. What is wrong with it goes to `findings`, and is not raised."""
    try:
        grids = read_grids(path)
        if other_shape and (table := other_shape(layout, grids, path.name, findings)):
            return table
        heading_rows = find_heading_rows(layout, grids)
        if not heading_rows:
            findings.warn(path.name, "has nothing in it. If it should, save it again.")
            return SheetTable(path.name, findings)
        return read_sheets(layout, grids, heading_rows, path.name, findings)
    except UnreadableFile as error:
        findings.problem(path.name, str(error))
        return SheetTable(path.name, findings, broken=True)


def read_sheets(
    layout: TableLayout,
    grids: list[Grid],
    heading_rows: list[HeadingRow],
    file_name: str,
    findings: FileFindings,
) -> SheetTable:
    """Read a table that may be spread over several sheets, such as one for fire and one for EMS.

    Sheets that list the same things are versions of the table, and only one of those can count.
    """
    cure = "If it should be, give it the same headings."
    warn_of_unread_sheets(unread_sheets(layout, grids, heading_rows), file_name, findings, cure)

    def read(row: HeadingRow, name: str, findings: FileFindings) -> SheetTable:
        return read_sheet(layout, row.grid, row.row_index, name, findings)

    if len(heading_rows) == 1:
        return read(heading_rows[0], file_name, findings)
    trials = [read(row, file_name, FileFindings()) for row in heading_rows]
    if not layout.spans_sheets or _share_a_key(layout, trials):
        return _read_fullest_sheet(layout, heading_rows, file_name, findings)
    return join_sheets(
        [read(row, f"{file_name}, sheet {row.grid.sheet}", findings) for row in heading_rows]
    )


def join_sheets(sheets: list[SheetTable]) -> SheetTable:
    """Return the first sheet's table, with the rows of the others added to it."""
    table, *other_sheets = sheets
    table.other_sheets = other_sheets
    for sheet in other_sheets:
        table.rows += sheet.rows
        table.broken |= sheet.broken
    return table


def _share_a_key(layout: TableLayout, sheets: list[SheetTable]) -> bool:
    key_columns = [*layout.required[0], *layout.also_in_key]
    seen: set[tuple[str, ...]] = set()
    for sheet in sheets:
        keys = {tuple(row[column].casefold() for column in key_columns) for row in sheet.rows}
        if keys & seen:
            return True
        seen |= keys
    return False


def _read_fullest_sheet(
    layout: TableLayout, heading_rows: list[HeadingRow], file_name: str, findings: FileFindings
) -> SheetTable:
    best = max(heading_rows, key=lambda row: row.score)
    sheets = spoken_list(row.grid.sheet for row in heading_rows)
    fault = f"has the same table on the sheets {sheets}."
    cure = f"Name the one to use '{layout.name}'."
    if sum(row.score == best.score for row in heading_rows) > 1:
        raise UnreadableFile(f"{fault} {cure}")
    findings.warn(file_name, f"{fault} Only {quoted(best.grid.sheet)} is read. {cure}")
    return read_sheet(layout, best.grid, best.row_index, file_name, findings)


def read_sheet(
    layout: TableLayout, grid: Grid, heading_index: int, name: str, findings: FileFindings
) -> SheetTable:
    """Read the table whose headings are in one row of a grid. `name` starts each finding."""
    raw_rows = grid.rows()
    table = SheetTable(name, findings)
    header = _tidy_row(table, heading_index + 1, raw_rows[heading_index])
    table.headings = header.cells
    rows = [
        _tidy_row(table, number, raw_cells)
        for number, raw_cells in enumerate(raw_rows[header.number :], start=header.number + 1)
    ]
    rows = [row for row in rows if _holds_data(row)]
    if rows and _is_second_heading_row(layout, header, rows[0]):
        _join_heading_rows(header, rows.pop(0))
    if rows and _is_total(rows[-1]):
        rows.pop()
    match_columns(layout, header, rows)
    if table.broken:
        return table

    while rows and _is_footnote(layout, rows[-1]):
        rows.pop()
        if rows and _is_total(rows[-1]):
            rows.pop()
    for row in rows:
        if check_row(layout, row, raw_rows[row.number - 1], grid.delimiter):
            table.rows.append(row)
    warn_of_struck_cells(table, grid.struck_out)
    apply_subheadings(layout, table, grid.sheet)
    fill_down(layout, table)
    return table


def _tidy_row(table: SheetTable, number: int, raw_cells: list[str]) -> SheetRow:
    row = SheetRow(table, number, [tidy_cell(cell) for cell in raw_cells])
    if "" in row.cells:
        emptied = [index for index, cell in enumerate(raw_cells) if cell and not row.cells[index]]
        if emptied:
            row.said_none = frozenset(index for index in emptied if raw_cells[index].strip())
    return row


def _is_second_heading_row(layout: TableLayout, header: SheetRow, row: SheetRow) -> bool:
    """Return whether a row divides headings that span columns, as Engine and Truck divide an alarm.

    Such a row has nothing of its own under a required column, and something under a gap.
    """
    if row.number != header.number + 1:
        return False
    if not layout.required and any(map(str.isdigit, "".join(row.cells))):
        return False  # with no column that must be filled, it is digits that tell a row of IDs
    for index, heading in enumerate(header.cells):
        match = layout.match(heading)
        is_required = match and any(match.column in group for group in layout.required)
        if is_required and row[index] not in ("", heading):
            return False
    return any(cell and not header[index] for index, cell in enumerate(row.cells))


def _join_heading_rows(header: SheetRow, lower: SheetRow) -> None:
    spanning = ""
    headings = []
    for index in range(max(len(header.cells), len(lower.cells))):
        spanning = header[index] or spanning
        if lower[index] in ("", spanning):
            headings.append(header[index])
        else:
            headings.append(f"{spanning} {lower[index]}".strip())
    header.cells[:] = headings


def _holds_data(row: SheetRow) -> bool:
    """Return whether the row is more than a blank, a ruled line, a remark or the headings again."""
    if not any(_LETTER_OR_DIGIT.search(cell) for cell in row.cells):
        return False
    is_remark_with_gap = row.cells[0] == "#"  # as `# ,40 Main Street` is, once it is split
    return not (is_remark(row.cells) or is_remark_with_gap or row.cells == row.table.headings)


def _is_total(row: SheetRow) -> bool:
    text = " ".join(cell for cell in row.cells if cell)
    return _TOTAL.fullmatch(text) is not None


def _is_footnote(layout: TableLayout, row: SheetRow) -> bool:
    """Return whether a closing row is only a note, with too little in it to be one of the rows."""
    text = "".join(row.cells)
    if row.is_lone_cell and _STAR_OR_LEGEND.match(text):
        return True
    if not row.is_lone_cell or not _FOOTNOTE.match(text):
        return False
    filled = {column for column in row.table.columns if row[column]}
    return bool(layout.missing_from(filled))
