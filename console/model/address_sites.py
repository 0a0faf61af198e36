"""Reads the heart of a location: a house and street, a corner, a mile marker or a named place."""

import re
from dataclasses import dataclass, replace

from console.model import address_phrases as phrases
from console.model.address import Address, House, Travel
from console.model.distances import DISTANCE_FROM, DISTANCE_ONWARD, distance_in
from console.model.street import HIGHWAY, Street, parse_street

_MOST_NAME_CHARS = 200
_MOST_NUMBERS_IN_A_RANGE = 1000
_MOST_CROSS_STREETS = 2
_NO_ADDRESS = Address()


@dataclass(frozen=True, slots=True)
class FoundName:
    """The words at the start of a text that name something which a center lists."""

    text: str
    is_exact: bool = True  # false if a slip had to be forgiven


class KnownNames:
    """The names that a center lists, which tell the parser where a name ends.

    This class knows none. The gazetteer has a subclass that knows its center's.
    """

    def street_at(self, text: str) -> FoundName | None:
        """Return the words at the start of the text that name a listed street."""
        return None

    def highway_numbered(self, number: str) -> str:
        """Return the name of the one listed highway that has this number, or nothing."""
        return ""

    def place_at(self, text: str) -> FoundName | None:
        """Return the words at the start of the text that name listed premises."""
        return None

    def municipality_at(self, text: str) -> FoundName | None:
        """Return the words at the start of the text that name a municipality."""
        return None


@dataclass(frozen=True)
class OnePlaceName(KnownNames):
    """Knows the name of one place, which stands for its address where it has no street."""

    name: str

    def place_at(self, text: str) -> FoundName | None:
        """Return the name if the text starts with it, unless it is a street address as well."""
        if not self.name or not text.startswith(self.name):
            return None
        if phrases.HOUSE.match(text) or parse_street(phrases.plain_street(text)).is_complete:
            return None
        return FoundName(self.name)


@dataclass(slots=True)
class Cursor:
    """A position in a location's text, which moves on as phrases are taken."""

    text: str
    position: int = 0

    @property
    def rest(self) -> str:
        """The text from the next word on, as far as any name could reach."""
        return self.text[self._next_word : self._next_word + _MOST_NAME_CHARS]

    @property
    def _next_word(self) -> int:
        if self.text.startswith(". ", self.position):  # the period of `St.`
            return self.position + len(". ")
        if self.text.startswith(" ", self.position):
            return self.position + 1
        return self.position

    def sees(self, phrase: re.Pattern[str]) -> re.Match[str] | None:
        """Return the phrase if it comes next, without moving."""
        return phrase.match(self.text, self._next_word)

    def take(self, phrase: re.Pattern[str]) -> re.Match[str] | None:
        """Return the phrase if it comes next, and move past it."""
        found = self.sees(phrase)
        if found:
            self.position = found.end()
        return found

    def take_head(self, head: str) -> None:
        """Move past these words, with which `rest` starts."""
        self.position = self._next_word + len(head)

    def copy(self) -> "Cursor":
        """Return a cursor at the same position, with which to try a reading."""
        return Cursor(self.text, self.position)

    @property
    def has_free_words(self) -> bool:
        """Whether words come next that are no set phrase, with no punctuation before them."""
        if self.position == len(self.text):
            return False
        stand_in = "name"
        return phrases.free_head(f"{stand_in} {self.rest}") != stand_in


@dataclass(slots=True)
class Site:
    """One reading of the heart of a location, and the cursor just after it."""

    cursor: Cursor
    address: Address = _NO_ADDRESS
    is_listed: bool = False  # the center lists its place, or one of its streets
    is_exact: bool = False  # and that name had no slip in it

    def copy(self) -> "Site":
        """Return the same reading with a cursor of its own, with which to try going on."""
        return Site(self.cursor.copy(), self.address, self.is_listed, self.is_exact)

    @property
    def is_complete(self) -> bool:
        """Whether its street is a short name with a type, or a numbered highway."""
        street = self.address.street
        return street is not None and bool(phrases.complete_head(street.text))


def read_site(start: Cursor, names: KnownNames) -> Site:
    """Read the site at the cursor. Of two listed names that start there, the longer wins."""
    road = _read_road(start, names)
    place = names.place_at(start.rest)
    if place is None:
        return road
    cursor = start.copy()
    cursor.take_head(place.text)
    is_longer = road.is_listed and road.cursor.position > cursor.position
    is_only_cross_street_listed = road.address.cross_streets and not names.street_at(start.rest)
    if is_longer and not is_only_cross_street_listed:
        return road
    return Site(cursor, Address(place_name=place.text), is_listed=True, is_exact=place.is_exact)


