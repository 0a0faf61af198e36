"""Corrections, upgrades and cancellations.

Each is found by comparing what an address was last told with how the call now stands. So whatever
changed the call is paged alike, be it `addr`, a merge, a release or an `undo`.
"""

from collections.abc import Collection, Iterator, Mapping

from console.model.marks import TextOrdered
from console.model.record import Record
from console.model.statuses import ClearOutcome
from console.model.text_pages import TextPageKind
from console.procedures.board import Board
from console.service.paging.briefings import news_for
from console.service.paging.last_tries import LastTries, PageTry, last_tries_by_route
from console.service.paging.routes import PagingRoute

_LATEST_CANCELLATION_S = 3600  # by then, a call that the unit went to instead may be out of sight


def follow_ups(
    board: Board,
    record: Record,
    routes: Mapping[str, PagingRoute],
    busy_routes: Collection[str],
    now: float,
) -> Iterator[TextOrdered]:
    """Yield the pages that would bring each address up to date.

    An address waits while it has another page about this call, so that none overtakes another.
    """
    if record.merged_into:
        return
    for route_key, last_tries in last_tries_by_route(board.state, record).items():
        if route_key in busy_routes or route_key not in routes:
            continue
        order = _cancellation(board, record, last_tries, now) or _update(record, last_tries)
        if order:
            order.route = route_key
            yield order


def _cancellation(
    board: Board, record: Record, last_tries: LastTries, now: float
) -> TextOrdered | None:
    units = [
        unit
        for unit, tries in last_tries.items()
        if tries[-1].claim.kind is not TextPageKind.CANCELLATION
        and _is_called_off(record, unit)
        and not _has_moved_on(board, record, unit, tries[-1], now)
    ]
    if not units:
        return None
    title = "CANCELLED"
    if record.closed is None:  # a station's other units may still be wanted
        title += f" FOR {', '.join(map(board.name_of, units))}"
    back_on_calls = [
        f"{board.name_of(unit)} is still wanted for {call.kind.name} at {call.location}"
        for unit in units
        if (call := board.record_of(unit))  # as when a move is undone
    ]
    text = ". ".join(back_on_calls)
    return TextOrdered.saying(TextPageKind.CANCELLATION, title=title, text=text, units=units)


def _has_moved_on(board: Board, record: Record, unit: str, last: PageTry, now: float) -> bool:
    """A unit that has since been sent elsewhere has had that page, which this would muddle."""
    assignment = record.assignment_of(unit)
    if assignment and now - (assignment.cleared or now) > _LATEST_CANCELLATION_S:
        return True
    others = (each for each in board.state.records.values() if each is not record)
    assignments = filter(None, (other.assignment_of(unit) for other in others))
    return any((each.dispatched, each.seq) > last.moment.order for each in assignments)


def _is_called_off(record: Record, unit: str) -> bool:
    assignment = record.assignment_of(unit)
    if assignment is None:  # its dispatch was undone
        return True
    if assignment.outcome is ClearOutcome.FAILED:  # its members may yet be on their way in
        return record.closed is not None and not record.reached
    return assignment.outcome in (ClearOutcome.CANCELLED, ClearOutcome.MOVED)


def _update(record: Record, last_tries: LastTries) -> TextOrdered | None:
    news: dict[str, str] = {}  # each headline, and the sentence that goes with it
    units = []
    for unit, tries in last_tries.items():
        assignment = record.units.get(unit)
        if assignment is None:
            continue
        for page_try in tries:
            if unit_news := news_for(record, assignment, page_try.claim):
                news |= unit_news
                units.append(unit)
    if not units:
        return None
    return TextOrdered.saying(
        TextPageKind.UPDATE,
        title=", ".join(news),
        text=". ".join(filter(None, news.values())),
        units=dict.fromkeys(units),
    )
