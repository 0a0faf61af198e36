"""Sub-headings such as FIRE and EMS among a center's incident types."""

import re
from itertools import pairwise

from console.model.roster import Service
from console.sheets.table import SheetRow, SheetTable

_SERVICE_HEADING = re.compile(
    r"(?P<service>fire|ems|medical)(?P<label> (?:calls?|incidents?|types?|codes?))?(?P<colon>:)?",
    re.IGNORECASE,
)


def take_service_subheadings(table: SheetTable) -> None:
    """Take the sub-headings out of the rows, and give each type the service that it is under."""
    if not _is_grouped_by_service(table.rows):
        _warn_of_likely_headings(table.rows)
        return
    kept = []
    service = ""
    for row in table.rows:
        if heading := _heading_in(row):
            service = Service.FIRE if heading["service"].casefold() == "fire" else Service.EMS
            row.table.subheadings.append(heading[0])
        else:
            row.inherited = {**row.inherited, "service": service}
            kept.append(row)
    table.rows = kept


def _heading_in(row: SheetRow) -> re.Match[str] | None:
    return _SERVICE_HEADING.fullmatch(_lone_text(row))


def _lone_text(row: SheetRow) -> str:
    """Return a row's only words, if it has no others. Columns that are not read do not count."""
    if row.is_lone_cell:
        return "".join(row.cells)
    filled = [row[index] for index in set(row.table.columns.values()) if row[index]]
    return filled[0] if len(filled) == 1 and len(row.table.headings) > 1 else ""


def _warn_of_likely_headings(rows: list[SheetRow]) -> None:
    """Point out a FIRE that has no name or response, above a type that has one."""
    for row, below in pairwise(rows):
        is_bare = not (row["name"] or row["response"])
        is_above_a_full_row = bool(below["name"] or below["response"])
        if is_bare and is_above_a_full_row and _SERVICE_HEADING.fullmatch(row["code"]):
            cure = "If it is a sub-heading, delete its row and add a service column."
            row.warn("code", f"is read as an incident type. {cure} If not, give it a name.")


def _is_grouped_by_service(rows: list[SheetRow]) -> bool:
    """FIRE may also be a type's code. Headings open the table, and each has a full row under it."""
    headings = [heading for row in rows if (heading := _heading_in(row))]
    if not headings or not _heading_in(rows[0]) or _heading_in(rows[-1]):
        return False
    if any(_heading_in(row) and _lone_text(below) for row, below in pairwise(rows)):
        return False
    return len(headings) > 1 or bool(headings[0]["label"] or headings[0]["colon"])
