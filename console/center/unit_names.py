"""Units as other tables write them: `E50-1`, `Eng 50-1`, `Engine 501`."""

import re
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from console.center.id_register import without_label
from console.model.apparatus import usual_types
from console.model.roster import Unit
from console.sheets.damaged_ids import FORMAT_AS_TEXT, without_zeros
from console.sheets.findings import quoted
from console.sheets.table import ColumnKey, SheetRow
from console.text import nearest, spoken_list, squeeze

_DIGITS = re.compile(r"\d+")
_WORD_THEN_NUMBER = re.compile(r"(?P<word>\D+)(?P<number>\d+)")
_LONGEST_NAME_WORDS = 6
_CLOSE_NAME_PERCENT = 60


def number_groups(text: str) -> list[str]:
    """Return the runs of digits in a name: `E5-11` gives 5 and 11, and `E51-1` gives 51 and 1."""
    return _DIGITS.findall(text)


def abbreviates(short: str, word: str) -> bool:
    """Return whether `short` could stand for the word, as `eng` and `trk` do."""
    if short[:1] != word[:1]:
        return False
    rest = word
    for letter in short:
        _, found, rest = rest.partition(letter)
        if not found:
            return False
    return True


def _kind(unit_type: str) -> str:
    """Return a form in which a Ladder and a Truck compare equal."""
    return squeeze(next(iter(usual_types(unit_type)), unit_type))


class _UnitLabel(NamedTuple):
    """A unit's ID, its spoken name or one of its aliases."""

    text: str
    unit_id: str


class UnitFinder:
    """Finds the units that the cells of other tables name."""

    def __init__(self, units: Iterable[Unit], units_file: str) -> None:
        """With no `units`, their table could not be read, so no name is reported as unknown."""
        self.units = {unit.id: unit for unit in units}
        self._units_file = units_file
        self._columns_of_numbers: set[tuple[str, ColumnKey]] = set()  # already warned of

    def read(self, row: SheetRow, column: ColumnKey, *, of_type: str = "") -> list[str]:
        """Return the IDs of the units that a cell lists, divided by commas, slashes or spaces.

        In a column `of_type` Engine, a bare `3` is Engine 3, or the first engine of station 3.
        """
        unit_ids = []
        for item in row.read_list(column):
            if not row.check_intact(column, item):
                continue
            for name in self._names_in_item(item):
                if unit_id := self._resolve(row, column, name, of_type):
                    unit_ids.append(unit_id)
        return unit_ids

    def matches(self, text: str) -> list[str]:
        """Return the IDs of the units that the text could mean."""
        if text in self.units:
            return [text]
        key = squeeze(text)
        groups = number_groups(text)
        labels = self._labels.get(key) or self._labels_abbreviated_as(key)
        fitting = [label for label in labels if number_groups(label.text) == groups]
        if not fitting:
            # Hyphens may be left out, but 5-1 is not 51, and E5-01 is not E50-1.
            if len(groups) == 1:
                fitting = labels
            elif not key.isdecimal():
                fitting = [label for label in labels if len(number_groups(label.text)) == 1]
        return list(dict.fromkeys(label.unit_id for label in fitting))

    @cached_property
    def _labels(self) -> dict[str, list[_UnitLabel]]:
        """Every label, under its squeezed text."""
        labels: dict[str, list[_UnitLabel]] = {}
        for unit in self.units.values():
            for text in [unit.id, unit.name, *unit.aliases]:
                labels.setdefault(squeeze(text), []).append(_UnitLabel(text, unit.id))
        return labels

    @cached_property
    def _leading_words(self) -> set[str]:
        """The words with which units' names start: engine, truck."""
        words = set()
        for unit in self.units.values():
            if match := _WORD_THEN_NUMBER.fullmatch(squeeze(unit.name)):
                words.add(match["word"])
        return words

    def _labels_abbreviated_as(self, key: str) -> list[_UnitLabel]:
        """Read `eng501` as `engine501`, provided that `eng` can stand for no other word."""
        match = _WORD_THEN_NUMBER.fullmatch(key)
        if not match:
            return []
        words = [word for word in self._leading_words if abbreviates(match["word"], word)]
        if len(words) != 1:
            return []
        return self._labels.get(words[0] + match["number"], [])

    def _names_in_item(self, item: str) -> list[str]:
        parts = [item] if self.matches(item) else item.split("/")
        names = []
        for part in parts:
            names += self._group_into_names(part.split())
        return names

    def _group_into_names(self, words: list[str]) -> list[str]:
        """Divide `Engine 501 Truck 50` into `Engine 501` and `Truck 50`."""
        if all(self.matches(word) for word in words):
            return words
        names = []
        while words:
            length = self._first_name_length(words[:_LONGEST_NAME_WORDS])
            names.append(" ".join(words[:length]))
            words = words[length:]
        return names

    def _first_name_length(self, words: list[str]) -> int:
        """Take the longest name that is known, or else the words up to the first number."""
        for length in range(len(words), 0, -1):
            if self.matches(" ".join(words[:length])):
                return length
        for length, word in enumerate(words, start=1):
            if number_groups(word):
                return length
        return len(words)

    def _resolve(self, row: SheetRow, column: ColumnKey, name: str, of_type: str) -> str | None:
        """Return the ID of the one unit with this name. Report it if there is not just one."""
        unit_ids = self.matches(name) or self._matches_of_type(name, of_type)
        if len(unit_ids) == 1:
            if name.isdecimal() and not self.matches(name):
                self._warn_of_bare_number(row, column, name, unit_ids[0])
            return unit_ids[0]
        if unit_ids:
            choices = spoken_list(unit_ids)
            row.problem(column, f"{quoted(name)} fits {choices}. Write the unit's ID.")
        elif self.units and row.check_intact(column, name):
            hint = "" if row.table.findings.flooded else self._hint(name)
            row.problem(column, f"unit {quoted(name)} is not in {self._units_file}.{hint}")
        return None

    def _warn_of_bare_number(
        self, row: SheetRow, column: ColumnKey, number: str, unit_id: str
    ) -> None:
        """Say once for each column that its numbers are not taken as counts."""
        place = (row.table.file_name, column)
        if place not in self._columns_of_numbers:
            self._columns_of_numbers.add(place)
            cure = "If it is how many go, put that in the response in types.csv."
            row.warn(column, f"{quoted(number)} is read as the unit {unit_id}. {cure}")

    def _matches_of_type(self, name: str, unit_type: str) -> list[str]:
        """Return the units of a type that have this number, and the first of such a station."""
        number = without_label(name)
        if not unit_type or not number[:1].isdigit():
            return []
        units = [unit for unit in self.units.values() if _kind(unit.type) == _kind(unit_type)]
        housed = [unit.id for unit in units if unit.station == number]
        if number != name:  # it says that it is a station
            return housed[:1]
        numbered = [unit.id for unit in units if number_groups(unit.id) == number_groups(number)]
        if any(unit_id in housed for unit_id in numbered):
            return numbered
        return numbered + housed[:1]

    def _hint(self, name: str) -> str:
        for unit in self.units.values():
            if without_zeros(unit.id) == without_zeros(name):
                return f" A leading zero may be lost. Did you mean {unit.id}? {FORMAT_AS_TEXT}"
        if any(unit.station == without_label(name) for unit in self.units.values()):
            return " It is a station: name its units here, or put the station order in areas.csv."
        if near := nearest(squeeze(name), self._labels, cutoff=_CLOSE_NAME_PERCENT):
            label = self._labels[near][0]
            return f" Did you mean {label.unit_id}?"
        return " Add it there, or remove it here."
