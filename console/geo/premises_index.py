"""Finds the premises at an address, and the hazards that they bring to it."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from console.geo.places import Premises
from console.geo.street_map import Reading
from console.model.address import Address
from console.model.street import words


@dataclass(frozen=True, slots=True)
class SitedPremises:
    """Premises, with where the streets put them."""

    premises: Premises
    reading: Reading
    town: str = ""  # that their address ends with, which may be only where their mail goes

    @property
    def address(self) -> Address:
        """Their address, in the center's spelling if the street is listed."""
        return self.reading.address

    def hazards_for(self, call: Address) -> list[str]:
        """Return their hazards, each saying where it is if that is not just the call's address.

        A hazard in one apartment matters to the whole building, and one in a house to its block.
        """
        where = [part.text for part in self.address.building_parts]
        own = self.address.house
        if call.house and own not in (call.house, replace(call.house, suffix="")):
            where.insert(0, self.address.site)
        if not where:
            return list(self.premises.hazards)
        label = " ".join(where)
        return [f"{label}: {hazard}" for hazard in self.premises.hazards]


class PremisesIndex:
    """A center's premises, by name and by street."""

    def __init__(self, sited: Iterable[SitedPremises]) -> None:
        self._by_name: dict[str, list[SitedPremises]] = {}
        self._by_road: dict[tuple[str, ...], list[SitedPremises]] = {}
        for site in sited:
            self._by_name.setdefault(site.premises.name, []).append(site)
            self._by_road.setdefault(_road_key(site.address), []).append(site)

    def named(self, name: str) -> list[SitedPremises]:
        """Return the premises that have this name, as the center spells it."""
        return self._by_name[name]

    def touching(self, address: Address) -> list[SitedPremises]:
        """Return the premises that share a house number with the address, or its corner or mile."""
        on_road = self._by_road.get(_road_key(address), [])
        house = address.house
        if house is None:
            return [site for site in on_road if site.address.house is None]
        return [
            site for site in on_road if site.address.house and site.address.house.overlaps(house)
        ]


def same_building(address: Address, touching: list[SitedPremises]) -> list[SitedPremises]:
    """Return which of the premises give an address their name and box.

    Those at just that number come first, then those of which it is a part, as `40A` is of `40`.
    A block is no building.
    """
    if address.house and address.house.is_block:
        return []
    exact = [site for site in touching if site.address.house == address.house]
    return exact or [
        site for site in touching if site.address.house and not site.address.house.suffix
    ]


def _road_key(address: Address) -> tuple[str, ...]:
    """Return what premises are filed under: the street, corner or mile, or else their name."""
    if address.street is None:
        return words(address.site)
    if address.mile is not None:  # both directions of travel pass it
        return (*words(address.street.text), f"mile {address.mile:g}")
    return words(address.road if address.house else address.site)
