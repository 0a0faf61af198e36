"""Reads the municipality and the box that a centerline's sides, or an address point, are in."""

import re
from itertools import combinations

from console.center.map_import.dialogue import Dialogue, Role
from console.center.map_import.range_fields import LEFT_AND_RIGHT, in_order
from console.center.map_import.street_names import written_out
from console.center.map_import.table import SourceTable, share

_TOWN_HINTS = (
    r"muni|^[lr]?mcd(?:name)?[lr]?$|^a3[lr]?$",
    r"city|town|twp|boro",
    r"postcomm|msagcomm|communit|^mcn",
)
_BOX_HINT = (
    r"^(?:l|r|lf|rt|left|right)?(?:fire|fd|alarm)?box(?:id|no|num|number|area)?(?:l|r|left|right)?$"
)
_ZONE_HINT = r"^(?:l|r|left|right)?es[nz](?:l|r|left|right)?$"
_NO_TOWN = re.compile(r"uninc|county$", re.IGNORECASE)
_NO_BOX = re.compile(r"-\d+|0+|9{4,}")
_MOST = 0.8


def towns(table: SourceTable, dialogue: Dialogue) -> tuple[list[str], list[str]]:
    """Return each row's municipality on the left and on the right. A point's are the same."""
    fields = table.given(Role.TOWN, dialogue, (0, 1, 2))
    if fields is None:
        hinted = [name for hint in _TOWN_HINTS for name in table.named(hint)]
        hinted = [
            name for name in hinted if name not in table.named("own|mail|code|id$|capac|tenant")
        ]
        fields = _sides([name for name in hinted if share(table.sample(name), _is_a_name) > _MOST])
    dialogue.chose("Municipality", fields)
    left, right = (
        ["" if _NO_TOWN.search(town) else written_out(town) for town in column]
        for column in _columns(table, fields)
    )
    return left, right


def boxes(table: SourceTable, dialogue: Dialogue) -> tuple[list[str], list[str]]:
    """Return each row's box on the left and on the right.

    Only a field that is named for boxes is read unasked: any small numbers could pass for them.
    """
    fields = table.given(Role.BOX, dialogue, (0, 1, 2))
    if fields is None:
        fields = _sides(table.named(_BOX_HINT))
    dialogue.chose("Box", fields)
    if not fields and Role.BOX not in dialogue.fields and (zones := table.named(_ZONE_HINT)):
        option = f"--field box={'+'.join(_sides(zones))}"
        dialogue.say(f"    If the zones are your boxes, and you have no polygons, give {option}.")
    left, right = (
        ["" if _NO_BOX.fullmatch(box) else box for box in column]
        for column in _columns(table, fields)
    )
    return left, right


def _is_a_name(value: str) -> bool:
    return re.search(r"[^\W\d_]{3}", value) is not None


def _sides(names: list[str]) -> list[str]:
    """Return the first of some fields, with its fellow if they are for the left and the right."""
    for one, other in combinations(names, 2):
        if one == names[0] and (pair := in_order(one, other, LEFT_AND_RIGHT)):
            return list(pair)
    return names[:1]


def _columns(table: SourceTable, fields: list[str]) -> list[list[str]]:
    if not fields:
        return [[""] * len(table.shapes)] * 2
    return [table.columns[fields[0]], table.columns[fields[-1]]]
