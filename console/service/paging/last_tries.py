"""What each address was last told about each unit on a call."""

from collections.abc import Iterator
from typing import NamedTuple

from console.model import events as ev
from console.model.facts import Fact
from console.model.marks import PageProgressed
from console.model.record import Moment, Record
from console.model.state import State
from console.service.paging.outbox import progress_on


class PageTry(NamedTuple):
    """One try at sending a page about a call."""

    moment: Moment
    claim: PageProgressed


LastTries = dict[str, list[PageTry]]  # by unit: every try of the last page about the call


def last_tries_by_route(state: State, record: Record) -> dict[str, LastTries]:
    """Return the tries of each address's last page. One that seemed to fail may have arrived.

    When a merge is undone, what a unit was told in the meantime goes back with it to its own call.
    """
    gone_back = _units_only_merged_in(record)
    unit_tries = [(unit, each) for unit, each in _tries_on(record) if unit not in gone_back]
    for kept in _calls_once_merged_into(state, record):
        came_back = [unit for unit in _units_only_merged_in(kept) if record.assignment_of(unit)]
        unit_tries += [(unit, each) for unit, each in _tries_on(kept) if unit in came_back]
    unit_tries.sort(key=lambda pair: pair[1].claim.order)
    by_route: dict[str, LastTries] = {}
    for unit, page_try in unit_tries:
        tries = by_route.setdefault(page_try.claim.route, {}).setdefault(unit, [])
        if tries and tries[-1].claim.order != page_try.claim.order:
            tries.clear()
        tries.append(page_try)
    return by_route


def _tries_on(record: Record) -> Iterator[tuple[str, PageTry]]:
    for moment, claim in progress_on(record, Fact.PAGE_SENDING):
        if claim.briefing:
            yield from ((unit, PageTry(moment, claim)) for unit in claim.units)


def _undone_merges(record: Record) -> dict[int, ev.Merged]:
    """Return the merges that have been undone, by their batches."""
    if not record.undone:
        return {}
    return {
        entry.batch: entry.event
        for entry in record.entries
        if isinstance(entry.event, ev.Merged) and entry.batch in record.undone
    }


def _calls_once_merged_into(state: State, record: Record) -> list[Record]:
    kept_ids = {merge.into for merge in _undone_merges(record).values()} - {record.id}
    return [state.records[kept_id] for kept_id in sorted(kept_ids) if kept_id in state.records]


def _units_only_merged_in(record: Record) -> set[str]:
    """Return the units that were on this call only through a merge that has been undone."""
    merges = _undone_merges(record)
    if not merges:
        return set()
    return {
        entry.unit
        for entry in record.entries
        if entry.batch in merges
        and isinstance(entry.event, ev.Dispatched)
        and record.assignment_of(entry.unit) is None
    }
