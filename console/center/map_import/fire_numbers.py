"""Reads the letters that come before a rural fire number, as in `N1234` and `W123N456`."""

import re

from console.center.map_import.dialogue import Dialogue, Role
from console.center.map_import.range_fields import (
    FROM_AND_TO,
    LEFT_AND_RIGHT,
    LOW_AND_HIGH,
    RangeFields,
    in_order,
)
from console.center.map_import.street_names import NUMBER_PREFIX_HINT
from console.center.map_import.table import SourceTable
from console.geo.features import Side
from console.model.address_phrases import FIRE_PREFIX

_FIRE_NUMBER = re.compile(rf"(?P<prefix>{FIRE_PREFIX})(?P<number>\d{{1,6}})", re.IGNORECASE)
_PREFIX_ALONE = re.compile(r"[nsew](?:\d{1,4} ?[nsew])?|\d{1,2}[nsew]", re.IGNORECASE)

Prefixes = dict[str, list[str]]  # each row's, by the field that they were taken from


def as_prefix(text: str) -> str:
    """Return `W123N` for `w123 n`, and nothing for what cannot start a fire number."""
    return text.replace(" ", "").upper() if _PREFIX_ALONE.fullmatch(text) else ""


def prefix_fields(table: SourceTable, dialogue: Dialogue) -> list[str]:
    """Return the field of prefixes, or the left side's and the right side's, if there are any."""
    fields = table.given(Role.PREFIX, dialogue, (0, 1, 2))
    if fields is None:
        fields = table.named(NUMBER_PREFIX_HINT)[:2]
        fields = list(in_order(fields[0], fields[-1], LEFT_AND_RIGHT) or fields) if fields else []
    if fields:
        dialogue.chose("Before the number", fields, table.sample(fields[0])[0])
    return fields


def take_off_prefixes(table: SourceTable) -> Prefixes:
    """Leave plain numbers in the fields that could be the ends of ranges, and return the rest."""
    taken = {}
    for name, values in table.columns.items():
        ends = f"{FROM_AND_TO}|{LOW_AND_HIGH}"
        if not any(in_order(name, other, ends) for other in table.columns):
            continue
        found = [_FIRE_NUMBER.fullmatch(value) for value in values]
        if any(found):
            taken[name] = [as_prefix(one["prefix"]) if one else "" for one in found]
            pairs = zip(found, values, strict=True)
            table.columns[name] = [one["number"] if one else value for one, value in pairs]
    return taken


def with_prefixes(
    sides: list[list[Side]],
    table: SourceTable,
    ranges: RangeFields,
    taken: Prefixes,
    dialogue: Dialogue,
) -> list[list[Side]]:
    """Return the left and the right sides with their prefixes. A range that has two is left out."""
    fields = prefix_fields(table, dialogue)
    if not fields and not taken:
        return sides
    none = [""] * len(table.shapes)
    prefixed = [list(column) for column in sides]
    left_out = 0
    for index, pair in enumerate(ranges.pairs):
        stated = table.columns[fields[min(index, len(fields) - 1)]] if fields else none
        rows = zip(taken.get(pair.first, none), taken.get(pair.last, none), stated, strict=True)
        for row, (first, last, apart) in enumerate(rows):
            side = sides[index][row]
            prefixes = {first, last, as_prefix(apart)} - {""}
            if len(prefixes) > 1:
                left_out += 1
                prefixed[index][row] = Side()
            elif prefixes and side.numbers:
                prefixed[index][row] = side._replace(prefix=prefixes.pop())
    if left_out:
        dialogue.say(f"  Ranges left out, as their two ends start differently: {left_out:,}")
    return prefixed
