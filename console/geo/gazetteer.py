"""Finds the box, the cross streets and the hazards of whatever a dispatcher types."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from console.geo.center_names import CenterNames
from console.geo.name_index import NameMatch, PlaceIndex, PrefixIndex, distinct
from console.geo.places import Premises, Stretch
from console.geo.premises_index import PremisesIndex, SitedPremises, same_building
from console.geo.street_map import Reading, StreetMap
from console.model.address import Address
from console.model.address_parser import parse_address
from console.model.address_phrases import HOUSE
from console.model.roster import Place
from console.model.street import CORNER, DIRECTIONS, words
from console.text import clean

MAX_TEXT_LENGTH = 200  # of a location to complete
_MOST_NAMED = 5
_MOST_COMPARED = 200


@dataclass(frozen=True, slots=True)
class _Candidate:
    """One place that a typed location could be."""

    place: Place
    reading: Reading

    @property
    def is_found(self) -> bool:
        """Whether anything is known of it, unlike a number that its street does not have."""
        return bool(self.place.box or self.place.hazards or not self.place.warning)

    @property
    def label(self) -> str:
        """Its name in a warning."""
        site = self.reading.address.site
        if self.place.name and self.place.name != site:
            return f"{self.place.name} at {site}"
        return site


class Gazetteer:
    """A center's streets and premises, ready to be searched."""

    def __init__(
        self,
        streets: Iterable[Stretch] = (),
        premises: Iterable[Premises] = (),
        municipalities: Mapping[str, str] | None = None,  # by box
    ) -> None:
        self.streets = tuple(streets)
        self.premises = tuple(premises)
        self._town_by_box = dict(municipalities or {})
        self._town_by_words = {words(town): town for town in self._town_by_box.values() if town}
        addresses = {site: parse_address(site.address) for site in self.premises}
        their_streets = [one.street.text for one in addresses.values() if one.house and one.street]
        self._map = StreetMap(self.streets, their_streets)
        self._readings = {site: self._read_premises(site, addresses[site]) for site in addresses}
        self._premises = PremisesIndex(
            SitedPremises(site, reading) for site, reading in self._readings.items()
        )
        self._place_spellings = [
            (spelling, site.name)
            for site in self.premises
            if site.name
            for spelling in [site.name, *site.aliases]
        ]
        self._places = PlaceIndex(self._place_spellings)
        self._names = CenterNames(self._map.index, self._places, self._town_by_words)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Gazetteer):
            return False
        return self.streets == other.streets and self.premises == other.premises

    def __hash__(self) -> int:
        return hash((self.streets, self.premises))

    def __bool__(self) -> bool:
        return bool(self.streets or self.premises)

    def _read_premises(self, site: Premises, address: Address) -> Reading:
        """Place premises on the streets. If that cannot be done, their address is only words."""
        if address.house is None:  # the street may be `Lewis and Clark Road`
            streets_only = CenterNames(self._map.index, PlaceIndex([]), municipalities=())
            address = parse_address(site.address, streets_only)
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
        return self._readings[site].boxes

    def locate(self, text: str) -> Place:
        """Return what is known of a location. If it is unknown or in doubt, it has no box."""
        typed = " ".join(clean(text).split())
        address = parse_address(typed, self._names)
        candidates = self._candidates(address)
        if address.remark and address.street:
            generous = parse_address(typed, replace(self._names, is_generous=True))
            if generous != address:
                candidates = _each_once(candidates + self._candidates(generous))
        if not candidates:
            return _as_typed(typed, address)
        found = [candidate for candidate in candidates if candidate.is_found]
        if len(candidates) > 1 and len(found) != 1:
            return self._in_doubt(typed, address, found or candidates)
        chosen = (found or candidates)[0]
        if not found and (address.municipality or not chosen.reading.stretches):
            return _as_typed(typed, address, chosen.place.warning)
        if _may_be_unlisted_premises(address, chosen):
            warning = f"'{typed}' is not listed. If it is on {chosen.label}, type that in full."
            return Place(typed, warning=warning)
        if rivals := self._rivals_named_before(address, chosen):
            return self._in_doubt(typed, address, [*rivals, chosen], quoted=address.without_remark)
        if chosen.reading.corrected or address.runs_on or len(candidates) > 1:
            return _with_reading_said(address, chosen)
        return chosen.place

    def _in_doubt(
        self, typed: str, address: Address, candidates: list[_Candidate], quoted: str = ""
    ) -> Place:
        labels = []
        for candidate in candidates:
            town = self._town_by_box.get(candidate.place.box)
            labels.append(f"{candidate.label} in {town}" if town else candidate.label)
        quoted = quoted or address.site
        return _as_typed(typed, address, f"'{quoted}' could be {_either(labels)}. Say which.")

    def _rivals_named_before(self, address: Address, chosen: _Candidate) -> list[_Candidate]:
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

    def _candidates(self, address: Address) -> list[_Candidate]:
        """Return the places that an address could be. Slips are forgiven only if none fits."""
        town = self._town_by_words.get(words(address.municipality), "")
        if address.street or address.mile is not None:
            town = town or self._town_by_words.get(words(address.place_name), "")
            readings = self._map.read(address, forgiving=False)
            readings = readings or self._map.read(address, forgiving=True)
            return _each_once(self._candidate(reading, town) for reading in readings)
        return self._candidates_by_name(address, town)

    def _candidates_by_name(self, address: Address, town: str) -> list[_Candidate]:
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
        candidates = [self._candidate(reading, town) for reading in readings]
        return _each_once(candidates + self._premises_named(address, match, town))

    def _premises_named(self, typed: Address, match: NameMatch, town: str) -> list[_Candidate]:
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
            candidate = self._candidate(reading, town="", named=site)
            if not town or self._town_by_box.get(candidate.place.box) == town:
                candidates.append(candidate)
        return candidates

    def _candidate(
        self, reading: Reading, town: str, named: SitedPremises | None = None
    ) -> _Candidate:
        """Gather the box, the name, the cross streets and the hazards of one reading."""
        reading, touching = self._within_town(reading, town, named)
        address = reading.address
        building = [site.premises for site in same_building(address, touching)]
        box, warning = self._box(reading, building, named)
        names = [named.premises.name] if named else distinct(site.name for site in building)
        cross_streets = distinct(site.cross_streets for site in building)
        cross_streets = cross_streets or distinct(one.cross_streets for one in reading.stretches)
        hazards = [hazard for site in touching for hazard in site.hazards_for(address)]
        hazards += [hazard for stretch in reading.stretches for hazard in stretch.hazards]
        name = names[0] if len(names) == 1 else ""
        place = Place(
            address=address.text,
            box=box,
            name=name,
            cross_streets=cross_streets[0] if len(cross_streets) == 1 else "",
            hazards=distinct(hazards),
            warning=warning,
            remark=_remark(address, accounted_for=[name, town]),
        )
        return _Candidate(place, reading)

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
            town = self._town_by_box.get(named.premises.box, "")
        if town:
            touching = [
                site
                for site in touching
                if not site.premises.box or self._town_by_box.get(site.premises.box) == town
            ]
        return reading, touching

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
            options = _either([self._box_label(box) for box in boxes])
            return "", f"{warning} {reading.address.site} could be in {options}.".strip()
        return "".join(boxes), warning

    def _box_label(self, box: str) -> str:
        town = self._town_by_box.get(box)
        return f"box {box} ({town})" if town else f"box {box}"

    def complete(self, prefix: str, limit: int = 8) -> list[str]:
        """Return whole locations that start as typed. A house number or a first street is kept."""
        typed = clean(prefix).lstrip()
        if not typed or len(typed) > MAX_TEXT_LENGTH:
            return []
        ranked = self._street_prefixes.starting(typed, limit)
        ranked += self._place_prefixes.starting(typed, limit)
        names = [name for _, name in sorted(ranked)]
        corners = list(CORNER.finditer(typed))
        if before_street := corners[-1] if corners else HOUSE.match(typed):
            kept = typed[: before_street.end()]
            streets = self._street_prefixes.starting(typed[before_street.end() :], limit)
            names += [kept + street for _, street in streets]
        return list(distinct(names))[: max(limit, 0)]

    @cached_property
    def _street_prefixes(self) -> PrefixIndex:
        return PrefixIndex(self._map.spellings, skips=DIRECTIONS)

    @cached_property
    def _place_prefixes(self) -> PrefixIndex:
        return PrefixIndex(self._place_spellings)


