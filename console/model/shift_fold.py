"""How the events in `shift_events` change a record. `fold` calls these."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from console.model.events import Entry, Event
from console.model.record import Note, Record
from console.model.shift_events import CallLinked, CrewMessageLogged, HazardNoted


def _crew_message_logged(record: Record, entry: Entry, event: CrewMessageLogged) -> None:
    note = Note(
        seq=entry.seq,
        at=entry.at,
        operator=entry.operator,
        position=entry.position,
        text=f"For {event.addressee}: {event.text}",
    )
    record.notes.append(note)


def _hazard_noted(record: Record, _: Entry, event: HazardNoted) -> None:
    hazards = [hazard for hazard in record.place.hazards if hazard != event.text]
    record.desk_hazards.discard(event.text)
    if event.on:
        hazards.append(event.text)
        record.desk_hazards.add(event.text)
    record.place = replace(record.place, hazards=tuple(hazards))


def _call_linked(record: Record, _: Entry, event: CallLinked) -> None:
    if event.on:
        record.linked_calls[event.other] = event.number
    else:
        record.linked_calls.pop(event.other, None)


SHIFT_FOLDERS: dict[type[Event], Callable[[Record, Entry, Any], None]] = {
    CrewMessageLogged: _crew_message_logged,
    HazardNoted: _hazard_noted,
    CallLinked: _call_linked,
}
