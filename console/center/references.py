"""IDs that one table defines and others refer to: stations and boxes."""

import re
from collections.abc import Iterable

from console.center.findings import quoted
from console.center.rows import Column, Row
from console.sheets.damaged_ids import AS_TEXT, without_zeros
from console.text import did_you_mean

LABEL = re.compile(r"\b(?:station|sta|stn|company|co|box)\b[.# ]*(?=\d)", re.IGNORECASE)


def unlabelled(text: str) -> str:
    """`Station 50` and `Box 07-01` give the ID alone."""
    return text[label.end() :] if (label := LABEL.match(text)) else text


class Known:
    """The IDs of one kind, each in the spelling and with the place in which it was first seen."""

    def __init__(self, noun: str) -> None:
        self.noun = noun
        self.home = ""  # the file that lists them all, if there is one
        self._exact: dict[str, str] = {}
        self._by_digits: dict[str, tuple[str, Row]] = {}

    def __contains__(self, text: str) -> bool:
        return text.casefold() in self._exact

    def all(self) -> Iterable[str]:
        return self._exact.values()

    def define(self, row: Row, text: str) -> str:
        """Enter an ID from the table that lists them, where 7 and 07 may be two things."""
        self._by_digits.setdefault(without_zeros(text), (text, row))
        return self._exact.setdefault(text.casefold(), text)

    def refer(self, row: Row, column: Column, text: str) -> str:
        """The known spelling of an ID. A new one is a problem if a file lists them all."""
        text = unlabelled(text)
        if not text or text in self:
            return self._exact.get(text.casefold(), "")
        if twin := self._by_digits.get(without_zeros(text)):
            other, seen = twin
            row.problem(
                column,
                f"{self.noun} {quoted(text)} is written {other} in {seen.table.file}, row "
                f"{seen.number}. A spreadsheet may have dropped a leading zero. "
                f"Did you mean {max(text, other, key=len)}? {AS_TEXT}",
            )
            return other
        if self.home:
            hint = "" if row.table.findings.flooded else did_you_mean(text, self.all())
            row.problem(column, f"{self.noun} {quoted(text)} is not in {self.home}.{hint}")
            return text
        return self.define(row, text)
