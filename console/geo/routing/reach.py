"""Which streets cannot be reached in time from any of some points."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from console.geo.features import RoadClass
from console.geo.points import Point
from console.geo.routing.router import Router
from console.geo.routing.search import times_from
from console.geo.stored.route_columns import TENTHS_IN_A_SECOND


@dataclass(frozen=True, slots=True)
class Reach:
    """How much road there is, and how much of it is too far. Lengths are in meters."""

    all_meters: float
    beyond_meters: float
    streets_beyond: list[tuple[str, float]]  # the named ones, with the most that is beyond first


def reach_from(router: Router, origins: Iterable[Point], seconds: float) -> Reach:
    """Return what is beyond a drive of this long. A segment counts by halves, as its ends do."""
    ground = router.ground
    limit = round(seconds * TENTHS_IN_A_SECOND)
    accesses = filter(None, map(router.access_from, origins))
    sources = [(gate.node, gate.leaving) for access in accesses for gate in access.gates]
    times = times_from(ground, sources, limit).times
    in_reach = {node for node, time in times.items() if time <= limit}
    roads = ground.road_graph()
    segments = zip(
        roads.start_nodes,
        roads.end_nodes,
        roads.lengths_m,
        roads.road_classes,
        ground.columns["streets.name"],
        strict=True,
    )
    undrivable = RoadClass.PATH.value
    all_meters = 0.0
    beyond: dict[int, float] = defaultdict(float)  # by the number of the street's name
    for start, end, meters, road_class, name in segments:
        if road_class == undrivable:
            continue
        all_meters += meters
        if ends_beyond := (start not in in_reach) + (end not in in_reach):
            beyond[name] += meters * ends_beyond / 2
    worst_first = sorted(beyond.items(), key=lambda street: -street[1])
    streets = [(ground.names[name], meters) for name, meters in worst_first]
    return Reach(all_meters, sum(beyond.values()), [street for street in streets if street[0]])
