"""How each event changes its record.

Folding never fails: after an undo, a later event may find its subject gone, and then does nothing.
"""

from bisect import insort
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any, TypeVar

from console.model import events as ev
from console.model.events import Entry, Event
from console.model.record import (
    AT_SCENE,
    WITH_PATIENT,
    Assignment,
    Emergency,
    Moment,
    Note,
    Prompt,
    Record,
    Task,
    Timeline,
)

E = TypeVar("E", bound=Event)
Folder = Callable[[Record, Entry, E], None]
_FOLDERS: dict[type[Event], Folder[Any]] = {}


def folds(kind: type[E]) -> Callable[[Folder[E]], Folder[E]]:
    return lambda folder: _FOLDERS.setdefault(kind, folder)


def build(record_id: int, entries: Iterable[Entry]) -> Record:
    """A record from all its entries, leaving out what was undone."""
    record = Record(id=record_id, entries=list(entries))
    record.undone = {e.event.batch for e in record.entries if isinstance(e.event, ev.Undone)}
    shift_s = sum(e.event.by_s for e in record.entries if isinstance(e.event, ev.ClockStepped))
    for entry in record.entries:
        if isinstance(entry.event, ev.ClockStepped):
            shift_s -= entry.event.by_s
        if shift_s:
            entry = replace(entry, at=entry.at + shift_s, entered=entry.entered + shift_s)
        if entry.batch in record.undone and entry.event.undoable:
            if isinstance(entry.event, ev.CallReceived | ev.RecordOpened):
                fold(record, entry)  # its number stays used, and its log stays readable
                record.closed, record.disposition = entry.entered, "entered in error"
        else:
            fold(record, entry)
    return record


def fold(record: Record, entry: Entry) -> None:
    if entry.at > record.latest:
        record.latest = entry.at
    if folder := _FOLDERS.get(type(entry.event)):
        folder(record, entry, entry.event)


def _add(timeline: Timeline, name: str, moment: Moment, late: bool) -> None:
    moments = timeline.moments.setdefault(name, [])
    if late:
        insort(moments, moment, key=lambda m: m.order)
    else:
        moments.append(moment)


def _mark(record: Record, entry: Entry, name: str, detail: str = "", on: bool = True) -> Moment:
    moment = Moment(entry.at, entry.seq, entry.unit, detail, on)
    _add(record, name, moment, entry.late)
    if assignment := record.units.get(entry.unit):
        _add(assignment, name, moment, entry.late)
    return moment


def _reach(record: Record, assignment: Assignment, entry: Entry, name: str) -> None:
    """Note the first time that a unit did something. Saying it again later changes nothing."""
    if known := assignment.first(name):
        if known.at <= entry.at:
            return
        record.moments[name] = [m for m in record.moments[name] if m is not known]
    moment = Moment(entry.at, entry.seq, entry.unit)
    assignment.moments[name] = [moment]
    _add(record, name, moment, entry.late)


@folds(ev.CallReceived)
def _received(record: Record, entry: Entry, event: ev.CallReceived) -> None:
    record.number, record.rules, record.received = event.number, event.rules, entry.at
    record.kind, record.past_flags = event.kind, event.kind.flags
    record.place, record.area, record.owner = event.place, event.area, entry.position
    _mark(record, entry, "received")


@folds(ev.RecordOpened)
def _opened(record: Record, entry: Entry, event: ev.RecordOpened) -> None:
    record.title, record.received, record.owner = event.title, entry.at, entry.position


@folds(ev.Retyped)
def _retyped(record: Record, entry: Entry, event: ev.Retyped) -> None:
    record.kind, record.past_flags = event.kind, record.past_flags | event.kind.flags
    _mark(record, entry, "retyped")


@folds(ev.Readdressed)
def _readdressed(record: Record, entry: Entry, event: ev.Readdressed) -> None:
    _mark(record, entry, "readdressed", record.location)
    record.place, record.area = event.place, event.area


