"""The pages that are owed. The log is the outbox, so they survive a restart, and all see them.

An *order* is an entry that calls for a page: a tone-out, a second page or a `TextOrdered`. It is
owed once to each address that it concerns, and each of those is sent, retried and ended by itself.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from console.model.events import Merged
from console.model.facts import Fact
from console.model.marks import PageProgressed, TextOrdered
from console.model.record import Moment, Record
from console.model.roster import Unit
from console.model.state import State
from console.model.text_pages import TextPageKind
from console.procedures.board import Board
from console.service.paging.move_ups import is_outdated_cover
from console.service.paging.routes import PagingRoute

_KIND_OF_FACT = {Fact.TONED: TextPageKind.DISPATCH, Fact.PAGED: TextPageKind.SECOND_PAGE}
_ORDERS = (Fact.TONED, Fact.PAGED, Fact.TEXT_ORDERED)
_ENDINGS = (Fact.PAGE_DELIVERED, Fact.PAGE_ABANDONED)

PageKey = tuple[int, str]  # the seq of the order, and the key of the route


@dataclass(frozen=True, slots=True, kw_only=True)
class OwedPage:
    """A page to one address that has been ordered, and neither delivered nor given up."""

    record: Record  # after a merge, the incident that was kept
    order: Moment
    text_order: TextOrdered | None  # the order's event, unless it is a tone-out or a second page
    kind: TextPageKind
    route_key: str
    route: PagingRoute | None  # None if the center has dropped the address since the first try
    ordered_units: tuple[str, ...]  # those of the order's units that this address is for
    tries: list[Moment]  # each time that a position claimed it
    setbacks: list[Moment]  # each try that failed and is to be repeated
    lacks_secret_here: bool  # for this address, or for one that would be claimed along with it
    is_outdated: bool  # it is about a cover that has since changed

    @property
    def key(self) -> PageKey:
        """What tells it from every other page."""
        return self.order.seq, self.route_key

    @property
    def units(self) -> tuple[str, ...]:
        """The units that it was ordered for, and of which it is still true."""
        on_call = self.record.units
        if self.kind is TextPageKind.CANCELLATION:
            return tuple(unit for unit in self.ordered_units if unit not in on_call)
        if self.kind is TextPageKind.MESSAGE:
            return () if self.is_outdated else self.ordered_units
        return tuple(unit for unit in self.ordered_units if unit in on_call)

    @property
    def is_moot(self) -> bool:
        """Whether it is no longer true of any unit that it was ordered for."""
        return bool(self.ordered_units) and not self.units

    @property
    def under_way(self) -> bool:
        """Whether a position has claimed it, and has not yet said how that try went."""
        if not self.tries:
            return False
        last_try = self.tries[-1]
        return all(setback.seq < last_try.seq for setback in self.setbacks)


def owed_pages(
    board: Board, origin: Record, routes: Mapping[str, PagingRoute]
) -> Iterator[OwedPage]:
    """Yield the pages that a record's orders still call for. An undone order calls for none."""
    record = kept_after_merges(board.state, origin)
    for fact in _ORDERS:
        for order in origin.moments.get(fact, ()):
            text_order = order.event if isinstance(order.event, TextOrdered) else None
            units = _units_of(board, record, order)
            route_keys = _unfinished_routes(record, order, units, routes)
            if not route_keys or not _is_fresh_order(origin, order):
                continue
            tries = _progress_by_route(record, order, Fact.PAGE_SENDING)
            setbacks = _progress_by_route(record, order, Fact.PAGE_WILL_RETRY)
            lacking = [key for key in route_keys if key in routes and routes[key].missing_secret]
            for route_key in route_keys:
                route = routes.get(route_key)
                yield OwedPage(
                    record=record,
                    order=order,
                    text_order=text_order,
                    kind=text_order.kind if text_order else _KIND_OF_FACT[fact],
                    route_key=route_key,
                    route=route,
                    ordered_units=route.units_among(units) if route else order.units,
                    tries=tries.get(route_key, []),
                    setbacks=setbacks.get(route_key, []),
                    lacks_secret_here=route_key in lacking if tries else bool(lacking),
                    is_outdated=is_outdated_cover(board, text_order),
                )


def kept_after_merges(state: State, record: Record) -> Record:
    """Return the incident that this one has become part of, or else this one."""
    while record.merged_into in state.records:
        record = state.records[record.merged_into]
    return record


def progress_on(record: Record, *facts: Fact) -> Iterator[tuple[Moment, PageProgressed]]:
    """Yield a record's steps in sending pages, fact by fact, each in the order that it happened."""
    for fact in facts:
        for moment in record.moments.get(fact, ()):
            if isinstance(moment.event, PageProgressed):
                yield moment, moment.event


def _units_of(board: Board, record: Record, order: Moment) -> list[Unit]:
    units = []
    for unit_id in order.units:
        if assignment := record.assignment_of(unit_id):
            units.append(assignment.unit)
        else:
            units.append(board.fleet.units.get(unit_id) or Unit.plain(unit_id, ""))
    return units


def _unfinished_routes(
    record: Record, order: Moment, units: list[Unit], routes: Mapping[str, PagingRoute]
) -> list[str]:
    """An order's addresses are all claimed at once, so one that is added later gets no old page."""
    steps = progress_on(record, Fact.PAGE_SENDING, *_ENDINGS)
    latest_facts = {step.route: step.name for _, step in steps if step.order == order.seq}
    if latest_facts:
        return [key for key, fact in latest_facts.items() if fact not in _ENDINGS]
    holders: tuple[str, ...] = ()
    if isinstance(order.event, TextOrdered):
        if order.event.route is not None:
            return [order.event.route]
        holders = order.event.holders
    return [
        key
        for key, route in routes.items()
        if route.units_among(units) or route.holders_among(holders)
    ]


def _progress_by_route(record: Record, order: Moment, fact: Fact) -> dict[str, list[Moment]]:
    by_route: dict[str, list[Moment]] = {}
    for moment, step in progress_on(record, fact):
        if step.order == order.seq:
            by_route.setdefault(step.route, []).append(moment)
    return by_route


def _is_fresh_order(record: Record, order: Moment) -> bool:
    """Return whether an order is not a copy that a merge brought in, nor a back-dated dispatch."""
    order_entry = next(entry for entry in record.entries if entry.seq == order.seq)
    merge_batches = {entry.batch for entry in record.entries if isinstance(entry.event, Merged)}
    is_history = order_entry.late and not isinstance(order.event, TextOrdered)
    return not is_history and order_entry.batch not in merge_batches
