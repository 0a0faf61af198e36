"""The transmitter's queue. It is read from the log, so every position sees the same one."""

from dataclasses import dataclass
from typing import Any

from console.commands import CommandContext
from console.model import events as ev
from console.model.events import Entry
from console.model.facts import Fact
from console.model.record import Moment, Record
from console.model.state import State
from console.model.statuses import UnitStatus
from console.model.transmissions import (
    TransmissionLogged,
    TransmissionStage,
    latest_transmission,
    transmission_in,
)
from console.procedures.board import Board
from console.procedures.broadcast_tables import Broadcast, BroadcastPart
from console.procedures.conditions import holds
from console.procedures.evaluator import Case
from console.procedures.profile import Rule, Step
from console.text import spoken_list

# An order that no console ever saw is history by then, and the response timers have spoken for it.
FORGOTTEN_AFTER_S = 600

_UNFINISHED = (TransmissionStage.STARTED, TransmissionStage.INTERRUPTED)


@dataclass(frozen=True, slots=True, kw_only=True)
class OwedBroadcast:
    """A broadcast that is called for, and that is on the air or waiting."""

    record: Record  # after a merge, the incident that was kept
    name: str
    broadcast: Broadcast
    parts: tuple[BroadcastPart, ...]  # those that apply
    order: Moment  # what called for it
    ordered_at_position: str
    start: Moment | None  # while it is on the air
    label: str  # such as `Dispatch for Engine 50-1`

    @property
    def key(self) -> tuple[int, str]:
        """What tells it from every other."""
        return self.order.seq, self.name

    @property
    def units(self) -> list[str]:
        """The units that it was ordered for, and that are still on the incident."""
        return [unit for unit in self.order.units if unit in self.record.units]

    @property
    def silent_units(self) -> list[str]:
        """Those of its units that have yet to answer."""
        assignments = self.record.units
        return [unit for unit in self.units if assignments[unit].status == UnitStatus.DISPATCHED]

    def log(
        self, context: CommandContext, stage: TransmissionStage, remark: str, **fields: Any
    ) -> None:
        """Enter how far it has got. `fields` are those of `TransmissionLogged` for that stage."""
        record = context.record(self.record.id)
        detail = f"{self.label}: {remark}"
        logged = TransmissionLogged(self.order.seq, self.name, stage, detail, **fields)
        context.emit(_kept_after_merges(context.board.state, record), logged)


def owed_broadcasts(board: Board, now: float) -> list[OwedBroadcast]:
    """Return what is on the air, then what cuts in, and then the rest by priority and age."""
    queue = []
    for origin in board.state.records.values():
        if origin.latest < now - FORGOTTEN_AFTER_S and Fact.TRANSMISSION not in origin.moments:
            continue
        if board.has_newer_rules(origin):  # the positions that can read them will hand it over
            continue
        for name, broadcast in board.profile_of(origin).broadcasts.items():
            orders = origin.moments.get(broadcast.anchor, ()) if broadcast.enabled else ()
            found = (_if_owed(board, origin, name, order, now) for order in orders)
            queue += [owed for owed in found if owed]
    return sorted(queue, key=_place_in_queue)


def _place_in_queue(owed: OwedBroadcast) -> tuple[bool, int, int, tuple[int, str]]:
    return not owed.start, -owed.broadcast.cuts_in, owed.record.priority, owed.key


def last_transmitted_at(state: State) -> float:
    """Return when the transmitter last started or ended anything."""
    moments = (record.last(Fact.TRANSMISSION) for record in state.records.values())
    return max((moment.at for moment in moments if moment), default=0)


def stop_all(context: CommandContext) -> None:
    """End what is on the air and all that waits, and leave each to the dispatcher."""
    who = context.actor.operator or context.actor.position
    for owed in owed_broadcasts(context.board, context.now):
        owed.log(context, TransmissionStage.FAILED, f"It was stopped by {who}.")
        context.say(f"STOPPED: {owed.label}.")


def step_of(board: Board, record: Record, part: BroadcastPart) -> Step | None:
    """Return the step of a checklist that a part stands for, if it stands for one."""
    rule_name, _, step_name = part.step.partition(".")
    rule = _rule_named(board, record, rule_name)
    return rule.steps.get(step_name) if rule else None


def _rule_named(board: Board, record: Record, name: str) -> Rule | None:
    """An incident whose rules date from before broadcasts may lack the one that they name."""
    return board.profile_of(record).rules.get(name) or board.profile.rules.get(name)


def prompt_raised_for(record: Record, rule: str, order: Moment) -> Entry | None:
    """Return the entry with which an order raised a rule's prompt, if it raised one."""
    for entry in record.entries:
        event = entry.event
        is_of_the_rule = isinstance(event, ev.PromptRaised) and event.rule == rule
        if is_of_the_rule and entry.seq > order.seq and _is_about(entry, order):
            return entry
    return None


def _is_about(raised: Entry, order: Moment) -> bool:
    """A key ends in its moment's seq, or in 0 for a rule that is raised only once."""
    assert isinstance(raised.event, ev.PromptRaised)
    return any(key.endswith((f"/{order.seq}", "/0")) for key in raised.event.keys)


def _if_owed(
    board: Board, origin: Record, name: str, order: Moment, now: float
) -> OwedBroadcast | None:
    record = _kept_after_merges(board.state, origin)
    latest = latest_transmission(record, order.seq, name)
    latest = latest or latest_transmission(origin, order.seq, name)
    stage = transmission_in(latest).stage if latest else None
    is_unfinished = stage in _UNFINISHED if stage else order.at >= now - FORGOTTEN_AFTER_S
    if not (order.on and is_unfinished):
        return None
    entry = next(entry for entry in origin.entries if entry.seq == order.seq)
    if entry.late or _came_by_a_merge(origin, entry):
        return None
    broadcast = board.profile_of(origin).broadcasts[name]
    parts = tuple(part for part in broadcast.parts.values() if _applies(board, origin, order, part))
    if not (parts or stage):
        return None
    units = spoken_list(map(board.name_of, order.units))
    return OwedBroadcast(
        record=record,
        name=name,
        broadcast=broadcast,
        parts=parts,
        order=order,
        ordered_at_position=entry.position,
        start=latest if stage == TransmissionStage.STARTED else None,
        label=f"{broadcast.title} for {units}" if units else broadcast.title,
    )


def _applies(board: Board, record: Record, order: Moment, part: BroadcastPart) -> bool:
    """A part that stands for a step goes by the checklist as it was raised, whatever came since."""
    case = Case(board, record, moment=order, at=order.at)
    if not (part.enabled and holds(part.when, case)):
        return False
    step = step_of(board, record, part)
    rule_name, _, step_name = part.step.partition(".")
    rule = _rule_named(board, record, rule_name)
    if step is None or rule is None:
        return not part.step
    raised = prompt_raised_for(record, rule_name, order)
    if raised and isinstance(raised.event, ev.PromptRaised):
        return step_name in raised.event.steps
    return step.enabled and holds(rule.when, case) and holds(step.when, case)


def _came_by_a_merge(record: Record, order: Entry) -> bool:
    merges = (entry for entry in record.entries if isinstance(entry.event, ev.Merged))
    return any(merge.batch == order.batch for merge in merges)


def _kept_after_merges(state: State, record: Record) -> Record:
    while record.merged_into in state.records:
        record = state.records[record.merged_into]
    return record
