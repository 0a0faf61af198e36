"""An export's headings and rows, from text or a workbook."""

import io
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

from console.errors import FileProblems
from console.replay.stamps import read_stamp
from console.sheets.grid import Grid, Unreadable, _refuse_oversized, decode, read_bytes
from console.text import clean

MAX_BYTES = 300_000_000
MAX_ROWS = 1_000_000
_HEAD_ROWS = 60  # how far down the first record may be
_SAMPLE_ROWS = 400
_NOTHING = frozenset(
    (
        "",
        "-",
        "--",
        "---",
        ".",
        "?",
        "n/a",
        "na",
        "#n/a",
        "nan",
        "nat",
        "null",
        "none",
        "nil",
        "\\n",
    )
) | {"(null)", "<null>", "<na>", "(blank)", "missing", "\u2013", "\u2014", "--:--", "--:--:--"}


@dataclass(frozen=True)
class Sheet:
    name: str
    headings: list[str]
    rows: list[tuple[int, list[str]]]  # each with its number, as a spreadsheet shows it

    def sample(self, column: int) -> list[str]:
        """Values from all through the file, without the missing ones."""
        rows = self.rows[:: len(self.rows) // _SAMPLE_ROWS + 1]
        return [text for _, row in rows if column < len(row) and (text := tidy(row[column]))]


def tidy(cell: str) -> str:
    """A cell's text. Any mark for a missing value gives nothing."""
    text = clean(cell.replace("\u00a0", " ").replace("\u202f", " ")).strip()
    if text.startswith('="') and text.endswith('"'):  # two ways to keep text from a spreadsheet
        text = text[2:-1]
    elif text.startswith("'"):
        text = text[1:]
    return "" if len(text) < 9 and text.lower() in _NOTHING else text


def read_sheet(path: Path) -> Sheet:
    try:
        if not path.exists():
            raise Unreadable("does not exist. Check its name and its folder.")
        found = [(_heading_row(g.rows(_HEAD_ROWS)), g) for g in _grids(read_bytes(path, MAX_BYTES))]
        (width, at), grid = max(found, key=lambda way: way[0][0], default=((0, 0), Grid()))
        if width < 2:
            raise Unreadable("has no row of headings. It should be a table, with a row per unit.")
        rows = grid.rows(MAX_ROWS + 1)
        if len(rows) > MAX_ROWS:
            raise Unreadable(f"has more than {MAX_ROWS:,} rows. Replay a shorter period.")
        body = [
            (number, row)
            for number, row in enumerate(rows[at + 1 :], at + 2)
            if row != rows[at] and any(map(str.strip, row))
        ]
        if not body:
            raise Unreadable("has headings and no rows. Export it again.")
    except Unreadable as error:
        raise FileProblems([f"{path} {error}"]) from None
    return Sheet(path.name, [" ".join(clean(cell).split()) for cell in rows[at]], body)


def _heading_row(rows: list[list[str]]) -> tuple[int, int]:
    """The width and place of the fullest row of words. Titles above it are narrower."""
    widths = [
        (sum(bool(cell.strip()) and not cell.strip()[0].isdigit() for cell in row[:300]), -at)
        for at, row in enumerate(rows)
        if sum(read_stamp(cell.strip()) is not None for cell in row[:300]) < 2
    ]
    width, at = max(widths, default=(0, 0))
    return width, -at


def _grids(data: bytes) -> list[Grid]:
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return list(_sheets(data))
    text = decode(data)
    if text.count("\0") > 8:
        raise Unreadable("is neither text nor a workbook. Save it again as CSV or xlsx.")
    return [Grid(text=text, by=mark) for mark in ",;\t|" if mark in text[:100_000]]


def _sheets(data: bytes) -> Iterator[Grid]:
    """Unlike a center's tables, these keep the time of day of a date cell."""
    import zipfile
    import zlib

    from python_calamine import CalamineError, CalamineWorkbook

    try:
        if data.startswith(b"PK"):
            _refuse_oversized(data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        for name in book.sheet_names:
            rows = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
            yield Grid(sheet=name, cells=[[_text(cell) for cell in row] for row in rows])
    except (CalamineError, zipfile.BadZipFile, zlib.error, OSError, EOFError, RuntimeError):
        raise Unreadable(
            "is a damaged or password-protected workbook. Save it again as xlsx or CSV."
        ) from None


def _text(cell: object) -> str:
    if isinstance(cell, datetime):  # a workbook holds days as a fraction, a little off the second
        return f"{cell + timedelta(seconds=0.5):%Y-%m-%d %H:%M:%S}"
    return str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell)
