"""Sorts the roads into tiers, so that a wide view of the map can draw only the chief ones.

Larger classes come first, and within a class the longer streets. So a file that gives no classes
is still thinned well.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from console.geo.features import RoadClass, Segment
from console.geo.points import Bounds, length_of

# The share of all the segments that each tier, with those before it, may hold.
TIER_SHARES = (0.004, 0.008, 0.015, 0.03, 0.05, 0.08, 0.12, 0.18, 0.27, 0.5, 1.0)


def tier_grid(tier: int) -> str:
    """Return the name of the grid in which a tier's segments are filed."""
    return f"streets.tier{tier}"


def tier_grids(segments: Sequence[Segment]) -> Iterator[tuple[str, list[tuple[int, Bounds]]]]:
    """Yield each tier's grid: its name, and its segments by number."""
    streets: dict[tuple[int, str], list[int]] = defaultdict(list)
    for number, segment in enumerate(segments):
        is_like_local = segment.road_class == RoadClass.RAMP
        road_class = RoadClass.LOCAL if is_like_local else segment.road_class
        streets[road_class, segment.name].append(number)

    def prominence(street: tuple[int, str]) -> tuple[int, bool, float]:
        road_class, name = street
        meters = sum(length_of(segments[number].shape) for number in streets[street])
        return road_class, not name, -meters

    tiers: list[list[int]] = [[] for _ in TIER_SHARES]
    tier = 0
    placed = 0
    for street in sorted(streets, key=prominence):
        placed += len(streets[street])
        while placed > TIER_SHARES[tier] * len(segments):
            tier += 1
        tiers[tier] += streets[street]
    for tier, numbers in enumerate(tiers):
        yield tier_grid(tier), [(number, Bounds.of(segments[number].shape)) for number in numbers]
