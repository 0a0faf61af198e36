"""A due order written across the columns: `1st Due`, `Engine 2`, `Second Alarm`."""

from collections.abc import Collection
from dataclasses import dataclass

from console.center.layouts import heading_words
from console.center.rows import Table

_DUE_WORDS = ("due", "unit", "station", "company", "apparatus", "agency", "alarm", "in", "out")


@dataclass(frozen=True, slots=True)
class DueColumn:
    at: int
    place: int = 0  # in the due order
    alarm: int = 0  # if the heading names one


def due_columns(table: Table, listed: str, unit_types: Collection[str] = ()) -> list[DueColumn]:
    """The column called `listed` and those that continue it, in due order."""
    allowed = {*_DUE_WORDS, *(word for name in unit_types for word in heading_words(name))}
    width = max((len(row.cells) for row in table.rows), default=0)
    others = set(table.others())
    columns: list[DueColumn] = []
    for at in range(width):
        heading = table.headings[at] if at < len(table.headings) else ""
        if at == table.columns.get(listed):
            columns.append(DueColumn(at))
        elif not heading:  # under a heading that spans several columns
            if columns and columns[-1].at == at - 1:
                columns.append(DueColumn(at, columns[-1].place, columns[-1].alarm))
        elif at in others and (column := _from_heading(at, heading_words(heading), allowed)):
            columns.append(column)
    return sorted(columns, key=lambda column: column.place)


def _from_heading(at: int, words: list[str], allowed: set[str]) -> DueColumn | None:
    if not words or not all(w.isdecimal() or {w, w.removesuffix("s")} & allowed for w in words):
        return None
    numbers = [int(word) for word in words if word.isdecimal()]
    alarm = 0
    if "alarm" in words and numbers:
        beside = words[max(words.index("alarm") - 1, 0) :][:3]
        alarm = next((int(word) for word in beside if word.isdecimal()), numbers[0])
        numbers.remove(alarm)
    return DueColumn(at, numbers[0] if numbers else 0, alarm)
