"""A copy of an incident without its callers' details, wherever they were typed."""

import re
from dataclasses import replace
from typing import Any

from console.model import events as ev
from console.model.events import Entry
from console.model.fold import build
from console.model.record import Record
from console.reports.archive import Archive

WITHHELD = "[withheld]"
_FREE_TEXT = ("text", "detail", "reason", "value", "question", "command", "disposition", "report")
_PHONE = re.compile(r"(?<![\w-])(?:\+?1[ .-]?)?(?:\(?\d{3}\)?[ ./-]?)?\d{3}[ .-]?\d{4}(?!\d)")
_TYPED_OPTION = r"""\b(?:caller|phone|apt)=(?:"[^"]*"|.*?(?=\s+\w+=|$))"""
_APARTMENT_WORD = r"(?:\b(?:apt|apartment|unit|suite|ste|room|rm|flat|lot)\b\.?\s*#?|#)\s*"
_NOT_NAMES = {"mr", "mrs", "ms", "dr", "the", "of", "and", "at", "on", "in", "from"}


def without_callers(archive: Archive, record: Record) -> Record:
    """Every report and export is made from a record, so none can show what this takes out."""
    merges = [e.event for e in record.entries if isinstance(e.event, ev.Merged)]
    others = {number for merge in merges for number in (merge.source, merge.into)} - {record.id}
    entries = [*record.entries, *(e for number in others for e in archive.record(number).entries)]
    callers = [entry.event for entry in entries if isinstance(entry.event, ev.CallerAdded)]
    public = [*archive.public_phones, *(task.contact.phone for task in record.tasks.values())]
    censor = _Censor(callers, public)
    return build(record.id, map(censor.entry, record.entries))


def _digits(text: str) -> str:
    return re.sub(r"\D", "", text)


class _Censor:
    def __init__(self, callers: list[ev.CallerAdded], public_phones: list[str]) -> None:
        self._public = {_digits(phone)[-10:] for phone in public_phones}
        whole, parts = [_TYPED_OPTION], []
        for caller in callers:
            words = re.findall(r"[^\W_]+", caller.name)
            whole += [r"\b" + r"\W*".join(map(re.escape, words)) + r"\b"] * (len(words) > 1)
            parts += [word for word in words if len(word) > 1 and word.lower() not in _NOT_NAMES]
            digits = _digits(caller.phone)
            for tail in dict.fromkeys([digits, digits[-10:], digits[-7:]]):
                whole += [r"\(?" + r"[\s().-]*".join(tail)] * (len(tail) > 2)
            if apartment := re.escape(caller.apartment):
                whole.append(rf"{_APARTMENT_WORD}{apartment}(?!\w)")
                parts += [apartment] * (len(apartment) > 1 and not apartment.isdecimal())
        self._whole = re.compile("|".join(whole), re.IGNORECASE)
        self._parts = re.compile(rf"\b(?:{'|'.join(parts)})\b", re.IGNORECASE) if parts else None

    def address(self, text: str) -> str:
        """Spares single words: a caller named King does not hide King Street."""
        text = _PHONE.sub(lambda m: m[0] if _digits(m[0])[-10:] in self._public else WITHHELD, text)
        return self._whole.sub(WITHHELD, text)

    def text(self, text: str) -> str:
        text = self.address(text)
        return self._parts.sub(WITHHELD, text) if self._parts else text

    def entry(self, entry: Entry) -> Entry:
        event: Any = entry.event
        changes: dict[str, Any]
        if isinstance(event, ev.CallerAdded):
            changes = {"name": WITHHELD, "phone": "", "apartment": ""}
        elif isinstance(event, ev.CallReceived | ev.Readdressed):
            address = self.address(event.place.address)
            changes = {"place": replace(event.place, address=address, warning="")}
        else:
            names = ("outcome",) if isinstance(event, ev.EmergencyCleared) else _FREE_TEXT
            changes = {n: self.text(getattr(event, n)) for n in names if hasattr(event, n)}
        return replace(entry, event=replace(event, **changes), command="")
