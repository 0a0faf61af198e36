"""A large streets table, once it has been checked and filed, in a form that is searched on disk."""

import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import fields
from functools import lru_cache, partial
from operator import attrgetter
from typing import Any, TypeVar, overload

from console.geo.name_index import NameTables
from console.geo.places import Stretch
from console.geo.prefix_index import PrefixIndex
from console.geo.stored.columns import ColumnReader, ColumnWriter
from console.geo.street_tables import StreetTables
from console.model.street import StreetKey

_ANSWERS_KEPT = 256
_VALUES_OF = attrgetter(*(field.name for field in fields(Stretch)))

Item = TypeVar("Item")


def pack_streets(tables: StreetTables, facts: Mapping[str, Any]) -> bytes:
    """Return a file that holds the tables, with some facts of the caller's own."""
    writer = ColumnWriter()
    row_of = {id(stretch): row for row, stretch in enumerate(tables.stretches)}

    def add(name: str, mapping: Mapping[str, Sequence[Any]], encode: Callable[[Any], Any]) -> None:
        keys = sorted(mapping)
        writer.add_texts(f"{name}.keys", keys)
        writer.add_texts(name, (json.dumps(list(map(encode, mapping[key]))) for key in keys))

    writer.add_texts("rows", (json.dumps(_VALUES_OF(stretch)) for stretch in tables.stretches))
    add("streets", tables.by_street, lambda stretch: row_of[id(stretch)])
    add("corners", tables.by_corner, lambda stretch: row_of[id(stretch)])
    names = tables.names
    add(
        "bases",
        names.by_base,
        lambda pair: [pair[0].base, pair[0].street_type, pair[0].direction, pair[1]],
    )
    add("wholes", names.by_whole, str)
    add("highways", names.by_highway_number, list)
    add("lengths", names.bases_by_length, str)
    from_start, from_later_word = tables.prefixes().keys_by_rank
    writer.add_texts("prefixes", from_start)
    writer.add_texts("later_prefixes", from_later_word)
    return writer.content({**facts, "roads_with_miles": tables.roads_with_miles})


def unpack_streets(reader: ColumnReader) -> StreetTables:
    """Return the tables in a file, which reads none of their rows."""
    rows = _PackedRows(reader.texts("rows"))
    names = NameTables(
        by_base=_PackedMapping(reader, "bases", lambda parts: (StreetKey(*parts[:-1]), parts[-1])),
        by_whole=_PackedMapping(reader, "wholes", str),
        by_highway_number=_PackedMapping(reader, "highways", lambda pair: (pair[0], pair[1])),
        bases_by_length=_PackedMapping(reader, "lengths", str),
    )
    return StreetTables(
        stretches=rows,
        by_street=_PackedMapping(reader, "streets", lambda row: rows[int(row)]),
        by_corner=_PackedMapping(reader, "corners", lambda row: rows[int(row)]),
        names=names,
        roads_with_miles=tuple(reader.facts["roads_with_miles"]),
        prefixes=partial(PrefixIndex, reader.texts("prefixes"), reader.texts("later_prefixes")),
    )


class _PackedRows(Sequence[Stretch]):
    def __init__(self, texts: Sequence[str]) -> None:
        self._texts = texts

    def __len__(self) -> int:
        return len(self._texts)

    def __iter__(self) -> Iterator[Stretch]:
        return map(_stretch, self._texts)

    @overload
    def __getitem__(self, index: int) -> Stretch: ...
    @overload
    def __getitem__(self, index: slice) -> list[Stretch]: ...
    def __getitem__(self, index: int | slice) -> Stretch | list[Stretch]:
        if isinstance(index, slice):
            return list(map(_stretch, self._texts[index]))
        return _stretch(self._texts[range(len(self))[index]])


def _stretch(text: str) -> Stretch:
    values: list[Any] = [tuple(one) if isinstance(one, list) else one for one in json.loads(text)]
    return Stretch(*values)


class _PackedMapping(Mapping[str, Sequence[Item]]):
    """Lists under sorted keys. It remembers its answers, since a preview asks them over again."""

    def __init__(self, reader: ColumnReader, name: str, decode: Callable[[Any], Item]) -> None:
        self._keys = reader.texts(f"{name}.keys")
        self._lists = reader.texts(name)
        self._decode = decode
        self._remembered = lru_cache(_ANSWERS_KEPT)(self._look_up)

    def __len__(self) -> int:
        return len(self._keys)

    def __iter__(self) -> Iterator[str]:
        return iter(self._keys)

    def __getitem__(self, key: str) -> Sequence[Item]:
        items = self._remembered(key)
        if items is None:
            raise KeyError(key)
        return items

    def _look_up(self, key: str) -> list[Item] | None:
        index = self._keys.position_of(key)
        if index == len(self._keys) or self._keys[index] != key:
            return None
        return list(map(self._decode, json.loads(self._lists[index])))
