"""A copy of an incident without its callers' details or its crews' names, wherever typed."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from console.log.removal import REMOVED
from console.model import events as ev
from console.model.events import Entry
from console.model.fold import build
from console.model.record import Record
from console.model.shift_events import CrewNamed
from console.reports.archive import Archive

WITHHELD = "[withheld]"

# The fields, in any event, that can hold words which a person typed.
_TYPED_FIELDS = (
    "text",
    "detail",
    "reason",
    "value",
    "question",
    "command",
    "disposition",
    "report",
    "addressee",
)
_ANY_PHONE = re.compile(r"(?<![\w-])(?:\+?1[ .-]?)?(?:\(?\d{3}\)?[ ./-]?)?\d{3}[ .-]?\d{4}(?!\d)")
_CALLER_OPTION = r"""\b(?:caller|phone|apt)=(?:"[^"]*"|.*?(?=\s+\w+=|$))"""
_APARTMENT_WORD = r"(?:\b(?:apt|apartment|unit|suite|ste|room|rm|flat|lot)\b\.?\s*#?|#)\s*"
_NAME_WORD = re.compile(r"[^\W_]+")
_NOT_NAMES = {"mr", "mrs", "ms", "dr", "the", "of", "and", "at", "on", "in", "from"}
_NATIONAL_PHONE_DIGITS = 10
_LOCAL_PHONE_DIGITS = 7
_FEWEST_PHONE_DIGITS = 3


def without_callers(archive: Archive, record: Record) -> Record:
    """Return the incident as it would be if its callers' details had never been typed.

    Every report and export is made from a record, so none can show what this takes out.
    """
    callers = every_caller(archive, record)
    for entry in record.entries:
        if isinstance(entry.event, CrewNamed):  # each counts as a caller who gave only a name
            callers += [ev.CallerAdded(name) for name in entry.event.names]
    censor = CallerCensor(callers, public_phones_of(archive, record), WITHHELD)
    return build(record.id, map(censor.entry, record.entries))


def public_phones_of(archive: Archive, record: Record) -> list[str]:
    """Return the numbers of the center's contacts, and of those whom this incident had to call."""
    return [*archive.public_phones, *(task.contact.phone for task in record.tasks.values())]


def every_caller(archive: Archive, record: Record) -> list[ev.CallerAdded]:
    """Return the callers of the incident and of those merged with it, even if undone."""
    merged: set[int] = set()
    for entry in record.entries:
        if isinstance(entry.event, ev.Merged):
            merged.update([entry.event.source, entry.event.into])
    entries = list(record.entries)
    for number in merged - {record.id}:
        entries += archive.record(number).entries
    callers = [entry.event for entry in entries if isinstance(entry.event, ev.CallerAdded)]
    return [caller for caller in callers if caller.name != REMOVED]


class CallerCensor:
    """Takes some callers' details, and any phone number that is not public, out of entries."""

    def __init__(
        self,
        callers: list[ev.CallerAdded],
        public_phones: list[str],
        mark: str,
        quotations: Sequence[str] = (),
    ) -> None:
        """`mark` takes the place of each detail, and of each of the `quotations`."""
        self._mark = mark
        self._public_phones = {_national_number(phone) for phone in public_phones}
        phrases = [*map(re.escape, quotations), _CALLER_OPTION]
        words = []
        for caller in callers:
            phrases += _phrase_patterns(caller)
            words += _word_patterns(caller)
        self._phrases = re.compile("|".join(phrases), re.IGNORECASE)
        self._words: re.Pattern[str] | None = None
        if words:
            any_word = "|".join(words)
            self._words = re.compile(rf"\b(?:{any_word})\b", re.IGNORECASE)

    def entry(self, entry: Entry) -> Entry:
        """Return a censored copy of an entry, without the line that was typed to make it."""
        return replace(entry, event=self.event(entry.event), command="")

    def event(self, event: Any) -> ev.Event:
        """Return a censored copy of an event."""
        censored: ev.Event = replace(event, **self._censored_fields(event))
        return censored

    def finds_details(self, text: str) -> bool:
        """Return whether a text holds anything that would be taken out."""
        return bool(text) and self.without_details(text) != text

    def _censored_fields(self, event: ev.Event) -> dict[str, object]:
        match event:
            case ev.CallerAdded():
                return {"name": self._mark, "phone": "", "apartment": ""}
            case ev.CallReceived(place=place) | ev.Readdressed(place=place):
                # Single words are spared here: a caller named King does not hide King Street.
                censored = replace(
                    place,
                    address=self._without_phrases(place.address),
                    remark=self.without_details(place.remark),
                    complaint=self.without_details(place.complaint),
                    warning="",
                )
                return {"place": censored}
            case CrewNamed(names=names):
                return {"names": (self._mark,) if names else ()}
            case ev.EmergencyCleared(outcome=outcome):
                return {"outcome": self.without_details(outcome)}
        present = [name for name in _TYPED_FIELDS if hasattr(event, name)]
        return {name: self.without_details(getattr(event, name)) for name in present}

    def without_details(self, text: str) -> str:
        """Return a text without the callers' names and apartments, or any private number."""
        text = self._without_phrases(text)
        return self._words.sub(self._mark, text) if self._words else text

    def without_phones(self, text: str) -> str:
        """Return a text without any phone number that is not public."""
        return _ANY_PHONE.sub(self._phone_if_public, text)

    def _without_phrases(self, text: str) -> str:
        return self._phrases.sub(self._mark, self.without_phones(text))

    def _phone_if_public(self, found: re.Match[str]) -> str:
        phone = found.group()
        return phone if _national_number(phone) in self._public_phones else self._mark


def _phrase_patterns(caller: ev.CallerAdded) -> list[str]:
    """Return patterns for a caller's whole name, number and apartment, however punctuated."""
    patterns = []
    name_words = _NAME_WORD.findall(caller.name)
    if len(name_words) > 1:
        whole_name = r"\W*".join(map(re.escape, name_words))
        patterns.append(rf"\b{whole_name}\b")
    digits = _digits(caller.phone)
    for ending in (digits, digits[-_NATIONAL_PHONE_DIGITS:], digits[-_LOCAL_PHONE_DIGITS:]):
        if len(ending) >= _FEWEST_PHONE_DIGITS:
            patterns.append(r"\(?" + r"[\s().-]*".join(ending))
    if caller.apartment:
        patterns.append(_APARTMENT_WORD + re.escape(caller.apartment) + r"(?!\w)")
    return patterns


def _word_patterns(caller: ev.CallerAdded) -> list[str]:
    """Return patterns for the single words that would give a caller away, such as a surname."""
    name_words = _NAME_WORD.findall(caller.name)
    patterns = [word for word in name_words if len(word) > 1 and word.lower() not in _NOT_NAMES]
    apartment = re.escape(caller.apartment)
    if len(apartment) > 1 and not apartment.isdecimal():
        patterns.append(apartment)
    return patterns


def _digits(text: str) -> str:
    return re.sub(r"\D", "", text)


def _national_number(phone: str) -> str:
    return _digits(phone)[-_NATIONAL_PHONE_DIGITS:]
