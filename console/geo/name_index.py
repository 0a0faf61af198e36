"""Finds streets and places by name, and says when it had to stretch."""

from bisect import bisect_left
from collections.abc import Container, Iterable
from dataclasses import dataclass

from console.geo.street_names import StreetName, street_name, words


@dataclass(frozen=True, slots=True)
class Match:
    names: tuple[str, ...] = ()  # in the center's spelling
    corrected: bool = False  # what was typed is wrong, not merely short


def _misspellings(typed: str, known: Iterable[str]) -> list[str]:
    """All that are within a slip or two of the finger. Digits are never forgiven."""
    from rapidfuzz import process
    from rapidfuzz.distance import OSA

    slips = 0 if len(typed) < 4 else 1 if len(typed) < 8 else 2
    digits = [c for c in typed if c.isdigit()]
    near = process.extract(typed, list(known), scorer=OSA.distance, score_cutoff=slips, limit=20)
    return [
        name
        for name, _, _ in near
        if [c for c in name if c.isdigit()] == digits
        and (name[:1] == typed[:1] or len(typed) > 5)  # Hill Road is not a slip for Mill Road
    ]


def _unique(names: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(names))


class StreetIndex:
    def __init__(self, spellings: Iterable[tuple[str, str]]) -> None:
        """From each spelling or alias, with the name of its street."""
        self._by_base: dict[str, list[tuple[StreetName, str]]] = {}
        self._by_whole: dict[str, list[str]] = {}
        for spelling, street in dict.fromkeys(spellings):
            name = street_name(spelling)
            self._by_base.setdefault(name.base, []).append((name, street))
            self._by_whole.setdefault(name.whole, []).append(street)

    def exact(self, text: str) -> Match:
        """The streets so named, though the suffix or the direction be left out."""
        typed = street_name(text)
        if streets := self._by_whole.get(typed.whole):
            return Match(_unique(streets))
        readings = [
            typed,
            StreetName(typed.base + typed.suffix, "", typed.direction),  # Park Place [Drive]
            StreetName(typed.direction + typed.base, typed.suffix),
        ]
        return Match(_unique(s for name in readings for s in self._fitting(name, name.base)))

    def find(self, text: str) -> Match:
        if (match := self.exact(text)).names:
            return match
        typed = street_name(text)
        if typed.base in self._by_base:  # the wrong suffix; the wrong direction is another street
            unsuffixed = StreetName(typed.base, "", typed.direction)
            return Match(_unique(self._fitting(unsuffixed, typed.base)), corrected=True)
        bases = _misspellings(typed.base, self._by_base)
        streets = [street for base in bases for street in self._fitting(typed, base)]
        if not streets and not typed.suffix and " " in text:  # the slip may be in the suffix
            start = self.exact(text.rpartition(" ")[0]).names
            wholes = _misspellings(typed.whole, self._by_whole)
            streets = [s for whole in wholes for s in self._by_whole[whole] if s in start]
        return Match(_unique(streets), corrected=True)

    def _fitting(self, typed: StreetName, base: str) -> list[str]:
        return [
            street
            for name, street in self._by_base.get(base, [])
            if typed.suffix in ("", name.suffix) and typed.direction in ("", name.direction)
        ]


class PlaceIndex:
    def __init__(self, spellings: Iterable[tuple[str, str]]) -> None:
        """From each name or alias, with the name of its place."""
        self._words = [(_name_words(spelling), place) for spelling, place in spellings]
        self._by_key: dict[str, list[str]] = {}
        for parts, place in self._words:
            self._by_key.setdefault("".join(parts), []).append(place)

    def exact(self, text: str) -> Match:
        return Match(_unique(self._by_key.get("".join(_name_words(text)), [])))

    def find(self, text: str) -> Match:
        """The places whose names start with the words typed, or else are nearly the same."""
        typed = _name_words(text)
        places = [place for parts, place in self._words if typed and parts[: len(typed)] == typed]
        if not places:
            keys = _misspellings("".join(typed), self._by_key)
            places = [place for key in keys for place in self._by_key[key]]
        return Match(_unique(places), corrected=True)


class PrefixIndex:
    """Completes a name from its start, or from a later word."""

    def __init__(
        self, spellings: Iterable[tuple[str, str]], skips: Container[str] | None = None
    ) -> None:
        """If `skips` is given, only those words may be left off the front."""
        whole, inner = set(), set()
        for spelling, name in spellings:
            parts = words(spelling)
            whole |= {(spelling.casefold(), name), (" ".join(parts), name)}
            for at in range(1, len(parts)):
                if skips is not None and parts[at - 1] not in skips:
                    break
                inner.add((" ".join(parts[at:]), name))
        self._ranks = (sorted(whole), sorted(inner))

    def starting(self, typed: str, limit: int) -> list[tuple[int, str]]:
        """The first names that fit, each after its rank: 0 if it fits from its start."""
        *done, last = typed.casefold().split(" ")
        starts = {typed.casefold(), " ".join((*words(" ".join(done)), last))} - {""}
        found = set()
        for rank, keys in enumerate(self._ranks):
            for start in starts:
                at = bisect_left(keys, (start, ""))
                window = keys[at : at + 4 * limit]  # a name stands under several keys
                found |= {(rank, name) for key, name in window if key.startswith(start)}
        return sorted(found)


def _name_words(text: str) -> tuple[str, ...]:
    return tuple(word for word in words(text) if word != "the")
