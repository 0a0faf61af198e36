"""Tells which fields hold a centerline's ranges of house numbers."""

import re
from collections import defaultdict
from dataclasses import dataclass
from itertools import combinations, islice, takewhile
from statistics import median

from console.center.map_import.dialogue import Dialogue, ImportRefused, Role
from console.center.map_import.table import SourceTable, share
from console.text import squeeze

# How two fields' names start to differ, once what they share is set aside.
FROM_AND_TO = r"f\w* t\w*|[bs]\w* (?:e|stop)\w*|art op|von bis|de\w* (?:fin|has|a)\w*|first last"
LOW_AND_HIGH = r"l\w* h\w*|in\w* ax\w*"
LEFT_AND_RIGHT = r"l\w* r\w*|izq\w* d\w*|g\w* d\w*"
_ADDRESS_HINT = r"add|adr|hn|hous|hse|num|rang|rng|blk|block"
_OTHER_HINT = r"node|lev|elev|zip|post|meas|mile|mp$|id$|cnn|date|year|speed|lane|width|esn|^[xy]$"
_WHOLE_NUMBER = re.compile(r"-?\d{1,7}")
_TWO_NUMBERS = re.compile(r"(\d{1,6}) ?(?:-|to) ?(\d{1,6})")
_MOST = 0.8
_SOME = 0.3
_WIDEST_USUAL_RANGE = 2000
_MOST_ROWS_COMPARED = 2000
_FEWEST_TELLING_ROWS = 6


@dataclass(frozen=True, slots=True)
class RangePair:
    """Two fields that hold the ends of a range."""

    first: str
    last: str
    is_directed: bool  # the first is known to be at the line's start


@dataclass(frozen=True, slots=True)
class RangeFields:
    """A layer's ranges: none, one for both sides, or two."""

    pairs: tuple[RangePair, ...] = ()
    is_sided: bool = False  # the first pair is known to be the left, and the second the right


def range_fields(table: SourceTable, dialogue: Dialogue) -> RangeFields:
    """Return the fields of the ranges, told by their names and by the numbers in them."""
    _divide_written_ranges(table)
    if (given := _given_fields(table, dialogue)) is not None:
        return given
    numeric = [name for name in table.columns if _is_numeric(table, name)]
    numeric = [name for name in numeric if name not in table.named(_OTHER_HINT)]
    pairs = [pair for names in combinations(numeric, 2) if (pair := _as_pair(table, *names))]
    pairs.sort(key=lambda pair: (not pair.is_directed, -_count_of_ranges(table, pair)))
    for one, other in combinations(pairs, 2):
        if sides := in_order(one.first, other.first, LEFT_AND_RIGHT):
            left, right = (one, other) if sides[0] == one.first else (other, one)
            if in_order(left.last, right.last, LEFT_AND_RIGHT) == (left.last, right.last):
                return RangeFields((left, right), is_sided=True)
    names = [name for pair in pairs for name in (pair.first, pair.last)]
    unread = [name for name in table.named(_ADDRESS_HINT) if name in numeric and name not in names]
    if (
        len(names) != len(set(names))
        or len(pairs) > len(("left", "right"))
        or (len(unread) > 1 and not pairs)
    ):
        return _ask(table, numeric, dialogue)
    return RangeFields(tuple(pairs))


def in_order(one: str, other: str, pattern: str) -> tuple[str, str] | None:
    """Return two names in the order in which their difference fits a pattern, if it does."""
    letters = zip(squeeze(one), squeeze(other), strict=False)
    shared = len(list(takewhile(lambda pair: pair[0] == pair[1], letters)))
    for first, second in ((one, other), (other, one)):
        if re.fullmatch(pattern, f"{squeeze(first)[shared:]} {squeeze(second)[shared:]}"):
            return first, second
    return None


def _given_fields(table: SourceTable, dialogue: Dialogue) -> RangeFields | None:
    both, left, right = (
        table.given(role, dialogue, (0, 2)) for role in (Role.RANGE, Role.LEFT, Role.RIGHT)
    )
    if both is not None:
        return RangeFields((RangePair(both[0], both[1], is_directed=True),) if both else ())
    if left is None and right is None:
        return None
    if not left or not right:
        raise ImportRefused("Give both --field left=FROM+TO and --field right=FROM+TO.")
    pairs = tuple(RangePair(first, last, is_directed=True) for first, last in (left, right))
    return RangeFields(pairs, is_sided=True)


