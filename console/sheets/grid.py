"""A file's cells as text, however it was saved: any delimiter, encoding or workbook."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from itertools import islice
from pathlib import Path

from console.errors import ToneoutError
from console.sheets.column_letters import columns_through
from console.sheets.read_filter import filtered

MAX_BYTES = 20_000_000
MAX_ROWS = 200_000
TEXT_SUFFIXES = (".csv", ".tsv")
WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls")

_BYTES_IN_MB = 1_000_000
_USUAL_DELIMITER = ","
_OTHER_DELIMITERS = ";\t|^"
_MAX_NULS_IN_TEXT = 8

_ENCODING_OF_MARK = {
    codecs.BOM_UTF32_LE: "utf-32",  # it starts as the UTF-16 mark does, so it is tried first
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_BYTES_SAMPLED = 400
_ZERO_SHARE_OF_UTF16 = 1 / 3
_END_OF_FILE_PADDING = "\0\x1a"
_ESCAPED_BYTE = re.compile("[\udc80-\udcff]")

_ZIP_SIGNATURE = b"PK\x03\x04"
_OLD_WORKBOOK_SIGNATURE = b"\xd0\xcf\x11\xe0"
_CELL_REFERENCE = re.compile(rb'<(?:\w+:)?c [^>]*?\br="(?P<column>[A-Z]{1,3})(?P<row>\d{1,9})"')
_ERROR_CELL_TYPE = b' t="e"'
_TEXT_CELL_TYPE = b' t="str"'


class UnreadableFile(ToneoutError):
    """A file that gives no cells at all. The message is written to follow the file's name."""


@dataclass(frozen=True, kw_only=True)
class SizeLimits:
    """How much a file may hold. The defaults suit a center's tables."""

    rows: int = MAX_ROWS
    cells: int = 10_000_000
    unpacked_bytes: int = 200_000_000
    cure: str = "Check that it is the right file."


_TABLE_LIMITS = SizeLimits()


class Grid:
    """One way to read a file: a sheet of a workbook, or text split at one delimiter."""

    def __init__(
        self, *, sheet: str = "", cells: list[list[str]] | None = None, text: str = "", by: str = ""
    ) -> None:
        """Give a sheet's name and its `cells`, or else `text` and the delimiter to split it by."""
        self.sheet = sheet
        self.delimiter = by
        self.struck_out: set[tuple[int, int]] = set()  # by row number and column index
        self._cells = cells
        self._text = text

    def rows(self, limit: int = MAX_ROWS + 1) -> list[list[str]]:
        """Return the first rows, blank ones included, so that they count as a spreadsheet's do."""
        if self._cells is not None:
            return self._cells[:limit]
        lines = io.StringIO(self._text, newline="")
        reader = csv.reader(lines, delimiter=self.delimiter, skipinitialspace=True)
        try:
            return list(islice(reader, limit))
        except csv.Error:
            raise UnreadableFile(
                f"has a cell that never ends, before line {reader.line_num}. "
                'Look for a quotation mark (") that is not closed.'
            ) from None


def read_grids(path: Path) -> list[Grid]:
    """Return every way to read a file. Its content decides, since files get renamed."""
    data = read_bytes(path)
    grids = grids_of(data)
    if data.startswith(_ZIP_SIGNATURE):
        from console.sheets.struck_cells import struck_cells

        by_sheet = struck_cells(data)
        for grid in grids:
            grid.struck_out = by_sheet.get(grid.sheet, set())
    return grids


def grids_of(data: bytes, limits: SizeLimits = _TABLE_LIMITS) -> list[Grid]:
    """Return every way to read a file's content."""
    if is_workbook(data):
        return list(_visible_sheets(data, limits))
    text = decode(data)
    if text.count("\0") > _MAX_NULS_IN_TEXT:
        raise UnreadableFile("is neither text nor a workbook. Save it again as CSV or xlsx.")
    if max(text.count("\n"), text.count("\r")) > limits.rows:
        raise UnreadableFile(f"has more than {limits.rows:,} rows. {limits.cure}")
    delimiters = [_USUAL_DELIMITER]
    delimiters += [delimiter for delimiter in _OTHER_DELIMITERS if delimiter in text]
    return [Grid(text=text, by=delimiter) for delimiter in delimiters]


def is_workbook(data: bytes) -> bool:
    """Return whether a file's content is that of an xlsx or xls workbook."""
    return data.startswith((_ZIP_SIGNATURE, _OLD_WORKBOOK_SIGNATURE))


def read_bytes(path: Path, limit: int = MAX_BYTES) -> bytes:
    """Return the bytes of an ordinary file of at most `limit` bytes, or raise `UnreadableFile`."""
    try:
        if not path.is_file():
            raise UnreadableFile("is not an ordinary file. Put the file itself there.")
        size = path.stat().st_size
        if size > limit:
            size_mb = size / _BYTES_IN_MB
            limit_mb = limit / _BYTES_IN_MB
            raise UnreadableFile(
                f"is {size_mb:.1f} MB, and the limit is {limit_mb:.0f} MB. "
                "Check that it is the right file."
            )
        return filtered(path, path.read_bytes())
    except OSError as error:
        raise UnreadableFile(
            f"cannot be read ({error.strerror}). Check its permissions, and close any "
            "program that has it open."
        ) from None


