"""One layer of a file, before its fields are understood: shapes, and columns of text."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from itertools import islice

from console.center.map_import.dialogue import Dialogue, ImportRefused, Role
from console.geo.points import Point
from console.text import clean, did_you_mean, squeeze

_MOST_SAMPLED = 3000
_LONGEST_VALUE = 120
_LONGEST_EXAMPLE = 30
_NO_VALUE = re.compile(
    r"\W*(?:none|null|nil|nan|n/?a|unk|unknown|tbd|no ?data|not (?:known|available|applicable)"
    r"|x{3,}|z{3,})?\W*",
    re.IGNORECASE,
)
_ZERO_FRACTION = re.compile(r"(-?\d+)\.0+")

Line = tuple[Point, ...]
# A point is one part with one line of one point. A line's parts have one line each, and a
# polygon's have their rings.
Shape = Sequence[Sequence[Line]]


class ShapeKind(StrEnum):
    """What a layer's features are drawn as."""

    POINTS = "points"
    LINES = "lines"
    POLYGONS = "polygons"


@dataclass
class SourceTable:
    """Each column has a value for each shape. A value that only says "no value" is empty."""

    name: str
    kind: ShapeKind
    shapes: list[Shape]
    columns: dict[str, list[str]]

    def sample(self, name: str) -> list[str]:
        """Return some of a column's values that are not empty, from all through it."""
        filled = [value for value in self.columns[name] if value]
        return filled[:: len(filled) // _MOST_SAMPLED + 1]

    def sampled_rows(self) -> range:
        """Return the numbers of some rows, from all through the table."""
        return range(0, len(self.shapes), len(self.shapes) // _MOST_SAMPLED + 1)

    def filled(self, name: str) -> float:
        """Return the share of a column's values that are not empty."""
        return 1 - self.columns[name].count("") / len(self.shapes)

    def named(self, pattern: str) -> list[str]:
        """Return the columns in whose letters and digits, in lower case, the pattern is found."""
        return [name for name in self.columns if re.search(pattern, squeeze(name))]

    def examples(self, names: Iterable[str]) -> dict[str, str]:
        """Return the first few values of each of these columns, to choose among them by."""
        described = {}
        for name in names:
            values = islice(dict.fromkeys(filter(None, self.columns[name])), 3)
            described[name] = ", ".join(value[:_LONGEST_EXAMPLE] for value in values)
        return described

    def given(self, role: Role, dialogue: Dialogue, counts: Sequence[int] = ()) -> list[str] | None:
        """Return the columns that `--field` gave for a role, or None if it did not name the role.

        `counts` says how many may be given.
        """
        if role not in dialogue.fields:
            return None
        by_spelling = {name.casefold(): name for name in self.columns}
        names = []
        for typed in dialogue.fields[role]:
            if typed.casefold() not in by_spelling:
                hint = did_you_mean(typed, self.columns)
                raise ImportRefused(f"{self.name} has no field {typed} with values in it.{hint}")
            names.append(by_spelling[typed.casefold()])
        if counts and len(names) not in counts:
            raise ImportRefused(f"--field {role} takes {max(counts)} of them, not {len(names)}.")
        return names

    def ask_for(self, role: Role, what: str, names: Iterable[str], dialogue: Dialogue) -> str:
        """Return the column that the person chooses for a role."""
        choices = self.examples(names) or self.examples(self.columns)
        if not choices:
            raise ImportRefused(f"{self.name} has no field that could hold {what}.")
        question = f"Which field of {self.name} holds {what}?"
        return dialogue.ask(question, choices, f"--field {role}=FIELD")

    def keep_rows(self, rows: Sequence[int]) -> None:
        """Leave out all the other rows."""
        self.shapes = [self.shapes[row] for row in rows]
        self.columns = with_values(
            {name: [values[row] for row in rows] for name, values in self.columns.items()}
        )


def tidy_column(values: Iterable[object]) -> list[str]:
    """Return a column's values as text, with `12.0` as `12`, and `<Null>` and the like as empty."""
    texts = ["" if value is None else str(value) for value in values]
    tidied = {text: _tidy(text) for text in set(texts)}
    return [tidied[text] for text in texts]


def with_values(columns: dict[str, list[str]]) -> dict[str, list[str]]:
    """Return the columns that are not wholly empty."""
    return {name: values for name, values in columns.items() if any(values)}


def share(values: Sequence[str], test: Callable[[str], object]) -> float:
    """Return the share of the values that pass a test, which is 0 if there are none."""
    return sum(1 for value in values if test(value)) / len(values) if values else 0.0


def _tidy(text: str) -> str:
    text = " ".join(clean(text[:_LONGEST_VALUE]).split())
    if _NO_VALUE.fullmatch(text):
        return ""
    whole = _ZERO_FRACTION.fullmatch(text)
    return whole[1] if whole else text
