"""Puts each judge's question to the entries that were made for one duty."""

from console.desk.desk import Desk
from console.exercise.marking.calls import judge_added_apartment, judge_place, judge_type
from console.exercise.marking.duties import EntryDuty
from console.exercise.marking.entered_words import all_words_in, judge_words, words_in
from console.exercise.marking.findings import Finding
from console.exercise.marking.journal import Journal
from console.exercise.marking.particulars import judge_particulars
from console.exercise.marking.response import judge_response
from console.model import events as ev
from console.model.events import Entry
from console.model.facts import Fact
from console.model.record import Record
from console.model.roster import IncidentType


def judge_entries(
    duty: EntryDuty, desk: Desk, journal: Journal, true_kind: IncidentType | None, said: str
) -> list[Finding]:
    """Return all that is wrong with what was entered for a duty, or cannot be told.

    `said` is all that has been said about the duty's call.
    """
    entries = [entry for entry in duty.entries if journal.stands(entry)]
    findings = judge_particulars(duty.particulars, entries, desk.lexicon)
    if duty.words:
        worded = list(filter(journal.stands, duty.worded))
        if not duty.words.facts:  # the desk's own words, such as a usual disposition, are no fault
            worded = [entry for entry in worded if journal.was_typed(words_in(entry), entry)]
        entered = all_words_in(worded)
        findings += judge_words(entered, duty.words, is_safety=duty.safety)
    record = desk.record(duty.incident)
    if record is None:
        return findings
    on_call = [entry for entry in entries if entry.record == record.id]
    if duty.place:
        findings += judge_place(duty.place, on_call, record)
        findings += judge_added_apartment(duty.place, record, f"{said} {duty.line}")
    kinds = [e.event.kind for e in on_call if isinstance(e.event, ev.CallReceived | ev.Retyped)]
    if duty.kind and kinds:
        findings += judge_type(duty.kind, kinds[-1], duty.expectation.fair_types)
    if duty.units_due is not None:
        sent = [entry.event.unit for entry in on_call if isinstance(entry.event, ev.Dispatched)]
        findings += judge_response(desk.board, true_kind or record.kind, duty.units_due, sent)
    if on_call and _is_pre_alert_after_tones(on_call[0], record):
        findings.append(Finding.faulty("the pre-alert came after the tones, and it goes before"))
    return findings


def _is_pre_alert_after_tones(entry: Entry, record: Record) -> bool:
    toned = record.first(Fact.TONED)
    is_pre_alert = isinstance(entry.event, ev.Marked) and entry.event.name == Fact.PRE_ALERT
    return is_pre_alert and toned is not None and toned.seq < entry.seq
