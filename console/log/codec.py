"""Entries to stored rows and back."""

from functools import cache

from pydantic import TypeAdapter, ValidationError

from console.errors import StoreError
from console.log.store import Row
from console.model import events as ev
from console.model.events import Entry, Event


@cache
def _adapter(name: str) -> TypeAdapter[Event]:
    return TypeAdapter(ev.BY_NAME[name])


def to_row(entry: Entry) -> Row:
    event = entry.event
    data = _adapter(event.type).serializer.to_json(event).decode()
    return Row(
        *(entry.seq, entry.batch, entry.record, entry.unit, event.type, event.version),
        *(entry.at, entry.entered, entry.operator, entry.position),
        *(data, _words(event), entry.command, entry.token),
    )


def to_entry(row: Row) -> Entry:
    if row.type not in ev.BY_NAME or row.version > ev.BY_NAME[row.type].version:
        raise StoreError(
            f"Log entry {row.seq} ({row.type}, version {row.version}) comes from a newer Toneout. "
            "Upgrade this position."
        )
    try:
        event = _adapter(row.type).validate_json(row.data)
    except ValidationError as error:
        raise StoreError(f"Log entry {row.seq} is damaged. Run `toneout verify`.") from error
    return Entry(
        *(row.seq, row.batch, row.record, row.unit, event, row.at, row.entered),
        *(row.operator, row.position, row.command, row.token),
    )


def _words(event: Event) -> str:
    match event:
        case ev.StatusChanged() | ev.Cleared() | ev.Marked():  # most entries, so ask first
            return ""
        case ev.CallReceived(number=number, kind=kind, place=place):
            return f"{number} {kind.code} {kind.name} {place.address} {place.name}"
        case ev.Dispatched(unit=unit):
            return f"{unit.id} {unit.id.replace('-', '')} {unit.name}"
        case ev.Readdressed(place=place):
            return f"{place.address} {place.name}"
        case ev.Retyped(kind=kind):
            return f"{kind.code} {kind.name}"
        case ev.CallerAdded(name=name, phone=phone):
            return f"{name} {phone}"
        case ev.Noted(text=text) | ev.CommandSet(name=text) | ev.Merged(number=text):
            return text
    return ""
