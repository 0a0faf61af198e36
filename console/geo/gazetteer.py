"""Finds the box, the cross streets and the hazards of whatever a dispatcher types."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING

from console.geo.candidate_maker import CandidateMaker
from console.geo.candidates import (
    Candidate,
    as_typed,
    each_once,
    may_be_unlisted_premises,
    one_of_a_highway,
    one_of_a_point,
    why_none_fits,
    with_reading_said,
)
from console.geo.center_names import CenterNames
from console.geo.completer import LocationCompleter
from console.geo.map_verdict import box_label, with_coordinates, with_surroundings
from console.geo.more_streets import NO_MORE_STREETS
from console.geo.name_index import NameMatch, PlaceIndex, either
from console.geo.offsets import moved_by
from console.geo.places import Premises, Stretch
from console.geo.prefix_index import PrefixIndex
from console.geo.premises_index import PremisesIndex, SitedPremises
from console.geo.stored.source import MapSource
from console.geo.street_map import Reading, StreetMap
from console.geo.street_tables import StreetTables, file_streets
from console.geo.towns import Municipalities, town_like_start
from console.model.address import Address
from console.model.address_parser import parse_address
from console.model.address_phrases import SPOKEN_FIRE_NUMBER
from console.model.roster import Place
from console.model.street import words
from console.text import clean

if TYPE_CHECKING:
    from console.geo.stored.reader import StoredMap

_TWO_NUMBERS = re.compile(r"\d[.°º:]\d|\d[°º]|\d \d+ \d")  # as all coordinates have
_MOST_COMPARED = 200
_MOST_UNLISTED_KEPT = 2048


@lru_cache(maxsize=_MOST_UNLISTED_KEPT)
def _with_nothing_listed(typed: str) -> Place:
    """Return a location as it is for a center that lists no street, place or municipality."""
    return as_typed(typed, parse_address(typed))


class Gazetteer:
    """A center's streets and premises, ready to be searched."""

    def __init__(
        self,
        streets: Iterable[Stretch] | StreetTables = (),
        premises: Iterable[Premises] = (),
        municipalities: Mapping[str, str] | None = None,  # by box
        map_source: MapSource | None = None,
    ) -> None:
        self.map_source = map_source
        self.premises = tuple(premises)
        self._town_by_box = dict(municipalities or {})
        self._mapped = NO_MORE_STREETS
        if map_source:
            from console.geo.map_names import MapNames

            self._mapped = MapNames(map_source)
        self._towns = Municipalities(self._town_by_box.values(), self._mapped)
        written = {site: self._towns.divided(site.address) for site in self.premises}
        addresses = {site: parse_address(text) for site, (text, _) in written.items()}
        their_streets = [one.street.text for one in addresses.values() if one.house and one.street]
        if not isinstance(streets, StreetTables):
            streets = file_streets(tuple(streets), their_streets, self._mapped)
        self.street_tables = streets
        self.streets = streets.stretches
        self._map = StreetMap(streets, self._mapped)
        self._sited = {
            site: SitedPremises(site, self._read_premises(site, text, addresses[site]), town)
            for site, (text, town) in written.items()
        }
        self._premises = PremisesIndex(self._sited.values())
        self._maker = CandidateMaker(self._map, self._premises, self._town_by_box, map_source)
        self._place_spellings = [
            (spelling, site.name)
            for site in self.premises
            if site.name
            for spelling in [site.name, *site.aliases]
        ]
        self._places = PlaceIndex(self._place_spellings)
        self._names = CenterNames(self._map.index, self._places, self._towns)
        self._lists_names = bool(self) or any(self._town_by_box.values())

    @property
    def map(self) -> "StoredMap | None":
        """The center's map, which asking opens. None if it has none that can be opened."""
        return self.map_source.open() if self.map_source else None

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Gazetteer):
            return False
        return list(self.streets) == list(other.streets) and self.premises == other.premises

    def __hash__(self) -> int:
        return hash((len(self.streets), self.premises))

    def __bool__(self) -> bool:
        return bool(self.streets or self.premises or self.map_source)

    def _read_premises(self, site: Premises, text: str, address: Address) -> Reading:
        """Place premises on the streets. If that cannot be done, their address is only words."""
        if address.house is None:  # the street may be `Lewis and Clark Road`
            streets_only = CenterNames(self._map.index, PlaceIndex([]), Municipalities())
            address = parse_address(text, streets_only)
        if address.remark:  # a center's own words about its premises are for the crews
            address = replace(address, landmarks=(*address.landmarks, address.remark))
        readings = [] if address.runs_on else self._map.read(address, forgiving=False)
        readings = [reading for reading in readings if site.box in reading.boxes] or readings
        if len(readings) == 1:
            return readings[0]
        if address.house:
            return Reading(address)
        return Reading(Address(place_name=site.address or site.name))

    def boxes_of(self, site: Premises) -> set[str]:
        """Return the boxes in which the streets put these premises."""
        sited = self._sited[site]
        town = self._maker.town_of(sited)
        listed = {box for box in sited.reading.boxes if town in ("", self._town_by_box.get(box))}
        return listed or set(self._maker.pin_by_any_name(sited.address, town).boxes)

    def locate(self, text: str) -> Place:
        """Return what is known of a location. If it is unknown or in doubt, it has no box."""
        typed = " ".join(clean(text).split())
        source = self.map_source
        if source is None:
            return self._locate_coordinates(typed) or self._locate_address(typed)
        try:
            if not source.problem:
                return self._locate_coordinates(typed) or self._locate_address(typed)
        except (LookupError, ValueError, ArithmeticError) as error:  # a call must still be entered
            cause = f"The map gave no answer ({error!r}). `toneout check` tests it."
        else:
            cause = source.problem
        place = self._tables_alone.locate(typed)
        return place if place.box else replace(place, warning=f"{place.warning} {cause}".strip())

    @cached_property
    def _tables_alone(self) -> "Gazetteer":
        return Gazetteer(self.street_tables, self.premises, self._town_by_box)

    def _locate_coordinates(self, typed: str) -> Place | None:
        if not _TWO_NUMBERS.search(typed):
            return None
        from console.geo.coordinates import coordinates_after, coordinates_text, read_coordinates

        if coordinates := read_coordinates(typed):
            point = coordinates.point
            place = Place(f"GPS {coordinates_text(point)}", remark=coordinates.remark)
        elif placed := coordinates_after(typed):
            address, point = placed
            place = self._locate_address(address)
        else:
            return None
        return with_coordinates(place, self._maker.pin_at(point), self._town_by_box)

    def _locate_address(self, typed: str) -> Place:
        if not self._lists_names:
            return _with_nothing_listed(typed)
        typed = self._with_fire_number_joined(typed)
        address = parse_address(typed, self._names)
        place = self._locate_parsed(typed, address)
        if address.remark and address.street and not address.municipality:
            place = self._heeding_town_in_remark(place, address)
        if address.offset:
            place = moved_by(address.offset, place, self._maker.pin_at)
        return place

    def _with_fire_number_joined(self, typed: str) -> str:
        """Return `N1234 oak rd` for `north 1234 on oak rd`, if that is plainly a fire number.

        It is if the caller said so, or if the center has it.
        """
        spoken = SPOKEN_FIRE_NUMBER.search(typed)
        if spoken is None:
            return typed
        number = (spoken["letter"] or "").upper() + spoken["number"]
        if number == spoken[0].upper():
            return typed
        joined = typed[: spoken.start()] + number + typed[spoken.end() :]
        address = parse_address(joined, self._names)
        if address.house is None or address.house.text != number:
            return typed
        is_one_word = number in spoken[0].upper()
        is_known = any(
            is_one_word or one.pin.is_on_map or self._premises.touching(one.reading.address)
            for one in self._candidates(address)
        )
        return joined if spoken["label"] or is_known else typed

    def _heeding_town_in_remark(self, place: Place, address: Address) -> Place:
        """Let a remark that is nearly a municipality's name settle a doubt, or else raise one.

        One word never settles it, since `fall` is more often a complaint than Fall River.
        """
        clause, _, rest = address.remark.partition(", ")
        town = self._towns.resembling(clause.casefold().removeprefix("in "))
        if not town:
            return self._warning_of_unlisted_town(place, address.remark)
        in_town = replace(address, municipality=town, remark=rest, runs_on=False)
        candidates = self._candidates(in_town)
        there = self._choose(address.without_remark, in_town, candidates) if candidates else place
        if (there.box, there.lat, there.lon) == (place.box, place.lat, place.lon):
            return place
        if there.is_found and " " in clause:
            return replace(there, warning=f"Took '{clause}' as {town}. {there.warning}".strip())
        if not place.is_found:
            return place
        doubt = f"'{clause}' may be {town}, and this place is not in it."
        return replace(place, warning=f"{doubt} {place.warning}".strip())

    def _warning_of_unlisted_town(self, place: Place, remark: str) -> Place:
        """Say so if a remark looks like a municipality, since the call may be in that one."""
        name = town_like_start(remark) if place.is_found and self._towns else ""
        if not name or self._towns.resembling(name):
            return place
        where = f"in {box_label(place.box, self._town_by_box)}" if place.box else "at this point"
        doubt = f"'{name}' is not a listed municipality. Check that the call is {where}."
        return replace(place, warning=f"{doubt} {place.warning}".strip())

    def corrected(self, place: Place, typed: str) -> str:
        """Return the location that a correction means. A municipality alone keeps the address."""
        town = self._towns.named(typed)
        if not town and not self._names.street_at(typed):
            town = self._towns.resembling(typed)
        address = parse_address(place.address, self._names)
        if not town or address.street is None or self.locate(typed).is_found:
            return typed
        location = place.address
        if address.municipality:
            before, _, after = location.rpartition(address.municipality)
            location = before.removesuffix(" in ").rstrip(", ") + after
        return f"{location}, {town}"

    def _locate_parsed(self, typed: str, address: Address) -> Place:
        candidates = self._candidates(address)
        if address.remark and address.street:
            generous = parse_address(typed, replace(self._names, is_generous=True))
            if generous != address:
                candidates = each_once(candidates + self._candidates(generous))
        return self._choose(typed, address, candidates) if candidates else as_typed(typed, address)

    def _choose(self, typed: str, address: Address, candidates: list[Candidate]) -> Place:
        """Return the one candidate that fits, or else the words typed, with the doubt."""
        found = one_of_a_point([candidate for candidate in candidates if candidate.is_found])
        found = one_of_a_highway(found)
        if not found and len(candidates) > 1 and self.map_source:
            return as_typed(typed, address, why_none_fits(candidates))
        if len(candidates) > 1 and len(found) != 1:
            return self._in_doubt(typed, address, found or candidates)
        chosen = (found or candidates)[0]
        if not found and (address.municipality or not chosen.reading.stretches):
            return as_typed(typed, address, chosen.place.warning)
        if may_be_unlisted_premises(address, chosen):
            warning = f"'{typed}' is not listed. If it is on {chosen.label}, type that in full."
            return Place(typed, warning=warning)
        if rivals := self._rivals_named_before(address, chosen):
            return self._in_doubt(typed, address, [*rivals, chosen], quoted=address.without_remark)
        chosen = replace(chosen, place=with_surroundings(chosen.place, chosen.pin))
        town = self._town_of(address) or chosen.town
        chosen = replace(chosen, place=self._with_town_if_needed(chosen, town))
        if chosen.reading.corrected or address.runs_on or len(candidates) > 1:
            return with_reading_said(address, chosen)
        return chosen.place

    def _with_town_if_needed(self, chosen: Candidate, town: str) -> Place:
        """Keep the municipality that chose among places, unless the box says it to the crews."""
        place = chosen.place
        if not town or place.lat is None or self._town_by_box.get(place.box) == town:
            return place
        if not self._maker.pin(chosen.reading.address).is_in_several_places:
            return place
        return replace(place, address=f"{place.address}, {town}", town=town)

    def _town_of(self, address: Address) -> str:
        """Return the municipality that was typed after an address, or before its street."""
        town = self._towns.named(address.municipality)
        if address.street or address.mile is not None:
            return town or self._towns.named(address.place_name)
        return town

    def _in_doubt(
        self, typed: str, address: Address, candidates: list[Candidate], quoted: str = ""
    ) -> Place:
        labels = []
        for candidate in candidates:
            town = self._town_by_box.get(candidate.place.box) or candidate.town
            labels.append(f"{candidate.label} in {town}" if town else candidate.label)
        quoted = quoted or address.site
        return as_typed(typed, address, f"'{quoted}' could be {either(labels)}. Say which.")

    def _rivals_named_before(self, address: Address, chosen: Candidate) -> list[Candidate]:
        """Return the other places that the words before an address name, if it is none of them."""
        if not (address.street and address.place_name):
            return []
        before = parse_address(address.place_name, self._names)
        rivals = [one for one in self._candidates(before) if not one.reading.corrected]
        for rival in rivals:
            if rival.place.name:
                agrees = rival.reading.address.road == chosen.reading.address.road
                agrees = agrees and rival.place.box == chosen.place.box
            else:
                agrees = chosen.place.box in rival.reading.boxes
            if agrees:
                return []
        return rivals

    def _candidates(self, address: Address) -> list[Candidate]:
        """Return the places that an address could be. Slips are forgiven only if none fits."""
        town = self._town_of(address)
        if address.street or address.mile is not None:
            readings = self._map.read(address, forgiving=False)
            readings = readings or self._map.read(address, forgiving=True)
            return each_once(one for each in readings for one in self._maker.candidates(each, town))
        return self._candidates_by_name(address, town)

    def _candidates_by_name(self, address: Address, town: str) -> list[Candidate]:
        """Return the premises that a name could mean, and any street that it names as well."""
        as_street = parse_address(address.place_name, replace(self._names, places=PlaceIndex([])))
        on_street = replace(address, place_name="", house=as_street.house, street=as_street.street)
        match = self._places.exact(address.place_name)
        is_street = not as_street.remark and not as_street.cross_streets
        readings = self._map.read(on_street, forgiving=False) if is_street else []
        if match.names:
            name = words(address.place_name)
            readings = [reading for reading in readings if words(reading.address.site) == name]
        elif not readings:
            match = self._places.find(address.place_name)
            readings = self._map.read(on_street, forgiving=True) if is_street else []
        candidates = [one for each in readings for one in self._maker.candidates(each, town)]
        return each_once(candidates + self._premises_named(address, match, town))

    def _premises_named(self, typed: Address, match: NameMatch, town: str) -> list[Candidate]:
        sites = [site for name in match.names for site in self._premises.named(name)]
        candidates = []
        for site in sites[:_MOST_COMPARED]:
            own = site.address
            address = replace(
                own,
                relation=typed.relation or own.relation,
                building_parts=tuple(dict.fromkeys(own.building_parts + typed.building_parts)),
                landmarks=own.landmarks + typed.landmarks,
                place_name="" if own.street else own.place_name,
                remark=typed.remark,
            )
            reading = replace(site.reading, address=address, corrected=match.corrected)
            candidate = self._maker.candidate(reading, town="", named=site)
            if not town or town in (self._town_by_box.get(candidate.place.box), candidate.town):
                candidates.append(candidate)
        return candidates

    def complete(self, prefix: str, limit: int = 8) -> list[str]:
        """Return whole locations that start as typed. A house number or a first street is kept."""
        return self._completer.complete(prefix, limit)

    @cached_property
    def _completer(self) -> LocationCompleter:
        return LocationCompleter(
            streets=self.street_tables.prefixes(),
            places=PrefixIndex.of(self._place_spellings),
            mapped=self._mapped,
            index=self._map.index,
        )
