"""Draws addresses that a center's own streets, or its map, know."""

import re
from dataclasses import dataclass
from random import Random

from console.geo.features import Layer
from console.geo.gazetteer import Gazetteer
from console.geo.places import Stretch
from console.geo.stored.reader import StoredMap
from console.model.street import CORNER

USUAL_NUMBERS = (1, 999)  # of a street that has no range
MOST_DRAWS = 40
MOST_MAPPED_STRETCHES = 500  # they are taken evenly from a larger map
_EVERY_NUMBER = range(1, 1_000_000)
_UNSAFE_IN_A_SCENARIO = re.compile(r"[{}=#@|,]")


@dataclass(frozen=True, slots=True)
class HouseAddress:
    """A house on a street."""

    number: int
    street: str

    @property
    def text(self) -> str:
        """The address as it is said."""
        return f"{self.number} {self.street}"


class AddressBook:
    """Hands out addresses, each of which the desk finds as it is written."""

    def __init__(self, places: Gazetteer, dice: Random) -> None:
        self._houses: dict[Stretch, list[int]] = {}  # where a map has points, and no ranges
        self.stretches = list(filter(_has_houses, places.streets))
        if not self.stretches and places.map:
            self.stretches = list(filter(_has_houses, _ranges_on(places.map)))
        if not self.stretches and places.map:
            self._houses = _points_on(places.map)
            self.stretches = list(filter(_has_houses, self._houses))
        self._places = places
        self._dice = dice

    def knows(self, address: HouseAddress) -> bool:
        """Return whether the desk finds an address, with no doubt or correction."""
        place = self._places.locate(address.text)
        return place.is_found and not place.warning and place.address == address.text

    def draw(self, stretch: Stretch, taken: set[HouseAddress]) -> HouseAddress | None:
        """Return a house on a stretch that is not among those taken, if one can be found."""
        least, most = stretch.numbers or USUAL_NUMBERS
        for _ in range(MOST_DRAWS):
            if houses := self._houses.get(stretch):
                number = self._dice.choice(houses)
            else:
                number = self._dice.randint(max(1, least), max(1, least, most))
            address = HouseAddress(number, stretch.street)
            if stretch.has_number(number) and address not in taken and self.knows(address):
                return address
        return None


def _ranges_on(stored: StoredMap) -> list[Stretch]:
    """Return a stretch for each side of a map's segments that has house numbers."""
    stretches = []
    for number in _evenly(stored.count(Layer.STREETS)):
        segment = stored.segment(number)
        for side in (segment.left, segment.right):
            if segment.name and side.numbers:
                numbers = (side.numbers[0], side.numbers[-1])
                stretches.append(Stretch(segment.name, side.box, numbers))
    return stretches


def _points_on(stored: StoredMap) -> dict[Stretch, list[int]]:
    """Return the house numbers of a map's address points, by street."""
    houses = {}
    for position in _evenly(len(stored.names)):
        street = stored.names[position]
        if points := stored.address_points(street, _EVERY_NUMBER):
            numbers = [point.number for point in points]
            houses[Stretch(street, points[0].box, (min(numbers), max(numbers)))] = numbers
    return houses


def _evenly(count: int) -> range:
    return range(0, count, 1 + count // MOST_MAPPED_STRETCHES)


def _has_houses(stretch: Stretch) -> bool:
    if CORNER.search(stretch.street) or _UNSAFE_IN_A_SCENARIO.search(stretch.street):
        return False
    return stretch.numbers is not None or stretch.miles is None
