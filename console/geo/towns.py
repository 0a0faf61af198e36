"""Finds a municipality by its name, with `Twp` or `Township`, or with neither."""

import re
from collections.abc import Container, Iterable
from functools import cached_property
from typing import NamedTuple

from console.geo.more_streets import NO_MORE_STREETS, MoreStreets
from console.geo.name_index import PlaceIndex
from console.model.address_phrases import HOUSE
from console.model.street import CORNER, DIRECTIONS, parse_street, words

_KINDS = {
    "township": "township",
    "twp": "township",
    "borough": "borough",
    "boro": "borough",
    "village": "village",
    "vlg": "village",
    "city": "city",
    "town": "town",
}
_NAME = r"[a-z.']+(?: [a-z.']+){0,2}"
_BEFORE_A_NAME = "|".join(["new", "mount", "mt", *DIRECTIONS])
_STATE_AND_ZIP = r"(?:,? [a-z]{2})?,? \d{5}(?:-\d{4})?|, [a-z]{2}"
_TOWN_ENDINGS = (
    "ville|burgh?|boro|borough|bury|field|town|ton|dale|ford|mont|wood|haven|chester|polis|land"
    "|port|view| rapids| heights| springs| junction"
)
_NO_TOWNS = (
    "(?:down|cross|mid)town|(?:corn|hay|ball|out|air|bean)field|(?:fire|ply|drift|hard)wood"
    "|button|cotton|carton|piston|skeleton|(?:wood|wet|grass|farm|crop|wild|marsh)land|island"
    "|(?:trans|air|sup|car|heli)port|interview|fear of heights"
)
_LIKE_A_TOWN = re.compile(
    rf"(?:in )?(?!(?:the|an?|{_NO_TOWNS})\b)(?:"
    rf"(?P<with_kind>(?:town|township|village|city|borough) of {_NAME}|{_NAME} (?:township|twp))"
    rf"|(?P<with_ending>(?:(?:{_BEFORE_A_NAME}) )?[a-z]{{3,}}(?:{_TOWN_ENDINGS}))"
    r"(?: [a-z]{2})?"
    rf"|(?P<with_zip>{_NAME}),? [a-z]{{2}},? \d{{5}}"
    r")(?:,|$)",
    re.IGNORECASE,
)
_AFTER_A_TOWN = re.compile(rf"(?:{_STATE_AND_ZIP})$", re.IGNORECASE)
_BEFORE_A_TOWN = re.compile(r",? (?:in )?", re.IGNORECASE)


class _TownKey(NamedTuple):
    name: tuple[str, ...]
    kind: str = ""

    @classmethod
    def of(cls, name_words: tuple[str, ...]) -> "_TownKey":
        match name_words:
            case (kind, "of", first, *rest) if kind in _KINDS:
                return cls((first, *rest), _KINDS[kind])
            case (first, *rest, kind) if kind in _KINDS:
                return cls((first, *rest), _KINDS[kind])
        return cls(name_words)


def is_same_town(one: str, other: str) -> bool:
    """Return whether two names differ only in how they write `Township` or the like."""
    return _TownKey.of(words(one)) == _TownKey.of(words(other))


def town_like_start(remark: str) -> str:
    """Return a remark's first clause if it looks like a town, by its kind, ending or ZIP code."""
    found = _LIKE_A_TOWN.match(remark)
    return (found["with_kind"] or found["with_ending"] or found["with_zip"]) if found else ""


class Municipalities(Container[tuple[str, ...]]):
    """The municipalities of a center's boxes and of its map. It holds their whole names' words."""

    def __init__(self, towns: Iterable[str] = (), mapped: MoreStreets = NO_MORE_STREETS) -> None:
        self._own = list(towns)
        self._mapped = mapped

    def __contains__(self, name_words: object) -> bool:
        return isinstance(name_words, tuple) and _TownKey.of(name_words) in self._by_key

    def __bool__(self) -> bool:
        return bool(self._by_key)

    def divided(self, address: str) -> tuple[str, str]:
        """Return a written address without the municipality that ends it, and that municipality.

        It must come after the street's type, a number or a comma, so `12 Old Alden` stays whole.
        """
        house = HOUSE.match(address)
        street_start = house.end() if house else 0
        text = _AFTER_A_TOWN.sub("", address)
        for gap in _BEFORE_A_TOWN.finditer(text, street_start):
            before = text[: gap.start()]
            last_street = parse_street(CORNER.split(before[street_start:])[-1])
            is_apart = gap[0].startswith(",") or last_street.is_complete or before[-1:].isdigit()
            if is_apart and (town := self.named(text[gap.end() :])):
                return before, town
        return address, ""

    def named(self, text: str, *, may_be_cut_short: bool = True) -> str:
        """Return the one municipality that the text names, or nothing.

        A name is cut short if it lacks its kind, as `birch` does for Birch Township.
        """
        key = _TownKey.of(words(text))
        if key in self._by_key:
            return self._by_key[key]
        if not may_be_cut_short or key.kind or " ".join(key.name) in DIRECTIONS:
            return ""
        kinds = [_TownKey(key.name, kind) for kind in set(_KINDS.values())]
        fitting = [self._by_key[whole] for whole in kinds if whole in self._by_key]
        return fitting[0] if len(fitting) == 1 else ""

    def resembling(self, text: str) -> str:
        """Return the one municipality that the text names loosely, or nothing.

        It may have a slip, only the name's first word, or a kind that the name lacks.
        """
        if town := self.named(text):
            return town
        name = _TownKey.of(words(text)).name
        if not name or " ".join(name) in DIRECTIONS:
            return ""
        if _TownKey(name) in self._by_key:
            return self._by_key[_TownKey(name)]
        towns = {town for key, town in self._by_key.items() if key.name[: len(name)] == name}
        towns = towns or set(self._spellings.misspelled(" ".join(name)).names)
        return towns.pop() if len(towns) == 1 else ""

    @cached_property
    def _spellings(self) -> PlaceIndex:
        """Each name without its kind. A slip for Alden is not one for the Town of Alden."""
        names = {" ".join(key.name) for key in self._by_key}
        return PlaceIndex((name, town) for name in sorted(names) if (town := self.named(name)))

    @cached_property
    def _by_key(self) -> dict[_TownKey, str]:
        towns = [*self._mapped.towns(), *self._own]  # so that the center's own spelling wins
        return {_TownKey.of(words(town)): town for town in towns if words(town)}
