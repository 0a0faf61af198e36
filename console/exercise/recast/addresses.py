"""Draws addresses that a center's own streets know."""

import re
from dataclasses import dataclass
from random import Random

from console.geo.gazetteer import Gazetteer
from console.geo.places import Stretch
from console.model.street import CORNER

USUAL_NUMBERS = (1, 999)  # of a street that has no range
MOST_DRAWS = 40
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
        self.stretches = [stretch for stretch in places.streets if _has_houses(stretch)]
        self._places = places
        self._dice = dice

    def knows(self, address: HouseAddress) -> bool:
        """Return whether the desk finds an address, with no doubt or correction."""
        place = self._places.locate(address.text)
        return bool(place.box) and not place.warning and place.address == address.text

    def draw(self, stretch: Stretch, taken: set[HouseAddress]) -> HouseAddress | None:
        """Return a house on a stretch that is not among those taken, if one can be found."""
        least, most = stretch.numbers or USUAL_NUMBERS
        for _ in range(MOST_DRAWS):
            number = self._dice.randint(max(1, least), max(1, least, most))
            address = HouseAddress(number, stretch.street)
            if stretch.has_number(number) and address not in taken and self.knows(address):
                return address
        return None


def _has_houses(stretch: Stretch) -> bool:
    if CORNER.search(stretch.street) or _UNSAFE_IN_A_SCENARIO.search(stretch.street):
        return False
    return stretch.numbers is not None or stretch.miles is None
