"""The keys by which a map's streets are looked up. They are packed with it, already sorted."""

import zlib
from collections.abc import Iterable, Mapping, Sequence
from enum import StrEnum
from functools import cache

from console.geo.prefix_index import KEY_END, PrefixIndex
from console.geo.stored.columns import ColumnReader, ColumnWriter, position_in
from console.model.street import DIRECTIONS, FULL_SPELLINGS, HIGHWAY, highway_number, parse_street

_SPECIMENS = ("N 03RD St", "Saint O'Neil Twenty First Ave W", "Old US Hwy 30", "Émile Mt. 5 Rd")


class KeyKind(StrEnum):
    """A way to look up a street. The values name stored columns."""

    WHOLE = "keys.whole"
    BASE = "keys.base"
    HIGHWAY = "keys.highway"  # by its number
    LENGTH = "keys.length"  # gives the bases that have so many letters
    START = "keys.start"
    LATER_WORD = "keys.later"


class NameKeys:
    """A map's keys. If this release spells differently from the one that packed it, fresh ones."""

    def __init__(self, reader: ColumnReader) -> None:
        self._columns: Mapping[KeyKind, Sequence[str]]
        if reader.facts.get("spelling") == spelling_mark():
            self._columns = {kind: reader.texts(kind) for kind in KeyKind}
        else:
            self._columns = _sorted_keys(reader.texts("names"))
        self.prefixes = PrefixIndex(self._columns[KeyKind.START], self._columns[KeyKind.LATER_WORD])

    def filed_under(self, kind: KeyKind, key: str) -> list[str]:
        """Return all that has this key."""
        column = self._columns[kind]
        start = key + KEY_END
        first = position_in(column, start)
        if first == len(column) or not column[first].startswith(start):
            return []
        stop = position_in(column, key + chr(ord(KEY_END) + 1))
        return [entry[len(start) :] for entry in column[first:stop]]


def add_name_keys(writer: ColumnWriter, names: Iterable[str]) -> None:
    """Add the keys of these streets to a map."""
    for kind, entries in _sorted_keys(names).items():
        writer.add_texts(kind, entries)


@cache
def spelling_mark() -> int:
    """Return a number that changes when the rules by which names are compared do."""
    rules = (sorted(FULL_SPELLINGS.items()), HIGHWAY.pattern, [*_sorted_keys(_SPECIMENS).values()])
    return zlib.crc32(repr(rules).encode())


def _sorted_keys(names: Iterable[str]) -> dict[KeyKind, Sequence[str]]:
    spellings = [(name, name) for name in names if name]
    pairs: dict[KeyKind, set[tuple[str, str]]] = {kind: set() for kind in KeyKind}
    for name, _ in spellings:
        key = parse_street(name).key
        pairs[KeyKind.WHOLE].add((key.whole, name))
        pairs[KeyKind.BASE].add((key.base, name))
        pairs[KeyKind.LENGTH].add((str(len(key.base)), key.base))
        if highway := HIGHWAY.fullmatch(name):
            pairs[KeyKind.HIGHWAY].add((highway_number(highway), name))
    columns: dict[KeyKind, Sequence[str]] = {
        kind: sorted(map(KEY_END.join, its_pairs)) for kind, its_pairs in pairs.items()
    }
    prefixes = PrefixIndex.of(spellings, skips=DIRECTIONS)
    columns[KeyKind.START], columns[KeyKind.LATER_WORD] = prefixes.keys_by_rank
    return columns
