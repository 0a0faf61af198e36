"""Keeps what is costly to work out about a record until the record changes."""

from collections.abc import Callable, Iterable
from typing import Generic, TypeVar

from console.desk.desk import Desk
from console.model.record import Record

T = TypeVar("T")


class RecordCache(Generic[T]):
    """One value for each record that was last asked about."""

    def __init__(self, work_out: Callable[[Desk, Record], T]) -> None:
        self._work_out = work_out
        self._known: dict[int, tuple[object, T]] = {}
        self._made_under: object = None

    def values_for(self, desk: Desk, records: Iterable[Record]) -> list[T]:
        """Return the value of each record, and forget those of all others."""
        known = self._known if desk.board is self._made_under else {}
        current = {}
        for record in records:
            last = record.entries[-1]
            stamp = (len(record.entries), last.seq, last.entered)
            found = known.get(record.id)
            if found is None or found[0] != stamp:
                found = (stamp, self._work_out(desk, record))
            current[record.id] = found
        self._known = current
        self._made_under = desk.board  # a reload or a rewind brings another
        return [value for _, value in current.values()]
