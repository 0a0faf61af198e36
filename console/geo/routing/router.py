"""Answers how long the drive is from many points to one."""

from collections.abc import Iterator, Sequence
from functools import lru_cache, partial
from operator import sub
from typing import NamedTuple

from console.geo.features import RoadClass
from console.geo.points import Point
from console.geo.routing.access import RoadAccess, access_at, junction_near
from console.geo.routing.search import times_to
from console.geo.stored.reader import StoredMap
from console.geo.stored.route_columns import (
    MAIN_NETWORK,
    MOST_NODES_SEARCHED,
    TENTHS_IN_A_SECOND,
    driving_tenths,
)

_DESTINATIONS_KEPT = 4  # each holds about a megabyte on a large map
_ORIGINS_KEPT = 2000
_AT_A_JUNCTION_TENTHS = 80


class Drive(NamedTuple):
    """The time of the quickest way, at the map's own speeds."""

    seconds: float
    is_exact: bool = True  # otherwise it is from far away, and takes at least this long


class Destination:
    """The ways to one place. The nearest roads are searched, and landmarks answer for the rest."""

    def __init__(self, ground: StoredMap, access: RoadAccess) -> None:
        self._ground = ground
        self._access = access
        goals = [(gate.node, gate.arriving) for gate in access.gates]
        self._reached = times_to(ground, goals, MOST_NODES_SEARCHED)
        self._networks = ground.columns["nodes.network"]
        self._network = self._networks[access.gates[0].node]
        self._landmarks = ground.columns["nodes.landmarks"]
        self._landmark_count = len(self._landmarks) // len(self._networks)
        # By the triangle inequality, a node whose time to a landmark is above its ceiling, or below
        # its floor, is at least that much further from the place, by whichever gate.
        ceilings = [[at - on for at in self._landmark_times(node)] for node, on in goals]
        floors = [[at + on for at in self._landmark_times(node)] for node, on in goals]
        self._goal_ceilings = [max(times) for times in zip(*ceilings, strict=True)]
        self._goal_floors = [min(times) for times in zip(*floors, strict=True)]

    def drive_from(self, origin: RoadAccess) -> Drive | None:
        """Return the drive from an origin, or nothing if no road joins the two."""
        if self._networks[origin.gates[0].node] != self._network:
            return None
        ways = []
        for gate in origin.gates:
            if self.is_far_from(gate.node):
                ways.append((gate.leaving + self._at_least(gate.node), False))
            else:
                ways.append((gate.leaving + self._reached.times[gate.node], True))
        if origin.segment is not None and origin.segment == self._access.segment:
            ways.append((self._along_shared_segment(origin), True))
        tenths, is_exact = min(ways)
        return Drive(tenths / TENTHS_IN_A_SECOND, is_exact)

    def segments_from(self, node: int) -> Iterator[tuple[int, int]]:
        """Yield the quickest way from a node that is not far: each segment, and where it starts."""
        times = self._reached.times
        roads = self._ground.road_graph()
        goals = {gate.node for gate in self._access.gates}
        while node not in goals:
            ways_on = []
            for number in self._ground.segments_at(node):
                neighbour = roads.start_nodes[number] + roads.end_nodes[number] - node
                is_nearer = times.get(neighbour, times[node]) < times[node]
                if is_nearer and roads.road_classes[number] != RoadClass.PATH:
                    segment = self._ground.segment(number)
                    forward, backward = driving_tenths(segment, segment.length_m)
                    tenths = forward if segment.start_node == node else backward
                    ways_on.append((tenths + times[neighbour], number, neighbour))
            _, number, neighbour = min(ways_on)
            yield number, node
            node = neighbour

    def is_far_from(self, node: int) -> bool:
        """Return whether a node is joined to the place, but beyond the roads that were searched."""
        if self._networks[node] != self._network:
            return False  # it is on no way here at all
        time = self._reached.times.get(node)
        return time is None or time > self._reached.horizon

    def _along_shared_segment(self, origin: RoadAccess) -> int:
        """Return the time to a place on the same segment: the part of its way from an end."""
        goal = self._access
        gaps = [
            (origin_gate.leaving - origin.off_road) - (goal_gate.leaving - goal.off_road)
            for origin_gate, goal_gate in zip(origin.gates, goal.gates, strict=True)
        ]
        return origin.off_road + max(gaps) + goal.off_road

    def _at_least(self, node: int) -> int:
        horizon = self._reached.horizon
        if self._network != MAIN_NETWORK or not self._landmark_count:
            return horizon
        own = self._landmark_times(node)
        beyond_goals = max(map(sub, own, self._goal_ceilings))
        short_of_goals = max(map(sub, self._goal_floors, own))
        return max(horizon, beyond_goals, short_of_goals)

    def _landmark_times(self, node: int) -> Sequence[int]:
        return self._landmarks[node * self._landmark_count : (node + 1) * self._landmark_count]


class Router:
    """Finds drives on one map, and remembers its latest origins and destinations."""

    def __init__(self, ground: StoredMap) -> None:
        self.ground = ground
        self._junction_near = lru_cache(_ORIGINS_KEPT)(partial(junction_near, ground))
        self._access_at = lru_cache(_ORIGINS_KEPT)(partial(access_at, ground))
        self._destination = lru_cache(_DESTINATIONS_KEPT)(self._search_around)

    def drive(self, origin: Point, goal: Point) -> Drive | None:
        """Return the drive between two points, or nothing if the map's roads do not join them."""
        destination = self._destination(goal)
        access = self.access_from(origin, destination) if destination else None
        return destination.drive_from(access) if destination and access else None

    def route(self, origin: Point, goal: Point) -> list[Point]:
        """Return the points of a way by road, or none if it is too long to have been searched."""
        destination = self._destination(goal)
        access = self.access_from(origin)
        drive = self.drive(origin, goal)
        if not (destination and access and drive and drive.is_exact):
            return []
        gates = [gate for gate in access.gates if not destination.is_far_from(gate.node)]
        points = [origin]
        if gates:
            gate = min(gates, key=lambda gate: destination.drive_from(RoadAccess((gate,))) or drive)
            points.append(self.ground.node_point(gate.node))
            for number, node in destination.segments_from(gate.node):
                shape = self.ground.shape_of(number)
                is_forward = self.ground.road_graph().start_nodes[number] == node
                points += shape[1:] if is_forward else shape[-2::-1]
        return [*points, goal]

    def access_from(self, origin: Point, bound_for: Destination | None = None) -> RoadAccess | None:
        """Return the way onto the roads: by a junction, if that is close or the drive is long."""
        junction = self._junction_near(origin)
        if junction is None:
            return self._access_at(origin)
        is_far = bound_for is not None and bound_for.is_far_from(junction.node)
        if is_far or junction.leaving <= _AT_A_JUNCTION_TENTHS:
            return RoadAccess((junction,))
        return self._access_at(origin)

    def _search_around(self, goal: Point) -> Destination | None:
        access = access_at(self.ground, goal)
        return Destination(self.ground, access) if access else None
