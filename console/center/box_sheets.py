"""A workbook of run cards that has a sheet for each box, and so no column for the box."""

import re
from dataclasses import replace
from typing import NamedTuple

from console.model.apparatus import type_named_in
from console.sheets.damaged_ids import without_zeros
from console.sheets.findings import FileFindings, quoted
from console.sheets.grid import Grid
from console.sheets.heading_search import leading_rows, warn_of_unread_sheets
from console.sheets.headings import TableLayout, heading_words
from console.sheets.table import SheetTable
from console.sheets.table_reader import join_sheets, read_sheet

_KEY_COLUMNS = ("type", "alarm", "order", "units")
_BOX = r"(?P<box>[A-Z]{0,2}-?\d[\w.-]*)"
LABELLED_BOX = re.compile(rf"\bbox(?: area| card| no| number)?[ .:#]*{_BOX}", re.IGNORECASE)
_BOX_AS_NAME = re.compile(rf"{_BOX}(?:$|[ :])", re.IGNORECASE)


class _CardSheet(NamedTuple):
    """A sheet that holds the cards of one box."""

    grid: Grid
    heading_index: int
    headings: list[str]
    named: str  # the box in the sheet's name, if any
    titled: str  # the box in a title above the headings, if any


def read_box_sheets(
    layout: TableLayout, grids: list[Grid], file_name: str, findings: FileFindings
) -> SheetTable | None:
    """Return the rows of every box's sheet as one table, or None if that is not the layout."""
    found = [_card_sheet(layout, grid) for grid in grids if grid.sheet]
    cards = [sheet for sheet in found if sheet]
    if any(_has_box_column(layout, sheet.headings) for sheet in cards):
        return None
    sheets = [sheet for sheet in cards if sheet.named or sheet.titled]
    says_box = any(sheet.titled or LABELLED_BOX.search(sheet.grid.sheet) for sheet in sheets)
    if not says_box and len(sheets) <= 1:  # a lone sheet may as well be named for a year
        return None
    read = [sheet.grid for sheet in sheets]
    cure = "If it is a box's card, name it like 'Box 12', and give it the same headings."
    warn_of_unread_sheets([grid for grid in grids if grid not in read], file_name, findings, cure)
    return join_sheets([_read_box(layout, sheet, file_name, findings) for sheet in sheets])


def _card_sheet(layout: TableLayout, grid: Grid) -> _CardSheet | None:
    """Find a sheet's headings, and the box that its name and its title give."""
    titled = ""
    for row_index, cells in leading_rows(grid):
        if _heads_a_card(layout, cells):
            name = LABELLED_BOX.search(grid.sheet) or _BOX_AS_NAME.match(grid.sheet.strip())
            return _CardSheet(grid, row_index, cells, name["box"] if name else "", titled)
        if title := LABELLED_BOX.search(" ".join(cells)):
            titled = titled or title["box"]
    return None


def _heads_a_card(layout: TableLayout, cells: list[str]) -> bool:
    """Return whether a row heads columns of units. A title such as `First due: 1` does not."""
    of_units = [cell for cell in cells if _heads_units(layout, cell)]
    known = [cell for cell in cells if cell in of_units or layout.match(cell)]
    is_a_title = any(map(LABELLED_BOX.search, cells)) or any(cell.endswith(":") for cell in cells)
    if len(cells) == 1:
        return layout.columns_named_by(cells) == {"units"}
    return bool(of_units) and len(known) > 1 and not is_a_title


def _heads_units(layout: TableLayout, cell: str) -> bool:
    if match := layout.match(cell):
        return match.column in ("units", "order")
    names_an_order = not {"due", "alarm", "unit"}.isdisjoint(heading_words(cell))
    return names_an_order or bool(type_named_in(cell.removesuffix("s")))


def _has_box_column(layout: TableLayout, headings: list[str]) -> bool:
    endings = map(layout.match_ending, headings)
    return "box" in layout.columns_named_by(headings) or "box" in endings


def _read_box(
    layout: TableLayout, sheet: _CardSheet, file_name: str, findings: FileFindings
) -> SheetTable:
    keys = tuple(key for key in _KEY_COLUMNS if key in layout.columns_named_by(sheet.headings))
    sheet_layout = replace(
        layout,
        required=(keys,) if keys else (),
        columns={name: others for name, others in layout.columns.items() if name != "box"},
        contents={},
        grouping=("type",),
    )
    name = f"{file_name}, sheet {sheet.grid.sheet}"
    table = read_sheet(sheet_layout, sheet.grid, sheet.heading_index, name, findings)
    box = sheet.named or sheet.titled
    if sheet.titled and without_zeros(sheet.titled) != without_zeros(box):
        findings.problem(name, f"its title says box {quoted(sheet.titled)}. Make the two agree.")
    if not table.rows and not table.broken:
        findings.warn(name, "has no rows under its headings, so the box has no card.")
    if labelled := [row for row in table.rows if row[0] and not table.heading_at(0)]:
        labelled[0].problem(0, "has no heading. Head it type or alarm, whichever it gives.")
    for row in table.rows:
        row.inherited = {**row.inherited, "box": box}
    return table
