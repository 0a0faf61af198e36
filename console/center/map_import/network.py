"""Mends a road network, so that roads which meet on the ground share the end of a segment."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import pairwise, product

import shapely

from console.geo.features import RoadClass, Segment, Side
from console.geo.points import METERS_IN_A_DEGREE, Point, length_of, meters_between, nearest_on

_SAME_POINT_M = 1.5
_CELL_DEGREES = 0.00005  # wider than that, at any latitude where people drive
_UNDIVIDED_SHARE = 0.25  # with more crossings than this for each segment, they are not bridges
_GRADE_SEPARATED = (RoadClass.FREEWAY, RoadClass.RAMP)


def joined_at_near_ends(segments: list[Segment]) -> list[Segment]:
    """Return the segments, with ends that miss each other by a pace moved to one point."""
    kept_by_cell: dict[tuple[int, int], list[Point]] = defaultdict(list)
    moved = {}
    for end, _ in _end_counts(segments).most_common():
        row = int(end.lat // _CELL_DEGREES)
        column = int(end.lon // _CELL_DEGREES)
        cells = product(range(row - 1, row + 2), range(column - 1, column + 2))
        near = (one for cell in cells for one in kept_by_cell.get(cell, ()))
        if twin := next((one for one in near if meters_between(one, end) <= _SAME_POINT_M), None):
            moved[end] = twin
        else:
            kept_by_cell[row, column].append(end)
    joined = []
    for segment in segments:
        start, *middle, end = segment.shape
        if start in moved or end in moved:
            shape = (moved.get(start, start), *middle, moved.get(end, end))
            segment = segment._replace(shape=shape)
        if len(set(segment.shape)) > 1:
            joined.append(segment)
    return joined


def with_junctions_drawn(segments: list[Segment]) -> list[Segment]:
    """Give a line a point where a dead end touches it.

    If the file plainly does not divide its roads at crossroads, give each crossing a point too.
    """
    if not segments:
        return segments
    lines = shapely.linestrings(
        [point for segment in segments for point in segment.shape],
        indices=[number for number, segment in enumerate(segments) for _ in segment.shape],
    )
    tree = shapely.STRtree(lines)
    added: dict[int, set[Point]] = defaultdict(set)
    if dead_ends := [end for end, count in _end_counts(segments).items() if count == 1]:
        reach = _SAME_POINT_M / METERS_IN_A_DEGREE
        for end, number in tree.query(shapely.points(dead_ends), "dwithin", reach).T.tolist():
            added[number].add(dead_ends[end])
    crossings = [
        (one, other)
        for one, other in tree.query(lines, "crosses").T.tolist()
        if one < other and all(segments[n].road_class not in _GRADE_SEPARATED for n in (one, other))
    ]
    if len(crossings) > len(segments) * _UNDIVIDED_SHARE:
        for one, other in crossings:
            meeting = shapely.get_coordinates(shapely.intersection(lines[one], lines[other]))
            points = {Point(lat, lon) for lat, lon in meeting.round(7).tolist()}
            added[one] |= points
            added[other] |= points
    return [_with_points(segment, added.get(number, ())) for number, segment in enumerate(segments)]


def divided_at_junctions(segments: list[Segment]) -> list[Segment]:
    """Return the segments, cut wherever one shares a point with another that is drawn otherwise."""
    shapes = {min(segment.shape, segment.shape[::-1]) for segment in segments}
    counts = Counter(point for shape in shapes for point in shape)
    divided = []
    for segment in segments:
        shape = segment.shape
        cuts = [index for index in range(1, len(shape) - 1) if counts[shape[index]] > 1]
        divided += _cut(segment, cuts) if cuts else [segment]
    return divided


def _end_counts(segments: list[Segment]) -> Counter[Point]:
    return Counter(end for segment in segments for end in (segment.shape[0], segment.shape[-1]))


def _with_points(segment: Segment, points: Iterable[Point]) -> Segment:
    for point in sorted(points):
        if point in segment.shape:
            continue
        distances = [nearest_on(leg, point).meters_away for leg in pairwise(segment.shape)]
        place = distances.index(min(distances)) + 1
        segment = segment._replace(shape=(*segment.shape[:place], point, *segment.shape[place:]))
    return segment


def _cut(segment: Segment, cuts: list[int]) -> list[Segment]:
    """Cut a segment at some of its points, and share out its house numbers by length."""
    edges = [0, *cuts, len(segment.shape) - 1]
    shapes = [segment.shape[start : end + 1] for start, end in pairwise(edges)]
    lengths = [length_of(shape) for shape in shapes]
    total = sum(lengths)
    pieces = []
    passed = 0.0
    for shape, length in zip(shapes, lengths, strict=True):
        start = passed / total
        passed += length
        if length:
            left, right = (
                _part(side, start, passed / total) for side in (segment.left, segment.right)
            )
            pieces.append(segment._replace(shape=shape, left=left, right=right))
    return pieces


def _part(side: Side, start: float, end: float) -> Side:
    numbers = side.numbers
    if side.first is None or side.last is None or side.is_rough or len(numbers) == 1:
        return side
    if side.first > side.last:
        numbers = numbers[::-1]
    own = numbers[round(len(numbers) * start) : round(len(numbers) * end)]
    if not own:
        return side._replace(first=None, last=None)
    return side._replace(first=own[0], last=own[-1], is_mixed=abs(numbers.step) == 1)
