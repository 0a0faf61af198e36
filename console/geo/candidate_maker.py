"""Gathers what the streets, the premises and the map each say of one reading of a location."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING

from console.geo.candidates import Candidate, remark_of
from console.geo.map_verdict import box_label, with_pin
from console.geo.name_index import distinct, either
from console.geo.pin import NO_PIN, Pin
from console.geo.places import Premises
from console.geo.points import Point, meters_between
from console.geo.premises_index import PremisesIndex, SitedPremises, same_building
from console.geo.stored.source import MapSource
from console.geo.street_map import Reading, StreetMap
from console.model.address import Address
from console.model.roster import Place
from console.model.street import parse_street

if TYPE_CHECKING:
    from console.geo.map_finder import MapFinder

_PINS_KEPT = 128  # a preview asks about the same few places at every keystroke
_ONE_POINT_M = 50


class CandidateMaker:
    """Makes a candidate of each reading. It is the gazetteer that chooses among them."""

    def __init__(
        self,
        streets: StreetMap,
        premises: PremisesIndex,
        town_by_box: Mapping[str, str],
        map_source: MapSource | None,
    ) -> None:
        self._streets = streets
        self._premises = premises
        self._town_by_box = town_by_box
        self._map_source = map_source
        self._pin_of_site = lru_cache(_PINS_KEPT)(self._find_pin)

    def candidates(self, reading: Reading, town: str) -> list[Candidate]:
        """Return what a reading is by its streets' own names, or else by their second names.

        If it is a place by both, it is the first, and the warning names the others.
        """
        own = self.candidate(reading, town)
        others = self._by_second_names(reading, town)
        if not others:
            return [own]
        if not own.pin.is_on_map and not own.place.box:
            return others
        if not own.pin.is_on_map and len(others) == 1:  # the tables list it under the second name
            return [self.candidate(reading, town, pin=others[0].pin)]
        others = [other for other in others if not _are_one_point(own.pin, other.pin)]
        if not others:
            return [own]
        also = f"By a second name, it could also be {either([other.label for other in others])}."
        warning = f"{own.place.warning} {also}".strip()
        return [replace(own, place=replace(own.place, warning=warning))]

    def _hazards_under(self, road_names: tuple[str, ...], address: Address) -> list[str]:
        """Return the hazards of premises that are listed under any name of an address's road."""
        hazards = []
        for name in road_names:
            renamed = replace(address, street=parse_street(self._streets.index.own_name(name)))
            for site in self._premises.touching(renamed):
                hazards += site.hazards_for(renamed)
        return hazards

    def pin_by_any_name(self, address: Address, town: str = "", stated_box: str = "") -> Pin:
        """Return where premises are, whose address the center may give by a road's second name."""
        pin = self.pin(address, town, stated_box)
        if pin.is_on_map or address.street is None or self._finder is None:
            return pin
        found = self._finder.by_second_names(address, self._names_on_map(address), town)
        return found[0][1] if len(found) == 1 else pin

    def _by_second_names(self, reading: Reading, town: str) -> list[Candidate]:
        address = reading.address
        if address.street is None or self._finder is None:
            return []
        names = self._names_on_map(address)
        return [
            self.candidate(replace(renamed_reading, corrected=True), town, pin=pin)
            for renamed, pin in self._finder.by_second_names(address, names, town)
            for renamed_reading in self._streets.read(renamed, forgiving=False)
        ]

    def candidate(
        self,
        reading: Reading,
        town: str,
        named: SitedPremises | None = None,
        pin: Pin | None = None,
    ) -> Candidate:
        """Gather the box, the name, the cross streets and the hazards of one reading.

        `pin` is where the map has it, if that is known already.
        """
        is_listed = bool(reading.stretches)
        own_town = self.town_of(named) if named else ""
        town = town or own_town
        reading, touching = self._within_town(reading, town, named)
        address = reading.address
        building = [site.premises for site in same_building(address, touching)]
        is_placed_by_map = not named and not is_listed
        if building and is_placed_by_map and self.pin(address, town).is_in_several_places:
            building = []  # they are at one of the places, and the call may be at another
        box, warning = self._box(reading, building, named)
        names = [named.premises.name] if named else distinct(site.name for site in building)
        find_pin = self.pin_by_any_name if named else self.pin
        pin = pin or find_pin(address, town, box)
        is_listed_elsewhere = is_listed and not reading.stretches
        if is_listed_elsewhere and town not in map(self._town_by_box.get, pin.boxes):
            pin = NO_PIN
        cross_streets = distinct(site.cross_streets for site in building)
        cross_streets = cross_streets or distinct(one.cross_streets for one in reading.stretches)
        hazards = [hazard for site in touching for hazard in site.hazards_for(address)]
        hazards += [hazard for stretch in reading.stretches for hazard in stretch.hazards]
        hazards += self._hazards_under(pin.road_names, address)
        name = names[0] if len(names) == 1 else ""
        place = Place(
            address=address.text,
            box=box,
            name=name,
            cross_streets=cross_streets[0] if len(cross_streets) == 1 else "",
            hazards=distinct(hazards),
            warning=warning,
            remark=remark_of(address, accounted_for=[name, town]),
        )
        return Candidate(with_pin(place, reading, pin, self._town_by_box), reading, pin, own_town)

    def town_of(self, site: SitedPremises) -> str:
        """Return the municipality in premises' address, if that address is really found there."""
        if not site.town or site.premises.box:
            return ""
        if site.reading.stretches:
            is_there = site.town in map(self._town_by_box.get, site.reading.boxes)
        else:
            is_there = self.pin_by_any_name(site.address, site.town).is_on_map
        return site.town if is_there else ""

    @cached_property
    def _finder(self) -> "MapFinder | None":
        stored = self._map_source.open() if self._map_source else None
        if stored is None:
            return None
        from console.geo.map_finder import MapFinder

        return MapFinder(stored, self._town_by_box)

    def pin_at(self, point: Point) -> Pin:
        """Return what is at a pair of coordinates, with a map or without."""
        if self._finder:
            return self._finder.pin_at(point)
        if point.is_on_earth:
            return Pin(point, method="coordinates", is_on_map=True)
        return Pin(doubt="Give the latitude first, and then the longitude.")

    def pin(self, address: Address, town: str = "", stated_box: str = "") -> Pin:
        """Return what the map says of an address whose streets are in the center's spelling."""
        if address.street is None or self._finder is None:
            return NO_PIN
        site = Address(
            relation=address.relation,
            house=address.house,
            street=address.street,
            cross_streets=address.cross_streets,
            is_between=address.is_between,
            travel=address.travel,
            mile=address.mile,
        )
        return self._pin_of_site(site, town, stated_box)

    def _find_pin(self, address: Address, town: str, stated_box: str) -> Pin:
        assert self._finder
        return self._finder.pin(address, self._names_on_map(address), town, stated_box)

    def _names_on_map(self, address: Address) -> list[tuple[str, ...]]:
        assert address.street
        streets = [address.street, *address.cross_streets]
        return [self._streets.names_on_map(street.text) for street in streets]

    def _within_town(
        self, reading: Reading, town: str, named: SitedPremises | None
    ) -> tuple[Reading, list[SitedPremises]]:
        """Return a reading and its premises, without those in another municipality."""
        touching = self._premises.touching(reading.address)
        if town and reading.stretches:
            stretches = [one for one in reading.stretches if self._town_by_box.get(one.box) == town]
            reading = replace(reading, stretches=tuple(stretches))
            if not stretches:
                touching = [site for site in touching if site.premises.box]
                warning = f"{reading.address.site} is not listed in {town}."
                reading = replace(reading, warning=warning)
        if named:
            town = self._town_by_box.get(named.premises.box, self.town_of(named))
        if town:
            touching = [site for site in touching if self._may_be_in(site, town)]
        return reading, touching

    def _may_be_in(self, site: SitedPremises, town: str) -> bool:
        """Return whether premises may be in a municipality, by their box or else by the map."""
        box = site.premises.box
        if not box:
            own_town = self.town_of(site)
            return own_town in ("", town) or self._is_one_place(site.address, own_town, town)
        if box_town := self._town_by_box.get(box):
            return box_town == town
        there = self.pin(site.address, town)
        is_in_another = box in self.pin(site.address).boxes and box not in there.boxes
        return there.is_on_map and not is_in_another

    def _is_one_place(self, address: Address, town: str, other_town: str) -> bool:
        """Return whether both municipalities lead to one point, as a box's and the map's may."""
        return _are_one_point(self.pin(address, town), self.pin(address, other_town))

    def _box(
        self, reading: Reading, building: list[Premises], named: SitedPremises | None
    ) -> tuple[str, str]:
        """Return the box, if there is just one, and any warning. Premises overrule the streets."""
        boxes = distinct(stretch.box for stretch in reading.stretches)
        warning = reading.warning
        if named and named.premises.box:
            building = [named.premises]
        stated = distinct(site.box for site in building)
        towns = {self._town_by_box.get(box) for box in boxes}
        if stated and (named or len(towns) <= 1):
            boxes = stated
            warning = ""
        if len(boxes) > 1:
            options = either([box_label(box, self._town_by_box) for box in boxes])
            return "", f"{warning} {reading.address.site} could be in {options}.".strip()
        return "".join(boxes), warning


def _are_one_point(one: Pin, other: Pin) -> bool:
    if one.point is None or other.point is None:
        return False
    return meters_between(one.point, other.point) <= _ONE_POINT_M
