"""The pages that are owed. The log is the outbox, so they survive a restart, and all see them."""

from collections.abc import Iterator
from dataclasses import dataclass

from console.model import events as ev
from console.model.record import Moment, Record
from console.model.state import State

SENDING, RETRYING = "page-sending", "page-will-retry"
DELIVERED, ABANDONED, FAILED = "page-delivered", "page-abandoned", "page-failed"
_KINDS = {"toned": "dispatch", "paged": "second-page"}


@dataclass(frozen=True, slots=True)
class Owed:
    record: Record  # after a merge, the incident that was kept
    kind: str
    mark: Moment
    tries: list[Moment]
    setbacks: list[Moment]

    @property
    def label(self) -> str:
        """Starts the detail of each mark about this page."""
        return _label(self.mark)

    @property
    def units(self) -> list[str]:
        """Those that are still wanted."""
        return [unit for unit in self.mark.detail.split() if unit in self.record.units]

    @property
    def under_way(self) -> bool:
        """Was it claimed, with no word since?"""
        return bool(self.tries) and all(m.seq < self.tries[-1].seq for m in self.setbacks)


def _label(mark: Moment) -> str:
    return f"P{mark.seq}"


def _about(record: Record, name: str, mark: Moment) -> list[Moment]:
    label = _label(mark)
    return [m for m in record.moments.get(name, ()) if m.detail.partition(" ")[0] == label]


def owed_pages(state: State) -> Iterator[Owed]:
    """Every dispatch and second page with no outcome yet. An undone one has left the record."""
    for origin in state.records.values():
        record = origin
        while record.merged_into in state.records:
            record = state.records[record.merged_into]
        for name, kind in _KINDS.items():
            for mark in origin.moments.get(name, ()):
                ended = _about(record, DELIVERED, mark) or _about(record, ABANDONED, mark)
                if not ended and _is_fresh_order(origin, mark):
                    tries, setbacks = (_about(record, n, mark) for n in (SENDING, RETRYING))
                    yield Owed(record, kind, mark, tries, setbacks)


def _is_fresh_order(record: Record, mark: Moment) -> bool:
    """Not a back-dated entry, and not a copy that a merge brought in."""
    entry = next(entry for entry in record.entries if entry.seq == mark.seq)
    merges = (e.batch for e in record.entries if isinstance(e.event, ev.Merged))
    return not entry.late and entry.batch not in merges
