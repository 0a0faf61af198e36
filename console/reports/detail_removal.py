"""What retention leaves of an entry: its facts and times, without the words that someone typed."""

import re
from dataclasses import replace
from typing import Any

from console.language.verbs import VERBS
from console.log.removal import REMOVED
from console.model import events as ev
from console.model.events import Entry
from console.model.facts import Fact
from console.model.marks import TextOrdered, UnitsMarked
from console.model.record import Record
from console.model.roster import Contact, Place
from console.model.shift_events import CrewMessageLogged, CrewNamed, HazardNoted
from console.model.transmissions import TransmissionLogged
from console.model.triage_events import DestinationSet, NeedWaived
from console.procedures.checklists import DONE, NO, YES
from console.reports.archive import Archive
from console.reports.destinations import DestinationCensor
from console.reports.locations import LocationCensor
from console.reports.privacy import CallerCensor, every_caller, public_phones_of
from console.reports.usual_outcomes import only_usual_words
from console.text import squeeze

# The field in which each kind of event holds whatever someone chose to type.
_FREE_TEXT_FIELDS: dict[type[ev.Event], str] = {
    CrewMessageLogged: "text",
    DestinationSet: "destination",
    HazardNoted: "text",  # the call's copy of a caution
    NeedWaived: "reason",
    ev.Cleared: "reason",
    ev.Closed: "disposition",
    ev.EmergencyCleared: "outcome",
    ev.EmergencyRaised: "detail",
    ev.Marked: "detail",
    ev.Noted: "text",
    ev.SectorSet: "report",
    ev.StatusChanged: "detail",  # the hospital
    ev.StepAnswered: "value",
    ev.TaskSet: "detail",
}
# The desk writes the detail of these facts itself. That of any other counts as typed.
_FACTS_IN_THE_DESKS_WORDS = {
    Fact.ACTIVATED,
    Fact.AID_GIVEN,
    Fact.BUMPED,
    Fact.COMMAND_CHANGED,
    Fact.DANGEROUS_WEATHER,
    Fact.ETA,
    Fact.HOME_AGAIN,
    Fact.MODE_DECLARED,
    Fact.MODE_LIFTED,
    Fact.NO_ANSWER,
    Fact.OUTGROWN,
    Fact.PAGE_FAILED,
    Fact.RENAME,
    Fact.REPORTED_BY,
    Fact.STORM_WEATHER,
    Fact.TIMER,
    Fact.UNATTENDED,
    Fact.WEATHER,
    Fact.WEATHER_ALERT,
    Fact.WEATHER_EMERGENCY,
    Fact.WEATHER_TEXT,
}
_QUOTED_LINE = re.compile(r"`(?P<line>.*)`")  # the typed line that ended a prompt
_CALL_COUNT_OR_TIME = re.compile(r"#\d+|\d{1,2}|@[\d:]{1,8}")
_SPOKEN_WORDS = re.compile(r'".*"')
_SHORTEST_QUOTATION = 20  # letters. A shorter text may match the desk's own words by chance.
_SHORTEST_IN_A_QUESTION = 3  # letters. No behaviour depends on a question's words.


def with_details_removed(archive: Archive, record: Record) -> list[Entry]:
    """Return a record's entries as retention leaves them: with no callers and no free text.

    Unlike a copy for others, they keep the crews' names. A typed line goes if its command stored
    anything that is removed, or if it holds a caller's details itself.
    """
    remover = _DetailRemover(archive, record)
    pairs = [(entry, remover.event(entry.event)) for entry in record.entries]
    changed_batches = {entry.batch for entry, event in pairs if event != entry.event}
    entries = []
    for entry, event in pairs:
        is_private = entry.batch in changed_batches or remover.censor.finds_details(entry.command)
        entries.append(replace(entry, event=event, command="" if is_private else entry.command))
    return entries


