"""A table that has been read: its cells by column, and findings that say where they are."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import TypeVar

from console.sheets.cells import without_zero_fraction
from console.sheets.column_letters import column_letters
from console.sheets.damaged_ids import describe_damage
from console.sheets.findings import FileFindings, quoted
from console.text import did_you_mean, squeeze

MAX_ID_LENGTH = 40
EMPTY_CELL = "is empty. Fill it in, or start a remark's row with '# '."

_MAX_HEADING_SHOWN = 40
_LIST_SEPARATORS = re.compile(r"[,;|]")
YES_WORDS = frozenset(["yes", "y", "true", "t", "1", "x", "✓", "✔", "mutual aid"])
NO_WORDS = frozenset(["no", "n", "false", "f", "0", "home"])

ColumnKey = str | int  # a column's name in the layout, or its index in the file
Meaning = TypeVar("Meaning")


@dataclass
class SheetTable:
    """The rows of one file, with its headings matched to a layout's columns."""

    file_name: str
    findings: FileFindings
    headings: list[str] = field(default_factory=list)
    columns: dict[str, int] = field(default_factory=dict)  # the index of each known column
    rows: list["SheetRow"] = field(default_factory=list)
    broken: bool = False  # it exists but was not read, so nothing is checked against it
    repeats: dict[str, list[int]] = field(default_factory=dict)  # a repeating column's others
    subheadings: list[str] = field(default_factory=list)
    other_uses: dict[int, str] = field(default_factory=dict)  # what a reader made of a column
    other_sheets: list["SheetTable"] = field(default_factory=list)  # whose rows are among these
    guessed: set[int] = field(default_factory=set)  # columns whose faults are only warnings

    @property
    def whole_file(self) -> str:
        """The file's name, without the sheet that `file_name` has where several are read."""
        return self.file_name.partition(", sheet ")[0]

    def index_of(self, column: ColumnKey) -> int | None:
        """Return a column's index in the file, or None if the file does not have it."""
        if isinstance(column, int):
            return column
        return self.columns.get(column)

    def heading_at(self, index: int) -> str:
        """Return a column's heading as it was written, or an empty string if it has none."""
        if index < len(self.headings):
            return self.headings[index]
        return ""

    def unknown_columns(self) -> list[int]:
        """Return the indexes of the columns that the layout does not know."""
        known = set(self.columns.values()).union(*self.repeats.values())
        return [index for index in range(len(self.headings)) if index not in known]

    def indexes_of(self, column: str) -> list[int]:
        """Return every index of a repeating column, from left to right."""
        if column not in self.columns:
            return []
        return sorted([self.columns[column], *self.repeats.get(column, ())])

    def each_sheet(self) -> list["SheetTable"]:
        """Return the table of each sheet that was read, with only that sheet's rows."""
        own_rows = [row for row in self.rows if row.table is self]
        return [replace(self, rows=own_rows), *self.other_sheets]


