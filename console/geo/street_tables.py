"""The streets table, filed so that a street's or a corner's rows are found at once."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from console.geo.more_streets import MoreStreets
from console.geo.name_index import NameTables, StreetIndex
from console.geo.places import Stretch
from console.geo.prefix_index import PrefixIndex
from console.model.street import CORNER, DIRECTIONS, parse_street


@dataclass(frozen=True)
class StreetTables:
    """Each mapping may be in memory, or on disk for a large table."""

    stretches: Sequence[Stretch]  # in the table's order
    by_street: Mapping[str, Sequence[Stretch]]
    by_corner: Mapping[str, Sequence[Stretch]]  # by `corner_key`
    names: NameTables
    roads_with_miles: tuple[str, ...]
    prefixes: Callable[[], PrefixIndex]  # which is not made until something is to be completed


def corner_key(streets: Iterable[str]) -> str:
    """Return what a corner is filed under, in whichever order its streets are given."""
    return "\n".join(sorted(set(streets)))


def file_streets(
    stretches: Sequence[Stretch], other_streets: Iterable[str], mapped: MoreStreets
) -> StreetTables:
    """File the stretches. Other streets become known too, with no box, unless the map has them."""
    return _StreetFiler(mapped).file(stretches, other_streets)


class _StreetFiler:
    def __init__(self, mapped: MoreStreets) -> None:
        self._mapped_index = StreetIndex(NameTables.of([]), mapped)
        self._streets: dict[str, list[Stretch]] = {}
        self._spelling_by_key: dict[str, str] = {}
        self._aliases: list[tuple[str, str]] = []

    def file(self, stretches: Sequence[Stretch], other_streets: Iterable[str]) -> StreetTables:
        corners = self._add_streets(stretches)
        names = NameTables.of(self._spellings())
        listed = StreetIndex(names)
        listed_count = len(self._streets)
        by_corner: dict[str, list[Stretch]] = {}
        for corner in corners:
            key = corner_key(self._name_of(side, listed) for side in CORNER.split(corner.street))
            by_corner.setdefault(key, []).append(corner)
        for street in other_streets:
            self._name_of(street, listed)
        if len(self._streets) > listed_count:
            names = NameTables.of(self._spellings())
        roads_with_miles = tuple(
            street
            for street, its_stretches in self._streets.items()
            if any(stretch.miles for stretch in its_stretches)
        )
        prefixes = partial(PrefixIndex.of, self._spellings(), skips=DIRECTIONS)
        return StreetTables(stretches, self._streets, by_corner, names, roads_with_miles, prefixes)

    def _spellings(self) -> list[tuple[str, str]]:
        """Return each street's name and aliases, each with the name of its street."""
        return [(street, street) for street in self._streets] + self._aliases

    def _add_streets(self, stretches: Sequence[Stretch]) -> list[Stretch]:
        """Add the stretches that are streets, and return those that are corners."""
        texts = dict.fromkeys(stretch.street for stretch in stretches)
        bases = {parse_street(text).key.base for text in texts}
        street_of = {text: self._add_street(text) for text in texts if not _is_corner(text, bases)}
        corners = []
        for stretch in stretches:
            street = street_of.get(stretch.street)
            if street is None:
                corners.append(stretch)
                continue
            self._streets[street].append(stretch)
            self._aliases += [(alias, street) for alias in stretch.aliases]
        return corners

    def _add_street(self, text: str) -> str:
        """Return a street's name in the spelling that it was first given, adding it if new."""
        street = self._spelling_by_key.setdefault(parse_street(text).key.whole, text)
        self._streets.setdefault(street, [])
        return street

    def _name_of(self, text: str, listed: StreetIndex) -> str:
        """Return the one listed street that the text names. If it names none, add it as one."""
        names = listed.exact(text).names or self._mapped_index.exact(text).names
        if not names:
            return self._add_street(text)
        return names[0] if len(names) == 1 else text


def _is_corner(text: str, bases: set[str]) -> bool:
    first, *others = CORNER.split(text)
    key = parse_street(first).key
    is_street_itself = bool(key.street_type) or key.base in bases  # not Lewis, of Lewis and Clark
    return len(others) == 1 and is_street_itself
