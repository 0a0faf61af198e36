"""Reads the part of the log that was entered between two times, without reading the rest."""

from bisect import bisect_left
from collections.abc import Iterator

from console.log.store import Row, Store

_ROWS_AT_A_TIME = 2000


def rows_entered_between(store: Store, last_seq: int, start: float, end: float) -> Iterator[Row]:
    """Yield the rows from about `start` to about `end`, in order.

    The log is in the order of its times except where a clock was set back, so leave a margin.
    """

    def entered_after(seq: int) -> float:
        rows = store.read(seq, 1)
        return rows[0].entered if rows else end

    after = bisect_left(range(last_seq), start, key=entered_after)
    last = bisect_left(range(last_seq), end, lo=after, key=entered_after)
    while after < last and (rows := store.read(after, min(_ROWS_AT_A_TIME, last - after))):
        yield from rows
        after = rows[-1].seq
