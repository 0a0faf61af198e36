"""Incidents written out as CSV, xlsx, JSON or NERIS, one at a time."""

import csv
import io
import json
import re
from collections.abc import Callable, Iterable, Iterator
from typing import Any, BinaryIO

from console.model.record import Record
from console.pages.narrate import log_lines
from console.reports.archive import Archive
from console.reports.neris import dispatch_payload
from console.reports.privacy import without_callers
from console.reports.responses import COLUMNS, TIMES, Value, incident_values, response_values

SHEET_ROWS = 1_000_000
# What a spreadsheet would run, or turn into a date or another number: =1+1, 5-1, MAR1, 05, 1E5.
_MISREAD = re.compile(
    r"\s*[=+\-@'\uff1d\uff0b\uff0d\uff20]|(\d{1,4}([-/:]\d{1,4}){1,2}|0\d+|\d+e\d+|\d{12,}"
    r"|(\d+[- ]?)?(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)([- ]?\d+)?|\d+ [ap]m?)$",
    re.IGNORECASE,
)


def _rows(archive: Archive, records: Iterable[Record]) -> Iterator[dict[str, Value]]:
    """A row per unit response. A call to which nobody was sent has one, with no unit."""
    for record in records:
        shared = incident_values(record) | {"exercise": "yes" * archive.exercise}
        for response in [*map(response_values, record.assignments)] or [{}]:
            yield dict.fromkeys(COLUMNS) | shared | response


def _stamped(archive: Archive, values: dict[str, Any]) -> dict[str, Any]:
    return {key: archive.stamp(v) if key in TIMES else v for key, v in values.items()}


def write_csv(archive: Archive, records: Iterable[Record], out: BinaryIO) -> None:
    text = io.TextIOWrapper(out, encoding="utf-8-sig", newline="")  # the mark tells Excel
    writer = csv.writer(text)
    writer.writerow(COLUMNS)
    for row in _rows(archive, records):
        cells = _stamped(archive, row).values()
        writer.writerow(f"'{c}" if isinstance(c, str) and _MISREAD.match(c) else c for c in cells)
    text.detach()


def write_xlsx(archive: Archive, records: Iterable[Record], out: BinaryIO) -> None:
    from xlsxwriter import Workbook

    packed = io.BytesIO()  # so that a full disk is reported as any other write's would be
    with Workbook(packed, {"constant_memory": True}) as book:
        bold = book.add_format({"bold": True})
        as_time = book.add_format({"num_format": "yyyy-mm-dd hh:mm:ss"})
        as_text = book.add_format({"num_format": "@"})

        def add_sheet(number: int) -> Any:
            sheet = book.add_worksheet(
                f"Unit responses {number}" if number > 1 else "Unit responses"
            )
            for at, column in enumerate(COLUMNS):
                wide = column in (*TIMES, "type_name", "location", "disposition")
                sheet.set_column(at, at, 21 if wide else 13)
            sheet.write_row(0, 0, COLUMNS, bold)
            sheet.freeze_panes(1, 0)
            return sheet

        sheet = add_sheet(1)
        for count, row in enumerate(_rows(archive, records)):
            filled, line = divmod(count, SHEET_ROWS)
            sheet = add_sheet(filled + 1) if filled and not line else sheet
            for at, (column, value) in enumerate(row.items()):
                if value in (None, ""):
                    continue
                if isinstance(value, str):
                    sheet.write_string(line + 1, at, value, as_text)
                elif value and column in TIMES:
                    sheet.write_datetime(
                        line + 1, at, archive.local(value).replace(tzinfo=None), as_time
                    )
                else:
                    sheet.write_number(line + 1, at, value)
    out.write(packed.getbuffer())


def _incident_json(archive: Archive, record: Record) -> dict[str, Any]:
    return _stamped(archive, incident_values(record)) | {
        "flags": sorted(record.kind.flags),
        "status": record.status,
        "command": record.command,
        "talkgroup": record.talkgroup,
        "callers": [
            {"name": c.name, "phone": c.phone, "apartment": c.apartment} for c in record.callers
        ],
        "comments": record.comments,
        "responses": [_stamped(archive, response_values(a)) for a in record.assignments],
        "log": [
            {
                "at": archive.stamp(line.entry.at),
                "entered": archive.stamp(line.entry.entered),
                "operator": line.entry.operator,
                "position": line.entry.position,
                "event": line.entry.event.type,
                "unit": line.entry.unit,
                "text": line.text,
                "struck": line.struck,
            }
            for line in log_lines(record)
        ],
    }


def write_json(archive: Archive, records: Iterable[Record], out: BinaryIO) -> None:
    about = {
        "center": archive.center_name,
        "timezone": archive.zone.key,
        "exercise": archive.exercise,
    }
    out.write(f'{json.dumps(about)[:-1]}, "incidents": ['.encode())
    for count, record in enumerate(records):
        out.write(f"{',' * bool(count)}\n{json.dumps(_incident_json(archive, record))}".encode())
    out.write(b"\n]}\n")


def write_neris(archive: Archive, records: Iterable[Record], out: BinaryIO) -> None:
    """Comments leave the center here, so callers' details are always withheld."""
    for record in records:
        payload = dispatch_payload(archive, without_callers(archive, record))
        out.write(f"{json.dumps(payload)}\n".encode())


WRITERS: dict[str, Callable[[Archive, Iterable[Record], BinaryIO], None]] = {
    "csv": write_csv,
    "xlsx": write_xlsx,
    "json": write_json,
    "neris": write_neris,
}