def _read_road(start: Cursor, names: KnownNames) -> Site:
    if highway := _read_highway_by_number(start, names):
        return highway
    numbered = _read_house_and_street(start, names)
    if numbered is None:
        return _read_without_house(start, names)
    whole = names.street_at(start.rest)  # the number of `5 Points Road` is part of its name
    cursor = start.copy()
    if whole and whole.is_exact:
        cursor.take_head(whole.text)
    if cursor.position >= numbered.cursor.position:
        return _read_without_house(start, names)
    return numbered


def _read_highway_by_number(start: Cursor, names: KnownNames) -> Site | None:
    """Read `81 north mm 44`, if the center lists that highway, or else a mile marker follows."""
    cursor = start.copy()
    number = cursor.take(phrases.HIGHWAY_NUMBER)
    if number is None:
        return None
    listed_name = names.highway_numbered(number[0])
    street = parse_street(listed_name or number[0])
    is_listed = bool(listed_name)
    site = Site(cursor, Address(street=street), is_listed=is_listed, is_exact=is_listed)
    _take_point_on_road(site, street, names)
    return site if is_listed or site.address.mile is not None else None


def _read_house_and_street(start: Cursor, names: KnownNames) -> Site | None:
    site = Site(start.copy())
    if site.cursor.sees(phrases.MILE):
        return None
    number = site.cursor.take(phrases.HOUSE)
    if number is None:
        return None
    house = replace(_house(number), prefix=(number["prefix"] or "").replace(" ", "").upper())
    letter = site.cursor.sees(phrases.SPACED_LETTER)
    is_plain = house == House(house.number, prefix=house.prefix)
    if letter and is_plain and _is_house_letter(site.cursor.rest, names):
        site.cursor.take(phrases.SPACED_LETTER)
        house = replace(house, suffix=letter[1].upper())
    street = _take_street(site, names, may_have_and=True)
    if street is None:
        return None
    site.address = replace(site.address, house=house, street=street)
    return site


def _is_house_letter(text: str, names: KnownNames) -> bool:
    """Return whether a lone letter is the house's, as in `40 a birch st` but not `40 a st`."""
    with_letter = names.street_at(text)
    if with_letter and with_letter.is_exact:
        return False
    without_letter = names.street_at(text.partition(" ")[2])
    return without_letter is not None and without_letter.is_exact


def _house(found: re.Match[str]) -> House:
    if block := found["block"]:
        return House(int(block) if block.isdecimal() else 0, is_block=True)
    number = int(found["number"])
    if last := found["last"]:
        if not last.startswith("0") and 0 < int(last) - number < _MOST_NUMBERS_IN_A_RANGE:
            return House(number, last_number=int(last))
        return House(number, suffix=f"-{last}")
    if found["half"]:
        return House(number, suffix="1/2")
    suffix = found["fraction"] or found["letter"] or ""
    return House(number, suffix=suffix.upper())


def _read_without_house(start: Cursor, names: KnownNames) -> Site:
    """Read a street with its mile marker or cross streets. The marker may come first."""
    site = Site(start.copy())
    _take_mile_and_travel(site)
    if site.address.mile is not None:
        if not site.cursor.has_free_words:
            return site
        site.cursor.take(phrases.LEADING_FILLER)
    street = _take_street(site, names)
    if street is None:
        return site
    site.address = replace(site.address, street=street)
    _take_point_on_road(site, street, names)
    return site


def _take_point_on_road(site: Site, street: Street, names: KnownNames) -> None:
    """Take the direction of travel, and the mile marker or cross streets, that follow a road."""
    street_end = site.cursor.position
    _take_compass_point(site, street)
    _take_mile_and_travel(site)
    is_highway = site.address.travel is not None or HIGHWAY.fullmatch(street.name)
    if is_highway and site.address.mile is None:
        _take_highway_mile(site)
    if site.cursor.position > street_end:
        site.address = replace(site.address, runs_on=False)
    if site.address.mile is None:
        take_cross_streets(site, names)


def _take_highway_mile(site: Site) -> None:
    if marker := site.cursor.take(phrases.HIGHWAY_MILE):
        site.address = replace(site.address, mile=float(marker["mile"]))
        _take_bound(site)


def _take_street(site: Site, names: KnownNames, *, may_have_and: bool = False) -> Street | None:
    """Take a listed street, or else the words that look like a street, and note how sure it is."""
    text = site.cursor.rest
    listed = names.street_at(text)
    if listed:
        head = listed.text
        site.is_listed = True
        site.is_exact = listed.is_exact
    elif may_have_and:
        head = _plain_street_with_and(text)
    else:
        head = phrases.plain_street(text)
    if not head:
        return None
    site.cursor.take_head(head)
    street = parse_street(head)
    could_be_longer = len(phrases.with_direction(text, phrases.complete_head(text))) > len(head)
    runs_on = site.cursor.has_free_words and (could_be_longer or not street.is_complete)
    if runs_on != site.address.runs_on:
        site.address = replace(site.address, runs_on=runs_on)
    return street