def _ask(table: SourceTable, numeric: list[str], dialogue: Dialogue) -> RangeFields:
    option = "--field left=FROM+TO --field right=FROM+TO, or --field range= for none"
    pairs = []
    for side in ("left", "right"):
        first, last = (
            dialogue.ask(
                f"Which field of {table.name} holds the {side} side's {end} house number?",
                table.examples(numeric),
                option,
            )
            for end in ("first", "last")
        )
        pairs.append(RangePair(first, last, is_directed=True))
    return RangeFields(tuple(pairs), is_sided=True)


def _divide_written_ranges(table: SourceTable) -> None:
    """Make two fields of one that holds `100-198`.

    In a field that is one end of a range, `104-06` is one house. It is placed by its first part.
    """
    names = list(table.columns)
    for name in names:
        if any(in_order(name, other, f"{FROM_AND_TO}|{LOW_AND_HIGH}") for other in names):
            if share(table.sample(name), _TWO_NUMBERS.fullmatch) > _SOME:
                table.columns[name] = [value.partition("-")[0] for value in table.columns[name]]
        elif share(table.sample(name), _is_written_range) > _MOST:
            ranges = [_TWO_NUMBERS.fullmatch(value) for value in table.columns[name]]
            table.columns[f"{name}.from"] = [found[1] if found else "" for found in ranges]
            table.columns[f"{name}.to"] = [found[2] if found else "" for found in ranges]


def _is_written_range(value: str) -> bool:
    found = _TWO_NUMBERS.fullmatch(value)
    return found is not None and int(found[1]) % 2 == int(found[2]) % 2


def _is_numeric(table: SourceTable, name: str) -> bool:
    """A field may have any one or two words in place of a number, such as `NOADDR`."""
    values = set(table.sample(name))
    others = [value for value in values if not _WHOLE_NUMBER.fullmatch(value)]
    return len(others) < len(values) and len(others) <= max(2, len(values) * (1 - _MOST))


def _ranges(table: SourceTable, one: str, other: str) -> list[tuple[int, int]]:
    """Return some of the rows' two numbers, where they could be the ends of a range."""
    pairs = [(table.columns[one][row], table.columns[other][row]) for row in table.sampled_rows()]
    numbers = [(int(a), int(b)) for a, b in pairs if a.isdecimal() and b.isdecimal()]
    return [(first, last) for first, last in numbers if first != last]


def _count_of_ranges(table: SourceTable, pair: RangePair) -> int:
    return len(_ranges(table, pair.first, pair.last))


def _are_junctions(table: SourceTable, start: str, end: str) -> bool:
    """Return whether two fields number the lines' ends, so that all which meet there agree."""
    values_at = defaultdict(list)
    rows = zip(table.shapes, table.columns[start], table.columns[end], strict=True)
    for shape, at_start, at_end in islice(rows, _MOST_ROWS_COMPARED):
        if at_start != at_end:
            values_at[shape[0][0][0]].append(at_start)
            values_at[shape[-1][0][-1]].append(at_end)
    agreed = [len(set(values)) == 1 for values in values_at.values() if len(values) > 1]
    return sum(agreed) > max(len(agreed) * _MOST, _FEWEST_TELLING_ROWS)


def _as_pair(table: SourceTable, one: str, other: str) -> RangePair | None:
    """Return two fields as a range, if their contents bear out their names or are plain alone."""
    if _are_junctions(table, one, other) or _are_junctions(table, other, one):
        return None
    ranges = _ranges(table, one, other)
    count = len(ranges)
    same_parity = sum(first % 2 == last % 2 for first, last in ranges)
    starts = {first for first, _ in ranges}
    # Where one range ends, the next starts a number or two on. Junctions' IDs are shared instead.
    shared = sum(last in starts for _, last in ranges)
    following = sum(
        not starts.isdisjoint([last - 2, last - 1, last + 1, last + 2]) for _, last in ranges
    )
    directed = in_order(one, other, FROM_AND_TO)
    if names := directed or in_order(one, other, LOW_AND_HIGH):
        is_hinted = one in table.named(f"{_ADDRESS_HINT}|left|right|odd|even")
        fits = count and (same_parity > count * _MOST or shared < following * _SOME)
        return RangePair(*names, is_directed=bool(directed)) if is_hinted or fits else None
    if count < _FEWEST_TELLING_ROWS or same_parity <= count * _MOST:
        return None
    is_narrow = median(abs(last - first) for first, last in ranges) <= _WIDEST_USUAL_RANGE
    is_chained = following > count * _SOME and shared < following
    return RangePair(one, other, is_directed=False) if is_narrow and is_chained else None
