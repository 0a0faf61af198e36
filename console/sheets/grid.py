"""A file's cells as text, however it was saved: any delimiter, encoding or workbook."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from datetime import date, time, timedelta
from itertools import islice
from pathlib import Path

from console.errors import ToneoutError

MAX_BYTES = 20_000_000
MAX_UNPACKED_BYTES = 200_000_000
MAX_ROWS = 200_000
MAX_CELLS = 10_000_000
TEXT_SUFFIXES = (".csv", ".tsv")
WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls")

_ZIP, _OLD_WORKBOOK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_UTF8 = re.compile("[\udc80-\udcff]")
_CELL_NAME = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]{1,3})(\d{1,9})"')


class Unreadable(ToneoutError):
    """A file that gives no cells at all. The message follows the file's name."""


class Grid:
    """One way to read a file: a sheet of a workbook, or text split at one delimiter."""

    def __init__(
        self, *, sheet: str = "", cells: list[list[str]] | None = None, text: str = "", by: str = ""
    ) -> None:
        self.sheet, self.delimiter = sheet, by
        self._cells, self._text = cells, text

    def rows(self, limit: int = MAX_ROWS + 1) -> list[list[str]]:
        """The first rows, blank ones included, so that positions match a spreadsheet's."""
        if self._cells is not None:
            return self._cells[:limit]
        lines = io.StringIO(self._text, newline="")
        reader = csv.reader(lines, delimiter=self.delimiter, skipinitialspace=True)
        try:
            return list(islice(reader, limit))
        except csv.Error:
            raise Unreadable(
                f"has a cell that never ends, before line {reader.line_num}. "
                'Look for a quotation mark (") that is not closed.'
            ) from None


def read_bytes(path: Path, limit: int = MAX_BYTES) -> bytes:
    try:
        if not path.is_file():
            raise Unreadable("is not an ordinary file. Put the file itself there.")
        if (size := path.stat().st_size) > limit:
            raise Unreadable(
                f"is {size / 1e6:.1f} MB, and the limit is {limit / 1e6:.0f} MB. "
                "Check that it is the right file."
            )
        return path.read_bytes()
    except OSError as error:
        raise Unreadable(
            f"cannot be read ({error.strerror}). Check its permissions, and close any "
            "program that has it open."
        ) from None


def decode(data: bytes) -> str:
    """Text from UTF-8, UTF-16 or Windows-1252, even where two editors have mixed them."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding, "replace")
    head = data[:400]
    if head.count(0) > len(head) / 3 and head.strip(b"\0"):
        little = head[1::2].count(0) > head[::2].count(0)
        return data.decode("utf-16-le" if little else "utf-16-be", "replace")
    text = data.decode("utf-8-sig", "surrogateescape").rstrip("\0\x1a")
    return _NOT_UTF8.sub(lambda m: bytes([ord(m[0]) - 0xDC00]).decode("cp1252", "replace"), text)


def grids(path: Path) -> list[Grid]:
    """Every way to read the file. Its content decides, since files get renamed."""
    data = read_bytes(path)
    if data.startswith((_ZIP, _OLD_WORKBOOK)):
        return list(_sheets(data))
    text = decode(data)
    if text.count("\0") > 8:
        raise Unreadable("is neither text nor a workbook. Save it again as CSV or xlsx.")
    if max(text.count("\n"), text.count("\r")) > MAX_ROWS:
        raise Unreadable(f"has more than {MAX_ROWS:,} rows. Check that it is the right file.")
    return [Grid(text=text, by=mark) for mark in ",;\t|" if mark == "," or mark in text]


def _sheets(data: bytes) -> Iterator[Grid]:
    import zipfile
    import zlib

    from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

    try:
        if data.startswith(_ZIP):
            _refuse_oversized(data)
            data = _with_errors_as_text(data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        for about in book.sheets_metadata:
            if about.visible == SheetVisibleEnum.Visible:
                rows = book.get_sheet_by_name(about.name).to_python(skip_empty_area=False)
                yield Grid(sheet=about.name, cells=[[_text(cell) for cell in row] for row in rows])
    except (CalamineError, zipfile.BadZipFile, zlib.error, OSError, EOFError, RuntimeError):
        raise Unreadable(
            "is a damaged or password-protected workbook. Save it again as xlsx or CSV."
        ) from None


def _refuse_oversized(data: bytes) -> None:
    """A sheet is read as a full rectangle, so one stray far cell would take all memory."""
    import zipfile

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise Unreadable(
                "holds far more than a center's table. Check that it is the right file."
            )
        for name in archive.namelist():
            if "worksheets/" not in name or not name.endswith(".xml"):
                continue
            height, last_column = 0, b"A"
            for cell in _CELL_NAME.finditer(archive.read(name)):
                height = max(height, int(cell[2]))
                if (len(cell[1]), cell[1]) > (len(last_column), last_column):
                    last_column = cell[1]
            width = sum((c - 64) * 26**place for place, c in enumerate(reversed(last_column)))
            if height > MAX_ROWS or height * width > MAX_CELLS:
                raise Unreadable(
                    f"has cells as far as {last_column.decode()}{height}, and the limit is "
                    f"{MAX_ROWS:,} rows or {MAX_CELLS:,} cells. Copy the table to a new workbook."
                )


def _with_errors_as_text(data: bytes) -> bytes:
    """The reader gives a cell that shows #REF! as empty, which would hide the damage."""
    import zipfile

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    marked = {n: part for n, part in parts.items() if "worksheets/" in n and b' t="e"' in part}
    if not marked:
        return data
    parts |= {name: part.replace(b' t="e"', b' t="str"') for name, part in marked.items()}
    with zipfile.ZipFile(copy := io.BytesIO(), "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return copy.getvalue()


def _text(cell: str | float | bool | date | time | timedelta) -> str:
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    if isinstance(cell, date):
        return f"{cell:%Y-%m-%d}"
    return str(cell)
