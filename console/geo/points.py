"""Points on the earth, in WGS84 degrees, and the plane geometry that serves within a county."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

METERS_IN_A_DEGREE = 111_195.0  # of latitude
MOST_LATITUDE = 90
MOST_LONGITUDE = 180
_LEAST_EAST_SCALE = 0.01  # keeps a division safe at the poles


class Point(NamedTuple):
    """A latitude and a longitude."""

    lat: float
    lon: float

    @property
    def is_on_earth(self) -> bool:
        """Whether both are possible numbers of degrees."""
        return abs(self.lat) <= MOST_LATITUDE and abs(self.lon) <= MOST_LONGITUDE


class Bounds(NamedTuple):
    """A rectangle of latitudes and longitudes."""

    south: float
    west: float
    north: float
    east: float

    @classmethod
    def of(cls, points: Iterable[Point]) -> "Bounds":
        """Return the least rectangle that holds the points, of which there must be one."""
        lats, lons = zip(*points, strict=True)
        return cls(min(lats), min(lons), max(lats), max(lons))

    @classmethod
    def around(cls, point: Point, meters: float) -> "Bounds":
        """Return the rectangle that reaches this far from a point on every side."""
        return cls(point.lat, point.lon, point.lat, point.lon).widened(meters)

    @property
    def middle(self) -> Point:
        """The point at its center."""
        return Point((self.south + self.north) / 2, (self.west + self.east) / 2)

    @property
    def corners(self) -> tuple[Point, ...]:
        """Its four corners."""
        lats = (self.south, self.north)
        return tuple(Point(lat, lon) for lat in lats for lon in (self.west, self.east))

    @property
    def meters_across(self) -> float:
        """The length of its diagonal."""
        return meters_between(Point(self.south, self.west), Point(self.north, self.east))

    def widened(self, meters: float) -> "Bounds":
        """Return it with a margin on every side."""
        tall = meters / METERS_IN_A_DEGREE
        wide = tall / east_scale(self.middle.lat)
        return Bounds(self.south - tall, self.west - wide, self.north + tall, self.east + wide)

    def holds(self, point: Point) -> bool:
        """Return whether a point is inside it or on its edge."""
        return self.south <= point.lat <= self.north and self.west <= point.lon <= self.east

    def meets(self, other: "Bounds") -> bool:
        """Return whether the two have any point in common."""
        is_beside = self.east < other.west or other.east < self.west
        return not is_beside and self.south <= other.north and other.south <= self.north


class Foothold(NamedTuple):
    """The point of a line that is nearest to some other point."""

    point: Point
    meters_away: float
    fraction: float  # of the line's length, from its start
    is_left: bool  # the other point lies to the left, as one faces the line's end


def east_scale(lat: float) -> float:
    """Return how long a degree of longitude is at a latitude, in degrees of latitude."""
    return max(math.cos(math.radians(lat)), _LEAST_EAST_SCALE)


def meters_between(one: Point, other: Point) -> float:
    """Return the length of the straight line between two points."""
    east = (other.lon - one.lon) * east_scale((one.lat + other.lat) / 2)
    return math.hypot(east, other.lat - one.lat) * METERS_IN_A_DEGREE


def length_of(line: Sequence[Point]) -> float:
    """Return a line's length in meters."""
    return sum(meters_between(start, end) for start, end in pairwise(line))


def middle_of(points: Sequence[Point]) -> Point:
    """Return the mean of some points."""
    lats, lons = zip(*points, strict=True)
    return Point(sum(lats) / len(points), sum(lons) / len(points))


def compass_point(start: Point, end: Point) -> str:
    """Return which way one point lies from another, such as `NE`."""
    east = (end.lon - start.lon) * east_scale(start.lat)
    bearing = math.degrees(math.atan2(east, end.lat - start.lat))
    return ("N", "NE", "E", "SE", "S", "SW", "W", "NW")[round(bearing / 45) % 8]


def point_along(line: Sequence[Point], fraction: float, meters_left: float = 0.0) -> Point:
    """Return the point at a fraction of a line's length, moved this far to its left."""
    legs = [(start, end) for start, end in pairwise(line) if start != end]
    remaining = length_of(line) * fraction
    for index, (start, end) in enumerate(legs):
        leg_length = meters_between(start, end)
        if remaining > leg_length and index < len(legs) - 1:
            remaining -= leg_length
            continue
        ahead = min(remaining / leg_length, 1.0)
        aside = meters_left / leg_length
        north = end.lat - start.lat
        east = end.lon - start.lon
        scale = east_scale(start.lat)
        return Point(
            start.lat + north * ahead + east * scale * aside,
            start.lon + east * ahead - north / scale * aside,
        )
    return line[0]


def nearest_on(line: Sequence[Point], point: Point) -> Foothold:
    """Return where a line comes nearest to a point."""
    scale = east_scale(point.lat)
    nearest = Foothold(line[0], meters_between(line[0], point), 0.0, is_left=False)
    total = length_of(line)
    passed = 0.0
    for start, end in pairwise(line):
        if start == end:
            continue
        east = (end.lon - start.lon) * scale
        north = end.lat - start.lat
        point_east = (point.lon - start.lon) * scale
        point_north = point.lat - start.lat
        ahead = (point_east * east + point_north * north) / (east * east + north * north)
        ahead = min(max(ahead, 0.0), 1.0)
        foot = Point(start.lat + north * ahead, start.lon + (end.lon - start.lon) * ahead)
        away = meters_between(foot, point)
        leg_length = meters_between(start, end)
        if away <= nearest.meters_away:
            is_left = east * point_north > north * point_east
            nearest = Foothold(foot, away, (passed + leg_length * ahead) / total, is_left)
        passed += leg_length
    return nearest


def is_inside(rings: Iterable[Sequence[Point]], point: Point) -> bool:
    """Return whether closed rings enclose a point. A ring within another is a hole."""
    lat, lon = point
    crossings = 0
    for ring in rings:
        for (start_lat, start_lon), (end_lat, end_lon) in pairwise(ring):
            if (start_lat > lat) != (end_lat > lat):
                ahead = (lat - start_lat) / (end_lat - start_lat)
                crossings += lon < start_lon + (end_lon - start_lon) * ahead
    return crossings % 2 == 1