@dataclass(slots=True)
class SheetRow:
    """One row of a table. Reading a cell that is wrong reports it, with its place."""

    table: SheetTable
    number: int  # as a spreadsheet counts
    cells: list[str]
    inherited: Mapping[str, str] = field(default_factory=dict)  # by column, from rows above
    said_none: frozenset[int] = frozenset()  # the cells that hold a word such as `n/a`
    taken_from: Mapping[str, int] | None = None  # by inherited column: the cell that gave it

    def __getitem__(self, column: ColumnKey) -> str:
        """Return a cell's text, which is empty if the row or the table lacks the column."""
        index = column if isinstance(column, int) else self.table.columns.get(column)
        if index is not None and index < len(self.cells) and self.cells[index]:
            return self.cells[index]
        if self.inherited and isinstance(column, str) and index not in self.said_none:
            return self.inherited.get(column, "")
        return ""

    @property
    def is_lone_cell(self) -> bool:
        """Whether just one cell is filled, in a table that has room for more."""
        return len(self.table.headings) > 1 and sum(map(bool, self.cells)) == 1

    def is_blank(self, column: str) -> bool:
        """Return whether nothing at all is written for a column, not even `none`."""
        return not self[column] and self.table.index_of(column) not in self.said_none

    def where(self, column: ColumnKey) -> str:
        """Return a cell's place in words, such as `units.csv, row 8, column A (unit)`."""
        place = f"{self.table.file_name}, row {self.number}"
        index = self.table.index_of(column)
        if self.taken_from and isinstance(column, str):
            index = self.taken_from.get(column, index)
        if index is None:
            return f"{place}, column {column}"
        place += f", column {column_letters(index)}"
        if heading := self.table.heading_at(index):
            place += f" ({heading[:_MAX_HEADING_SHOWN]})"
        return place

    def problem(self, column: ColumnKey, what: str) -> None:
        """Report a cell that must be mended before the table can be used.

        A guess at what a column means is no ground to refuse a table, so there it is a warning.
        """
        if self.table.index_of(column) in self.table.guessed:
            self.warn(column, f"{what} Until then it is left out.")
        else:
            self.table.findings.problem(self.where(column), what)

    def warn(self, column: ColumnKey, what: str) -> None:
        """Report a cell that is accepted, but that somebody should look at."""
        self.table.findings.warn(self.where(column), what)

    def check_intact(self, column: ColumnKey, text: str) -> bool:
        """Return whether text from a cell is free of a spreadsheet's damage. Report it if not."""
        if damage := describe_damage(text):
            self.problem(column, f"{quoted(text)} {damage}")
            return False
        return True

    def read_intact(self, column: ColumnKey) -> str:
        """Return a cell's text. If a spreadsheet damaged it, it is reported and read as empty."""
        text = without_zero_fraction(self[column])
        if self.check_intact(column, text):
            return text
        return ""

    def read_id(self, column: ColumnKey, *, required: bool = False) -> str:
        """Return a cell as an ID. One that cannot be an ID is reported and read as empty."""
        text = without_zero_fraction(self[column])
        if not text:
            if required:
                self.problem(column, EMPTY_CELL)
            return ""
        if text.isalnum() and len(text) <= MAX_ID_LENGTH:
            return text
        if len(text) > MAX_ID_LENGTH or not squeeze(text):
            cure = f"Use 1 to {MAX_ID_LENGTH} letters and digits."
            self.problem(column, f"{quoted(text)} is not an ID. {cure}")
            return ""
        return self.read_intact(column)

    def read_list(self, column: ColumnKey) -> tuple[str, ...]:
        """Return the items of a cell, which commas, semicolons or bars divide."""
        text = without_zero_fraction(self[column])
        if not text:
            return ()
        items = [item.strip() for item in _LIST_SEPARATORS.split(text)]
        return tuple(without_zero_fraction(item) for item in items if item)

    def read_yes_or_no(self, column: ColumnKey) -> bool | None:
        """Return whether a cell says yes, or None if it is empty."""
        text = self[column].casefold()
        if not text:
            return None
        if text not in YES_WORDS and text not in NO_WORDS:
            self.problem(column, f"{quoted(self[column])} should be yes or no.")
        return text in YES_WORDS

    def read_choice(self, column: ColumnKey, meanings: Mapping[str, Meaning]) -> Meaning | None:
        """Return what a cell means, given the meaning of each word that it may hold.

        An empty cell gives None. So does an unknown word, which is reported.
        """
        text = self[column]
        if not text:
            return None
        if squeeze(text) in meanings:
            return meanings[squeeze(text)]
        choices = dict.fromkeys(str(meaning) for meaning in meanings.values() if meaning)
        self.problem(column, f"{quoted(text)} is not known.{did_you_mean(text, choices)}")
        return None


class UniqueKeys:
    """Catches a key that is on two rows of a table."""

    def __init__(self, noun: str) -> None:
        """`noun` says in messages what the keys name, such as `unit`."""
        self._noun = noun
        self._first_rows: dict[str, SheetRow] = {}

    def claim(self, row: SheetRow, column: ColumnKey, key: str) -> bool:
        """Return whether this row is the first with the key. Report it if not."""
        first = self._first_rows.setdefault(key.casefold(), row)
        if first is row:
            return True
        earlier = f"row {first.number}"
        if first.table is not row.table:
            earlier += f" of {first.table.file_name}"
        if first.cells == row.cells and first.inherited == row.inherited:
            row.warn(column, f"repeats {earlier} exactly, and is left out.")
        else:
            fault = f"{self._noun} {key} is also on {earlier}."
            row.problem(column, f"{fault} Remove or rename one of them.")
        return False