def _plain_street_with_and(text: str) -> str:
    """Return a house's street, which is all of `Lewis and Clark Road` and not a corner."""
    head = phrases.plain_street(text)
    for joint in (" and ", " & "):
        if not parse_street(head).is_complete and text.startswith(joint, len(head)):
            return head + joint + phrases.plain_street(text[len(head + joint) :])
    return head


def _take_compass_point(site: Site, street: Street) -> None:
    """Take the `w` of `route 9 w mm 12` as the direction of travel."""
    if not phrases.heads(f"{street.name} {site.cursor.rest}")[len(street.name.split()) :]:
        return  # it is the direction of `north side`, or the like
    after = site.cursor.copy()
    point = after.take(phrases.COMPASS_POINT)
    if point is None or site.cursor.sees(phrases.BOUND):
        return
    may_mean_with = point["way"] in "wW" and (after.has_free_words or after.rest.startswith("/"))
    if after.sees(phrases.MILE) or (HIGHWAY.fullmatch(street.name) and not may_mean_with):
        site.cursor = after
        site.address = replace(site.address, travel=_travel(point))


def _take_mile_and_travel(site: Site) -> None:
    """Take a mile marker and a direction of travel, in either order."""
    _take_bound(site)
    if site.address.mile is None and (marker := site.cursor.take(phrases.MILE)):
        site.address = replace(site.address, mile=float(marker["after"] or marker["before"]))
        _take_bound(site)


def _take_bound(site: Site) -> None:
    if site.address.travel is None and (bound := site.cursor.take(phrases.BOUND)):
        site.address = replace(site.address, travel=_travel(bound))


def _travel(found: re.Match[str]) -> Travel:
    initial = found["way"][0].upper()
    return Travel(f"{initial}B")


def take_cross_streets(site: Site, names: KnownNames) -> bool:
    """Take `& oak st` or `between oak st and elm st`, and return whether either came next."""
    trial = site.copy()
    is_between = trial.cursor.take(phrases.BETWEEN) is not None
    is_pinned = site.address.house is not None or site.address.mile is not None
    found: list[Street] = []
    while len(found) < _MOST_CROSS_STREETS:
        attempt = trial.copy()
        needs_connector = bool(found) or not is_between
        if needs_connector and not attempt.cursor.take(phrases.CONNECTOR):
            break
        is_expected = is_between or not (found or is_pinned)
        street = _take_cross_street(attempt, names, is_expected=is_expected)
        if street is None:
            break
        found.append(street)
        trial = attempt
    if not found or (is_between and len(found) < _MOST_CROSS_STREETS):
        return False
    site.cursor = trial.cursor
    site.is_listed = trial.is_listed
    site.address = replace(trial.address, cross_streets=tuple(found), is_between=is_between)
    return True


def take_distance(site: Site, names: KnownNames) -> bool:
    """Take words that make a site the place from which a call is measured, if they come next.

    A house is its own place, so a distance after one is left as a remark.
    """
    address = site.address
    if address.house or (address.street is None and address.mile is None):
        return False
    trial = site.copy()
    relation = address.relation
    if distance_in(relation):  # `2 miles east of oak st on route 9`
        if not trial.cursor.take(phrases.ON_A_ROAD) or not _take_road_met(trial, names):
            return False
    elif relation:
        return False
    elif onward := trial.cursor.take(DISTANCE_ONWARD):  # `main & oak 2 miles east`
        relation = f"{onward['distance']} of"
    elif (lead := trial.cursor.take(DISTANCE_FROM)) and _take_road_met(trial, names):
        relation = lead[0]  # `route 9 2 miles east of oak st`
    else:
        return False
    site.cursor = trial.cursor
    site.address = replace(trial.address, relation=relation.casefold())
    return True


def _take_road_met(site: Site, names: KnownNames) -> bool:
    """Take a road that makes a corner of a street alone, and return whether one came next."""
    if not site.address.is_street_only:
        return False
    street = _take_cross_street(site, names, is_expected=False)
    if street:
        site.address = replace(site.address, cross_streets=(street,))
    return street is not None


def _take_cross_street(site: Site, names: KnownNames, *, is_expected: bool) -> Street | None:
    """Take a cross street. One that the address can do without must plainly be a street."""
    listed = names.street_at(site.cursor.rest)
    street = _take_street(site, names)
    if street is None or is_expected or street.is_complete:
        return street
    if listed and listed.is_exact and not site.cursor.has_free_words:
        return street
    return None
