"""A street as a map has it: the segments that bear a name, as their own or as a second name."""

from collections.abc import Sequence

from console.geo.features import AddressPoint
from console.geo.points import Bounds, Point, meters_between, nearest_on
from console.geo.stored.reader import StoredMap
from console.model.address import House

_FARTHEST_HOUSE_M = 500  # from its street


class MapStreet:
    """Some streets of a map, or only the parts of them that go by a second name."""

    def __init__(
        self, stored: StoredMap, names: Sequence[str], only: frozenset[int] | None = None
    ) -> None:
        """`names` are the streets' own, and `only` has the numbers of the segments that count."""
        self._stored = stored
        self.names = names
        self._only = only

    @classmethod
    def with_second_names(cls, stored: StoredMap, names: Sequence[str]) -> "MapStreet":
        """Return all that has one of these names, whether or not as its own."""
        street = cls(stored, names)
        others = [number for name in names for number in stored.segments_also_named(name)]
        if not others:
            return street
        own_names = dict.fromkeys([*names, *map(stored.name_of, others)])
        return cls(stored, list(own_names), frozenset([*street.segments(), *others]))

    @property
    def has_second_names(self) -> bool:
        """Whether any of it is there only by a second name."""
        return self._only is not None

    def segments(self) -> list[int]:
        """Return the numbers of all its segments."""
        if self._only is not None:
            return sorted(self._only)
        return [number for name in self.names for number in self._stored.segments_named(name)]

    def segments_with_numbers(self, houses: range) -> list[int]:
        """Return the segments that have a range which overlaps some house numbers."""
        return [
            number
            for name in self.names
            for number in self._stored.segments_with_numbers(name, houses)
            if self._only is None or number in self._only
        ]

    def address_points(self, numbers: range, prefix: str) -> list[AddressPoint]:
        """Return the address points that have any of these house numbers, after this prefix."""
        return [point for point in self._points(numbers) if point.prefix == prefix]

    def nearest_house(self, point: Point, numbers: range) -> AddressPoint | None:
        """Return the nearest address point that has one of these numbers, after any prefix."""
        houses = self._points(numbers)
        return min(houses, key=lambda house: meters_between(house.point, point), default=None)

    def prefixes_of(self, house: House) -> list[str]:
        """Return each prefix with which it has a house's number. One may be empty."""
        prefixes = [point.prefix for point in self._points(house.numbers)]
        for number in self.segments_with_numbers(house.numbers):
            segment = self._stored.segment(number)
            sides = (segment.left, segment.right)
            prefixes += [side.prefix for side in sides if house.number in side.numbers]
        return sorted(set(prefixes))

    def nearest_segment(self, point: Point, meters: float = _FARTHEST_HOUSE_M) -> int | None:
        """Return the segment that is nearest to a point, if any is near it."""
        near = self._stored.segments_in(Bounds.around(point, meters))
        numbers = sorted(set(self.segments()).intersection(near))
        return min(numbers, key=lambda number: self.meters_from(number, point), default=None)

    def meters_from(self, segment: int, point: Point) -> float:
        """Return how far a point is from a segment."""
        return nearest_on(self._stored.shape_of(segment), point).meters_away

    def _points(self, numbers: range) -> list[AddressPoint]:
        points = [one for name in self.names for one in self._stored.address_points(name, numbers)]
        if self._only is None:
            return points
        return [point for point in points if self._is_beside_a_part(point, self._only)]

    def _is_beside_a_part(self, point: AddressPoint, only: frozenset[int]) -> bool:
        return MapStreet(self._stored, [point.street]).nearest_segment(point.point) in only
