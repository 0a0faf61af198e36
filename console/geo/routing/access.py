"""Joins a point, such as a station or a house, to the roads."""

from bisect import bisect_left
from math import hypot, inf
from typing import NamedTuple

from console.geo.features import RoadClass
from console.geo.points import (
    METERS_IN_A_DEGREE,
    Bounds,
    Foothold,
    Point,
    east_scale,
    meters_between,
    nearest_on,
)
from console.geo.stored.reader import UNITS_IN_A_DEGREE, StoredMap
from console.geo.stored.route_columns import (
    MAIN_NETWORK,
    NODE_CELL_UNITS,
    TENTHS_IN_A_SECOND,
    driving_tenths,
    node_cell,
)

_SEARCH_METERS = (60, 250, 1000, 3000)  # a point that is farther from every road is off the map
# A scrap of road that is joined to nothing is usually a fault in the file.
_SCRAP_HANDICAP_METERS = 150
_CELLS_ACROSS = 3  # a point's own, and one on each side
_OFF_ROAD_TENTHS_A_METER = TENTHS_IN_A_SECOND / 7


class Gate(NamedTuple):
    """A node by which a point is left or reached, with the tenths of a second that each takes."""

    node: int
    leaving: int
    arriving: int


class RoadAccess(NamedTuple):
    """How a point is joined to the roads: at one junction, or by both ends of a segment."""

    gates: tuple[Gate, ...]
    segment: int | None = None
    off_road: int = 0  # the part of each gate's time that is spent between the point and the road


def access_at(ground: StoredMap, point: Point) -> RoadAccess | None:
    """Return the way onto the nearest road that can be driven, unless every road is far off."""
    networks = ground.columns["nodes.network"]
    starts = ground.columns["streets.start"]

    def meters_off(near: tuple[int, Foothold]) -> float:
        number, foothold = near
        is_scrap = networks[starts[number]] != MAIN_NETWORK
        return foothold.meters_away + (_SCRAP_HANDICAP_METERS if is_scrap else 0)

    for reach in _SEARCH_METERS:
        near = _roads_near(ground, point, reach)
        nearest = min(near, key=meters_off, default=None)
        if nearest and (meters_off(nearest) <= reach or reach == _SEARCH_METERS[-1]):
            return _along_segment(ground, *nearest)
    return None


def junction_near(ground: StoredMap, point: Point) -> Gate | None:
    """Return the nearest junction within a block or so. It is far quicker than `access_at`."""
    columns = ground.columns
    cells = columns["junctions.cell"]
    junctions = columns["junctions.node"]
    lats = columns["nodes.lat"]
    lons = columns["nodes.lon"]
    lat = round(point.lat * UNITS_IN_A_DEGREE)
    lon = round(point.lon * UNITS_IN_A_DEGREE)
    scale = east_scale(point.lat)
    count = len(cells)
    column = lon // NODE_CELL_UNITS
    node = None
    units_away = inf
    for row in range(lat // NODE_CELL_UNITS - 1, lat // NODE_CELL_UNITS + 2):
        west_cell = node_cell(row, column - 1)
        index = bisect_left(cells, west_cell)
        while index < count and cells[index] < west_cell + _CELLS_ACROSS:
            other = junctions[index]
            away = hypot(lats[other] - lat, (lons[other] - lon) * scale)
            if away < units_away:
                node = other
                units_away = away
            index += 1
    if node is None:
        return None
    meters = units_away / UNITS_IN_A_DEGREE * METERS_IN_A_DEGREE
    tenths = round(meters * _OFF_ROAD_TENTHS_A_METER)
    return Gate(node, tenths, tenths)


def _roads_near(ground: StoredMap, point: Point, reach: float) -> list[tuple[int, Foothold]]:
    """Return the drivable segments within reach, tracing only those long enough to come so near."""
    roads = ground.road_graph()
    near = []
    for number in ground.segments_in(Bounds.around(point, reach), RoadClass.SERVICE):
        start = ground.node_point(roads.start_nodes[number])
        if meters_between(point, start) - roads.lengths_m[number] <= reach:
            foothold = nearest_on(ground.shape_of(number), point)
            if foothold.meters_away <= reach:
                near.append((number, foothold))
    return near


def _along_segment(ground: StoredMap, number: int, foothold: Foothold) -> RoadAccess:
    segment = ground.segment(number)
    forward, backward = driving_tenths(segment, segment.length_m)
    off_road = round(foothold.meters_away * _OFF_ROAD_TENTHS_A_METER)
    behind = foothold.fraction
    ahead = 1 - behind
    by_start = Gate(
        segment.start_node,
        leaving=off_road + round(backward * behind),
        arriving=off_road + round(forward * behind),
    )
    by_end = Gate(
        segment.end_node,
        leaving=off_road + round(forward * ahead),
        arriving=off_road + round(backward * ahead),
    )
    return RoadAccess((by_start, by_end), number, off_road)
