"""Finds streets and places by name, and says when it had to forgive a slip."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from console.geo.more_streets import NO_MORE_STREETS, MoreStreets
from console.geo.spoken_highways import spoken_highway, whole_name
from console.model.street import (
    HIGHWAY,
    StreetKey,
    full_spelling,
    highway_number,
    highway_system,
    parse_street,
    words,
)

_MOST_NAMED = 5
_SHORTEST_WITH_ONE_SLIP = 4
_SHORTEST_WITH_TWO_SLIPS = 8
_SHORTEST_WITH_A_WRONG_INITIAL = 6  # Hill Road is not a slip for Mill Road
_MOST_MISSPELLINGS = 20
_MOST_ANSWERS_KEPT = 1024
_TWO_NUMBERS = re.compile(r"\d \d(?!/\d)")
_NUMBER = re.compile(r"[1-9]\d*")


@dataclass(frozen=True, slots=True)
class NameMatch:
    """The streets or places that some words could name."""

    names: tuple[str, ...] = ()  # in the center's spelling
    corrected: bool = False  # what was typed is wrong, not merely short


class _Speller:
    """Finds the known names that are within a slip or two of the finger.

    It remembers its answers, since a preview asks about the same words at every keystroke.
    """

    def __init__(self, of_length: Callable[[int], Sequence[str]]) -> None:
        """`of_length` gives the known names that have so many letters."""
        self._of_length = of_length
        self._answers: dict[str, list[str]] = {}

    def near(self, typed: str) -> list[str]:
        """Return every name that the text could be a slip for."""
        names = self._answers.get(typed)
        if names is None:
            names = self._search(typed)
            if len(self._answers) >= _MOST_ANSWERS_KEPT:
                self._answers.clear()
            self._answers[typed] = names
        return names

    def _search(self, typed: str) -> list[str]:
        slips = 2 if len(typed) >= _SHORTEST_WITH_TWO_SLIPS else 1
        known: list[str] = []
        for length in range(len(typed) - slips, len(typed) + slips + 1):
            known += self._of_length(length)
        if not known:
            return []
        from rapidfuzz import process  # slow to import, and most runs never need it
        from rapidfuzz.distance import OSA

        near = process.extract(
            typed, known, scorer=OSA.distance, score_cutoff=slips, limit=_MOST_MISSPELLINGS
        )
        return [name for name, _, _ in near if _is_forgivable(typed, name)]


def _is_forgivable(typed: str, name: str) -> bool:
    """Return whether a near miss is only a slip. Swapped letters always are, and digits never."""
    if list(filter(str.isdigit, typed)) != list(filter(str.isdigit, name)):
        return False
    if sorted(typed) == sorted(name):
        return True
    if len(typed) < _SHORTEST_WITH_ONE_SLIP:
        return False
    return name[:1] == typed[:1] or len(typed) >= _SHORTEST_WITH_A_WRONG_INITIAL


def _is_slip_for_type(word: str, street_type: str) -> bool:
    from rapidfuzz.distance import OSA

    return len(street_type) >= _SHORTEST_WITH_ONE_SLIP and OSA.distance(word, street_type) == 1


def _is_highway(text: str) -> bool:
    highway = spoken_highway(text)
    return highway is not None and whole_name(highway, text) == text


def _is_any_highway(*systems: str) -> bool:
    """Return whether one is a plain `Route`, which people call any road but an interstate."""
    return "" in systems and "interstate" not in systems


def distinct(items: Iterable[str]) -> tuple[str, ...]:
    """Return the items that are not empty, each once, in their order."""
    return tuple(dict.fromkeys(filter(None, items)))


def either(options: Sequence[str]) -> str:
    """Return the first few options as a choice: `A or B or 3 more`."""
    named = list(options[:_MOST_NAMED])
    if len(options) > _MOST_NAMED:
        named.append(f"{len(options) - _MOST_NAMED} more")
    return " or ".join(named)


@dataclass(frozen=True)
class NameTables:
    """Streets, filed under the keys of their names and aliases."""

    by_base: Mapping[str, Sequence[tuple[StreetKey, str]]]
    by_whole: Mapping[str, Sequence[str]]
    by_highway_number: Mapping[str, Sequence[tuple[str, str]]]  # each after its system
    bases_by_length: Mapping[str, Sequence[str]]

    @classmethod
    def of(cls, spellings: Iterable[tuple[str, str]]) -> "NameTables":
        """File each spelling or alias, given with the name of its street."""
        by_base: dict[str, list[tuple[StreetKey, str]]] = {}
        by_whole: dict[str, list[str]] = {}
        by_highway_number: dict[str, list[tuple[str, str]]] = {}
        for spelling, street in dict.fromkeys(spellings):
            key = parse_street(spelling).key
            by_base.setdefault(key.base, []).append((key, street))
            by_whole.setdefault(key.whole, []).append(street)
            if highway := HIGHWAY.fullmatch(spelling):
                same_number = by_highway_number.setdefault(highway_number(highway), [])
                same_number.append((highway_system(highway), street))
        return cls(by_base, by_whole, by_highway_number, _by_length(by_base))


def _by_length(names: Iterable[str]) -> dict[str, list[str]]:
    filed: dict[str, list[str]] = {}
    for name in names:
        filed.setdefault(str(len(name)), []).append(name)
    return filed


class StreetIndex:
    """Finds a street by any spelling of its name or of an alias. It remembers its answers."""

    def __init__(self, tables: NameTables, more: MoreStreets = NO_MORE_STREETS) -> None:
        """A street of `more` that is also in the tables goes by the name that they give it."""
        self._tables = tables
        self._more = more
        self._speller = _Speller(self._bases_of_length)
        self.own_name = lru_cache(_MOST_ANSWERS_KEPT)(self._own_name)
        self.exact = lru_cache(_MOST_ANSWERS_KEPT)(self._exact)
        self.find = lru_cache(_MOST_ANSWERS_KEPT)(self._find)

    def _own_name(self, other: str) -> str:
        """Return the one name by which a street of `more` goes, however that spells it."""
        key = parse_street(other).key
        if streets := self._tables.by_whole.get(key.whole):
            return streets[0]
        without_type = self._tables.by_whole.get(replace(key, street_type="").whole)
        if without_type and len(self._more.with_base(key.base)) == 1:
            return without_type[0]
        return next(iter(self._more.with_whole(key.whole)), other)

    def _exact(self, text: str) -> NameMatch:
        """Return the streets so named, though the type or the direction be left out."""
        match = self._with_key_of(text)
        if not match.names or not _TWO_NUMBERS.search(text):
            return match
        numbers = _NUMBER.findall(text)  # a key has no spaces, but `route 1 2 cars` is not Route 12
        return NameMatch(tuple(name for name in match.names if _NUMBER.findall(name) == numbers))

    def _with_key_of(self, text: str) -> NameMatch:
        typed = parse_street(text).key
        if streets := self._tables.by_whole.get(typed.whole):
            return NameMatch(distinct(streets))
        if streets := self._more.with_whole(typed.whole):
            return NameMatch(distinct(map(self.own_name, streets)))
        # In `park place` the type may be part of the name, as may the direction in `west end`.
        type_in_name = StreetKey(typed.base + typed.street_type, direction=typed.direction)
        direction_in_name = StreetKey(typed.direction + typed.base, typed.street_type)
        fitting = []
        for key in dict.fromkeys([typed, type_in_name, direction_in_name]):
            fitting += self._fitting(key)
        return NameMatch(distinct(fitting))

    def _find(self, text: str) -> NameMatch:
        """Return the streets so named, or else those that it could be a slip for."""
        exact = self.exact(text)
        if exact.names:
            return exact
        if roads := self.same_highway(text):
            return NameMatch(distinct(roads), corrected=True)
        typed = parse_street(text).key
        is_known = bool(self._with_base(typed.base))
        if is_known and not _TWO_NUMBERS.search(
            text
        ):  # the type is wrong; a wrong direction is another street
            streets = self._fitting(replace(typed, street_type=""))
        else:
            streets = self.with_mistyped_type(text)
        if not streets and not is_known and not _is_highway(text):  # its letter is no slip
            for base in self._speller.near(typed.base):
                streets += self._fitting(replace(typed, base=base))
        return NameMatch(distinct(streets), corrected=True)

    def with_mistyped_type(self, text: str) -> list[str]:
        """Return the streets that the text names but for a slip in the type: `lyndon avnue`."""
        name, _, last_word = text.rpartition(" ")
        if parse_street(name).street_type or parse_street(text).street_type:
            return []
        return [
            street
            for street in self.exact(name).names
            if _is_slip_for_type(full_spelling(last_word), parse_street(street).street_type)
        ]

    def highways_numbered(self, number: str) -> tuple[str, ...]:
        """Return the highways that have this number, of whatever system."""
        return distinct(street for _, street in self._highways(number))

    def same_highway(self, text: str) -> list[str]:
        """Return `Route 9` for `hwy 9`, and `Route 9 Business` for `hwy 9 business`.

        Two systems that are both named are two roads.
        """
        highway = spoken_highway(text)
        if highway is None:
            return []
        roads = [
            street
            for system, street in self._highways(highway.number)
            if system == highway.system or _is_any_highway(system, highway.system)
        ]
        if rest := text[len(highway.text) :]:
            longer = [name for road in roads for name in self.exact(road + rest).names]
            return [name for name in longer if name not in roads]
        return roads

    def _highways(self, number: str) -> list[tuple[str, str]]:
        """Return each highway that has a number, after its system."""
        found = list(self._tables.by_highway_number.get(number, []))
        for name in self._more.highways_numbered(number):
            if highway := HIGHWAY.fullmatch(name):
                found.append((highway_system(highway), self.own_name(name)))
        return found

    def _with_base(self, base: str) -> list[tuple[StreetKey, str]]:
        more = [
            (parse_street(name).key, self.own_name(name)) for name in self._more.with_base(base)
        ]
        return [*self._tables.by_base.get(base, []), *more]

    def _bases_of_length(self, length: int) -> list[str]:
        own = self._tables.bases_by_length.get(str(length), [])
        return [*own, *self._more.bases_of_length(length)]

    def _fitting(self, typed: StreetKey) -> list[str]:
        return [
            street
            for key, street in self._with_base(typed.base)
            if typed.street_type in ("", key.street_type) and typed.direction in ("", key.direction)
        ]


class PlaceIndex:
    """Finds premises by their name or an alias."""

    def __init__(self, spellings: Iterable[tuple[str, str]]) -> None:
        """Index each name or alias, given with the name of its place."""
        self._by_first_word: dict[str, list[tuple[tuple[str, ...], str]]] = {}
        self._by_key: dict[str, list[str]] = {}
        for spelling, place in spellings:
            if name_words := _name_words(spelling):
                self._by_first_word.setdefault(name_words[0], []).append((name_words, place))
                self._by_key.setdefault("".join(name_words), []).append(place)
        keys_by_length = _by_length(self._by_key)
        self._speller = _Speller(lambda length: keys_by_length.get(str(length), []))

    def exact(self, text: str) -> NameMatch:
        """Return the places that have this name."""
        return NameMatch(distinct(self._by_key.get("".join(_name_words(text)), [])))

    def find(self, text: str) -> NameMatch:
        """Return the places whose names start with the words typed, or else are nearly the same."""
        typed = _name_words(text)
        if not typed:
            return NameMatch()
        places = [
            place
            for name_words, place in self._by_first_word.get(typed[0], [])
            if name_words[: len(typed)] == typed
        ]
        if places:
            return NameMatch(distinct(places), corrected=True)
        return self.misspelled(text)

    def misspelled(self, text: str) -> NameMatch:
        """Return the places whose whole name the text could be a slip for."""
        places = []
        for key in self._speller.near("".join(_name_words(text))):
            places += self._by_key[key]
        return NameMatch(distinct(places), corrected=True)


def _name_words(text: str) -> tuple[str, ...]:
    return tuple(word for word in words(text) if word != "the")
