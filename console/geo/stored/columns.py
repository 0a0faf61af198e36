"""A file of named columns, each of which is read in place, with no parsing or copying.

The file starts with a signature, the format's number and the length of a JSON header. The header
gives each column's type, offset and size. Numbers are little-endian.
"""

import json
import mmap
import struct
import sys
from array import array
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import accumulate
from typing import Any, overload

from console.errors import ToneoutError

FORMAT = 2  # 1 had no second names, fire numbers or mile markers
_SIGNATURE = b"TONEOUT MAP\n"
_OPENING = struct.Struct(f"<{len(_SIGNATURE)}sII")
_ALIGNMENT = 8
_TEXT_END = "\0"
_TEXTS_IN_A_BLOCK = 64


class UnreadableMap(ToneoutError):
    """A map that is missing, damaged or from a newer Toneout."""


class ColumnWriter:
    """Gathers columns, and gives the file that holds them."""

    def __init__(self) -> None:
        self._places: dict[str, tuple[str, int, int]] = {}
        self._body = bytearray()

    def add(self, name: str, type_code: str, values: Iterable[float]) -> None:
        """Add a column of numbers, of a type as the `array` module names it."""
        column: array[Any] = array(type_code, values)
        if sys.byteorder == "big":
            column.byteswap()
        content = column.tobytes()
        self._places[name] = (type_code, len(self._body), len(content))
        self._body += content + bytes(-len(content) % _ALIGNMENT)

    def add_starts(self, name: str, lengths: Iterable[int]) -> None:
        """Add where each of some runs starts in another column, and where the last one ends."""
        self.add(name, "I", accumulate(lengths, initial=0))

    def add_texts(self, name: str, texts: Iterable[str]) -> None:
        """Add a column of texts."""
        offset = len(self._body)
        starts = array("I", [0])
        for text in texts:
            self._body += (text.replace(_TEXT_END, "") + _TEXT_END).encode()
            starts.append(len(self._body) - offset)
        self._places[name] = ("B", offset, starts[-1])
        self._body += bytes(-len(self._body) % _ALIGNMENT)
        self.add(f"{name}.starts", "I", starts)

    def content(self, facts: Mapping[str, Any]) -> bytes:
        """Return the whole file, with some facts in its header."""
        header = json.dumps({"facts": facts, "columns": self._places, "size": len(self._body)})
        header += " " * (-(len(header) + _OPENING.size) % _ALIGNMENT)
        return _OPENING.pack(_SIGNATURE, FORMAT, len(header)) + header.encode() + self._body


class TextColumn(Sequence[str]):
    """Texts that are decoded one at a time, so that a sorted column can be bisected in place."""

    def __init__(self, starts: Sequence[int], content: memoryview) -> None:
        self._starts = starts
        self._content = content

    def __len__(self) -> int:
        return len(self._starts) - 1

    def __iter__(self) -> Iterator[str]:
        return iter(self[:])

    @overload
    def __getitem__(self, index: int) -> str: ...
    @overload
    def __getitem__(self, index: slice) -> list[str]: ...
    def __getitem__(self, index: int | slice) -> str | list[str]:
        if isinstance(index, slice):
            first, stop, step = index.indices(len(self))
            run = self._content[self._starts[first] : self._starts[stop]]
            return str(run, "utf-8", "replace").split(_TEXT_END)[:-1][::step]
        start = self._starts[index]
        return str(self._content[start : self._starts[index + 1] - 1], "utf-8", "replace")

    def position_of(self, text: str) -> int:
        """Return where a text is, or would be, in a sorted column. It decodes just one block."""
        block = max(bisect_left(self._first_of_each_block, text) - 1, 0)
        first = block * _TEXTS_IN_A_BLOCK
        return first + bisect_left(self[first : first + _TEXTS_IN_A_BLOCK], text)

    @cached_property
    def _first_of_each_block(self) -> list[str]:
        return [self[index] for index in range(0, len(self), _TEXTS_IN_A_BLOCK)]


def position_in(texts: Sequence[str], text: str) -> int:
    """Return where a text is, or would be, among sorted texts that are on disk or in memory."""
    return texts.position_of(text) if isinstance(texts, TextColumn) else bisect_left(texts, text)


class ColumnReader:
    """The columns of a file that is in memory or mapped into it."""

    def __init__(self, content: bytes | mmap.mmap) -> None:
        """Read the header. Raises `UnreadableMap` with the end of a sentence about the file."""
        if len(content) < _OPENING.size or content[: len(_SIGNATURE)] != _SIGNATURE:
            raise UnreadableMap("is not a map that Toneout made")
        _, file_format, header_size = _OPENING.unpack(content[: _OPENING.size])
        if file_format > FORMAT:
            raise UnreadableMap("was made by a newer Toneout")
        body_start = _OPENING.size + header_size
        try:
            header = json.loads(content[_OPENING.size : body_start])
            self.facts: dict[str, Any] = header["facts"]
            self._places: dict[str, tuple[Any, int, int]] = header["columns"]
            is_whole = body_start + header["size"] == len(content)
        except (ValueError, LookupError, TypeError):
            is_whole = False
        if not is_whole:
            raise UnreadableMap("is damaged or cut short")
        self._body = memoryview(content)[body_start:]
        self._opened: dict[str, Sequence[int]] = {}

    def __getitem__(self, name: str) -> Sequence[int]:
        """Return a column of numbers."""
        column = self._opened.get(name)
        if column is None:
            type_code = self._places[name][0]
            column = self._bytes_of(name).cast(type_code)
            if sys.byteorder == "big":
                column = array(type_code, column)
                column.byteswap()
            self._opened[name] = column
        return column

    def has(self, name: str) -> bool:
        """Return whether it has a column, which a file in an earlier format may not."""
        return name in self._places

    def texts(self, name: str) -> TextColumn:
        """Return a column of texts."""
        return TextColumn(self[f"{name}.starts"], self._bytes_of(name))

    def _bytes_of(self, name: str) -> memoryview:
        _, offset, size = self._places[name]
        return self._body[offset : offset + size]
