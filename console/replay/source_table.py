"""Reads the source's headings and rows, from text or from a workbook."""

from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from console.errors import FileProblems
from console.replay.cell_times import read_cell_time
from console.sheets.findings import quoted
from console.sheets.grid import (
    Grid,
    SizeLimits,
    UnreadableFile,
    decode,
    grids_of,
    is_workbook,
    read_bytes,
)
from console.sheets.json_grid import is_json, json_grid
from console.text import clean

MAX_BYTES = 300_000_000
MAX_ROWS = 1_000_000

_ROWS_SEARCHED_FOR_HEADINGS = 60
_COLUMNS_SEARCHED_FOR_HEADINGS = 300
_FEWEST_HEADINGS = 2
_MOST_TIMES_AMONG_HEADINGS = 1
_SAMPLE_ROWS = 400
_BYTES_THAT_TELL_JSON = 400
_LIMITS = SizeLimits(
    rows=MAX_ROWS, cells=50_000_000, unpacked_bytes=2_000_000_000, cure="Replay a shorter period."
)
_MISSING_WORDS = {"n/a", "na", "#n/a", "nan", "nat", "null", "none", "nil", "missing"}
_MISSING_IN_BRACKETS = {"(null)", "<null>", "<na>", "(blank)"}
_MISSING_SIGNS = {"-", "--", "---", ".", "?", "\\n", "\u2013", "\u2014", "--:--", "--:--:--"}
_MISSING_VALUES = _MISSING_WORDS | _MISSING_IN_BRACKETS | _MISSING_SIGNS


class NumberedRow(NamedTuple):
    """A row's cells, with its number as a spreadsheet shows it."""

    number: int
    cells: list[str]

    def text(self, column: int) -> str:
        """Return a cell's text, which is empty if it is missing or the row is too short."""
        return tidy_cell(self.cells[column]) if column < len(self.cells) else ""


@dataclass(frozen=True)
class SourceTable:
    """The source as text: its headings, and the rows under them that are not blank."""

    file_name: str
    headings: list[str]
    rows: list[NumberedRow]  # several have one number if a row of the file was unpacked
    doubts: tuple[str, ...] = ()  # about how the rows were got from the file

    def sample(self, column: int) -> list[str]:
        """Return a column's values from all through the file, without the missing ones."""
        stride = len(self.rows) // _SAMPLE_ROWS + 1
        rows = self.rows[::stride]
        values = [row.text(column) for row in rows]
        return [value for value in values if value]


class _HeadingRow(NamedTuple):
    width: int  # how many of its cells are words
    position: int


def tidy_cell(cell: str) -> str:
    """Return a cell's text. A mark for a missing value, such as NULL, gives an empty string."""
    text = clean(cell.replace("\u00a0", " ").replace("\u202f", " ")).strip()
    # These are the two ways to keep a spreadsheet from reading text as a number or a date.
    if text.startswith('="') and text.endswith('"'):
        text = text[2:-1]
    elif text.startswith("'"):
        text = text[1:]
    return "" if text.lower() in _MISSING_VALUES else text


def read_source_table(path: Path) -> SourceTable:
    """Return the table in a CSV, JSON or workbook file. Raises `FileProblems` if it holds none."""
    try:
        return _read_table(path)
    except UnreadableFile as error:
        raise FileProblems([f"{path} {error}"]) from None


def _read_table(path: Path) -> SourceTable:
    if not path.exists():
        raise UnreadableFile("does not exist. Check its name and its folder.")
    grids = _grids(read_bytes(path, MAX_BYTES))
    widths = [_find_heading_row(grid).width for grid in grids]
    if max(widths, default=0) < _FEWEST_HEADINGS:
        raise UnreadableFile("has no row of headings. It should be a table, with a row per unit.")
    widest = grids[widths.index(max(widths))]
    table = _table_in(widest, path.name)
    if widest.sheet:
        others = [grid for grid, width in zip(grids, widths, strict=True) if width > 0]
        others.remove(widest)
        table = _with_other_sheets(table, widest.sheet, others)
    if not table.rows:
        raise UnreadableFile("has headings and no rows. Export it again.")
    if table.rows[-1].number > MAX_ROWS:
        raise UnreadableFile(f"has more than {MAX_ROWS:,} rows. Replay a shorter period.")
    return table


def _table_in(grid: Grid, file_name: str) -> SourceTable:
    heading_position = _find_heading_row(grid).position
    rows = grid.rows(MAX_ROWS + 1)
    heading_cells = rows[heading_position]
    body = []
    for position in range(heading_position + 1, len(rows)):
        cells = rows[position]
        if cells != heading_cells and any(map(str.strip, cells)):
            body.append(NumberedRow(position + 1, cells))
    headings = [" ".join(clean(cell).split()) for cell in heading_cells]
    return SourceTable(file_name, headings, body)


def _with_other_sheets(table: SourceTable, main_sheet: str, others: list[Grid]) -> SourceTable:
    """Add the rows of each sheet with the same headings, such as one a month. Name any other."""
    rows = list(table.rows)
    doubts = []
    for grid in others:
        sheet = _table_in(grid, table.file_name)
        if not sheet.rows:
            continue
        name = quoted(grid.sheet)
        if _comparable(sheet.headings) != _comparable(table.headings):
            doubts.append(f"The sheet {name} is not read: {quoted(main_sheet)} has other headings.")
            continue
        rows_before = rows[-1].number if rows else 0
        rows += [NumberedRow(rows_before + row.number, row.cells) for row in sheet.rows]
        doubts.append(f"The sheet {name} is read too. Its row 1 is called row {rows_before + 1}.")
    return SourceTable(table.file_name, table.headings, rows, tuple(doubts))


def _comparable(headings: list[str]) -> str:
    return "\t".join(headings).rstrip().casefold()


def _find_heading_row(grid: Grid) -> _HeadingRow:
    """Return the first of the fullest rows of words. Titles above it are narrower."""
    fullest = _HeadingRow(width=0, position=0)
    for position, row in enumerate(grid.rows(_ROWS_SEARCHED_FOR_HEADINGS)):
        cells = [cell.strip() for cell in row[:_COLUMNS_SEARCHED_FOR_HEADINGS]]
        words = [cell for cell in cells if cell and not cell[0].isdigit()]
        if len(words) <= fullest.width:
            continue
        times = [cell for cell in cells if read_cell_time(cell)]
        if len(times) <= _MOST_TIMES_AMONG_HEADINGS:
            fullest = _HeadingRow(len(words), position)
    return fullest


def _grids(data: bytes) -> list[Grid]:
    """Return every way to read the file: each sheet of a workbook, or each delimiter of text."""
    if not is_workbook(data) and is_json(decode(data[:_BYTES_THAT_TELL_JSON])):
        return [json_grid(decode(data))]
    return grids_of(data, _LIMITS)
