"""Overflow workstations, which take only the queue of calls that are to be phoned to stations.

Each call in the queue is worked by one position: its owner, which the log records.
"""

from collections.abc import Collection

from console.model.facts import Fact
from console.model.record import Record
from console.model.shift_events import OverflowSet
from console.model.state import State
from console.procedures.board import Board
from console.procedures.prompts import PromptView


def overflow_positions(state: State) -> list[str]:
    """Return the positions that have `overflow on`, by name."""
    settings = state.all_latest(OverflowSet)
    return sorted(entry.position for entry, setting in settings if setting.on)


def is_overflow(state: State, position: str) -> bool:
    """Return whether a position is an overflow workstation."""
    return position in overflow_positions(state)


def is_queued(record: Record) -> bool:
    """Return whether a call has still to be phoned to its station."""
    is_waiting = record.closed is None and not record.holds(Fact.HANDED_OFF)
    return is_waiting and record.holds(Fact.PHONE_OUT)


def phone_queue(state: State) -> list[Record]:
    """Return all the calls that have still to be phoned out, by priority and then by age."""
    queued = [record for record in state.open_incidents() if is_queued(record)]
    return sorted(queued, key=lambda record: record.priority)


def queue_of(state: State, position: str, alive: Collection[str]) -> list[Record]:
    """Return a position's share of the queue. `alive` names those that have a console open."""
    return [record for record in phone_queue(state) if worker_of(state, record, alive) == position]


def worker_of(state: State, record: Record, alive: Collection[str]) -> str:
    """Return the one position that is to phone a queued call out, or nothing if it is anyone's.

    If its owner has gone, the overflow position that has been one the longest stands in.
    """
    if record.owner in alive:
        return record.owner
    stand_ins = [
        entry
        for entry, setting in state.all_latest(OverflowSet)
        if setting.on and entry.position in alive
    ]
    if not stand_ins:
        return ""
    return min(stand_ins, key=lambda entry: entry.seq).position


def is_queue_prompt(board: Board, prompt: PromptView) -> bool:
    """Return whether a prompt is the one that has a queued call phoned out."""
    record = board.state.records.get(prompt.record)
    if record is None or not is_queued(record):
        return False
    rule = board.profile_of(record).rules.get(prompt.rule)
    return rule is not None and Fact.PHONE_OUT in rule.anchor


def last_worked(state: State) -> dict[str, float]:
    """Return when each position last entered anything on a call that was to be phoned out."""
    latest: dict[str, float] = {}
    for record in state.records.values():
        if Fact.PHONE_OUT in record.moments:
            for entry in record.entries:
                latest[entry.position] = max(entry.entered, latest.get(entry.position, 0))
    return latest
