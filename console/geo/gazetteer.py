"""Finds the box, the cross streets and the hazards of whatever a dispatcher types."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cached_property

from console.geo.name_index import Match, PlaceIndex, PrefixIndex
from console.geo.places import Premises, Stretch
from console.geo.street_map import Reading, StreetMap
from console.geo.street_names import CORNER, DIRECTIONS, without_apartment, words
from console.model.roster import Place
from console.text import clean

MAX_TEXT_LENGTH = 200
_MOST_NAMED = 5
_MOST_COMPARED = 200
_REMARK = re.compile(r"\s+(?:- |(?=(?:near|behind|across from|next to|in front of)\b))|[()]", re.I)
_NUMBER_FIRST = re.compile(r"\d+[a-z]?\s+", re.IGNORECASE)


class Gazetteer:
    def __init__(
        self,
        streets: Iterable[Stretch] = (),
        premises: Iterable[Premises] = (),
        municipalities: Mapping[str, str] | None = None,  # by box
    ) -> None:
        self.streets, self.premises = tuple(streets), tuple(premises)
        self._towns = dict(municipalities or {})
        self._town_names = {words(town): town for town in self._towns.values() if town}
        addresses = [without_apartment(p.address)[0] for p in self.premises]
        self._map = StreetMap(self.streets, addresses)
        self._sites: dict[Premises, Reading] = {}
        self._at: dict[tuple[str, ...], list[Premises]] = {}
        self._named: dict[str, list[Premises]] = {}
        for site, address in zip(self.premises, addresses, strict=True):
            readings = self._map.read(address, forgiving=False)
            readings = [r for r in readings if site.box in _boxes(r)] or readings
            self._sites[site] = readings[0] if len(readings) == 1 else Reading(address or site.name)
            self._at.setdefault(words(self._sites[site].address), []).append(site)
            if site.name:
                self._named.setdefault(site.name, []).append(site)
        self._names = [(n, p.name) for p in self.premises if p.name for n in (p.name, *p.aliases)]
        self._places = PlaceIndex(self._names)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Gazetteer) and (
            (self.streets, self.premises) == (other.streets, other.premises)
        )

    def __hash__(self) -> int:
        return hash((self.streets, self.premises))

    def __bool__(self) -> bool:
        return bool(self.streets or self.premises)

    def locate(self, text: str) -> Place:
        """What is known of a location. If it is unknown or ambiguous, it has no box."""
        typed = " ".join(clean(text).split())
        if not self or len(typed) > MAX_TEXT_LENGTH:
            return Place(typed)
        for forgiving in (False, True):
            for core, town, detail in self._cuts(typed):
                if place := self._locate(typed, core, town, detail, forgiving):
                    return place
        return Place(typed)

    def boxes_of(self, site: Premises) -> set[str]:
        """The boxes in which the streets put these premises."""
        return _boxes(self._sites[site])

    def _cuts(self, typed: str) -> list[tuple[str, str, str]]:
        """Ways to part the location from a municipality and from remarks, the plainest first."""
        core, apartment = without_apartment(_REMARK.sub(",", typed).rstrip(","))
        core, *remarks = (part.strip() for part in core.split(","))
        town = next(
            (self._town_names[w] for r in remarks if (w := words(r)) in self._town_names), ""
        )
        remarks = [remark for remark in remarks if words(remark) not in ((), words(town))]
        detail = (apartment and f" {apartment}") + "".join(f", {remark}" for remark in remarks)
        cuts = [(typed, "", "")] if self._places.exact(typed).names else []
        cuts.append((core, town, detail))
        if _NUMBER_FIRST.match(core) and len(sides := CORNER.split(core)) == 2 and sides[1]:
            cuts.append((sides[0], town, f", at {sides[1]}{detail}"))
        parts = core.split()
        for at in range(1, len(parts)):
            if named := self._town_names.get(words(" ".join(parts[at:]))):
                start, flat = without_apartment(" ".join(parts[:at]).removesuffix(" in"))
                cuts.append((start, named, (flat and f" {flat}") + detail))
        return list(dict.fromkeys(cuts))

    def _locate(
        self, typed: str, core: str, town: str, detail: str, forgiving: bool
    ) -> Place | None:
        match = self._places.find(core) if forgiving else self._places.exact(core)
        readings = self._map.read(core, forgiving=forgiving)
        if match.names and not forgiving:
            readings = [r for r in readings if words(r.address) == words(core)]
        fits = [(self._place(r, town=town), r.corrected) for r in readings]
        fits += [(place, match.corrected) for place in self._called(match, town)]
        fits = list({(p.address, p.box, p.name): (p, wrong) for p, wrong in fits}.values())
        if not fits:
            return None
        known = [fit for fit in fits if fit[0].box or fit[0].hazards or not fit[0].warning]
        if len(fits) > 1 and len(known) != 1:
            options = _either(self._label(place) for place, _ in known or fits)
            return Place(typed, warning=f"'{core}' could be {options}. Say which.")
        place, corrected = (known or fits)[0]
        if not known and (town or not any(reading.stretches for reading in readings)):
            return Place(typed, warning=place.warning)
        if corrected or len(fits) > 1:
            took = f"Took '{core}' as {self._label(place, town=False)}."
            place = replace(place, warning=f"{took} {place.warning}".strip())
        return replace(place, address=place.address + detail)

    def _called(self, match: Match, town: str) -> list[Place]:
        sites = [site for name in match.names for site in self._named[name]][:_MOST_COMPARED]
        places = [self._place(self._sites[site], site=site) for site in sites]
        return [place for place in places if not town or self._towns.get(place.box) == town]

    def _place(self, reading: Reading, *, town: str = "", site: Premises | None = None) -> Place:
        stretches, remark = list(reading.stretches), reading.remark
        sites = self._at.get(words(reading.address), [])
        if town and stretches:
            stretches = [s for s in stretches if self._towns.get(s.box) == town]
            if not stretches:
                sites = [p for p in sites if p.box]
                remark = f"{reading.address} is not listed in {town}."
        # The same address in another municipality is another building.
        town = town or (self._towns.get(site.box, "") if site else "")
        sites = [p for p in sites if not town or not p.box or self._towns.get(p.box) == town]
        boxes = _distinct(s.box for s in stretches)
        stated = _distinct(p.box for p in ([site] if site and site.box else sites))
        if stated and (site or len({self._towns.get(box) for box in boxes}) <= 1):
            boxes, remark = stated, ""
        if len(boxes) > 1:
            options = _either(self._box_label(box) for box in boxes)
            remark = f"{remark} {reading.address} could be in {options}.".strip()
        names = [site.name] if site else _distinct(p.name for p in sites)
        crossing = _distinct(p.cross_streets for p in sites) or _distinct(
            s.cross_streets for s in stretches
        )
        hazards = [h for p in sites for h in _hazards(p)] + [
            h for s in stretches for h in s.hazards
        ]
        apartment = without_apartment(site.address)[1] if site else ""
        return Place(
            address=f"{reading.address} {apartment}".strip(),
            box=boxes[0] if len(boxes) == 1 else "",
            name=names[0] if len(names) == 1 else "",
            cross_streets=crossing[0] if len(crossing) == 1 else "",
            hazards=tuple(_distinct(hazards)),
            warning=remark,
        )

    def _label(self, place: Place, *, town: bool = True) -> str:
        label = place.address
        if place.name and place.name != place.address:
            label = f"{place.name} at {place.address}"
        return (
            f"{label} in {self._towns[place.box]}" if town and self._towns.get(place.box) else label
        )

    def _box_label(self, box: str) -> str:
        return f"box {box} ({self._towns[box]})" if self._towns.get(box) else f"box {box}"

    def complete(self, prefix: str, limit: int = 8) -> list[str]:
        """Whole locations that start as typed. A house number or a first street is kept."""
        typed = clean(prefix).lstrip()
        if not typed or len(typed) > MAX_TEXT_LENGTH:
            return []
        streets, places = self._completions
        found = sorted([*streets.starting(typed, limit), *places.starting(typed, limit)])
        names = [name for _, name in found]
        corners = list(CORNER.finditer(typed))
        if start := corners[-1] if corners else _NUMBER_FIRST.match(typed):
            kept, rest = typed[: start.end()], typed[start.end() :]
            names += [kept + street for _, street in streets.starting(rest, limit)]
        return _distinct(names)[: max(limit, 0)]

    @cached_property
    def _completions(self) -> tuple[PrefixIndex, PrefixIndex]:
        return PrefixIndex(self._map.spellings, skips=DIRECTIONS), PrefixIndex(self._names)


def _hazards(site: Premises) -> list[str]:
    """A hazard in one apartment matters to the whole building, so it says where it is."""
    apartment = without_apartment(site.address)[1]
    return [f"{apartment}: {hazard}" if apartment else hazard for hazard in site.hazards]


def _boxes(reading: Reading) -> set[str]:
    return {stretch.box for stretch in reading.stretches}


def _distinct(items: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(filter(None, items)))


def _either(options: Iterable[str]) -> str:
    listed = list(options)
    more = [f"{len(listed) - _MOST_NAMED} more"] if len(listed) > _MOST_NAMED else []
    return " or ".join(listed[:_MOST_NAMED] + more)
