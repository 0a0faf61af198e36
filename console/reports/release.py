"""The release copy of an incident: what happened and when, with no comments and no callers."""

from dataclasses import replace

from console.model import events as ev
from console.model.events import Event
from console.model.facts import Fact
from console.model.fold import build
from console.model.marks import AlarmStruck, UnitsMarked
from console.model.record import Record
from console.model.roster import Place
from console.model.shift_events import CallLinked
from console.model.triage_events import CallCameDue, CallScheduled, PrioritySet
from console.reports.archive import Archive
from console.reports.destinations import DestinationCensor
from console.reports.locations import LocationCensor
from console.reports.privacy import WITHHELD, every_caller, without_callers
from console.reports.usual_outcomes import only_usual_words

RELEASE_REMARK = "Release copy, with no comments or callers"

# Only the events named in this module are released, so a new kind stays out until it is added.
_RELEASED_WHOLE = (
    AlarmStruck,
    CallCameDue,
    CallLinked,
    CallScheduled,
    PrioritySet,
    UnitsMarked,
    ev.ClockStepped,
    ev.CommandSet,
    ev.EmergencyNamed,
    ev.Merged,
    ev.Reopened,
    ev.Retyped,
    ev.Staffed,
    ev.StatusChanged,
    ev.TalkgroupSet,
)


def release_copy(archive: Archive, record: Record) -> Record:
    """Return the incident with only its facts and times."""
    destinations = DestinationCensor(archive, WITHHELD)
    callers = every_caller(archive, record)
    record = without_callers(archive, record)
    locations = LocationCensor(record, callers, WITHHELD, for_good=False)
    entries = []
    for entry in record.entries:
        if event := _released(entry.event):
            entries.append(replace(entry, event=locations.event(destinations.event(event))))
    return build(record.id, entries)


def _released(event: Event) -> Event | None:
    if type(event) in _RELEASED_WHOLE:  # a subclass may have words of its own
        return event
    if isinstance(event, ev.Marked) and type(event) is not ev.Marked:
        return None
    match event:
        case ev.CallReceived() | ev.Readdressed():
            return replace(event, place=_bare_place(event.place))
        case ev.Marked(name=Fact.AID_GIVEN):
            return event
        case ev.Marked() | ev.EmergencyRaised():
            return replace(event, detail="")
        case ev.Closed(disposition=disposition):
            return replace(event, disposition=only_usual_words(disposition, WITHHELD))
        case ev.Dispatched() | ev.Cleared():
            return replace(event, reason="")
        case ev.EmergencyCleared():
            return replace(event, outcome="")
        case ev.Undone():
            return replace(event, command="an earlier entry")
    return None


def _bare_place(place: Place) -> Place:
    return replace(place, hazards=(), warning="", remark="", complaint="")
