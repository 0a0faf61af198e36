"""Leaves out the rows that a layer keeps only as history, such as retired addresses."""

import re

from console.center.map_import.dialogue import Dialogue, ImportRefused
from console.center.map_import.table import SourceTable
from console.geo.features import Layer

_STATUS_HINT = r"status|stat$|lifecycle"
_QUESTION_HINT = r"^(?:is)?(?:inservice|active|operable|enabled)"
_NO = re.compile(r"no?|false|0", re.IGNORECASE)
# A house that is abandoned or only proposed can still have a call.
_RETIRED = re.compile(r"retired|removed|deleted|obsolete|superseded", re.IGNORECASE)
_OUT_OF_SERVICE = re.compile(
    rf"{_RETIRED.pattern}|out of service|oos|abandon\w*|inactive|proposed", re.IGNORECASE
)


def leave_out_retired(table: SourceTable, holds: Layer, dialogue: Dialogue) -> None:
    """Take such rows out of the table, and say how many each field marked."""
    retired: set[int] = set()
    for name, marks in _marks_by_field(table, holds).items():
        rows = [row for row, value in enumerate(table.columns[name]) if marks.fullmatch(value)]
        if rows:
            dialogue.used.add(name)
            dialogue.say(f"  Left out, as not in service by {name}: {len(rows):,}")
        retired.update(rows)
    if len(retired) == len(table.shapes):
        raise ImportRefused(f"{table.name} has no {holds} that are in service.")
    if retired:
        table.keep_rows([row for row in range(len(table.shapes)) if row not in retired])


def _marks_by_field(table: SourceTable, holds: Layer) -> dict[str, re.Pattern[str]]:
    """Return the fields that can mark a row, each with the values that do so."""
    if holds is not Layer.HYDRANTS:
        return dict.fromkeys(table.named(_STATUS_HINT), _RETIRED)
    questions = table.named(_QUESTION_HINT)
    return {name: _NO if name in questions else _OUT_OF_SERVICE for name in table.columns}
