"""A table's rows: cells by column, and problems that say where they are."""

import re
from dataclasses import dataclass, field

from console.center.findings import Findings, quoted
from console.sheets.damaged_ids import damage
from console.text import did_you_mean, squeeze

MAX_ID_LENGTH = 40
_SEPARATORS = re.compile(r"[,;|]")
_WHOLE_NUMBER = re.compile(r"\d+[.,]0+")
_YES = frozenset(["yes", "y", "true", "t", "1", "x", "✓", "✔", "mutual aid"])
_NO = frozenset(["no", "n", "false", "f", "0", "home"])


@dataclass
class Table:
    file: str
    findings: Findings
    headings: list[str] = field(default_factory=list)
    columns: dict[str, int] = field(default_factory=dict)
    rows: list["Row"] = field(default_factory=list)
    broken: bool = False  # it exists but was not read, so nothing is checked against it

    def others(self) -> list[int]:
        """The positions of the columns that the layout does not know."""
        return [at for at in range(len(self.headings)) if at not in self.columns.values()]


Column = str | int  # by its name in the layout, or by position


@dataclass(slots=True)
class Row:
    table: Table
    number: int  # as a spreadsheet counts
    cells: list[str]

    def __getitem__(self, column: Column) -> str:
        at = column if isinstance(column, int) else self.table.columns.get(column, -1)
        return self.cells[at] if 0 <= at < len(self.cells) else ""

    def where(self, column: Column) -> str:
        at = column if isinstance(column, int) else self.table.columns.get(column, -1)
        place = f"{self.table.file}, row {self.number}, column"
        if at < 0:
            return f"{place} {column}"
        heading = self.table.headings[at] if at < len(self.table.headings) else ""
        return f"{place} {_letters(at)} ({heading[:40]})" if heading else f"{place} {_letters(at)}"

    def problem(self, column: Column, what: str) -> None:
        self.table.findings.problem(self.where(column), what)

    def warn(self, column: Column, what: str) -> None:
        self.table.findings.warn(self.where(column), what)

    def intact(self, column: Column, text: str) -> bool:
        """Whether the text is free of a spreadsheet's damage. If not, that is reported."""
        if why := damage(text):
            self.problem(column, f"{quoted(text)} {why}")
        return not why

    def id(self, column: Column, *, required: bool = False) -> str:
        """The cell as an ID. A damaged one is reported and comes back empty."""
        text = self[column]
        if text.isalnum() and len(text) <= MAX_ID_LENGTH:
            return text
        if not text:
            if required:
                self.problem(column, "is empty. Fill it in, or start a remark's row with '# '.")
            return ""
        if len(text) > MAX_ID_LENGTH or not squeeze(text):
            self.problem(column, f"{quoted(text)} is not an ID. Use 1 to 40 letters and digits.")
            return ""
        if _WHOLE_NUMBER.fullmatch(text):
            return text.replace(",", ".").partition(".")[0]
        return text if self.intact(column, text) else ""

    def items(self, column: Column) -> tuple[str, ...]:
        """The cell as a list, divided by commas or semicolons."""
        if not (text := self[column]):
            return ()
        return tuple(filter(None, map(str.strip, _SEPARATORS.split(text))))

    def yes(self, column: Column) -> bool | None:
        """The cell as yes or no, or None if it is empty."""
        text = self[column].casefold()
        if text and text not in _YES and text not in _NO:
            self.problem(column, f"{quoted(self[column])} should be yes or no.")
        return text in _YES if text else None

    def choice(self, column: Column, meanings: dict[str, str]) -> str:
        """What the cell means, given each word that it may hold."""
        text = self[column]
        if not text or squeeze(text) in meanings:
            return meanings.get(squeeze(text), "")
        choices = dict.fromkeys(filter(None, meanings.values()))
        self.problem(column, f"{quoted(text)} is not known.{did_you_mean(text, choices)}")
        return ""


class FirstSeen:
    """Catches a key that is on two rows of a table."""

    def __init__(self, noun: str) -> None:
        self._noun = noun
        self._rows: dict[str, Row] = {}

    def is_new(self, row: Row, column: Column, key: str) -> bool:
        first = self._rows.setdefault(key.casefold(), row)
        if first is not row and first.cells == row.cells:
            row.warn(column, f"repeats row {first.number} exactly, and is left out.")
        elif first is not row:
            row.problem(
                column,
                f"{self._noun} {key} is also on row {first.number}. Remove or rename one of them.",
            )
        return first is row


def _letters(position: int) -> str:
    high, low = divmod(position, 26)
    return (_letters(high - 1) if high else "") + chr(ord("A") + low)
