"""How a roster says that a unit is not to be sent: in a status, a tick or a sub-heading."""

import re

from console.sheets.findings import quoted
from console.sheets.table import NO_WORDS, YES_WORDS, ColumnKey, SheetRow

_NOT_IN_USE = r"oos|out[ -]of[ -]service|inactive|retired|sold|surplus|reserves?|spares?"
MENTIONS_DISUSE = re.compile(rf"\b(?:{_NOT_IN_USE})\b", re.IGNORECASE)
_SAYS_OUT = re.compile(
    rf"(?:{_NOT_IN_USE}|o\.o\.s|o/s|not (?:in service|available|active|staffed)|unavailable"
    r"|unstaffed|decommissioned|down|(?:in |at )?(?:the )?(?:shop|repairs?|maintenance))\b"
    r"|out(?: for\b| of (?:serv|svc|srv)\b|$)|not in (?:serv|svc|srv)\b",
    re.IGNORECASE,
)
_SAYS_IN = re.compile(
    r"(?:in|in[ -]?(?:service|serv|svc|srv)|i/s|active|avail(?:able)?|front[ -]?line|staffed"
    r"|ready|ok)\.?$",
    re.IGNORECASE,
)
# `RESERVE APPARATUS` speaks of every unit below it, and `Engines and spares` does not.
_NAMES_SEVERAL_GROUPS = re.compile(
    r"[&/+,]|\b(?:and|or|incl\w*|with|except|not?|non)\b", re.IGNORECASE
)
_TAKES_A_REASON = re.compile(r"\b(?:oos|out of)\b", re.IGNORECASE)  # unlike `Reserve`: E12


def marks_all_below(subheading: str) -> bool:
    """Return whether a sub-heading, or a sheet's name, puts its units out of service."""
    return bool(MENTIONS_DISUSE.search(subheading)) and not _NAMES_SEVERAL_GROUPS.search(subheading)


def read_service_mark(row: SheetRow, unit_id: str) -> str:
    """Return the words that put a row's unit out of service, or nothing if it is in service.

    Words that might mean so, such as those of a remark, only get a warning.
    """
    if mark := _mark_in_tick_columns(row) or _mark_in_status(row):
        return mark
    columns: list[ColumnKey] = ["type", "remark", *row.table.unknown_columns()]
    doubtful = [column for column in columns if MENTIONS_DISUSE.search(row[column])]
    if not _is_plainly_in_service(row["status"]):
        doubtful.insert(0, "status")
    if doubtful:
        is_in_a_cell = row.table.index_of(doubtful[0]) is not None
        row.warn(
            doubtful[0] if is_in_a_cell else "unit",
            f"{unit_id} is marked {quoted(row[doubtful[0]])}, but is read as in service. "
            "If it is not, write Out of Service in a status column.",
        )
    return ""


def _mark_in_tick_columns(row: SheetRow) -> str:
    """Read the columns headed `Out of Service`, `Reserve` and the like."""
    for index in row.table.indexes_of("out_of_service"):
        text = row[index]
        heading = row.table.heading_at(index).rstrip("?")
        if text.casefold() in YES_WORDS:
            return heading
        if not text or text.casefold() in NO_WORDS or _SAYS_IN.match(text):
            continue
        if _SAYS_OUT.match(text) or _TAKES_A_REASON.search(heading.replace("_", " ")):
            return text
        row.warn(index, f"{quoted(text)} is not yes or no, so the unit is read as in service.")
    return ""


def _mark_in_status(row: SheetRow) -> str:
    status = row["status"]
    if status.casefold() in NO_WORDS and status.casefold() != "home":
        return f"{row.table.heading_at(row.table.columns['status'])}: {status}"
    if _SAYS_OUT.match(status):
        return status
    return row.inherited.get("out_of_service", "") if not status else ""


def _is_plainly_in_service(status: str) -> bool:
    """A column headed `In Service` often holds the date on which the unit was delivered."""
    is_a_date = any(map(str.isdigit, status)) and not MENTIONS_DISUSE.search(status)
    return not status or is_a_date or status.casefold() in YES_WORDS or bool(_SAYS_IN.match(status))
