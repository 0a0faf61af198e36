"""Finds streets and places by name, and says when it had to forgive a slip."""

from bisect import bisect_left
from collections.abc import Container, Iterable
from dataclasses import dataclass, replace

from console.model.street import HIGHWAY, StreetKey, full_spelling, parse_street, words

_SHORTEST_WITH_ONE_SLIP = 4
_SHORTEST_WITH_TWO_SLIPS = 8
_SHORTEST_WITH_A_WRONG_INITIAL = 6  # Hill Road is not a slip for Mill Road
_MOST_MISSPELLINGS = 20
_MOST_ANSWERS_KEPT = 1024
_MOST_KEYS_FOR_A_NAME = 4
_ANY_HIGHWAY = {"route", "highway"}  # what people call any numbered road but an interstate


@dataclass(frozen=True, slots=True)
class NameMatch:
    """The streets or places that some words could name."""

    names: tuple[str, ...] = ()  # in the center's spelling
    corrected: bool = False  # what was typed is wrong, not merely short


class _Speller:
    """Finds the known names that are within a slip or two of the finger.

    It remembers its answers, since a preview asks about the same words at every keystroke.
    """

    def __init__(self, known: Iterable[str]) -> None:
        self._by_length: dict[int, list[str]] = {}
        for name in known:
            self._by_length.setdefault(len(name), []).append(name)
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
        known = []
        for length in range(len(typed) - slips, len(typed) + slips + 1):
            known += self._by_length.get(length, [])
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


def distinct(items: Iterable[str]) -> tuple[str, ...]:
    """Return the items that are not empty, each once, in their order."""
    return tuple(dict.fromkeys(filter(None, items)))


class StreetIndex:
    """Finds a street by any spelling of its name or of an alias."""

    def __init__(self, spellings: Iterable[tuple[str, str]]) -> None:
        """Index each spelling or alias, given with the name of its street."""
        self._by_base: dict[str, list[tuple[StreetKey, str]]] = {}
        self._by_whole: dict[str, list[str]] = {}
        self._by_highway_number: dict[str, list[tuple[str, str]]] = {}
        for spelling, street in dict.fromkeys(spellings):
            key = parse_street(spelling).key
            self._by_base.setdefault(key.base, []).append((key, street))
            self._by_whole.setdefault(key.whole, []).append(street)
            if highway := HIGHWAY.fullmatch(spelling):
                same_number = self._by_highway_number.setdefault(highway["number"].casefold(), [])
                same_number.append((full_spelling(highway["system"]), street))
        self._speller = _Speller(self._by_base)

    def exact(self, text: str) -> NameMatch:
        """Return the streets so named, though the type or the direction be left out."""
        typed = parse_street(text).key
        if streets := self._by_whole.get(typed.whole):
            return NameMatch(distinct(streets))
        # In `park place` the type may be part of the name, as may the direction in `west end`.
        type_in_name = StreetKey(typed.base + typed.street_type, direction=typed.direction)
        direction_in_name = StreetKey(typed.direction + typed.base, typed.street_type)
        fitting = []
        for key in (typed, type_in_name, direction_in_name):
            fitting += self._fitting(key)
        return NameMatch(distinct(fitting))

    def find(self, text: str) -> NameMatch:
        """Return the streets so named, or else those that it could be a slip for."""
        exact = self.exact(text)
        if exact.names:
            return exact
        typed = parse_street(text).key
        if typed.base in self._by_base:  # the type is wrong; a wrong direction is another street
            streets = self._fitting(replace(typed, street_type=""))
        else:
            streets = self.with_mistyped_type(text) or self._same_highway(text)
        if not streets and typed.base not in self._by_base:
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
        return distinct(street for _, street in self._by_highway_number.get(number, []))

    def _same_highway(self, text: str) -> list[str]:
        """Return `Route 9` for `hwy 9`. Two systems that are both named are two roads."""
        highway = HIGHWAY.fullmatch(text)
        if highway is None:
            return []
        typed_system = full_spelling(highway["system"])
        return [
            street
            for system, street in self._by_highway_number.get(highway["number"].casefold(), [])
            if len({system, typed_system} - _ANY_HIGHWAY) <= 1
            and "interstate" not in (system, typed_system)
        ]

    def _fitting(self, typed: StreetKey) -> list[str]:
        return [
            street
            for key, street in self._by_base.get(typed.base, [])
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
        self._speller = _Speller(self._by_key)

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


class PrefixIndex:
    """Completes a name from its start, or from a later word."""

    def __init__(
        self, spellings: Iterable[tuple[str, str]], skips: Container[str] | None = None
    ) -> None:
        """Index each spelling with its name. With `skips`, only those words may be left off."""
        from_start = set()
        from_later_word = set()
        for spelling, name in spellings:
            name_words = words(spelling)
            from_start.add((spelling.casefold(), name))
            from_start.add((" ".join(name_words), name))
            for index in range(1, len(name_words)):
                if skips is not None and name_words[index - 1] not in skips:
                    break
                from_later_word.add((" ".join(name_words[index:]), name))
        self._keys_by_rank = (sorted(from_start), sorted(from_later_word))

    def starting(self, typed: str, limit: int) -> list[tuple[int, str]]:
        """Return the first names that fit, each after its rank: 0 if it fits from its start."""
        finished, _, unfinished = typed.casefold().rpartition(" ")
        spelled_in_full = " ".join([*words(finished), unfinished])
        found = set()
        for rank, keys in enumerate(self._keys_by_rank):
            for start in distinct([typed.casefold(), spelled_in_full]):
                first = bisect_left(keys, (start, ""))
                window = keys[first : first + _MOST_KEYS_FOR_A_NAME * limit]
                found |= {(rank, name) for key, name in window if key.startswith(start)}
        return sorted(found)
