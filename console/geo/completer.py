"""Completes a location from the names in a center's tables and on its map."""

from dataclasses import dataclass

from console.geo.more_streets import MoreStreets
from console.geo.name_index import StreetIndex, distinct
from console.geo.prefix_index import PrefixIndex
from console.model.address_phrases import HOUSE
from console.model.street import CORNER
from console.text import clean

MAX_TEXT_LENGTH = 200  # of a location to complete


@dataclass(frozen=True, kw_only=True)
class LocationCompleter:
    """Offers a street that the tables and the map both have once, in the tables' spelling."""

    streets: PrefixIndex
    places: PrefixIndex
    mapped: MoreStreets
    index: StreetIndex

    def complete(self, prefix: str, limit: int) -> list[str]:
        """Return whole locations that start as typed. A house number or a first street is kept."""
        typed = clean(prefix).lstrip()
        if not typed or len(typed) > MAX_TEXT_LENGTH:
            return []
        ranked = self._streets_starting(typed, limit)
        ranked += self.places.starting(typed, limit)
        names = [name for _, name in sorted(ranked)]
        corners = list(CORNER.finditer(typed))
        if before_street := corners[-1] if corners else HOUSE.match(typed):
            kept = typed[: before_street.end()]
            streets = self._streets_starting(typed[before_street.end() :], limit)
            names += [kept + street for _, street in streets]
        return list(distinct(names))[: max(limit, 0)]

    def _streets_starting(self, typed: str, limit: int) -> list[tuple[int, str]]:
        mapped = self.mapped.starting(typed, limit)
        own_names = [(rank, self.index.own_name(name)) for rank, name in mapped]
        return sorted(self.streets.starting(typed, limit) + own_names)
