"""Lets a caller see, and alter, the bytes of every file that is read on its behalf."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

ReadFilter = Callable[[Path, bytes], bytes]  # given a file and its content, returns what is read

_current: ContextVar[ReadFilter | None] = ContextVar("read_filter", default=None)


@contextmanager
def filtering_reads(read_filter: ReadFilter) -> Iterator[None]:
    """Pass all that this thread reads through `console.sheets.grid` to a filter, for a while."""
    token = _current.set(read_filter)
    try:
        yield
    finally:
        _current.reset(token)


def filtered(path: Path, content: bytes) -> bytes:
    """Return a file's content as the filter in force, if there is one, wants it read."""
    read_filter = _current.get()
    return read_filter(path, content) if read_filter else content
