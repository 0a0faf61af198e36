"""Reads the ranges of house numbers, telling the numbers from what only stands for "no range"."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence

from console.center.map_import.dialogue import Dialogue
from console.center.map_import.range_fields import LEFT_AND_RIGHT, RangeFields, RangePair, in_order
from console.center.map_import.table import SourceTable
from console.geo.features import Segment, Side
from console.geo.points import Point

MOST_HOUSE_NUMBER = 999_998
_STANDS_FOR_NO_END = re.compile(r"9{3,}[89]|([1-8])\1{4,}")
_FEWEST_REPEATS = 3
_SHARE_OF_A_PLACEHOLDER = 0.02
_HIGHEST_IN_A_FIRST_BLOCK = 199
_MIXED = ("b", "both", "m", "mixed")


def read_sides(table: SourceTable, fields: RangeFields, dialogue: Dialogue) -> list[list[Side]]:
    """Return the left side of each row, and then the right side of each."""
    empty = [Side()] * len(table.shapes)
    placeholders = _placeholders(table, fields.pairs)
    if placeholders:
        dialogue.say(f'  Taken to mean "no range": {", ".join(sorted(placeholders)[:8])}')
    sides = [_read_pair(table, pair, placeholders) for pair in fields.pairs]
    if len(sides) == 1:
        is_one_parity = all(side.numbers.step > 1 for side in sides[0] if side.numbers)
        is_mixed = not (is_one_parity and fields.pairs[0].first in table.named("odd|even"))
        sides = [[side._replace(is_mixed=is_mixed) for side in sides[0]]]
    if not fields.is_sided:
        sides = [[side._replace(is_rough=True) for side in column] for column in sides]
    elif parities := _parity_fields(table):
        sides = [
            [
                side._replace(is_mixed=True) if parity.casefold() in _MIXED else side
                for side, parity in zip(column, table.columns[name], strict=True)
            ]
            for column, name in zip(sides, parities, strict=True)
        ]
    return [*sides, empty, empty][:2]


def without_false_zeros(segments: list[Segment]) -> list[Segment]:
    """Take `1200 to 0` as 1200 alone, if its street has lower numbers elsewhere."""
    lowest: dict[str, int] = {}
    for segment in segments:
        for side in (segment.left, segment.right):
            if side.first and side.last:
                lowest[segment.name] = min(side.numbers[0], lowest.get(segment.name, side.first))

    def mended(side: Side, name: str) -> Side:
        if side.first is None or side.last is None or (side.first and side.last):
            return side
        top = max(side.first, side.last)
        if top > _HIGHEST_IN_A_FIRST_BLOCK and lowest.get(name, top) < top - 1:
            return side._replace(first=top, last=top)
        bottom = top % 2  # `0 to 99` is the odd side
        return side._replace(first=side.first or bottom, last=side.last or bottom)

    return [
        one._replace(left=mended(one.left, one.name), right=mended(one.right, one.name))
        for one in segments
    ]


def facing_their_neighbors(segments: list[Segment]) -> list[Segment]:
    """Turn each range so that its higher end is towards its street's higher numbers.

    This is for fields that do not say which end is which. With no neighbor, a range is rough.
    """
    numbers_at: dict[tuple[str, Point], list[float]] = defaultdict(list)
    for segment in segments:
        if (middle := _middle_number(segment)) is not None:
            numbers_at[segment.name, segment.shape[0]].append(middle)
            numbers_at[segment.name, segment.shape[-1]].append(middle)
    turned = []
    for segment in segments:
        middle = _middle_number(segment) or 0
        rise = sum(number - middle for number in numbers_at[segment.name, segment.shape[-1]])
        rise -= sum(number - middle for number in numbers_at[segment.name, segment.shape[0]])
        left, right = (_turned(side, rise) for side in (segment.left, segment.right))
        turned.append(segment._replace(left=left, right=right))
    return turned


def _middle_number(segment: Segment) -> float | None:
    numbers = segment.left.numbers or segment.right.numbers
    return (numbers[0] + numbers[-1]) / 2 if numbers else None


def _turned(side: Side, rise: float) -> Side:
    if side.first is None or side.last is None:
        return side
    if not rise:
        return side._replace(is_rough=True)
    first, last = sorted([side.first, side.last], reverse=rise < 0)
    return side._replace(first=first, last=last)


def _placeholders(table: SourceTable, pairs: Sequence[RangePair]) -> set[str]:
    """Return the values that cannot be house numbers, or that fill both ends too often to be."""
    found = set()
    both_ends: Counter[str] = Counter()
    in_a_range = set()
    for pair in pairs:
        for first, last in zip(table.columns[pair.first], table.columns[pair.last], strict=True):
            if first == last:
                both_ends[first] += 1
            else:
                in_a_range.update([first, last])
    often = max(_FEWEST_REPEATS, len(table.shapes) * len(pairs) * _SHARE_OF_A_PLACEHOLDER)
    for value in {*both_ends, *in_a_range} - {""}:
        is_impossible = not value.isdecimal() or int(value) > MOST_HOUSE_NUMBER
        is_telltale = _STANDS_FOR_NO_END.fullmatch(value) or value == "999" or not value.strip("0")
        if is_impossible or both_ends[value] >= (1 if is_telltale else often):
            found.add(value)
    return found


def _read_pair(table: SourceTable, pair: RangePair, placeholders: set[str]) -> list[Side]:
    rows = zip(table.columns[pair.first], table.columns[pair.last], strict=True)
    return [_side(first, last, placeholders) for first, last in rows]


def _side(first: str, last: str, placeholders: set[str]) -> Side:
    """A placeholder may still be one end of a true range, as in `0 to 98` or `9901 to 9999`."""
    if first == last and first in placeholders:
        return Side()
    ends = [int(end) for end in (first, last) if end.isdecimal() and int(end) <= MOST_HOUSE_NUMBER]
    if ends and _STANDS_FOR_NO_END.fullmatch(str(max(ends))) and min(ends) < max(ends) / 2:
        ends = [min(ends)] if min(ends) > 1 else []
    return Side(ends[0], ends[-1]) if any(ends) else Side()


def _parity_fields(table: SourceTable) -> tuple[str, str] | None:
    names = table.named("parit")
    return in_order(names[0], names[-1], LEFT_AND_RIGHT) if names else None
