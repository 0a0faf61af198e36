"""Reads the source's headings and rows, from text or from a workbook."""

import io
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path
from typing import NamedTuple

from console.errors import FileProblems
from console.replay.cell_times import read_cell_time
from console.sheets.grid import Grid, UnreadableFile, decode, read_bytes, refuse_oversized
from console.text import clean

MAX_BYTES = 300_000_000
MAX_ROWS = 1_000_000

_ROWS_SEARCHED_FOR_HEADINGS = 60
_COLUMNS_SEARCHED_FOR_HEADINGS = 300
_FEWEST_HEADINGS = 2
_MOST_TIMES_AMONG_HEADINGS = 1
_SAMPLE_ROWS = 400
_DELIMITERS = ",;\t|"
_CHARS_SEARCHED_FOR_DELIMITERS = 100_000
_MOST_NULS_IN_TEXT = 8
_XLSX_SIGNATURE = b"PK\x03\x04"
_XLS_SIGNATURE = b"\xd0\xcf\x11\xe0"
_MISSING_WORDS = {"n/a", "na", "#n/a", "nan", "nat", "null", "none", "nil", "missing"}
_MISSING_IN_BRACKETS = {"(null)", "<null>", "<na>", "(blank)"}
_MISSING_SIGNS = {"-", "--", "---", ".", "?", "\\n", "\u2013", "\u2014", "--:--", "--:--:--"}
_MISSING_VALUES = _MISSING_WORDS | _MISSING_IN_BRACKETS | _MISSING_SIGNS


@dataclass(frozen=True)
class SourceTable:
    """The source as text: its headings, and the rows under them that are not blank."""

    file_name: str
    headings: list[str]
    rows: dict[int, list[str]]  # by row number, as a spreadsheet shows it

    def sample(self, column: int) -> list[str]:
        """Return a column's values from all through the file, without the missing ones."""
        stride = len(self.rows) // _SAMPLE_ROWS + 1
        rows = list(self.rows.values())[::stride]
        values = [tidy_cell(cells[column]) for cells in rows if column < len(cells)]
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
    """Return the table in a CSV file or a workbook. Raises `FileProblems` if it holds none."""
    try:
        return _read_table(path)
    except UnreadableFile as error:
        raise FileProblems([f"{path} {error}"]) from None


def _read_table(path: Path) -> SourceTable:
    if not path.exists():
        raise UnreadableFile("does not exist. Check its name and its folder.")
    grid, heading_position = _widest_grid(_grids(read_bytes(path, MAX_BYTES)))
    rows = grid.rows(MAX_ROWS + 1)
    if len(rows) > MAX_ROWS:
        raise UnreadableFile(f"has more than {MAX_ROWS:,} rows. Replay a shorter period.")
    heading_cells = rows[heading_position]
    body = {}
    for position in range(heading_position + 1, len(rows)):
        cells = rows[position]
        if cells != heading_cells and any(map(str.strip, cells)):
            body[position + 1] = cells
    if not body:
        raise UnreadableFile("has headings and no rows. Export it again.")
    headings = [" ".join(clean(cell).split()) for cell in heading_cells]
    return SourceTable(path.name, headings, body)


def _widest_grid(grids: list[Grid]) -> tuple[Grid, int]:
    """Return the sheet or delimiter that gives the most headings, and where they are."""
    heading_rows = [_find_heading_row(grid) for grid in grids]
    widths = [heading_row.width for heading_row in heading_rows]
    if max(widths, default=0) < _FEWEST_HEADINGS:
        raise UnreadableFile("has no row of headings. It should be a table, with a row per unit.")
    widest = widths.index(max(widths))
    return grids[widest], heading_rows[widest].position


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
    if data.startswith((_XLSX_SIGNATURE, _XLS_SIGNATURE)):
        return _workbook_grids(data)
    text = decode(data)
    if text.count("\0") > _MOST_NULS_IN_TEXT:
        raise UnreadableFile("is neither text nor a workbook. Save it again as CSV or xlsx.")
    opening = text[:_CHARS_SEARCHED_FOR_DELIMITERS]
    return [Grid(text=text, by=delimiter) for delimiter in _DELIMITERS if delimiter in opening]


def _workbook_grids(data: bytes) -> list[Grid]:
    """Unlike a center's tables, these keep the time of day of a date cell."""
    import zipfile
    import zlib

    from python_calamine import CalamineError, CalamineWorkbook

    grids = []
    try:
        if data.startswith(_XLSX_SIGNATURE):
            refuse_oversized(data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        for name in book.sheet_names:
            rows = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
            cells = [[_cell_text(cell) for cell in row] for row in rows]
            grids.append(Grid(sheet=name, cells=cells))
    except (CalamineError, zipfile.BadZipFile, zlib.error, OSError, EOFError, RuntimeError):
        raise UnreadableFile(
            "is a damaged or password-protected workbook. Save it again as xlsx or CSV."
        ) from None
    return grids


def _cell_text(cell: object) -> str:
    if isinstance(cell, datetime):
        # A workbook holds a time as a fraction of a day, which is a little off the second.
        rounded = cell + timedelta(seconds=0.5)
        return f"{rounded:%Y-%m-%d %H:%M:%S}"
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return str(cell)
