"""The `csv` export: a row for each unit response, safe to open in a spreadsheet."""

import codecs
import csv
import re
from collections.abc import Iterator
from datetime import datetime
from typing import BinaryIO

from console.reports.formats.named_values import ExportValue, table_rows
from console.reports.formats.protocol import ExportedCenter, ExportedIncident, ExportFormat
from console.reports.responses import COLUMNS

_ENCODING = "utf-8-sig"  # its byte order mark tells Excel that this is UTF-8
# What a spreadsheet would run, or turn into a date or another number: =1+1, 5-1, MAR1, 05, 1E5.
_MISREAD_BY_SPREADSHEETS = re.compile(
    r"\s*[=+\-@'\uff1d\uff0b\uff0d\uff20]|(\d{1,4}([-/:]\d{1,4}){1,2}|0\d+|\d+e\d+|\d{12,}"
    r"|(\d+[- ]?)?(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)([- ]?\d+)?|\d+ [ap]m?)$",
    re.IGNORECASE,
)


class CsvFormat(ExportFormat):
    """Comma-separated values, with times in ISO 8601."""

    def write(
        self, center: ExportedCenter, incidents: Iterator[ExportedIncident], out: BinaryIO
    ) -> None:
        """Write the headings, and then a row for each unit response."""
        writer = csv.writer(codecs.getwriter(_ENCODING)(out))
        writer.writerow(COLUMNS)
        for row in table_rows(center, incidents):
            writer.writerow(map(_cell, row))


def _cell(value: ExportValue) -> str | int | float | None:
    if isinstance(value, datetime):
        return value.isoformat()
    if isinstance(value, str) and _MISREAD_BY_SPREADSHEETS.match(value):
        return f"'{value}"
    return value