def decode(data: bytes) -> str:
    """Return text from UTF-8, UTF-16 or Windows-1252, even where two editors have mixed them."""
    if encoding := _wide_encoding(data):
        return data.decode(encoding, "replace")
    text = data.decode("utf-8-sig", "surrogateescape").rstrip(_END_OF_FILE_PADDING)
    return _ESCAPED_BYTE.sub(_as_windows_1252, text)


def _wide_encoding(data: bytes) -> str | None:
    """Tell UTF-16 and UTF-32 by their byte-order marks, or else by the zeros between letters."""
    for mark, encoding in _ENCODING_OF_MARK.items():
        if data.startswith(mark):
            return encoding
    sample = data[:_BYTES_SAMPLED]
    zeros = sample.count(0)
    if zeros <= len(sample) * _ZERO_SHARE_OF_UTF16 or zeros == len(sample):
        return None
    zeros_at_even_offsets = sample[::2].count(0)
    zeros_at_odd_offsets = sample[1::2].count(0)
    if zeros_at_odd_offsets > zeros_at_even_offsets:
        return "utf-16-le"
    return "utf-16-be"


def _as_windows_1252(escaped: re.Match[str]) -> str:
    byte = escaped[0].encode("utf-8", "surrogateescape")
    return byte.decode("cp1252", "replace")


# Workbooks. Their libraries are imported on first use, since most tables are text.


def _visible_sheets(data: bytes, limits: SizeLimits) -> Iterator[Grid]:
    import zipfile
    import zlib

    from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

    try:
        if data.startswith(_ZIP_SIGNATURE):
            _refuse_oversized(data, limits)
            data = _with_errors_as_text(data)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        for sheet in workbook.sheets_metadata:
            if sheet.visible != SheetVisibleEnum.Visible:
                continue
            content = workbook.get_sheet_by_name(sheet.name)
            rows = content.to_python(skip_empty_area=False)
            cells = [[_cell_text(cell) for cell in row] for row in rows]
            for (top, column), (bottom, _) in content.merged_cell_ranges or ():
                _copy_down(cells[top : bottom + 1], column)
            yield Grid(sheet=sheet.name, cells=cells)
    except (CalamineError, zipfile.BadZipFile, zlib.error, OSError, EOFError, RuntimeError):
        raise UnreadableFile(
            "is a damaged or password-protected workbook. Save it again as xlsx or CSV."
        ) from None


def _copy_down(merged_rows: list[list[str]], column: int) -> None:
    """A merged cell is stored in its first row, and stands for each row that has anything else."""
    for row in merged_rows[1:]:
        if column < len(row) and any(row):
            row[column] = merged_rows[0][column]


def _refuse_oversized(data: bytes, limits: SizeLimits) -> None:
    """Raise `UnreadableFile` for an xlsx workbook that would take too much memory to read."""
    import zipfile

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        unpacked_bytes = sum(part.file_size for part in archive.infolist())
        if unpacked_bytes > limits.unpacked_bytes:
            most_mb = limits.unpacked_bytes / _BYTES_IN_MB
            raise UnreadableFile(f"holds more than {most_mb:,.0f} MB. {limits.cure}")
        for name in archive.namelist():
            if "worksheets/" in name and name.endswith(".xml"):
                _refuse_far_cells(archive.read(name), limits)


def _refuse_far_cells(sheet_xml: bytes, limits: SizeLimits) -> None:
    """A sheet is read as a full rectangle, so one stray far cell would take all memory."""
    height = 0
    columns = {b"A"}
    for cell in _CELL_REFERENCE.finditer(sheet_xml):
        height = max(height, int(cell["row"]))
        columns.add(cell["column"])
    last_column = max((letters.decode() for letters in columns), key=columns_through)
    width = columns_through(last_column)
    if height > limits.rows or height * width > limits.cells:
        raise UnreadableFile(
            f"has cells as far as {last_column}{height}, and the limit is "
            f"{limits.rows:,} rows or {limits.cells:,} cells. Copy the table to a new workbook."
        )


def _with_errors_as_text(data: bytes) -> bytes:
    """The reader gives a cell that shows #REF! as empty, which would hide the damage."""
    import zipfile

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    sheets_with_errors = [
        name for name, part in parts.items() if "worksheets/" in name and _ERROR_CELL_TYPE in part
    ]
    if not sheets_with_errors:
        return data
    for name in sheets_with_errors:
        parts[name] = parts[name].replace(_ERROR_CELL_TYPE, _TEXT_CELL_TYPE)
    rewritten = io.BytesIO()
    with zipfile.ZipFile(rewritten, "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return rewritten.getvalue()


def _cell_text(cell: str | float | bool | date | time | timedelta) -> str:
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    if isinstance(cell, datetime):
        # A workbook holds a time as a fraction of a day, which is a little off the second.
        is_last_day = cell.date() == date.max
        rounded = cell if is_last_day else cell + timedelta(seconds=0.5)
        return rounded.isoformat(" ", "seconds")
    return str(cell)
