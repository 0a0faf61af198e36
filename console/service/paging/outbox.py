"""The pages that are owed. The log is the outbox, so they survive a restart, and all see them."""

from collections.abc import Iterator
from dataclasses import dataclass

from console.model.events import Merged
from console.model.facts import Fact
from console.model.marks import PageProgressed
from console.model.record import Moment, Record
from console.model.state import State
from console.service.paging.channel import TextPageKind

# The facts that order a page.
_PAGE_KINDS = {Fact.TONED: TextPageKind.DISPATCH, Fact.PAGED: TextPageKind.SECOND_PAGE}
_ENDINGS = (Fact.PAGE_DELIVERED, Fact.PAGE_ABANDONED)


@dataclass(frozen=True, slots=True, kw_only=True)
class OwedPage:
    """A page that has been ordered, and neither delivered nor given up."""

    record: Record  # after a merge, the incident that was kept
    kind: TextPageKind
    order: Moment  # the tone-out or second page, whose seq identifies this page
    tries: list[Moment]  # each time that a position claimed it
    setbacks: list[Moment]  # each try that failed and is to be repeated

    @property
    def units(self) -> tuple[str, ...]:
        """The units that it was ordered for, and that are still on the incident."""
        return tuple(unit for unit in self.order.units if unit in self.record.units)

    @property
    def under_way(self) -> bool:
        """Whether a position has claimed it, and has not yet said how that try went."""
        if not self.tries:
            return False
        last_try = self.tries[-1]
        return all(setback.seq < last_try.seq for setback in self.setbacks)


def owed_pages(state: State) -> Iterator[OwedPage]:
    """Yield every dispatch and second page with no outcome yet. An undone one is not owed."""
    for origin in state.records.values():
        record = _kept_after_merges(state, origin)
        for fact, kind in _PAGE_KINDS.items():
            for order in origin.moments.get(fact, ()):
                if _has_ended(record, order) or not _is_fresh_order(origin, order):
                    continue
                yield OwedPage(
                    record=record,
                    kind=kind,
                    order=order,
                    tries=_progress(record, order, Fact.PAGE_SENDING),
                    setbacks=_progress(record, order, Fact.PAGE_WILL_RETRY),
                )


def _kept_after_merges(state: State, record: Record) -> Record:
    while record.merged_into in state.records:
        record = state.records[record.merged_into]
    return record


def _progress(record: Record, order: Moment, fact: Fact) -> list[Moment]:
    """Return the moments of a fact that are about the page for this order."""
    return [
        moment
        for moment in record.moments.get(fact, ())
        if isinstance(moment.event, PageProgressed) and moment.event.order == order.seq
    ]


def _has_ended(record: Record, order: Moment) -> bool:
    return any(_progress(record, order, ending) for ending in _ENDINGS)


def _is_fresh_order(record: Record, order: Moment) -> bool:
    """Return whether an order is neither back-dated nor a copy that a merge brought in."""
    order_entry = next(entry for entry in record.entries if entry.seq == order.seq)
    merge_batches = {entry.batch for entry in record.entries if isinstance(entry.event, Merged)}
    return not order_entry.late and order_entry.batch not in merge_batches