@folds(ev.CallerAdded)
def _caller(record: Record, entry: Entry, event: ev.CallerAdded) -> None:
    record.callers.append(event)


@folds(ev.Noted)
def _noted(record: Record, entry: Entry, event: ev.Noted) -> None:
    who = entry.operator, entry.position
    record.notes.append(Note(entry.seq, entry.at, *who, event.text, routine=event.routine))


@folds(ev.NoteStruck)
def _note_struck(record: Record, entry: Entry, event: ev.NoteStruck) -> None:
    for note in record.notes:
        note.struck |= note.seq == event.note


@folds(ev.Merged)
def _merged(record: Record, entry: Entry, event: ev.Merged) -> None:
    if event.source == record.id:
        record.merged_into, record.closed = event.into, entry.at
        record.disposition = f"merged into #{event.into}"
        record.units, record.assignments, record.tasks = {}, [], {}


@folds(ev.Closed)
def _closed(record: Record, entry: Entry, event: ev.Closed) -> None:
    record.closed, record.disposition = entry.at, event.disposition
    _mark(record, entry, "closed")


@folds(ev.Reopened)
def _reopened(record: Record, entry: Entry, event: ev.Reopened) -> None:
    record.closed, record.disposition = None, ""
    _mark(record, entry, "reopened")


@folds(ev.Dispatched)
def _dispatched(record: Record, entry: Entry, event: ev.Dispatched) -> None:
    if entry.unit in record.units:
        return
    if not record.assignments:
        record.owner = entry.position
    assignment = Assignment(
        unit=event.unit,
        seq=entry.seq,
        dispatched=entry.at,
        since=entry.at,
        reason=event.reason,
        self_dispatched=event.self_dispatched,
    )
    record.assignments.append(assignment)
    record.units[entry.unit] = assignment
    _reach(record, assignment, entry, "dispatched")


@folds(ev.StatusChanged)
def _status(record: Record, entry: Entry, event: ev.StatusChanged) -> None:
    assignment = record.assignment_of(entry.unit)
    if assignment is None:
        return
    _reach(record, assignment, entry, event.status)
    _reach(record, assignment, entry, "under-way")  # any status at all is a response
    if event.status in AT_SCENE:
        _reach(record, assignment, entry, "arrived")
    if event.status in WITH_PATIENT and event.detail:
        assignment.hospital = event.detail
    if event.status == assignment.status:
        assignment.since = min(assignment.since, entry.at)
    elif not entry.late or entry.at >= assignment.since or assignment.status == "dispatched":
        assignment.status, assignment.since = event.status, entry.at


@folds(ev.Staffed)
def _staffed(record: Record, entry: Entry, event: ev.Staffed) -> None:
    for unit in (entry.unit, *event.shared_with):
        if assignment := record.assignment_of(unit):
            assignment.staffing = event


@folds(ev.Cleared)
def _cleared(record: Record, entry: Entry, event: ev.Cleared) -> None:
    if assignment := record.units.get(entry.unit):
        _mark(record, entry, "cleared", event.outcome)
        assignment.cleared, assignment.outcome = entry.at, event.outcome
        del record.units[entry.unit]
        if event.outcome:
            record.called_off.add(entry.unit)


@folds(ev.Marked)
def _marked(record: Record, entry: Entry, event: ev.Marked) -> None:
    _mark(record, entry, event.name, event.detail, event.on).delay_s = event.delay_s


@folds(ev.CommandSet)
def _command(record: Record, entry: Entry, event: ev.CommandSet) -> None:
    record.command, record.command_style, record.commander = event.name, event.style, entry.unit
    _mark(record, entry, "command", event.name, on=bool(entry.unit))


@folds(ev.TalkgroupSet)
def _talkgroup(record: Record, entry: Entry, event: ev.TalkgroupSet) -> None:
    record.talkgroups.pop(event.use, None)
    if event.name:
        record.talkgroups[event.use] = event.name
        _mark(record, entry, "extra-talkgroup" if event.use else "talkgroup", event.name)
    if not event.use:
        record.talkgroup_plan = event.plan


