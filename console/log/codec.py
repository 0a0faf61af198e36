"""Turns entries into stored rows, and stored rows of any release back into entries."""

import json

from pydantic import TypeAdapter

from console.errors import StoreError
from console.log.store import Row
from console.model import events as ev
from console.model import travel_events  # noqa: F401 (which registers its events by name)
from console.model.events import Entry, Event
from console.model.marks import MARK_CLASSES
from console.model.shift_events import CrewMessageLogged

# The events that may have to be upcast. The others are read straight from their JSON.
_UPCAST = frozenset({ev.Marked.type, ev.Closed.type, ev.EmergencyRaised.type})


_ADAPTERS: dict[type[Event], TypeAdapter[Event]] = {}  # each is slow to build, so on first use


def _adapter(event_class: type[Event]) -> TypeAdapter[Event]:
    if event_class not in _ADAPTERS:
        _ADAPTERS[event_class] = TypeAdapter(event_class)
    return _ADAPTERS[event_class]


def to_row(entry: Entry) -> Row:
    """Return the entry as it is stored."""
    event = entry.event
    data = _adapter(type(event)).serializer.to_json(event).decode()
    return Row(
        seq=entry.seq,
        batch=entry.batch,
        record=entry.record,
        unit=entry.unit,
        type=event.type,
        version=event.version,
        at=entry.at,
        entered=entry.entered,
        operator=entry.operator,
        position=entry.position,
        data=data,
        words=_searchable_words(event),
        command=entry.command,
        token=entry.token,
    )


def to_entry(row: Row) -> Entry:
    """Return the entry that a row holds. Raises `StoreError` if it is damaged or too new."""
    return Entry(
        seq=row.seq,
        batch=row.batch,
        record=row.record,
        unit=row.unit,
        event=_read_event(row),
        at=row.at,
        entered=row.entered,
        operator=row.operator,
        position=row.position,
        command=row.command,
        token=row.token,
    )


def _read_event(row: Row) -> Event:
    event_class = ev.BY_NAME.get(row.type)
    if event_class is None or row.version > event_class.version:
        raise StoreError(
            f"Log entry {row.seq} ({row.type}, version {row.version}) comes from a newer Toneout. "
            "Upgrade this position."
        )
    try:
        if row.type in _UPCAST:
            return _upcast(event_class, json.loads(row.data))
        return _adapter(event_class).validate_json(row.data)
    except (ValueError, TypeError, AttributeError) as error:
        raise StoreError(f"Log entry {row.seq} is damaged. Run `toneout verify`.") from error


def _upcast(event_class: type[Event], fields: ev.StoredFields) -> Event:
    if event_class is ev.Marked:
        event_class = MARK_CLASSES.get(fields.get("name", ""), ev.Marked)
    return _adapter(event_class).validate_python(event_class.upcast(fields))


def _searchable_words(event: Event) -> str:
    """Return the words by which a search finds the event's record."""
    match event:
        case ev.StatusChanged() | ev.Cleared() | ev.Marked():  # most entries, so ask first
            words = ""
        case ev.CallReceived(number=number, kind=kind, place=place):
            words = f"{number} {kind.code} {kind.name} {place.address} {place.name}"
        case ev.Dispatched(unit=unit):
            words = f"{unit.id} {unit.id.replace('-', '')} {unit.name}"
        case ev.Readdressed(place=place):
            words = f"{place.address} {place.name}"
        case ev.Retyped(kind=kind):
            words = f"{kind.code} {kind.name}"
        case ev.CallerAdded(name=name, phone=phone):
            words = f"{name} {phone}"
        case ev.Noted(text=text) | ev.CommandSet(name=text) | ev.Merged(number=text):
            words = text
        case CrewMessageLogged(text=text):
            words = text
        case _:
            words = ""
    return words
