"""A call's location without whatever was typed into it that may tell who lives there."""

from dataclasses import replace

from console.model import events as ev
from console.model.address import Address, PartKind
from console.model.address_parser import parse_address
from console.model.address_sites import OnePlaceName
from console.model.record import Record
from console.model.roster import Place
from console.model.statuses import CommandStyle
from console.model.street import parse_street
from console.reports.privacy import CallerCensor

_DWELLING_PARTS = (PartKind.APARTMENT, PartKind.UNIT, PartKind.SUITE, PartKind.LOT, PartKind.ROOM)
_MOST_WORDS_OF_A_TOWN = 3


class LocationCensor:
    """Cuts each of one incident's locations down to its address, or to its listed premises."""

    def __init__(
        self, record: Record, callers: list[ev.CallerAdded], mark: str, *, for_good: bool
    ) -> None:
        """What is cut `for_good` cannot be looked up again, so whatever may be the place stays."""
        self._for_good = for_good
        self._callers = CallerCensor(callers, [], mark)
        self._mark = mark
        events = [entry.event for entry in record.entries]
        places = [
            each.place for each in events if isinstance(each, ev.CallReceived | ev.Readdressed)
        ]
        # The texts that are not left as they are, which other entries may quote.
        self.quotations = [each.address for each in places if self._address(each) != each.address]
        self._command_names: set[str] = set()
        if self.quotations:
            commands = [event for event in events if isinstance(event, ev.CommandSet)]
            named = {each.name for each in commands if each.style == CommandStyle.PLACE}
            if all(_is_public(place, _parts_of(place)) for place in places):
                named = set(filter(self._callers.finds_details, named))
            self._command_names = named - {""}
            self.quotations += sorted(self._command_names)

    def event(self, event: ev.Event) -> ev.Event:
        """Return an event, with a mark in place of the private words of any location in it."""
        match event:
            case ev.CallReceived(place=place) | ev.Readdressed(place=place):
                return replace(event, place=replace(place, address=self._address(place)))
            case ev.CommandSet(name=name) if name in self._command_names:
                return replace(event, name=self._mark)
        return event

    def _address(self, place: Place) -> str:
        address = self._with_a_surname_set_apart(_parts_of(place))
        if not _is_public(place, address):
            is_kept = self._for_good and not self._callers.finds_details(place.address)
            return place.address if is_kept else self._mark
        parts = tuple(part for part in address.building_parts if part.kind not in _DWELLING_PARTS)
        # A short remark may be the town or the rest of the street's name. More is a description.
        most_words = _MOST_WORDS_OF_A_TOWN if self._for_good else 1
        is_description = len(address.remark.split()) > most_words
        is_private = is_description or self._callers.finds_details(address.remark)
        may_name_a_dwelling = parts != address.building_parts and not self._for_good
        remark = "" if is_private or may_name_a_dwelling else address.remark
        has_typed_name = bool(address.street) and address.place_name not in ("", place.name)
        loses_words = has_typed_name or address.landmarks or remark != address.remark
        if parts == address.building_parts and not loses_words:
            return place.address
        bare = replace(address, building_parts=parts, landmarks=())
        clauses = [bare.text, address.municipality, remark, self._mark, place.town]
        return ", ".join(dict.fromkeys(filter(None, clauses)))

    def _with_a_surname_set_apart(self, address: Address) -> Address:
        """An unlisted `40 Birch St Quimby` reads as one street, though Quimby is the caller."""
        if address.street is None or address.street.is_complete:
            return address
        before, _, last_word = address.street.text.rpartition(" ")
        if before and self._callers.finds_details(last_word):
            street = parse_street(before)
            if street.is_complete:
                return replace(address, street=street, remark=last_word)
        return address


def _parts_of(place: Place) -> Address:
    text = place.address.removesuffix(f", {place.town}")
    return parse_address(text, OnePlaceName(place.name))


def _is_public(place: Place, address: Address) -> bool:
    """Return whether a location is an address or a listed place, unlike `the Quimby farm`."""
    if place.name or place.cross_streets or place.lat is not None:
        return True
    return address.street is not None and (address.street.is_complete or not address.is_street_only)
