"""Draws as many of the streets in view as can be told apart, the chief ones first."""

from collections import Counter
from dataclasses import dataclass
from itertools import pairwise

from console.geo.drawing.canvas import Canvas, Cell, Ink
from console.geo.drawing.view import Projection
from console.geo.features import RoadClass
from console.geo.points import Bounds
from console.geo.stored.grid import features_near
from console.geo.stored.reader import StoredMap
from console.geo.stored.tier_columns import TIER_SHARES, tier_grid

_MOST_SEGMENTS = 2500  # in one picture, which keeps the drawing quick on any map
_MOST_SHARE_OF_DOTS = 0.3  # with more, the streets run together
_SHOWS_ALL_BELOW_METERS_A_DOT = 14
_INKS: dict[int, Ink] = {
    RoadClass.FREEWAY: Ink.FREEWAY,
    RoadClass.ARTERIAL: Ink.MAIN_ROAD,
}


@dataclass(slots=True)
class DrawnStreet:
    """The cells through which a street passes."""

    name: str
    cells: set[Cell]
    crossings: set[Cell]  # those that it shares with another street


def draw_streets(canvas: Canvas, ground: StoredMap, projection: Projection) -> list[DrawnStreet]:
    """Draw the streets, and return those in view that have names, the chief ones first."""
    classes = ground.columns["streets.class"]
    names = ground.columns["streets.name"]
    drawn: dict[int, set[Cell]] = {}
    for number in _segments_to_draw(ground, projection):
        ink = _INKS.get(classes[number], Ink.STREET)
        cells = drawn.setdefault(names[number], set())
        for start, end in pairwise(map(projection.dot, ground.shape_of(number))):
            cells.update(canvas.draw_line(start, end, ink))
    uses = Counter(cell for cells in drawn.values() for cell in cells)
    shared = {cell for cell, count in uses.items() if count > 1}
    streets = [DrawnStreet(ground.names[name], each, each & shared) for name, each in drawn.items()]
    return [street for street in streets if street.name and street.cells]


def _segments_to_draw(ground: StoredMap, projection: Projection) -> list[int]:
    """Return whole tiers of segments, stopping before the one that would crowd the picture."""
    if ground.bounds is None:
        return []
    room = projection.dots_covering(ground.bounds) * _MOST_SHARE_OF_DOTS
    is_close = projection.meters_a_dot < _SHOWS_ALL_BELOW_METERS_A_DOT
    chosen: list[int] = []
    for tier in range(len(TIER_SHARES)):
        numbers = _in_view(ground, tier, projection)
        if chosen and len(chosen) + len(numbers) > _MOST_SEGMENTS:
            break
        room -= _meters_within(ground, numbers, projection.bounds) / projection.meters_a_dot
        if chosen and room < 0 and not is_close:
            break
        chosen += numbers[:_MOST_SEGMENTS]
    return chosen


def _meters_within(ground: StoredMap, numbers: list[int], bounds: Bounds) -> float:
    """Return about how much of these segments is in a rectangle, going by where each starts."""
    roads = ground.road_graph()
    starts = roads.start_nodes
    within = (number for number in numbers if bounds.holds(ground.node_point(starts[number])))
    return sum(roads.lengths_m[number] for number in within)


def _in_view(ground: StoredMap, tier: int, projection: Projection) -> list[int]:
    return sorted(features_near(ground.columns, tier_grid(tier), projection.bounds))
