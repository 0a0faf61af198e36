"""An address and its parts. `address_parser.parse_address` makes one from text."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

from console.model.distances import Distance, distance_in
from console.model.street import Street

NUMBERS_IN_A_BLOCK = 100
_IN_SIGHT_M = 153  # 500 feet: a call that is no further from a place is found by going there
_FACING = ("across", "opposite")  # the first word of a relation that means the other side


@dataclass(frozen=True, slots=True)
class House:
    """A house number, a range of them, or a block."""

    number: int
    suffix: str = ""  # a letter or a fraction: `A`, `1/2`, or the `-03` of `194-03`
    last_number: int | None = None  # the 42 of `40-42`
    is_block: bool = False
    prefix: str = ""  # of a rural fire number: the `N` of `N1234`, or the `W123N` of `W123N456`

    @property
    def numbers(self) -> range:
        """Every house number that it covers. A range keeps to its own side of the street."""
        if self.is_block:
            next_block = (self.number // NUMBERS_IN_A_BLOCK + 1) * NUMBERS_IN_A_BLOCK
            return range(self.number, next_block)
        if self.last_number is None:
            return range(self.number, self.number + 1)
        is_one_side = self.number % 2 == self.last_number % 2
        return range(self.number, self.last_number + 1, 2 if is_one_side else 1)

    def overlaps(self, other: "House") -> bool:
        """Return whether the two have a house number in common, whatever letters follow it."""
        fewer, more = sorted([self.numbers, other.numbers], key=len)
        return self.prefix == other.prefix and any(number in more for number in fewer)

    @property
    def text(self) -> str:
        """As it is written before the street: `40A`, `12 1/2`, `40-42`, `N1234`, `800 block of`."""
        if self.is_block:
            return f"{self.number} block of"
        if self.last_number is not None:
            return f"{self.prefix}{self.number}-{self.last_number}"
        if "/" in self.suffix:
            return f"{self.prefix}{self.number} {self.suffix}"
        return f"{self.prefix}{self.number}{self.suffix}"


class PartKind(StrEnum):
    """A kind of place within a property. A numbered kind's value is the label that is shown."""

    APARTMENT = "Apt"
    UNIT = "Unit"
    SUITE = "Suite"
    LOT = "Lot"
    ROOM = "Room"
    FLOOR = "Floor"
    BUILDING = "Building"
    DOOR = "Door"
    SECTION = "section"  # rear, upstairs, basement
    APPROACH = "approach"  # back door, north side


@dataclass(frozen=True, slots=True)
class BuildingPart:
    """Where to go on reaching the address: an apartment, a floor, a door or the like."""

    kind: PartKind
    value: str  # `4B`, `7`, `Rear`, `back door`
    text: str  # as it is shown: `Apt 4B`, `7th Floor`, `Rear`, `back door`


class Travel(StrEnum):
    """A direction of travel on a highway. The value is what is shown."""

    NORTHBOUND = "NB"
    SOUTHBOUND = "SB"
    EASTBOUND = "EB"
    WESTBOUND = "WB"


@dataclass(frozen=True, kw_only=True)
class Address:
    """A location in its parts. Any of them may be missing."""

    place_name: str = ""  # of the premises, or whatever words came before the address
    relation: str = ""  # `in front of`, `across from`, `2 miles east of`
    house: House | None = None
    street: Street | None = None
    cross_streets: tuple[Street, ...] = ()
    is_between: bool = False  # it lies between its two cross streets, and not at their corner
    travel: Travel | None = None
    mile: float | None = None
    building_parts: tuple[BuildingPart, ...] = ()
    landmarks: tuple[str, ...] = ()  # `near the church`
    municipality: str = ""
    remark: str = ""  # the words after the address that are no part of it

    without_remark: str = ""  # all the other words, as they were written
    runs_on: bool = False  # the remark's first words could be more of the street's name

    @cached_property
    def streets(self) -> tuple[Street, ...]:
        """The street that it is on, or all the streets if it is a corner."""
        if self.street is None:
            return ()
        if self.is_corner:
            return (self.street, *self.cross_streets)
        return (self.street,)

    @property
    def is_corner(self) -> bool:
        """Whether it is given only as the meeting of two or three streets."""
        is_pinned = self.house is not None or self.mile is not None
        return bool(self.cross_streets) and not self.is_between and not is_pinned

    @property
    def is_street_only(self) -> bool:
        """Whether it names a street, but no point or stretch of it."""
        is_pinned = self.house is not None or self.mile is not None or bool(self.cross_streets)
        return self.street is not None and not is_pinned

    @property
    def is_facing(self) -> bool:
        """Whether it is across the road from the house that it names."""
        return self.relation.startswith(_FACING)

    @property
    def offset(self) -> Distance | None:
        """How far the call is from the site, if it is too far to be seen from there."""
        distance = distance_in(self.relation)
        return distance if distance and distance.meters > _IN_SIGHT_M else None

    def part(self, *kinds: PartKind) -> BuildingPart | None:
        """Return the first apartment, floor or other part that is of one of these kinds."""
        return next((part for part in self.building_parts if part.kind in kinds), None)

    @cached_property
    def road(self) -> str:
        """The street, corner or mile marker, with no house number: `Route 30 WB MM 12`."""
        pieces = [" & ".join(street.text for street in self.streets)]
        if self.travel:
            pieces.append(self.travel)
        if self.mile is not None:
            pieces.append(f"MM {self.mile:g}")
        return " ".join(pieces).strip()

    @cached_property
    def site(self) -> str:
        """The point on the map, with nothing about the building: `123 Lyndon Avenue`."""
        if self.house:
            return f"{self.house.text} {self.road}"
        if self.is_between and self.mile is None:
            return f"{self.road} {self._crossing}"
        return self.road or self.place_name

    @property
    def text(self) -> str:
        """All that a crew is told: `Behind 40 Birch Street Apt 2, back door, near the church`."""
        first_clause = [self.relation.capitalize(), self.site]
        later_clauses = []
        for part in self.building_parts:
            if part.kind is PartKind.APPROACH:
                later_clauses.append(part.text)
            else:
                first_clause.append(part.text)
        if self.cross_streets and (self.house or self.mile is not None):
            later_clauses.append(self._crossing)
        return ", ".join([" ".join(first_clause).strip(), *later_clauses, *self.landmarks])

    @property
    def _crossing(self) -> str:
        names = [street.text for street in self.cross_streets]
        if self.is_between:
            return "between " + " and ".join(names)
        return "at " + " & ".join(names)
