"""The places that a typed location could be, and how the words typed are kept with each."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from console.geo.pin import NO_PIN, Pin
from console.geo.street_map import Reading
from console.model.address import Address
from console.model.roster import Place
from console.model.street import HIGHWAY, highway_number, highway_system, words

_MOST_REASONS = 2


@dataclass(frozen=True, slots=True)
class Candidate:
    """One place that a typed location could be."""

    place: Place
    reading: Reading
    pin: Pin = NO_PIN
    town: str = ""  # of premises that were named, if their own address says it

    @property
    def is_found(self) -> bool:
        """Whether anything is known of it, unlike a number that its street does not have."""
        place = self.place
        return bool(place.box or place.hazards or self.pin.is_on_map or not place.warning)

    @property
    def label(self) -> str:
        """Its name in a warning."""
        site = self.reading.address.site
        if self.place.name and self.place.name != site:
            return f"{self.place.name} at {site}"
        return site


def each_once(candidates: Iterable[Candidate]) -> list[Candidate]:
    """Return the candidates, keeping the last of those that are one place."""
    by_place = {
        (candidate.reading.address.site, candidate.place.box, candidate.place.name): candidate
        for candidate in candidates
    }
    return list(by_place.values())


def one_of_a_point(found: list[Candidate]) -> list[Candidate]:
    """Return only the first, if all are one corner or one mile marker under several names.

    A north street may become the south at a corner, and `Route 9` may also be `US 9`.
    """
    answers = {(one.place.lat, one.place.lon, one.place.box, one.place.hazards) for one in found}
    addresses = [one.reading.address for one in found]
    have_no_house = all(address.is_corner or address.mile is not None for address in addresses)
    have_points = all(one.place.lat is not None for one in found)
    return found[:1] if have_no_house and have_points and len(answers) == 1 else found


def one_of_a_highway(found: list[Candidate]) -> list[Candidate]:
    """Return only one, if all are on a highway that has two spellings and just one says where.

    A map's mile markers may have `STH 73` where its roads have `State Hwy 73`.
    """
    highways = set(map(_highway_of, found))
    placed = [one for one in found if one.place.is_found or one.place.hazards]
    if len(highways) != 1 or None in highways or len(placed) > 1:
        return found
    return placed or [one for one in found if one.pin.is_on_map][:1] or found


def _highway_of(candidate: Candidate) -> tuple[str, ...] | None:
    """Return whose highway a candidate is on and its number, with any other streets it names."""
    address = candidate.reading.address
    highway = HIGHWAY.fullmatch(address.street.text) if address.street else None
    if highway is None:
        return None
    crossing = [street.text for street in address.cross_streets]
    return (highway_system(highway), highway_number(highway), *crossing)


def why_none_fits(candidates: list[Candidate]) -> str:
    """Return the first few reasons why places were not found. Choosing one would not help."""
    reasons = list(dict.fromkeys(candidate.place.warning for candidate in candidates))
    if len(reasons) > _MOST_REASONS:
        return f"{reasons[0]} No other street of that name fits either."
    return " ".join(reasons)


def with_reading_said(typed: Address, chosen: Candidate) -> Place:
    """Return the place with a warning that says how the words typed were taken."""
    took = f"Took '{typed.site}' as {chosen.label}"
    if chosen.reading.address.runs_on:
        took += f", and '{chosen.reading.address.remark}' as a remark"
    return replace(chosen.place, warning=f"{took}. {chosen.place.warning}".strip())


def remark_of(address: Address, accounted_for: list[str]) -> str:
    """Return the words before and after an address, less a name that the place shows anyway."""
    before = address.place_name if address.street else ""
    if words(before) in map(words, accounted_for):
        before = ""
    return ", ".join(filter(None, [before, address.remark]))


def may_be_unlisted_premises(address: Address, chosen: Candidate) -> bool:
    """Return whether the words only start like a street, as `church of christ` does."""
    if not address.runs_on or not address.is_street_only or address.street is None:
        return False
    is_in_full = words(address.street.text) == words(chosen.reading.address.road)
    return not address.street.is_complete and not is_in_full


def as_typed(typed: str, address: Address, warning: str = "") -> Place:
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