def _each_once(candidates: Iterable[_Candidate]) -> list[_Candidate]:
    """Return the candidates, keeping the last of those that are one place."""
    by_place = {
        (candidate.reading.address.site, candidate.place.box, candidate.place.name): candidate
        for candidate in candidates
    }
    return list(by_place.values())


def _with_reading_said(typed: Address, chosen: _Candidate) -> Place:
    """Return the place with a warning that says how the words typed were taken."""
    took = f"Took '{typed.site}' as {chosen.label}"
    if chosen.reading.address.runs_on:
        took += f", and '{chosen.reading.address.remark}' as a remark"
    return replace(chosen.place, warning=f"{took}. {chosen.place.warning}".strip())


def _remark(address: Address, accounted_for: list[str]) -> str:
    """Return the words before and after an address, less a name that the place shows anyway."""
    before = address.place_name if address.street else ""
    if words(before) in map(words, accounted_for):
        before = ""
    return ", ".join(filter(None, [before, address.remark]))


def _may_be_unlisted_premises(address: Address, chosen: _Candidate) -> bool:
    """Return whether the words only start like a street, as `church of christ` does."""
    if not address.runs_on or not address.is_street_only or address.street is None:
        return False
    is_in_full = words(address.street.text) == words(chosen.reading.address.road)
    return not address.street.is_complete and not is_in_full


def _as_typed(typed: str, address: Address, warning: str = "") -> Place:
    """Return a location that has no box, in the words typed. A plain remark is told apart."""
    if _has_plain_remark(typed, address):
        return Place(address.without_remark, warning=warning, remark=address.remark)
    return Place(typed, warning=warning)


def _has_plain_remark(typed: str, address: Address) -> bool:
    """Return whether the words after an unknown address cannot be more of it, such as its town."""
    if not address.remark or not address.streets:
        return False
    has_plain_end = address.streets[-1].is_complete or address.mile is not None
    if not has_plain_end and not address.building_parts:
        return False
    first_clause = address.remark.partition(",")[0]
    first_word, *other_words = first_clause.split(" ")
    is_set_apart = f", {first_clause}" in typed
    is_one_word = not any(word.isalpha() for word in other_words)
    is_capitalized = first_word.istitle() and not any(word.islower() for word in other_words)
    return not is_capitalized and not (is_set_apart and is_one_word)


def _either(options: list[str]) -> str:
    named = options[:_MOST_NAMED]
    if len(options) > _MOST_NAMED:
        named.append(f"{len(options) - _MOST_NAMED} more")
    return " or ".join(named)
