"""Which part of a map is shown, and where a point of it falls on the screen."""

from dataclasses import dataclass, replace
from math import floor

from console.geo.drawing.canvas import DOTS_ACROSS, DOTS_DOWN, Cell, Dot
from console.geo.points import METERS_IN_A_DEGREE, Bounds, Point, east_scale
from console.geo.stored.reader import StoredMap

_CLOSEST_SPAN_METERS = 120
_ZOOM_STEP = 1.6
_PAN_SHARE = 0.3
_SPANS_AROUND_A_CALL = (400, 640, 1000, 1600)
_STREETS_TO_FIND_THE_WAY = 3
_MARGIN = 1.08


@dataclass(frozen=True, slots=True)
class MapView:
    """A point in the middle, and how many meters the shorter side of the picture covers."""

    middle: Point
    span_m: float

    @classmethod
    def of_whole(cls, bounds: Bounds) -> "MapView":
        """Return the view that holds a rectangle, in a picture at least twice as wide as tall."""
        tall = bounds.north - bounds.south
        wide = (bounds.east - bounds.west) * east_scale(bounds.middle.lat)
        span_m = max(tall, wide / 2) * METERS_IN_A_DEGREE * _MARGIN
        return cls(bounds.middle, max(span_m, _CLOSEST_SPAN_METERS))

    @classmethod
    def around(cls, ground: StoredMap, point: Point) -> "MapView":
        """Return the closest view of a point that shows a few streets: wider in the country."""
        for span_m in _SPANS_AROUND_A_CALL:
            near = ground.segments_near(point, span_m / 2)
            if len({ground.name_of(number) for number, _ in near}) >= _STREETS_TO_FIND_THE_WAY:
                break
        return cls(point, span_m)

    def zoomed(self, steps: int, whole: Bounds) -> "MapView":
        """Return it nearer, or with a negative count farther, but little wider than the map."""
        widest = MapView.of_whole(whole).span_m * _ZOOM_STEP
        span_m = self.span_m / _ZOOM_STEP**steps
        return replace(self, span_m=min(max(span_m, _CLOSEST_SPAN_METERS), widest))

    def panned(self, east: int, north: int, whole: Bounds) -> "MapView":
        """Return it moved by some steps, but never farther off the map than it was."""
        step = self.span_m * _PAN_SHARE / METERS_IN_A_DEGREE
        lat, lon = self.middle
        new_lat = lat + north * step
        new_lon = lon + east * step / east_scale(lat)
        new_lat = min(max(new_lat, min(whole.south, lat)), max(whole.north, lat))
        new_lon = min(max(new_lon, min(whole.west, lon)), max(whole.east, lon))
        return replace(self, middle=Point(new_lat, new_lon))


class Projection:
    """A view laid on a picture of some size. A braille dot is about as tall as it is wide."""

    def __init__(self, view: MapView, width: int, height: int) -> None:
        dots_across = width * DOTS_ACROSS
        dots_down = height * DOTS_DOWN
        self.meters_a_dot = view.span_m / min(dots_across, dots_down)
        self.dots_a_degree_down = METERS_IN_A_DEGREE / self.meters_a_dot
        self.dots_a_degree_across = self.dots_a_degree_down * east_scale(view.middle.lat)
        half_tall = dots_down / 2 / self.dots_a_degree_down
        half_wide = dots_across / 2 / self.dots_a_degree_across
        lat, lon = view.middle
        self.bounds = Bounds(lat - half_tall, lon - half_wide, lat + half_tall, lon + half_wide)

    def dot(self, point: Point) -> Dot:
        """Return where a point falls, in dots."""
        across = (point.lon - self.bounds.west) * self.dots_a_degree_across
        down = (self.bounds.north - point.lat) * self.dots_a_degree_down
        return across, down

    def cell(self, point: Point) -> Cell:
        """Return the cell in which a point falls, which may be off the picture."""
        across, down = self.dot(point)
        return floor(across / DOTS_ACROSS), floor(down / DOTS_DOWN)

    def dots_covering(self, area: Bounds) -> float:
        """Return how many of the picture's dots lie within a rectangle."""
        tall = min(area.north, self.bounds.north) - max(area.south, self.bounds.south)
        wide = min(area.east, self.bounds.east) - max(area.west, self.bounds.west)
        return max(tall, 0) * self.dots_a_degree_down * max(wide, 0) * self.dots_a_degree_across
