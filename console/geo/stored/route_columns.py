"""The columns that routing reads. They are worked out once, so that a desk prepares nothing.

An *arc* is a segment as seen from one of its nodes. Times are whole tenths of a second.
"""

from collections.abc import Sequence
from heapq import heappop, heappush
from itertools import chain
from typing import NamedTuple

from console.geo.features import OneWay, RoadClass, Segment
from console.geo.points import length_of
from console.geo.stored.columns import ColumnWriter

TENTHS_IN_A_SECOND = 10
MOST_NODES_SEARCHED = 5000  # by one search at a desk; landmarks answer for the rest
NODE_CELL_UNITS = 10_000  # a thousandth of a degree
MAIN_NETWORK = 0  # the number of the largest set of roads that are joined to one another
_CELLS_IN_A_ROW = 1 << 20
_LANDMARKS = 12
_UNREACHED = (1 << 31) - 1
_SECONDS_FOR_A_METER_AT_1_KMH = 3.6
# A wrong one-way mark in a file must not cut a street off, so the wrong way is only very slow.
_WRONG_WAY_FACTOR = 6
_USUAL_KMH = {
    RoadClass.FREEWAY: 90,
    RoadClass.ARTERIAL: 55,
    RoadClass.COLLECTOR: 48,
    RoadClass.RAMP: 45,
    RoadClass.LOCAL: 40,
    RoadClass.SERVICE: 20,
}


class _Arc(NamedTuple):
    neighbour: int
    outward: int  # the time from the node to its neighbour
    inward: int


def driving_tenths(segment: Segment, length_m: float) -> tuple[int, int]:
    """Return the times to drive a segment from its start to its end, and back again."""
    kmh = segment.speed_kmh or _USUAL_KMH[segment.road_class]
    tenths = max(1, round(length_m / kmh * _SECONDS_FOR_A_METER_AT_1_KMH * TENTHS_IN_A_SECOND))
    forward = tenths * (_WRONG_WAY_FACTOR if segment.one_way == OneWay.BACKWARD else 1)
    backward = tenths * (_WRONG_WAY_FACTOR if segment.one_way == OneWay.FORWARD else 1)
    return forward, backward


def node_cell(row: int, column: int) -> int:
    """Return the key under which the nodes in one cell of the grid are filed."""
    return row * _CELLS_IN_A_ROW + column


def add_route_columns(
    writer: ColumnWriter,
    segments: Sequence[Segment],
    ends: Sequence[tuple[int, int]],
    nodes: Sequence[tuple[int, int]],
) -> None:
    """Add the arcs, networks and landmarks, given each segment's nodes and each node's point."""
    arcs: list[list[_Arc]] = [[] for _ in nodes]
    junctions: set[int] = set()
    for segment, (start, end) in zip(segments, ends, strict=True):
        if segment.road_class == RoadClass.PATH:
            continue
        forward, backward = driving_tenths(segment, length_of(segment.shape))
        arcs[start].append(_Arc(end, forward, backward))
        arcs[end].append(_Arc(start, backward, forward))
        if segment.road_class not in (RoadClass.FREEWAY, RoadClass.RAMP):
            junctions.update((start, end))
    writer.add_starts("arcs.starts", map(len, arcs))
    writer.add("arcs.neighbour", "I", (arc.neighbour for run in arcs for arc in run))
    writer.add("arcs.outward", "I", (arc.outward for run in arcs for arc in run))
    writer.add("arcs.inward", "I", (arc.inward for run in arcs for arc in run))

    networks = _networks(arcs)
    writer.add("nodes.network", "I", networks)
    main = [node for node, network in enumerate(networks) if network == MAIN_NETWORK]
    landmarks = _landmark_times(arcs, main) if len(main) > MOST_NODES_SEARCHED else []
    writer.add("nodes.landmarks", "i", chain.from_iterable(zip(*landmarks, strict=True)))

    filed = sorted(
        (node_cell(nodes[node][0] // NODE_CELL_UNITS, nodes[node][1] // NODE_CELL_UNITS), node)
        for node in junctions.intersection(main)
    )
    writer.add("junctions.cell", "q", (cell for cell, _ in filed))
    writer.add("junctions.node", "I", (node for _, node in filed))


def _networks(arcs: list[list[_Arc]]) -> list[int]:
    """Return for each node the number of its set of joined roads, counting from the largest."""
    groups = []
    seen = set()
    for first in range(len(arcs)):
        if first in seen:
            continue
        seen.add(first)
        group = [first]
        for node in group:  # which grows as it is read
            for arc in arcs[node]:
                if arc.neighbour not in seen:
                    seen.add(arc.neighbour)
                    group.append(arc.neighbour)
        groups.append(group)
    networks = [MAIN_NETWORK] * len(arcs)
    for number, group in enumerate(sorted(groups, key=len, reverse=True)):
        for node in group:
            networks[node] = number
    return networks


def _landmark_times(arcs: list[list[_Arc]], main: list[int]) -> list[list[int]]:
    """Return every node's time from each of a few nodes that lie far from one another.

    No run between two nodes can be quicker than the difference of their times from a landmark.
    """
    either_way = [[(arc.neighbour, min(arc.outward, arc.inward)) for arc in run] for run in arcs]
    landmarks: list[list[int]] = []
    from_nearest = _times_from(main[0], either_way)
    for _ in range(_LANDMARKS):
        times = _times_from(max(main, key=from_nearest.__getitem__), either_way)
        from_nearest = list(map(min, from_nearest, times)) if landmarks else times
        landmarks.append(times)
    return landmarks


def _times_from(source: int, arcs: list[list[tuple[int, int]]]) -> list[int]:
    times = [_UNREACHED] * len(arcs)
    times[source] = 0
    frontier = [(0, source)]
    while frontier:
        time, node = heappop(frontier)
        if time > times[node]:
            continue
        for neighbour, tenths in arcs[node]:
            if time + tenths < times[neighbour]:
                times[neighbour] = time + tenths
                heappush(frontier, (time + tenths, neighbour))
    return times
