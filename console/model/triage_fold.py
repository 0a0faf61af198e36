"""How the events of triage change a record. `console.model.fold` applies these with its own."""

from collections.abc import Callable
from typing import Any

from console.model.events import Entry, Event
from console.model.facts import Fact
from console.model.record import Moment, Need, Record
from console.model.triage_events import (
    CallCameDue,
    CallScheduled,
    DestinationSet,
    NeedMet,
    NeedRaised,
    NeedWaived,
    PrioritySet,
)


def begin_waiting(record: Record, entry: Entry) -> None:
    """Start the clocks that run from a call's receipt, as of this entry."""
    record.scheduled_for = None
    record.waiting_since = entry.at
    if not record.assignments:
        record.processing_from = entry.at
    record.moments[Fact.RECEIVED] = [Moment(entry.at, entry.seq, event=entry.event)]


def drop_need_to_replace(record: Record, unit: str) -> None:
    """End the need for another unit in place of a silent one, which has now reported or left."""
    if record.needs and unit in record.units:
        sent = record.units[unit].seq
        record.needs = [need for need in record.needs if need.in_place_of != unit or need.id < sent]


def _priority_set(record: Record, entry: Entry, event: PrioritySet) -> None:
    record.priority = event.priority


def _need_raised(record: Record, entry: Entry, event: NeedRaised) -> None:
    need = Need(
        id=entry.seq,
        unit_type=event.unit_type,
        since=entry.at,
        reason=event.reason,
        in_place_of=event.in_place_of,
        queued_for=event.queued_for,
    )
    record.needs.append(need)
    moment = Moment(entry.at, entry.seq, detail=event.unit_type, event=event)
    record.moments.setdefault(Fact.UNIT_OWED, []).append(moment)


def _take_need(record: Record, need_id: int) -> Need | None:
    for need in record.needs:
        if need.id == need_id:
            record.needs.remove(need)
            return need
    return None


def _need_met(record: Record, entry: Entry, event: NeedMet) -> None:
    assignment = record.units.get(entry.unit)
    if assignment and _take_need(record, event.need):
        assignment.needed_as = event.unit_type


def _need_waived(record: Record, entry: Entry, event: NeedWaived) -> None:
    need = _take_need(record, event.need)
    if need and not need.queued_for:  # the end of a queue says nothing against the type
        record.waived_types.append(need.unit_type)


def _scheduled(record: Record, entry: Entry, event: CallScheduled) -> None:
    if record.units:
        return
    record.scheduled_for = entry.at + event.in_s
    record.moments.pop(Fact.RECEIVED, None)


def _came_due(record: Record, entry: Entry, event: CallCameDue) -> None:
    if record.scheduled_for is not None:
        begin_waiting(record, entry)


def _destination_set(record: Record, entry: Entry, event: DestinationSet) -> None:
    record.destination = event.destination


TRIAGE_FOLDERS: dict[type[Event], Callable[[Record, Entry, Any], None]] = {
    PrioritySet: _priority_set,
    NeedRaised: _need_raised,
    NeedMet: _need_met,
    NeedWaived: _need_waived,
    CallScheduled: _scheduled,
    CallCameDue: _came_due,
    DestinationSet: _destination_set,
}
