"""The page of calls by day or by state, from the board and from history."""

from collections.abc import Iterable, Iterator
from itertools import islice

from console.errors import Refused
from console.language.command import Command
from console.language.days import past_day, span_of
from console.model.record import Record
from console.pages.page import Page
from console.pages.sources import PageSource, PageWriter
from console.procedures.board import Board
from console.text import counted

MOST_CLOSED_LISTED = 100  # when no day is given

_OPEN = "open"
_CLOSED = "closed"
_COLUMNS = ("Call", "Received", "Type", "Location", "Status", "Units and outcome")


def calls(desk: PageSource, command: Command) -> Page:
    """Return a day's calls, the open ones or the latest closed ones, newest first.

    A day and a state can be given together. With neither, the day is today.
    """
    words = command.text.casefold().split()
    states = [word for word in words if word in (_OPEN, _CLOSED)]
    days = [word for word in words if word not in states]
    if len(states) > 1 or len(days) > 1:
        raise Refused("Give one day, `open` or `closed`. To search by any words, use `find`.")
    state = "".join(states)
    if days or not state:
        return _calls_of_a_day(desk, "".join(days) or "today", state)
    if state == _OPEN:
        records = desk.board.state.open_incidents()[::-1]
        return _page(desk.board, counted(len(records), "open call"), records)
    newest_first = range(desk.board.state.last_incident, 0, -1)
    records = list(islice(_in_state(desk, newest_first, _CLOSED), MOST_CLOSED_LISTED))
    title = counted(len(records), "closed call")
    if len(records) == MOST_CLOSED_LISTED:
        title = f"The latest {title}; `calls DATE` has older ones"
    return _page(desk.board, title, records)


def _calls_of_a_day(desk: PageSource, typed_day: str, state: str) -> Page:
    day = past_day(typed_day, desk.now(), desk.board.zone)
    start, end = span_of(day, desk.board.zone)
    newest_first = reversed(desk.store.incidents_between(start, end))
    records = list(_in_state(desk, newest_first, state))
    count = counted(len(records), f"{state} call".strip())
    return _page(desk.board, f"{count} received on {day:%A %Y-%m-%d}", records)


def _in_state(desk: PageSource, numbers: Iterable[int], state: str) -> Iterator[Record]:
    """Yield the calls with these numbers that are open or closed, or with no state, all."""
    for record in filter(None, map(desk.record, numbers)):
        own_state = _OPEN if record.closed is None else _CLOSED
        if state in ("", own_state):
            yield record


def _page(board: Board, title: str, records: list[Record]) -> Page:
    page = Page(f"{title}. `show #N` opens one.")
    page.add("", [_row(board, record) for record in records], *_COLUMNS)
    return page


def _row(board: Board, record: Record) -> tuple[str, ...]:
    received = f"{board.local(record.received):%Y-%m-%d %H:%M}"
    units = " ".join(dict.fromkeys(assignment.unit.id for assignment in record.assignments))
    remarks = [units, record.disposition]
    remarks += [f"linked with #{number}" for number in record.linked_calls]
    outcome = "; ".join(filter(None, remarks))
    return record.label, received, record.kind.code, record.location, record.status, outcome


PAGES: dict[str, PageWriter] = {"calls": calls}
