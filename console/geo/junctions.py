"""Where a map's streets meet, and which streets cross at the ends of a segment."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from console.geo.points import Bounds, Point, nearest_on
from console.geo.stored.reader import StoredMap
from console.model.street import parse_street

_TOUCHING_M = 15  # an end this near to another street is a corner that was drawn short
_MOST_SEGMENTS_COMPARED = 150
_MOST_SEGMENTS_TO_A_CORNER = 12


def shared_nodes(stored: StoredMap, streets: Iterable[Sequence[int]]) -> list[int]:
    """Return the nodes at which each of the streets, given by its segments, has an end."""
    graph = stored.road_graph()
    ends = [
        {column[number] for number in street for column in (graph.start_nodes, graph.end_nodes)}
        for street in streets
    ]
    return sorted(set.intersection(*ends))


def crossings(
    stored: StoredMap, one: Sequence[int], other: Sequence[int]
) -> Iterator[tuple[Point, tuple[int, int]]]:
    """Yield where two streets cross or nearly touch, each time with the two segments."""
    shorter, longer = sorted([one, other], key=len)
    candidates = set(longer)
    for number in shorter[:_MOST_SEGMENTS_COMPARED]:
        shape = stored.shape_of(number)
        near = stored.segments_in(Bounds.of(shape).widened(_TOUCHING_M))
        for rival in sorted(candidates.intersection(near)):
            for point in _meeting_points(shape, stored.shape_of(rival)):
                yield point, (number, rival)


def cross_streets(stored: StoredMap, numbers: Sequence[int]) -> list[str]:
    """Return the first street that crosses in each direction from some segments of one street."""
    graph = stored.road_graph()
    names = []
    for number in numbers:
        for node in (graph.start_nodes[number], graph.end_nodes[number]):
            others = set(stored.segments_at(node)) - {number}
            if not others.intersection(numbers):
                names.append(_next_crossing(stored, number, node))
    return list(dict.fromkeys(filter(None, names)))


def _next_crossing(stored: StoredMap, number: int, node: int) -> str:
    """Follow a street from one end of a segment, as far as a corner with a named street."""
    graph = stored.road_graph()
    own_name = parse_street(stored.name_of(number)).key.whole
    for _ in range(_MOST_SEGMENTS_TO_A_CORNER):
        others = [other for other in stored.segments_at(node) if other != number]
        names = {other: stored.name_of(other) for other in others}
        onward = [other for other in others if parse_street(names[other]).key.whole == own_name]
        # Some files draw a road once for each of its names.
        own_shapes = {frozenset(stored.shape_of(own)) for own in [number, *onward]}
        crossing = [
            other
            for other in others
            if names[other] and frozenset(stored.shape_of(other)) not in own_shapes
        ]
        if crossing:
            return names[min(crossing, key=lambda other: graph.road_classes[other])]
        behind = frozenset(stored.shape_of(number))
        onward = [other for other in onward if frozenset(stored.shape_of(other)) != behind]
        if not onward:
            break
        number = onward[0]
        is_forward = graph.start_nodes[number] == node
        node = graph.end_nodes[number] if is_forward else graph.start_nodes[number]
    return ""


def _meeting_points(one: Sequence[Point], other: Sequence[Point]) -> list[Point]:
    if not Bounds.of(one).widened(_TOUCHING_M).meets(Bounds.of(other)):
        return []
    points = [
        end
        for line, rival in ((one, other), (other, one))
        for end in (line[0], line[-1])
        if nearest_on(rival, end).meters_away <= _TOUCHING_M
    ]
    for leg in pairwise(one):
        points += filter(None, (_intersection(leg, other_leg) for other_leg in pairwise(other)))
    return points


def _intersection(one: tuple[Point, Point], other: tuple[Point, Point]) -> Point | None:
    north = one[1].lat - one[0].lat
    east = one[1].lon - one[0].lon
    other_north = other[1].lat - other[0].lat
    other_east = other[1].lon - other[0].lon
    turn = east * other_north - north * other_east
    if not turn:
        return None
    gap_north = other[0].lat - one[0].lat
    gap_east = other[0].lon - one[0].lon
    along_one = (gap_east * other_north - gap_north * other_east) / turn
    along_other = (gap_east * north - gap_north * east) / turn
    if 0 <= along_one <= 1 and 0 <= along_other <= 1:
        return Point(one[0].lat + north * along_one, one[0].lon + east * along_one)
    return None