class _DetailRemover:
    """Rewrites the events of one record."""

    def __init__(self, archive: Archive, record: Record) -> None:
        self._own_words = archive.own_words | {DONE, YES, NO}
        self._destinations = DestinationCensor(archive, REMOVED)
        callers = every_caller(archive, record)
        self._locations = LocationCensor(record, callers, REMOVED, for_good=True)
        self._units = {squeeze(entry.unit) for entry in record.entries if entry.unit}
        typed = {self._free_text(entry.event) for entry in record.entries} - {REMOVED}
        self._typed = sorted(typed, key=lambda text: (-len(text), text))
        quotations = [text for text in self._typed if len(text) >= _SHORTEST_QUOTATION]
        self.censor = CallerCensor(
            callers,
            public_phones_of(archive, record),
            REMOVED,
            quotations=[*quotations, *self._locations.quotations],
        )

    def event(self, event: ev.Event) -> ev.Event:
        """Return an event without its free text, or any detail that its other fields repeat."""
        text = self._free_text(event)
        event = self._without_repeats(self._locations.event(event))
        if not text:
            return event
        if isinstance(event, ev.StatusChanged):
            return self._destinations.event(event)
        is_an_outcome = isinstance(event, ev.Closed | ev.Cleared)
        left = only_usual_words(text, REMOVED) if is_an_outcome else REMOVED
        return _with_field(event, _FREE_TEXT_FIELDS[type(event)], left)

    def _free_text(self, event: ev.Event) -> str:
        """Return the words that someone typed into an event, if it has any."""
        match event:
            case ev.Marked(name=fact) if fact in _FACTS_IN_THE_DESKS_WORDS:
                return ""
            case ev.StepAnswered(value=answer) if answer in self._own_words:
                return ""
            case ev.StatusChanged(detail=hospital) if self._destinations.is_listed(hospital):
                return ""
            case ev.EmergencyCleared(moved=True):
                return ""
        name = _FREE_TEXT_FIELDS.get(type(event))
        return getattr(event, name) if name else ""

    def _without_repeats(self, event: ev.Event) -> ev.Event:
        match event:
            case ev.Undone(command=line):
                is_harmless = says_nothing_private(line, self._units)
                return event if is_harmless else replace(event, command=REMOVED)
            case ev.PromptClosed(reason=reason) if quoted := _QUOTED_LINE.search(reason):
                if says_nothing_private(quoted["line"], self._units):
                    return event
                return replace(event, reason=reason.replace(quoted[0], REMOVED))
            case ev.CallReceived() | ev.Readdressed():
                return replace(event, place=self._bare_place(event.place))
            case ev.StepAnswered(question=question):
                return replace(event, question=self._without_quotations(question))
            case ev.TaskSet(contact=contact) if not self._is_listed(contact):
                return replace(event, contact=Contact(REMOVED, REMOVED))
            case TransmissionLogged(detail=detail):  # an announcement can hold a comment
                return replace(event, detail=_SPOKEN_WORDS.sub(REMOVED, detail))
            case TextOrdered(title=title, text=text):
                title = self.censor.without_details(title)
                return replace(event, detail=title, title=title, text=REMOVED if text else "")
            case CrewNamed() | ev.StatusChanged() | UnitsMarked() | ev.Marked(name=Fact.AID_GIVEN):
                return event  # a caller who shares a name with a hospital or a unit leaves it be
        return self.censor.event(event)

    def _bare_place(self, place: Place) -> Place:
        return replace(
            place,
            address=self.censor.without_phones(place.address),
            remark=REMOVED if place.remark else "",
            complaint=self.censor.without_details(place.complaint),
            warning="",
        )

    def _without_quotations(self, question: str) -> str:
        for text in self._typed:
            if len(text) >= _SHORTEST_IN_A_QUESTION and text in question:
                question = re.sub(rf"(?<![\w\[]){re.escape(text)}(?!\w)", REMOVED, question)
        return self.censor.without_details(question)

    def _is_listed(self, contact: Contact) -> bool:
        """Return whether a contact is from the center's tables, and not a name that was typed."""
        return bool(contact.phone or contact.role) or contact.name in self._own_words


def _with_field(event: Any, name: str, text: str) -> ev.Event:
    changed: ev.Event = replace(event, **{name: text})
    return changed


def says_nothing_private(line: str, units: set[str]) -> bool:
    """Return whether a typed line is only a verb, with calls, these units, counts and times."""
    others = [
        word
        for word in line.split()
        if squeeze(word) not in units and not _CALL_COUNT_OR_TIME.fullmatch(word)
    ]
    return len(others) == 1 and others[0].casefold() in VERBS