@folds(ev.SectorSet)
def _sector(record: Record, entry: Entry, event: ev.SectorSet) -> None:
    record.sectors[event.name.casefold()] = event
    if not event.units:
        del record.sectors[event.name.casefold()]


@folds(ev.EmergencyRaised)
def _emergency(record: Record, entry: Entry, event: ev.EmergencyRaised) -> None:
    emergency = Emergency(entry.seq, event.kind, entry.unit, entry.at, event.detail)
    record.emergencies[entry.seq] = emergency
    _mark(record, entry, event.kind, event.detail)


@folds(ev.EmergencyCleared)
def _emergency_cleared(record: Record, entry: Entry, event: ev.EmergencyCleared) -> None:
    emergency = record.emergencies.pop(event.emergency, None)
    if emergency and not event.moved:
        _mark(record, entry, "emergency-cleared", emergency.kind)


@folds(ev.EmergencyNamed)
def _emergency_named(record: Record, entry: Entry, event: ev.EmergencyNamed) -> None:
    if emergency := record.emergencies.get(event.emergency):
        emergency.unit = entry.unit
        for moment in record.moments[emergency.kind]:
            moment.unit = entry.unit if moment.seq == emergency.seq else moment.unit


@folds(ev.TaskSet)
def _task(record: Record, entry: Entry, event: ev.TaskSet) -> None:
    task = record.tasks.setdefault(event.contact.key, Task(event.contact, "", entry.at))
    task.status, task.since = event.status, entry.at
    if event.detail:
        task.details.append(event.detail)


@folds(ev.OwnerSet)
def _owner(record: Record, entry: Entry, event: ev.OwnerSet) -> None:
    record.owner = event.position


@folds(ev.PromptRaised)
def _raised(record: Record, entry: Entry, event: ev.PromptRaised) -> None:
    record.prompts[entry.seq] = Prompt(
        *(entry.seq, event.rule, event.kind, event.keys, event.steps, event.offer),
        due=entry.at - event.overdue_s,
        raised=entry.at,
        marked=entry.at,
        sounded=entry.at,
    )


@folds(ev.PromptUpdated)
def _updated(record: Record, entry: Entry, event: ev.PromptUpdated) -> None:
    if prompt := record.prompts.get(event.prompt):
        prompt.keys = prompt.keys if event.keys is None else event.keys
        prompt.steps = prompt.steps if event.steps is None else event.steps
        if event.missed:
            prompt.missed, prompt.marked = prompt.missed + 1, entry.at
        if event.sounds:
            prompt.sounded, prompt.held_until, prompt.held_for = entry.at, None, ""


@folds(ev.PromptHeld)
def _held(record: Record, entry: Entry, event: ev.PromptHeld) -> None:
    if prompt := record.prompts.get(event.prompt):
        prompt.held_until, prompt.held_for = entry.entered + event.for_s, event.reason


@folds(ev.PromptClosed)
def _prompt_closed(record: Record, entry: Entry, event: ev.PromptClosed) -> None:
    record.prompts.pop(event.prompt, None)


@folds(ev.StepAnswered)
def _step(record: Record, entry: Entry, event: ev.StepAnswered) -> None:
    if event.done:
        for key in event.keys:
            answers = record.step_answers.setdefault(key, {})
            while event.step in answers:  # answering again asks its follow-ups again
                answers.popitem()
            answers[event.step] = event.value
        if prompt := record.prompts.get(event.prompt):
            prompt.held_until, prompt.held_for = None, ""


@folds(ev.PromptAnswered)
def _answered(record: Record, entry: Entry, event: ev.PromptAnswered) -> None:
    record.answered |= dict.fromkeys(event.keys, entry.entered + event.through_s)
    record.rounds[event.rule] = record.rounds.get(event.rule, 0) + event.rounds
    _mark(record, entry, "answered", event.rule)
