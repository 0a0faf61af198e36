"""Finds where a table starts in a file: its sheet or delimiter, and its row of headings."""

from collections.abc import Iterator
from typing import NamedTuple

from console.sheets.cells import is_remark, tidy_cell
from console.sheets.findings import FileFindings, quoted
from console.sheets.grid import Grid, UnreadableFile
from console.sheets.headings import TableLayout
from console.text import spoken_list, squeeze

_ROWS_SEARCHED = 60
_COLUMNS_SEARCHED = 200


class HeadingScore(NamedTuple):
    """How much a row looks like a table's headings. The better score compares as greater."""

    is_convincing: bool  # it names the required columns, and more than one column in all
    known_columns: int
    has_required_columns: bool
    hinted_columns: int  # headings that only end in a column's name
    has_several_cells: bool


class HeadingRow(NamedTuple):
    """A row of a grid that names at least one of a table's columns."""

    grid: Grid
    row_index: int
    score: HeadingScore
    cells: list[str]  # those that are filled


def find_heading_rows(
    layout: TableLayout, grids: list[Grid], *, may_find_none: bool = False
) -> list[HeadingRow]:
    """Return the row that best names the layout's columns, and then that of each further sheet.

    A sheet that is named for the table is the only one read. An empty file gives no rows.
    Raises `UnreadableFile` if no row names a column, unless it `may_find_none`.
    """
    named_for_table = [grid for grid in grids if squeeze(grid.sheet) == layout.name]
    grids = named_for_table or grids
    candidates = []
    for grid in grids:
        if candidate := _best_row_of(grid, layout):
            candidates.append(candidate)
    if not candidates:
        if not may_find_none:
            _refuse_unless_empty(layout, grids)
        return []

    best = max(candidates, key=lambda candidate: candidate.score)
    if not best.grid.sheet:
        return [best]
    if layout.skips_lesser_sheets:
        return [other for other in candidates if other.score == best.score]
    return [other for other in candidates if other.score.is_convincing or other.score == best.score]


def unread_sheets(layout: TableLayout, grids: list[Grid], read: list[HeadingRow]) -> list[Grid]:
    """Return the sheets that are left out, though none was chosen in their place."""
    if layout.skips_lesser_sheets or any(squeeze(grid.sheet) == layout.name for grid in grids):
        return []
    read_sheets = {row.grid.sheet for row in read}
    return [grid for grid in grids if grid.sheet not in read_sheets]


def warn_of_unread_sheets(
    unread: list[Grid], file_name: str, findings: FileFindings, cure: str
) -> None:
    """Name each of these sheets that seems to hold a table."""
    for grid in filter(_holds_a_table, unread):
        findings.warn(file_name, f"the sheet {quoted(grid.sheet)} is not read. {cure}")


def _holds_a_table(grid: Grid) -> bool:
    rows_of_several_cells = [cells for _, cells in leading_rows(grid) if len(cells) > 1]
    return len(rows_of_several_cells) > 1


def _best_row_of(grid: Grid, layout: TableLayout) -> HeadingRow | None:
    """Return the grid's likeliest row of headings. Of equal rows, the first wins."""
    candidates = []
    for row_index, cells in leading_rows(grid):
        score = _score(layout, cells)
        if score.known_columns or score.hinted_columns:
            candidates.append(HeadingRow(grid, row_index, score, cells))
    return max(candidates, key=lambda candidate: candidate.score, default=None)


def leading_rows(grid: Grid) -> Iterator[tuple[int, list[str]]]:
    """Yield the index and the filled cells of each early row that is not blank or a remark."""
    for row_index, row in enumerate(grid.rows(_ROWS_SEARCHED)):
        cells = [tidy_cell(cell) for cell in row[:_COLUMNS_SEARCHED]]
        if any(cells) and not is_remark(cells):
            yield row_index, [cell for cell in cells if cell]


def _score(layout: TableLayout, cells: list[str]) -> HeadingScore:
    columns = layout.columns_named_by(cells)
    hinted = set(filter(None, map(layout.match_ending, cells))) if len(cells) > 1 else set()
    has_required_columns = not layout.missing_from(columns | hinted)
    return HeadingScore(
        is_convincing=has_required_columns and len(columns) > 1,
        known_columns=len(columns),
        has_required_columns=has_required_columns,
        hinted_columns=len(hinted),
        has_several_cells=len(cells) > 1,
    )


def _refuse_unless_empty(layout: TableLayout, grids: list[Grid]) -> None:
    needed = spoken_list(" or ".join(group) for group in layout.required)
    for grid in grids:
        for _, cells in leading_rows(grid):
            start = quoted(", ".join(cells))
            raise UnreadableFile(
                f"has no row of headings (it starts {start}). Add one that names {needed}."
            )
