"""A map's streets and municipalities by name. Only a question opens the map."""

from collections.abc import Callable
from functools import cached_property, lru_cache

from console.geo.more_streets import MoreStreets
from console.geo.stored.name_keys import KeyKind, NameKeys
from console.geo.stored.source import MapSource

_ANSWERS_KEPT = 512


class MapNames(MoreStreets):
    """Looks up names on disk, and remembers the answers, since a preview asks them over again."""

    def __init__(self, source: MapSource) -> None:
        self._source = source
        self._filed_under: Callable[[KeyKind, str], list[str]]
        self._filed_under = lru_cache(_ANSWERS_KEPT)(self._look_up)

    def with_whole(self, whole: str) -> list[str]:
        return self._filed_under(KeyKind.WHOLE, whole)

    def with_base(self, base: str) -> list[str]:
        return self._filed_under(KeyKind.BASE, base)

    def highways_numbered(self, number: str) -> list[str]:
        return self._filed_under(KeyKind.HIGHWAY, number)

    def bases_of_length(self, length: int) -> list[str]:
        return self._filed_under(KeyKind.LENGTH, str(length))

    def starting(self, typed: str, limit: int) -> list[tuple[int, str]]:
        return self._keys.prefixes.starting(typed, limit) if self._keys else []

    def roads_with_miles(self) -> list[str]:
        stored = self._source.open()
        return stored.roads_with_miles if stored else []

    def towns(self) -> list[str]:
        stored = self._source.open()
        return stored.towns if stored else []

    @cached_property
    def _keys(self) -> NameKeys | None:
        stored = self._source.open()
        return NameKeys(stored.columns) if stored else None

    def _look_up(self, kind: KeyKind, key: str) -> list[str]:
        return self._keys.filed_under(kind, key) if self._keys else []
