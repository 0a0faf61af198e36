"""IDs that one table defines and others refer to: stations and boxes."""

import re

from console.sheets.damaged_ids import FORMAT_AS_TEXT, without_zeros
from console.sheets.findings import quoted
from console.sheets.table import ColumnKey, SheetRow
from console.text import did_you_mean

ID_LABEL = re.compile(r"\b(?:station|sta|stn|company|co|box)\b[.# ]*(?=\d)", re.IGNORECASE)
_ID_THEN_NAME = re.compile(r"(?P<id>\S+?)(?: +- +|: +| +\()[^\W\d].*")


def without_label(text: str) -> str:
    """Return the ID alone from text such as `Box 07-01` or `Station 50 - Millbrook`."""
    label = ID_LABEL.match(text)
    if not label:
        return text
    rest = text[label.end() :]
    named = _ID_THEN_NAME.fullmatch(rest)
    return named["id"] if named else rest


class IdRegister:
    """The IDs of one kind, each in the spelling in which it was first seen."""

    def __init__(self, noun: str) -> None:
        """`noun` says in messages what the IDs name, such as `box`."""
        self._noun = noun
        self._defining_file = ""
        self._spellings: dict[str, str] = {}
        self._first_seen_without_zeros: dict[str, tuple[str, SheetRow]] = {}

    def __contains__(self, text: str) -> bool:
        """Return whether the ID has been seen, in any letter case."""
        return text.casefold() in self._spellings

    def ids(self) -> list[str]:
        """Return every ID, in the order in which they were seen."""
        return list(self._spellings.values())

    def define(self, row: SheetRow, text: str) -> str:
        """Enter an ID and return its spelling. In its own table, 7 and 07 may be two things."""
        self._first_seen_without_zeros.setdefault(without_zeros(text), (text, row))
        return self._spellings.setdefault(text.casefold(), text)

    def close(self, defining_file: str) -> None:
        """Note that this file has listed every ID, so that any other is a mistake."""
        self._defining_file = defining_file

    def refer(self, row: SheetRow, column: ColumnKey, text: str) -> str:
        """Return the known spelling of an ID. A new one is entered, unless the list is closed."""
        text = without_label(text)
        if not text:
            return ""
        if text in self:
            return self._spellings[text.casefold()]
        if twin := self._first_seen_without_zeros.get(without_zeros(text)):
            spelling, first_row = twin
            with_zeros = max(text, spelling, key=len)
            row.problem(
                column,
                f"{self._noun} {quoted(text)} is written {spelling} in "
                f"{first_row.table.file_name}, row {first_row.number}. "
                "A spreadsheet may have dropped a leading zero. "
                f"Did you mean {with_zeros}? {FORMAT_AS_TEXT}",
            )
            return spelling
        if not self._defining_file:
            return self.define(row, text)
        hint = "" if row.table.findings.flooded else did_you_mean(text, self.ids())
        row.problem(column, f"{self._noun} {quoted(text)} is not in {self._defining_file}.{hint}")
        return text
