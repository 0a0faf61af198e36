"""Run cards that have a column for each box, and a row for each kind of call, alarm or place."""

import re
from dataclasses import replace
from typing import NamedTuple

from console.center.box_sheets import LABELLED_BOX
from console.sheets.cells import tidy_cell, without_zero_fraction
from console.sheets.findings import FileFindings
from console.sheets.grid import Grid
from console.sheets.heading_search import leading_rows, warn_of_unread_sheets
from console.sheets.headings import TableLayout, heading_words
from console.sheets.table import SheetTable
from console.sheets.table_reader import join_sheets, read_sheet

_ROW_KEYS = ("type", "alarm", "order")
_KEY_BY_WORD = {"due": "order", "alarm": "alarm"}  # as in the rows `1st Due` and `2nd Alarm`
_BARE_BOX = re.compile(r"[A-Z]{0,2}-?\d[\d.-]*[A-Z]?", re.IGNORECASE)
_FEWEST_BOXES = 2


class _BoxMatrix(NamedTuple):
    """A sheet with boxes across its top."""

    grid: Grid
    heading_index: int
    headings: list[str]  # with the first column's own heading, if only its rows tell it
    boxes: dict[int, str]  # by column index


def read_box_columns(
    layout: TableLayout, grids: list[Grid], file_name: str, findings: FileFindings
) -> SheetTable | None:
    """Return the rows of every box's column as one table, or None if that is not the layout."""
    found = [matrix for grid in grids if (matrix := _box_matrix(layout, grid))]
    if not found:
        return None
    if not found[0].grid.sheet:  # the grids of a text file are readings of the same lines
        found = [max(found, key=lambda matrix: len(matrix.boxes))]
    else:
        read = [matrix.grid for matrix in found]
        unread = [grid for grid in grids if grid not in read]
        warn_of_unread_sheets(unread, file_name, findings, "If it should be, head it with boxes.")
    tables = []
    boxes_read: set[str] = set()
    for matrix in found:
        name = f"{file_name}, sheet {matrix.grid.sheet}" if len(found) > 1 else file_name
        boxes = dict.fromkeys(matrix.boxes.values())
        if "type" not in layout.columns_named_by(matrix.headings) and boxes_read & set(boxes):
            cure = "Add a column headed type, to say which calls its cards are for."
            findings.problem(name, f"has the same boxes as an earlier sheet. {cure}")
        boxes_read.update(boxes)
        tables += [_read_box(layout, matrix, box, name, findings) for box in boxes]
    return join_sheets(tables)


def _box_matrix(layout: TableLayout, grid: Grid) -> _BoxMatrix | None:
    """Find the row of boxes. There is none below a row that heads a column of boxes."""
    for row_index, filled in leading_rows(grid):
        if sum(bool(_box_in(cell)) for cell in filled) >= _FEWEST_BOXES:
            return _matrix_under(layout, grid, row_index)
        if len(filled) > 1 and "box" in layout.columns_named_by(filled):
            return None
    return None


def _box_in(heading: str) -> str:
    if labelled := LABELLED_BOX.match(heading):
        return labelled["box"]
    return without_zero_fraction(heading) if _BARE_BOX.fullmatch(heading) else ""


def _matrix_under(layout: TableLayout, grid: Grid, heading_index: int) -> _BoxMatrix | None:
    rows = [list(map(tidy_cell, row)) for row in grid.rows()[heading_index:]]
    headings, *below = rows
    boxes: dict[int, str] = {}
    for index, heading in enumerate(headings):
        if box := _box_in(heading) if heading else boxes.get(index - 1):  # a heading may span
            boxes[index] = box
    if len(set(boxes.values())) < _FEWEST_BOXES:
        return None
    labels = [row[0] for row in below if row and row[0]] if 0 not in boxes else []
    key_of_rows = _key_told_by(labels)
    is_labelled = any(map(LABELLED_BOX.match, headings))
    has_key_column = not layout.columns_named_by(headings).isdisjoint(_ROW_KEYS)
    if not (is_labelled or key_of_rows):
        # Bare numbers may as well be a due order, in a table with a row for each box.
        counts_from_one = list(boxes.values()) == [str(n + 1) for n in range(len(boxes))]
        if counts_from_one or not has_key_column or "box" in layout.columns_named_by(headings):
            return None
    has_unheaded_labels = labels and layout.columns_named_by(headings[:1]).isdisjoint(_ROW_KEYS)
    if has_unheaded_labels and (key_of_rows or not has_key_column):
        headings[0] = key_of_rows or "type"
    return _BoxMatrix(grid, heading_index, headings, boxes)


def _key_told_by(labels: list[str]) -> str:
    """Return the column that such labels as `1st Due` belong in, or nothing."""
    worded = [heading_words(label) for label in labels]
    for word, key in _KEY_BY_WORD.items():
        if worded and all(word in words and any(map(str.isdecimal, words)) for words in worded):
            return key
    return ""


def _read_box(
    layout: TableLayout, matrix: _BoxMatrix, box: str, name: str, findings: FileFindings
) -> SheetTable:
    """Read the sheet as if only this box were on it, with each cell where it is in the file."""
    own = [index for index, each in matrix.boxes.items() if each == box]
    others = set(matrix.boxes).difference(own)
    rows = [
        ["" if index in others else cell for index, cell in enumerate(row)]
        for row in matrix.grid.rows()
    ]
    headings = ["" if index in matrix.boxes else cell for index, cell in enumerate(matrix.headings)]
    headings[own[0]] = "units"
    rows[matrix.heading_index] = headings
    grid = Grid(sheet=matrix.grid.sheet, cells=rows, by=matrix.grid.delimiter)
    grid.struck_out = {cell for cell in matrix.grid.struck_out if cell[1] not in others}
    keys = tuple(key for key in (*_ROW_KEYS, "units") if key in layout.columns_named_by(headings))
    box_layout = replace(
        layout,
        required=(keys,),
        columns={column: words for column, words in layout.columns.items() if column != "box"},
        contents={},
        grouping=("type",),
    )
    table = read_sheet(box_layout, grid, matrix.heading_index, name, findings)
    table.headings[own[0]] = matrix.headings[own[0]]
    table.rows = [row for row in table.rows if any(row[index] for index in own)]
    if not table.rows and not table.broken:
        findings.warn(name, f"names no unit under box {box}, so the box has no card.")
    for row in table.rows:
        row.inherited = {**row.inherited, "box": box}
    return table
