"""Makes segments of a layer of lines."""

from console.center.map_import import area_fields, road_fields
from console.center.map_import.dialogue import Dialogue
from console.center.map_import.fire_numbers import take_off_prefixes, with_prefixes
from console.center.map_import.network import joined_at_near_ends
from console.center.map_import.range_fields import RangeFields, range_fields
from console.center.map_import.range_values import (
    facing_their_neighbors,
    read_sides,
    without_false_zeros,
)
from console.center.map_import.second_names import second_names
from console.center.map_import.street_names import street_fields, street_names
from console.center.map_import.table import SourceTable
from console.geo.features import Segment, Side


def read_centerlines(table: SourceTable, dialogue: Dialogue) -> list[Segment]:
    """Return a layer's roads, and say how its fields were read."""
    name_fields = street_fields(table, dialogue)
    names = street_names(table, name_fields)
    dialogue.chose("Street", name_fields, next(filter(None, names), ""))
    aliases = second_names(table, names, name_fields, dialogue)
    prefixes = take_off_prefixes(table)
    ranges = range_fields(table, dialogue)
    _report_ranges(ranges, dialogue)
    lefts, rights = map(
        _with_areas,
        with_prefixes(read_sides(table, ranges, dialogue), table, ranges, prefixes, dialogue),
        area_fields.boxes(table, dialogue),
        area_fields.towns(table, dialogue),
    )
    _report_nameless(names, lefts, rights, dialogue)
    classes = road_fields.road_classes(table, names, name_fields, dialogue)
    ways = road_fields.one_ways(table, dialogue)
    speeds = road_fields.speeds_kmh(table, dialogue)
    segments = []
    for row, parts in enumerate(table.shapes):
        left = lefts[row]
        right = rights[row]
        if len(parts) > 1:  # nothing says which part has which numbers
            left = left._replace(is_rough=True)
            right = right._replace(is_rough=True)
        name = names[row] or next(iter(aliases[row]), "")  # a highway may have only its number
        others = tuple(alias for alias in aliases[row] if alias != name)
        segments += [
            Segment(name, line, left, right, classes[row], ways[row], speeds[row], others)
            for [line] in parts
        ]
    segments = without_false_zeros(joined_at_near_ends(segments))
    if not all(pair.is_directed for pair in ranges.pairs):
        segments = facing_their_neighbors(segments)
    return segments


def _with_areas(sides: list[Side], boxes: list[str], towns: list[str]) -> list[Side]:
    return [
        side._replace(box=box, town=town) if box or town else side
        for side, box, town in zip(sides, boxes, towns, strict=True)
    ]


def _report_nameless(
    names: list[str], lefts: list[Side], rights: list[Side], dialogue: Dialogue
) -> None:
    rows = zip(names, lefts, rights, strict=True)
    count = sum(1 for name, left, right in rows if not name and (left.numbers or right.numbers))
    if count:
        dialogue.say(f"  With house numbers but no name, so that no call is found there: {count:,}")


def _report_ranges(ranges: RangeFields, dialogue: Dialogue) -> None:
    dialogue.used.update(name for pair in ranges.pairs for name in (pair.first, pair.last))
    written = [f"{pair.first} to {pair.last}" for pair in ranges.pairs]
    if ranges.is_sided:
        dialogue.say(f"  House numbers: {written[0]} on the left, {written[1]} on the right")
    elif written:
        dialogue.say(f"  House numbers: {', and '.join(written)}")
        dialogue.say(
            "    Nothing says which side each is on, so where a box's edge runs along a road, its "
            "houses get no box. --field left=FROM+TO --field right=FROM+TO says which."
        )
    else:
        dialogue.say("  House numbers: none, so only address points can place a house")
