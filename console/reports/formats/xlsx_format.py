"""The `xlsx` export: a workbook with a row for each unit response."""

import io
from collections.abc import Iterator
from datetime import datetime
from typing import BinaryIO

from xlsxwriter import Workbook

from console.errors import ToneoutError
from console.reports.formats.named_values import ExportValue, table_rows
from console.reports.formats.protocol import ExportedCenter, ExportedIncident, ExportFormat
from console.reports.responses import COLUMNS, TIME_COLUMNS

ROWS_A_SHEET = 1_000_000

_SHEET_NAME = "Unit responses"
_WIDE_COLUMNS = (*TIME_COLUMNS, "type_name", "location", "disposition")
_WIDE_CHARS = 21
_NARROW_CHARS = 13


class XlsxFormat(ExportFormat):
    """An Excel workbook, in which times are local and text is never read as a formula."""

    def write(
        self, center: ExportedCenter, incidents: Iterator[ExportedIncident], out: BinaryIO
    ) -> None:
        """Write the workbook. Raises `ToneoutError` if `out` is a terminal."""
        if out.isatty():
            raise ToneoutError("A workbook cannot be shown here. Name a file with --out.")
        packed = io.BytesIO()  # so that a full disk is reported as any other write's would be
        with Workbook(packed, {"constant_memory": True}) as book:
            writer = _WorkbookWriter(book)
            for row in table_rows(center, incidents):
                writer.add_row(row)
        out.write(packed.getbuffer())


class _WorkbookWriter:
    """Adds rows to a workbook, and starts another sheet when one is full."""

    def __init__(self, book: Workbook) -> None:
        self._book = book
        self._heading_style = book.add_format({"bold": True})
        self._time_style = book.add_format({"num_format": "yyyy-mm-dd hh:mm:ss"})
        self._text_style = book.add_format({"num_format": "@"})
        self._start_sheet(_SHEET_NAME)

    def add_row(self, row: list[ExportValue]) -> None:
        """Write one row of `COLUMNS` under the last."""
        if self._rows_in_sheet == ROWS_A_SHEET:
            sheet_number = len(self._book.worksheets()) + 1
            self._start_sheet(f"{_SHEET_NAME} {sheet_number}")
        self._rows_in_sheet += 1
        for column, value in enumerate(row):
            self._write_cell(self._rows_in_sheet, column, value)

    def _start_sheet(self, name: str) -> None:
        self._sheet = self._book.add_worksheet(name)
        self._rows_in_sheet = 0
        for column, heading in enumerate(COLUMNS):
            width = _WIDE_CHARS if heading in _WIDE_COLUMNS else _NARROW_CHARS
            self._sheet.set_column(column, column, width)
        self._sheet.write_row(0, 0, COLUMNS, self._heading_style)
        self._sheet.freeze_panes(1, 0)

    def _write_cell(self, row: int, column: int, value: ExportValue) -> None:
        if isinstance(value, datetime):
            self._sheet.write_datetime(row, column, value.replace(tzinfo=None), self._time_style)
        elif isinstance(value, int | float):
            self._sheet.write_number(row, column, value)
        elif value:
            self._sheet.write_string(row, column, value, self._text_style)
