"""Units and unit types as other tables write them: `E50-1`, `Eng 50-1`, `Engine 501`."""

import re
from collections.abc import Iterable
from functools import cached_property

from console.center.findings import quoted
from console.center.rows import Column, Row
from console.model.roster import Unit
from console.sheets.damaged_ids import AS_TEXT, without_zeros
from console.text import nearest, spoken_list, squeeze

_DIGITS = re.compile(r"\d+")
_WORD_THEN_NUMBER = re.compile(r"(\D+)(\d+)")
_LONGEST_NAME_WORDS = 6


def number_groups(text: str) -> list[str]:
    """What the hyphens say: `E5-11` gives 5 and 11, and `E51-1` gives 51 and 1."""
    return _DIGITS.findall(text)


def abbreviates(short: str, word: str) -> bool:
    """Whether `eng` or `trk` could stand for the word."""
    letters = iter(word)
    return short[:1] == word[:1] and all(letter in letters for letter in short)


class UnitTypes:
    """One spelling for each unit type, whatever its letter case, spacing or plural."""

    def __init__(self, spellings: Iterable[str]) -> None:
        self._spellings: dict[str, str] = {}
        # Mixed case is how somebody chose to write it; capitals may be a spreadsheet's habit.
        for text in sorted(dict.fromkeys(spellings), key=lambda t: (t.islower(), t.isupper())):
            self._spellings.setdefault(squeeze(text), text.rstrip("."))

    def spelling(self, text: str) -> str:
        key = squeeze(text)
        for form in (key.removesuffix("s"), key.removesuffix("es"), key):
            if form in self._spellings and (len(form) > 2 or form == key):
                return self._spellings[form]
        return self._spellings.setdefault(key, text)


class UnitFinder:
    def __init__(self, units: Iterable[Unit], home: str, *, complete: bool) -> None:
        self.units = {unit.id: unit for unit in units}
        self._home = home
        self._complete = complete  # if not, an unknown name may be a unit whose row is damaged

    @cached_property
    def _labels(self) -> dict[str, list[tuple[str, Unit]]]:
        labels: dict[str, list[tuple[str, Unit]]] = {}
        for unit in self.units.values():
            for label in (unit.id, unit.name, *unit.aliases):
                labels.setdefault(squeeze(label), []).append((label, unit))
        return labels

    @cached_property
    def _words(self) -> set[str]:
        """The words with which units' names start: engine, truck."""
        names = (squeeze(unit.name) for unit in self.units.values())
        return {match[1] for name in names if (match := _WORD_THEN_NUMBER.fullmatch(name))}

    def matches(self, text: str) -> list[str]:
        """The IDs of the units that the text could mean."""
        if text in self.units:
            return [text]
        key, groups = squeeze(text), number_groups(text)
        fits = self._labels.get(key) or self._spelled_out(key)
        if exact := [unit.id for label, unit in fits if number_groups(label) == groups]:
            return list(dict.fromkeys(exact))
        # Hyphens may be left out, but 5-1 is not 51, and E5-01 is not E50-1.
        loose = [
            unit.id
            for label, unit in fits
            if len(groups) == 1 or (len(number_groups(label)) == 1 and not key.isdecimal())
        ]
        return list(dict.fromkeys(loose))

    def _spelled_out(self, key: str) -> list[tuple[str, Unit]]:
        if not (match := _WORD_THEN_NUMBER.fullmatch(key)):
            return []
        words = [word for word in self._words if abbreviates(match[1], word)]
        return self._labels.get(words[0] + match[2], []) if len(words) == 1 else []

    def read(self, row: Row, column: Column) -> list[str]:
        """The units that a cell lists, divided by commas, slashes or only spaces."""
        found: list[str] = []
        for item in row.items(column):
            if not row.intact(column, item):
                continue
            for part in [item] if self.matches(item) else item.split("/"):
                for name in self._names_in(part.split()):
                    found += self._one(row, column, name)
        return found

    def _names_in(self, words: list[str]) -> list[str]:
        if all(self.matches(word) for word in words):
            return words
        names, at = [], 0
        while at < len(words):
            ends = range(at + 1, min(at + _LONGEST_NAME_WORDS, len(words)) + 1)
            known = (end for end in reversed(ends) if self.matches(" ".join(words[at:end])))
            numbered = (end for end in ends if number_groups(words[end - 1]))
            end = next(known, 0) or next(numbered, ends[-1])
            names.append(" ".join(words[at:end]))
            at = end
        return names

    def _one(self, row: Row, column: Column, name: str) -> list[str]:
        fits = self.matches(name)
        if len(fits) > 1:
            row.problem(column, f"{quoted(name)} fits {spoken_list(fits)}. Write the unit's ID.")
        elif not fits and self._complete and row.intact(column, name):
            hint = "" if row.table.findings.flooded else self._hint(name)
            row.problem(column, f"unit {quoted(name)} is not in {self._home}.{hint}")
        return fits if len(fits) == 1 else []

    def _hint(self, name: str) -> str:
        for unit in self.units.values():
            if without_zeros(unit.id) == without_zeros(name):
                return f" A leading zero may be lost. Did you mean {unit.id}? {AS_TEXT}"
        if any(unit.station == name for unit in self.units.values()):
            return " It is a station: name its units here, or put the station order in areas.csv."
        if near := nearest(squeeze(name), self._labels, cutoff=60):
            return f" Did you mean {self._labels[near][0][1].id}?"
        return " Add it there, or remove it here."
