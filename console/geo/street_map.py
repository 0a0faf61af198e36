"""Finds the stretches of street that hold a house, a corner or a mile marker."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import combinations, islice, product

from console.geo.more_streets import MoreStreets
from console.geo.name_index import NameMatch, NameTables, StreetIndex, distinct
from console.geo.places import Stretch
from console.geo.street_tables import StreetTables, corner_key
from console.model.address import Address, House
from console.model.street import Street, parse_street, split_cross_streets

_MOST_CORNERS_COMPARED = 200


@dataclass(frozen=True, slots=True)
class Reading:
    """One thing that a typed location could mean."""

    address: Address  # with its streets in the center's spelling
    stretches: tuple[Stretch, ...] = ()  # those that hold it; none if it is off the known ranges
    corrected: bool = False
    warning: str = ""

    @property
    def boxes(self) -> set[str]:
        """The boxes in which the streets put it."""
        return _boxes(self.stretches)


class StreetMap:
    """A center's streets and corners, by name."""

    def __init__(self, tables: StreetTables, mapped: MoreStreets) -> None:
        """The map's streets are known too, with no box."""
        self._tables = tables
        self._mapped = mapped
        self._mapped_index = StreetIndex(NameTables.of([]), mapped)
        self.index = StreetIndex(tables.names, mapped)

    def names_on_map(self, street: str) -> tuple[str, ...]:
        """Return the map's spellings of a street and of its aliases.

        A table may leave out a type or a direction, and then means each street that fits.
        """
        aliases = [alias for stretch in self._rows_of(street) for alias in stretch.aliases]
        return distinct(
            spelling
            for text in distinct([street, *aliases])
            for name in self._mapped_index.exact(text).names
            for spelling in self._mapped.with_whole(parse_street(name).key.whole)
        )

    def _rows_of(self, street: str) -> list[Stretch]:
        return list(self._tables.by_street.get(street, []))

    def read(self, address: Address, *, forgiving: bool) -> list[Reading]:
        """Return all that the address could mean. Slips in names count only if `forgiving`."""
        if address.is_corner:
            return self._corners_of(address, forgiving=forgiving)
        if address.street and address.mile is not None and address.street.text.isdecimal():
            match = NameMatch(self.index.highways_numbered(address.street.text), corrected=True)
        elif address.street:
            match = self._find(address.street, forgiving=forgiving)
        elif address.mile is not None:
            mapped = map(self.index.own_name, self._mapped.roads_with_miles())
            match = NameMatch(distinct([*self._tables.roads_with_miles, *mapped]), corrected=True)
        else:
            return []
        readings = []
        for street in match.names:
            reading = self._on_street(replace(address, street=parse_street(street)), street)
            readings.append(replace(reading, corrected=match.corrected or reading.corrected))
        return readings

    def _find(self, street: Street, *, forgiving: bool) -> NameMatch:
        return self.index.find(street.text) if forgiving else self.index.exact(street.text)

    def _on_street(self, address: Address, street: str) -> Reading:
        if address.house:
            stretches = self._holding_house(street, address.house, either_side=address.is_facing)
            missing = (
                f"Number {address.house.prefix}{address.house.number} is not listed on {street}."
            )
        elif address.mile is not None:
            stretches = self._holding_mile(street, address.mile)
            missing = f"Mile {address.mile:g} is not listed on {street}."
        elif address.is_between:
            return self._between(address, street)
        else:
            return Reading(address, tuple(self._rows_of(street)))
        return Reading(address, tuple(stretches), warning="" if stretches else missing)

    def _holding_house(self, street: str, house: House, *, either_side: bool) -> list[Stretch]:
        if house.prefix:  # a table's ranges are of plain numbers, and say nothing of it
            rows = self._rows_of(street)
            has_ranges = any(row.numbers for row in rows)
            return [] if has_ranges else [row for row in rows if not row.miles]
        numbers = house.numbers
        if house.is_block and len(numbers) > 1:
            numbers = numbers[1:]  # many tables end a stretch on the hundred: 1 to 100
        nearby = [
            stretch
            for stretch in self._rows_of(street)
            if not stretch.numbers
            or (stretch.numbers[0] <= numbers[-1] and numbers[0] <= stretch.numbers[1])
        ]
        found: list[Stretch] = []
        for number in numbers:
            holding = [one for one in nearby if one.has_number(number, either_side=either_side)]
            ranged = [stretch for stretch in holding if stretch.numbers]
            found += ranged or holding  # a row with no range covers what the other rows leave
        return list(dict.fromkeys(found))

    def _holding_mile(self, street: str, mile: float) -> list[Stretch]:
        holding = [stretch for stretch in self._rows_of(street) if stretch.has_mile(mile)]
        ranged = [stretch for stretch in holding if stretch.miles]
        # Where one stretch ends and the next starts, the marker is in the next.
        going_on = [stretch for stretch in ranged if stretch.miles and stretch.miles[1] != mile]
        return going_on or ranged or holding

    def _between(self, address: Address, street: str) -> Reading:
        """Find a street's stretch between two others. If either is unknown, it could be any."""
        whole_street = self._rows_of(street)
        matches = [self.index.find(end.text) for end in address.cross_streets]
        if any(len(match.names) != 1 for match in matches):
            return Reading(address, _without_cross_streets(whole_street))
        one_end, other_end = (match.names[0] for match in matches)
        at_other_end = self._crossing(street, other_end)
        stretches = [one for one in self._crossing(street, one_end) if one in at_other_end]
        if not stretches:
            first = _boxes(self._meeting(street, one_end))
            second = _boxes(self._meeting(street, other_end))
            if first and second:
                boxes = (first & second) or (first | second)
                stretches = [stretch for stretch in whole_street if stretch.box in boxes]
        return Reading(
            address=replace(
                address, cross_streets=(parse_street(one_end), parse_street(other_end))
            ),
            stretches=_without_cross_streets(stretches or whole_street),
            corrected=any(match.corrected for match in matches),
        )

    def _corners_of(self, address: Address, *, forgiving: bool) -> list[Reading]:
        matches = [self._find(street, forgiving=forgiving) for street in address.streets]
        listed = [match for match in matches if match.names]
        unlisted = [
            street.text
            for street, match in zip(address.streets, matches, strict=True)
            if not match.names
        ]
        if not listed or (unlisted and not forgiving):
            return []
        choices = islice(product(*(match.names for match in listed)), _MOST_CORNERS_COMPARED)
        corners = {tuple(sorted(set(streets))) for streets in choices}
        corrected = any(match.corrected for match in listed)
        readings = [self._corner(address, streets, unlisted) for streets in sorted(corners)]
        return [replace(reading, corrected=corrected) for reading in readings]

    def _corner(self, address: Address, streets: tuple[str, ...], unlisted: list[str]) -> Reading:
        """Read one corner. Of three streets, it is in the boxes on which the pairs agree."""
        first, *others = map(parse_street, [*streets, *unlisted])
        warnings = [f"'{name}' is not a listed street." for name in unlisted]
        meetings = {pair: self._meeting(*pair) for pair in combinations(streets, 2)}
        found = {pair: meeting for pair, meeting in meetings.items() if meeting}
        stretches = [stretch for meeting in found.values() for stretch in meeting]
        if not meetings:
            stretches = list(_without_cross_streets(self._rows_of(streets[0])))
        elif not found:
            warnings.append(" and ".join(streets) + " share no box.")
        else:
            apart = set(streets).difference(*found)
            warnings += [f"{street} is not known to meet the others." for street in apart]
            agreed = set.intersection(*map(_boxes, found.values()))
            stretches = [stretch for stretch in stretches if stretch.box in agreed] or stretches
        return Reading(
            address=replace(address, street=first, cross_streets=tuple(others)),
            stretches=tuple(stretches),
            warning=" ".join(warnings),
        )

    def _meeting(self, one: str, other: str) -> tuple[Stretch, ...]:
        """Find a corner by its own row, else by cross streets, else by the boxes that both pass."""
        if own_rows := self._tables.by_corner.get(corner_key([one, other])):
            return tuple(own_rows)
        shared = _boxes(self._rows_of(one)) & _boxes(self._rows_of(other))
        crossing = self._crossing(one, other) + self._crossing(other, one)
        crossing_in_shared = [stretch for stretch in crossing if stretch.box in shared]
        both_streets = self._rows_of(one) + self._rows_of(other)
        in_shared = [stretch for stretch in both_streets if stretch.box in shared]
        return _without_cross_streets(crossing_in_shared or crossing or in_shared)

    def _crossing(self, street: str, other: str) -> list[Stretch]:
        """Return the stretches of a street that list the other among their cross streets."""
        return [
            stretch
            for stretch in self._rows_of(street)
            for name in split_cross_streets(stretch.cross_streets)
            if other in self.index.exact(name).names
        ]


def _boxes(stretches: Iterable[Stretch]) -> set[str]:
    return {stretch.box for stretch in stretches}


def _without_cross_streets(stretches: Iterable[Stretch]) -> tuple[Stretch, ...]:
    """Return the stretches for an address that names its own cross streets."""
    return tuple(replace(stretch, cross_streets="") for stretch in stretches)
