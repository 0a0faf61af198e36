"""Finds a municipality by its name, with `Twp` or `Township`, or with neither."""

from collections.abc import Container, Iterable
from functools import cached_property
from typing import NamedTuple

from console.geo.more_streets import NO_MORE_STREETS, MoreStreets
from console.geo.name_index import PlaceIndex
from console.model.street import DIRECTIONS, words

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


class Municipalities(Container[tuple[str, ...]]):
    """The municipalities of a center's boxes and of its map. It holds their whole names' words."""

    def __init__(self, towns: Iterable[str] = (), mapped: MoreStreets = NO_MORE_STREETS) -> None:
        self._own = list(towns)
        self._mapped = mapped

    def __contains__(self, name_words: object) -> bool:
        return isinstance(name_words, tuple) and _TownKey.of(name_words) in self._by_key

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
