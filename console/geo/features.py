"""What a map is made of: segments of road, address points, boxes and markers."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum, StrEnum
from typing import NamedTuple

from console.geo.points import Point


class Layer(StrEnum):
    """One kind of feature. The values are what `map import --as` takes."""

    STREETS = "streets"
    POINTS = "points"
    BOXES = "boxes"
    STATIONS = "stations"
    HYDRANTS = "hydrants"
    MILES = "miles"


class RoadClass(IntEnum):
    """How large a road is, from the largest down. The values are stored."""

    FREEWAY = 0
    ARTERIAL = 1
    COLLECTOR = 2
    RAMP = 3
    LOCAL = 4
    SERVICE = 5  # an alley, a drive or a private road
    PATH = 6  # no vehicle can use it: stairs, a footway, a street that was never built


class OneWay(IntEnum):
    """Which way traffic may go along a segment's shape. The values are stored."""

    BOTH = 0
    FORWARD = 1
    BACKWARD = 2


class Side(NamedTuple):
    """One side of a segment, as one faces its end."""

    first: int | None = None  # the house number at the segment's start; None if it has no houses
    last: int | None = None  # at its end, so it may be the lower
    is_mixed: bool = False  # it has odd and even numbers; otherwise all are like the first
    box: str = ""
    town: str = ""
    is_rough: bool = False  # its houses could be anywhere along the segment, on either side
    prefix: str = ""  # that its numbers have, if they are rural fire numbers such as `N1234`

    @property
    def numbers(self) -> range:
        """Every house number on it, from the lowest."""
        if self.first is None or self.last is None:
            return range(0)
        low, high = sorted([self.first, self.last])
        is_mixed = self.is_mixed or low % 2 != high % 2
        return range(low, high + 1, 1 if is_mixed else 2)


class Segment(NamedTuple):
    """A piece of road, which meets others only at its ends."""

    name: str  # empty if it has none
    shape: tuple[Point, ...]
    left: Side = Side()
    right: Side = Side()
    road_class: RoadClass = RoadClass.LOCAL
    one_way: OneWay = OneWay.BOTH
    speed_kmh: int = 0  # the posted limit; 0 if it is not known
    aliases: tuple[str, ...] = ()  # its second names, such as a route's number
    # Packing a map works out the rest.
    number: int = -1
    start_node: int = -1
    end_node: int = -1
    length_m: float = 0.0


class AddressPoint(NamedTuple):
    """Where one house number is."""

    street: str
    number: int
    point: Point
    suffix: str = ""  # a letter or a fraction
    town: str = ""
    box: str = ""
    prefix: str = ""  # of a rural fire number


class MileMarker(NamedTuple):
    """Where one mile of a road is marked."""

    mile: float
    road: str
    point: Point
    travel: str = ""  # the traffic that it is for, such as `NB`; empty if it is for both ways
    box: str = ""


class BoxShape(NamedTuple):
    """A box, or one part of it. The first ring is its outline and any others are holes."""

    box: str
    rings: tuple[tuple[Point, ...], ...]  # each ends where it starts


class Marker(NamedTuple):
    """A station or a hydrant."""

    id: str  # a hydrant may have none
    point: Point
    note: str = ""  # a station's name, or a hydrant's flow or address


@dataclass(frozen=True)
class MapContents:
    """Everything on a map, ready to be packed."""

    streets: Sequence[Segment] = ()
    points: Sequence[AddressPoint] = ()
    boxes: Sequence[BoxShape] = ()
    stations: Sequence[Marker] = ()
    hydrants: Sequence[Marker] = ()
    miles: Sequence[MileMarker] = ()
