"""Finds where a table starts in a file: its sheet or delimiter, and its row of headings."""

from collections.abc import Iterator
from typing import NamedTuple

from console.sheets.cells import is_remark, tidy_cell
from console.sheets.findings import quoted
from console.sheets.grid import Grid, UnreadableFile
from console.sheets.headings import TableLayout
from console.text import spoken_list, squeeze

_ROWS_SEARCHED = 60
_COLUMNS_SEARCHED = 200


class HeadingScore(NamedTuple):
    """How much a row looks like a table's headings. The better score compares as greater."""

    has_required_columns: bool
    known_columns: int
    has_several_cells: bool


class HeadingRow(NamedTuple):
    """A row of a grid that names at least one of a table's columns."""

    grid: Grid
    row_index: int
    score: HeadingScore


def find_heading_row(layout: TableLayout, grids: list[Grid]) -> HeadingRow | None:
    """Return the row that best names the layout's columns, or None if the file is empty.

    Raises `UnreadableFile` if no row names a column, or if several sheets do so equally well.
    """
    named_for_table = [grid for grid in grids if squeeze(grid.sheet) == layout.name]
    grids = named_for_table or grids
    candidates = []
    for grid in grids:
        if candidate := _best_row_of(grid, layout):
            candidates.append(candidate)
    if not candidates:
        _refuse_unless_empty(layout, grids)
        return None

    best = max(candidates, key=lambda candidate: candidate.score)
    tied_sheets = [other.grid.sheet for other in candidates if other.score == best.score]
    if best.grid.sheet and best.score.has_required_columns and len(tied_sheets) > 1:
        raise UnreadableFile(
            f"has the same table on the sheets {spoken_list(tied_sheets)}. "
            f"Name the one to use '{layout.name}'."
        )
    return best


def _best_row_of(grid: Grid, layout: TableLayout) -> HeadingRow | None:
    """Return the grid's likeliest row of headings. Of equal rows, the first wins."""
    candidates = []
    for row_index, cells in _leading_rows(grid):
        score = _score(layout, cells)
        if score.known_columns:
            candidates.append(HeadingRow(grid, row_index, score))
    return max(candidates, key=lambda candidate: candidate.score, default=None)


def _leading_rows(grid: Grid) -> Iterator[tuple[int, list[str]]]:
    """Yield the index and the filled cells of each early row that is not blank or a remark."""
    for row_index, row in enumerate(grid.rows(_ROWS_SEARCHED)):
        cells = [tidy_cell(cell) for cell in row[:_COLUMNS_SEARCHED]]
        if any(cells) and not is_remark(cells):
            yield row_index, [cell for cell in cells if cell]


def _score(layout: TableLayout, cells: list[str]) -> HeadingScore:
    matches = [layout.match(cell) for cell in cells]
    columns = {match.column for match in matches if match}
    return HeadingScore(
        has_required_columns=not layout.missing_from(columns),
        known_columns=len(columns),
        has_several_cells=len(cells) > 1,
    )


def _refuse_unless_empty(layout: TableLayout, grids: list[Grid]) -> None:
    needed = spoken_list(" or ".join(group) for group in layout.required)
    for grid in grids:
        for _, cells in _leading_rows(grid):
            start = quoted(", ".join(cells))
            raise UnreadableFile(
                f"has no row of headings (it starts {start}). Add one that names {needed}."
            )
