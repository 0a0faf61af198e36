"""Reads a typed address, corner or mile marker against the center's streets."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import product

from console.geo.name_index import Match, StreetIndex
from console.geo.places import Stretch
from console.geo.street_names import BOUND, CORNER, HOUSE, MILE, street_name


@dataclass(frozen=True, slots=True)
class Reading:
    """One thing that a typed location could mean."""

    address: str
    stretches: tuple[Stretch, ...] = ()  # those that hold it; none if it is off the known ranges
    corrected: bool = False
    remark: str = ""


class StreetMap:
    def __init__(self, stretches: Iterable[Stretch], addresses: Iterable[str] = ()) -> None:
        """Streets that only the `addresses` name are known too, though with no box."""
        self._streets: dict[str, list[Stretch]] = {}
        self._corners: dict[frozenset[str], list[Stretch]] = {}
        self._spelling: dict[str, str] = {}
        aliases: list[tuple[str, str]] = []
        corners, stretches = [], list(stretches)
        bases = {street_name(stretch.street).base for stretch in stretches}
        for stretch in stretches:
            first, *rest = map(street_name, CORNER.split(stretch.street))
            if len(rest) == 1 and (first.suffix or first.base in bases):  # not Lewis and Clark Road
                corners.append(stretch)
                continue
            street = self._enter(stretch.street)
            self._streets[street].append(stretch)
            aliases += [(alias, street) for alias in stretch.aliases]
        listed = StreetIndex([*((street, street) for street in self._streets), *aliases])

        def named(text: str) -> str:
            names = listed.exact(text).names
            return names[0] if len(names) == 1 else text if names else self._enter(text)

        for stretch in corners:
            pair = frozenset(map(named, CORNER.split(stretch.street)))
            self._corners.setdefault(pair, []).append(stretch)
        for address in addresses:
            if house := HOUSE.fullmatch(address):
                named(house[3])
        self.spellings = [*((street, street) for street in self._streets), *aliases]
        self._index = StreetIndex(self.spellings)

    def _enter(self, text: str) -> str:
        street = self._spelling.setdefault(street_name(text).whole, text)
        self._streets.setdefault(street, [])
        return street

    def read(self, text: str, *, forgiving: bool) -> list[Reading]:
        if mile := MILE.search(text):
            road = f"{text[: mile.start()]} {text[mile.end() :]}"
            return self._mile(road, float(mile[1]), forgiving)
        house = None if self._index.exact(text).names else HOUSE.fullmatch(text)
        sides = CORNER.split(text)
        if (
            len(sides) == 2
            and all(sides)
            and not self._index.exact(house[3] if house else text).names
        ):
            return self._corner(sides, forgiving)
        if house:
            return self._house(int(house[1]), house[2].upper(), house[3], forgiving)
        match = self._find(text, forgiving)
        return [Reading(s, tuple(self._streets[s]), match.corrected) for s in match.names]

    def _find(self, text: str, forgiving: bool) -> Match:
        return self._index.find(text) if forgiving else self._index.exact(text)

    def _house(self, number: int, letter: str, text: str, forgiving: bool) -> list[Reading]:
        match, readings = self._find(text, forgiving), []
        for street in match.names:
            holding = [s for s in self._streets[street] if s.has_number(number)]
            # A row with no range covers what the street's other rows leave.
            stretches = tuple([s for s in holding if s.numbers] or holding)
            remark = "" if stretches else f"Number {number} is not listed on {street}."
            readings.append(
                Reading(f"{number}{letter} {street}", stretches, match.corrected, remark)
            )
        return readings

    def _mile(self, text: str, mile: float, forgiving: bool) -> list[Reading]:
        bound = f" {found[0][0].upper()}B" if (found := BOUND.search(text)) else ""
        road = BOUND.sub(" ", text).strip().removeprefix("on ").strip()
        if road:
            match = self._find(road, forgiving)
        else:
            marked = (name for name, parts in self._streets.items() if any(s.miles for s in parts))
            match = Match(tuple(marked), corrected=True)
        readings = []
        for street in match.names:
            holding = [s for s in self._streets[street] if s.has_mile(mile)]
            stretches = [s for s in holding if s.miles] or holding
            # Where one stretch ends and the next starts, the marker is in the next.
            stretches = [s for s in stretches if not s.miles or s.miles[1] != mile] or stretches
            remark = "" if stretches else f"Mile {mile:g} is not listed on {street}."
            address = f"{street}{bound} MM {mile:g}"
            readings.append(Reading(address, tuple(stretches), match.corrected, remark))
        return readings

    def _corner(self, sides: list[str], forgiving: bool) -> list[Reading]:
        one, other = (self._find(side, forgiving) for side in sides)
        if one.names and other.names:
            corrected = one.corrected or other.corrected
            pairs = {tuple(sorted(pair)) for pair in product(one.names, other.names)}
            return [replace(self._meeting(*pair), corrected=corrected) for pair in sorted(pairs)]
        if not forgiving:
            return []
        match, unknown = (one, sides[1]) if one.names else (other, sides[0])
        remark = f"'{unknown}' is not a listed street."
        return [
            Reading(f"{street} & {unknown}", _plain(self._streets[street]), match.corrected, remark)
            for street in match.names
        ]

    def _meeting(self, one: str, other: str) -> Reading:
        """By a row for the corner, else by the cross streets, else by the boxes that both pass."""
        address = f"{one} & {other}"
        if listed := self._corners.get(frozenset((one, other))):
            return Reading(address, tuple(listed))
        shared = {s.box for s in self._streets[one]} & {s.box for s in self._streets[other]}
        crossing = [*self._crossing(one, other), *self._crossing(other, one)]
        in_shared = [s for s in (*self._streets[one], *self._streets[other]) if s.box in shared]
        stretches = [s for s in crossing if s.box in shared] or crossing or in_shared
        remark = "" if stretches else f"{one} and {other} share no box."
        return Reading(address, _plain(stretches), remark=remark)

    def _crossing(self, street: str, other: str) -> list[Stretch]:
        return [
            stretch
            for stretch in self._streets[street]
            for name in CORNER.split(stretch.cross_streets.replace(",", "&").replace(";", "&"))
            if name and other in self._index.exact(name).names
        ]


def _plain(stretches: Iterable[Stretch]) -> tuple[Stretch, ...]:
    """A corner needs no cross streets."""
    return tuple(replace(stretch, cross_streets="") for stretch in stretches)
