"""How each event changes its record.

Folding never fails: after an undo, a later event may find its subject gone, and then does nothing.
"""

from bisect import insort
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any, TypeVar

from console.model import events as ev
from console.model.events import Entry, Event
from console.model.facts import Fact
from console.model.fold_status import take_report
from console.model.marks import AlarmStruck, PageProgressed, TextOrdered, UnitsMarked
from console.model.record import (
    MAIN_TALKGROUP,
    Assignment,
    Emergency,
    Moment,
    Note,
    Prompt,
    Record,
    Task,
    Timeline,
)
from console.model.roster import Service
from console.model.shift_fold import SHIFT_FOLDERS
from console.model.statuses import AT_SCENE, ClearOutcome
from console.model.telling_apart import qualifiers, read_alike, with_qualifier
from console.model.transmissions import TransmissionLogged, fold_transmission
from console.model.triage_fold import TRIAGE_FOLDERS, begin_waiting, drop_need_to_replace

E = TypeVar("E", bound=Event)
Folder = Callable[[Record, Entry, E], None]
_FOLDERS: dict[type[Event], Folder[Any]] = TRIAGE_FOLDERS | SHIFT_FOLDERS
_FOLDERS[TransmissionLogged] = fold_transmission


def build(record_id: int, entries: Iterable[Entry]) -> Record:
    """Return the record that these entries make, leaving out what was undone."""
    record = Record(id=record_id, entries=list(entries))
    events = [entry.event for entry in record.entries]
    record.undone = {event.batch for event in events if isinstance(event, ev.Undone)}
    steps_to_come = [event for event in events if isinstance(event, ev.ClockStepped)]
    for entry in record.entries:
        if isinstance(entry.event, ev.ClockStepped):
            steps_to_come.pop(0)
        shift_s = sum(step.by_s for step in steps_to_come if entry.seq > step.after_seq)
        if entry.batch in record.undone and entry.event.undoable:
            _fold_undone(record, _shifted(entry, shift_s))
        else:
            fold(record, _shifted(entry, shift_s))
    return record


def fold(record: Record, entry: Entry) -> None:
    """Change the record as one more entry says."""
    if entry.at > record.latest:
        record.latest = entry.at
    if folder := _FOLDERS.get(type(entry.event)):
        folder(record, entry, entry.event)


def _shifted(entry: Entry, by_s: float) -> Entry:
    if not by_s:
        return entry
    return replace(entry, at=entry.at + by_s, entered=entry.entered + by_s)


def _fold_undone(record: Record, entry: Entry) -> None:
    """An undone call keeps its number and its log, and is closed. Other entries do nothing."""
    if isinstance(entry.event, ev.CallReceived | ev.RecordOpened):
        fold(record, entry)
        record.closed = entry.entered
        record.disposition = ev.ENTERED_IN_ERROR
        record.entered_in_error = True


def _folds(*kinds: type[E]) -> Callable[[Folder[E]], Folder[E]]:
    """Register the decorated function as the one that folds these events."""

    def register(folder: Folder[E]) -> Folder[E]:
        for kind in kinds:
            _FOLDERS[kind] = folder
        return folder

    return register


def _add(timeline: Timeline, fact: str, moment: Moment, *, late: bool) -> None:
    moments = timeline.moments.setdefault(fact, [])
    if late:
        insort(moments, moment, key=lambda earlier: earlier.order)
    else:
        moments.append(moment)


def _mark(record: Record, entry: Entry, fact: str, detail: str = "", *, on: bool = True) -> Moment:
    """Note a fact on the record, and on the assignment of the entry's unit."""
    moment = Moment(entry.at, entry.seq, entry.unit, detail, on)
    moment.event = entry.event
    _add(record, fact, moment, late=entry.late)
    # Patient contact may be entered after the unit has cleared.
    find_assignment = record.assignment_of if fact == Fact.AT_PATIENT else record.units.get
    if assignment := find_assignment(entry.unit):
        _add(assignment, fact, moment, late=entry.late)
    return moment


def _reach(record: Timeline, assignment: Assignment, entry: Entry, fact: str) -> None:
    """Note the first time that a unit did something. Saying it again later changes nothing."""
    if logged := assignment.moments.get(fact):
        known = logged[0]
        if known.at <= entry.at:
            return
        record.moments[fact] = [moment for moment in record.moments[fact] if moment is not known]
    moment = Moment(entry.at, entry.seq, entry.unit)
    _add(record, fact, moment, late=entry.late)
    assignment.moments[fact] = [moment]


# Calls


@_folds(ev.CallReceived)
def _received(record: Record, entry: Entry, event: ev.CallReceived) -> None:
    record.number = event.number
    record.rules = event.rules
    record.received = entry.at
    record.kind = event.kind
    record.past_flags = event.kind.flags
    record.priority = event.kind.usual_priority
    record.place = event.place
    record.area = event.area
    record.owner = entry.position
    begin_waiting(record, entry)


@_folds(ev.RecordOpened)
def _opened(record: Record, entry: Entry, event: ev.RecordOpened) -> None:
    record.title = event.title
    record.received = entry.at
    record.owner = entry.position


@_folds(ev.Retyped)
def _retyped(record: Record, entry: Entry, event: ev.Retyped) -> None:
    record.kind = event.kind
    record.past_flags |= event.kind.flags
    record.priority = event.kind.usual_priority
    record.waived_types = []
    _mark(record, entry, Fact.RETYPED)


@_folds(ev.Readdressed)
def _readdressed(record: Record, entry: Entry, event: ev.Readdressed) -> None:
    """A call that only gains a box or a point has not moved, and nobody needs telling."""
    old_town, new_town = (area.municipality if area else "" for area in (record.area, event.area))
    old, new = qualifiers(record.place, event.place, (old_town, new_town))
    if old or not read_alike(record.location, event.place.address):
        _mark(record, entry, Fact.READDRESSED, with_qualifier(record.location, old))
        record.place_qualifier = new
    record.desk_hazards = set()
    record.place = event.place
    record.area = event.area


@_folds(ev.CallerAdded)
def _caller_added(record: Record, entry: Entry, event: ev.CallerAdded) -> None:
    record.callers.append(event)


@_folds(ev.Noted)
def _noted(record: Record, entry: Entry, event: ev.Noted) -> None:
    note = Note(
        seq=entry.seq,
        at=entry.at,
        operator=entry.operator,
        position=entry.position,
        text=event.text,
        routine=event.routine,
    )
    record.notes.append(note)


@_folds(ev.NoteStruck)
def _note_struck(record: Record, entry: Entry, event: ev.NoteStruck) -> None:
    for note in record.notes:
        if note.seq == event.note:
            note.struck = True


@_folds(ev.Merged)
def _merged(record: Record, entry: Entry, event: ev.Merged) -> None:
    if event.source != record.id:
        return
    record.merged_into = event.into
    record.closed = entry.at
    record.disposition = f"merged into #{event.into}"
    record.units = {}
    record.assignments = []
    record.tasks = {}
    record.needs = []


@_folds(ev.Closed)
def _closed(record: Record, entry: Entry, event: ev.Closed) -> None:
    record.closed = entry.at
    record.disposition = event.disposition
    record.entered_in_error = event.in_error
    record.needs = []
    _mark(record, entry, Fact.CLOSED)


@_folds(ev.Reopened)
def _reopened(record: Record, entry: Entry, event: ev.Reopened) -> None:
    record.closed = None
    record.disposition = ""
    record.entered_in_error = False
    record.waived_types = []
    record.waiting_since = entry.at
    if record.scheduled_for is not None:
        begin_waiting(record, entry)
    _mark(record, entry, Fact.REOPENED)


# Units on an incident


@_folds(ev.Dispatched)
def _dispatched(record: Record, entry: Entry, event: ev.Dispatched) -> None:
    if entry.unit in record.units:
        return
    if record.scheduled_for is not None:
        begin_waiting(record, entry)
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
    _reach(record, assignment, entry, Fact.DISPATCHED)


@_folds(ev.StatusChanged)
def _status_changed(record: Record, entry: Entry, event: ev.StatusChanged) -> None:
    assignment = record.assignment_of(entry.unit)
    if assignment is None:
        return
    drop_need_to_replace(record, entry.unit)
    _reach(record, assignment, entry, event.status)
    _reach(record, assignment, entry, Fact.UNDER_WAY)  # any status at all is a response
    if event.status in AT_SCENE:
        # The police's arrival starts none of the incident's clocks, and is not the call's answer.
        is_police = assignment.unit.service == Service.POLICE
        _reach(assignment if is_police else record, assignment, entry, Fact.ARRIVED)
    take_report(record, assignment, entry, event)


@_folds(ev.Staffed)
def _staffed(record: Record, entry: Entry, event: ev.Staffed) -> None:
    for unit in (entry.unit, *event.shared_with):
        if assignment := record.assignment_of(unit):
            assignment.staffing = event


@_folds(ev.Cleared)
def _cleared(record: Record, entry: Entry, event: ev.Cleared) -> None:
    assignment = record.units.get(entry.unit)
    if assignment is None:
        return
    _mark(record, entry, Fact.CLEARED, event.outcome)
    assignment.cleared = entry.at
    assignment.outcome = event.outcome
    assignment.clear_reason = event.reason
    drop_need_to_replace(record, entry.unit)
    del record.units[entry.unit]
    if event.outcome != ClearOutcome.FINISHED:
        record.called_off.add(entry.unit)


# The fireground


@_folds(ev.Marked, UnitsMarked, PageProgressed, TextOrdered)
def _marked(record: Record, entry: Entry, event: ev.Marked) -> None:
    moment = _mark(record, entry, event.name, event.detail, on=event.on)
    moment.delay_s = event.delay_s


@_folds(AlarmStruck)
def _alarm_struck(record: Record, entry: Entry, event: AlarmStruck) -> None:
    _marked(record, entry, event)
    record.alarm = max(record.alarm, event.level)


@_folds(ev.CommandSet)
def _command_set(record: Record, entry: Entry, event: ev.CommandSet) -> None:
    record.command = event.name
    record.command_style = event.style
    record.commander = entry.unit
    _mark(record, entry, Fact.COMMAND, event.name, on=bool(entry.unit))


@_folds(ev.TalkgroupSet)
def _talkgroup_set(record: Record, entry: Entry, event: ev.TalkgroupSet) -> None:
    is_main = event.use == MAIN_TALKGROUP
    record.talkgroups.pop(event.use, None)
    if event.name:
        record.talkgroups[event.use] = event.name
        _mark(record, entry, Fact.TALKGROUP if is_main else Fact.EXTRA_TALKGROUP, event.name)
    if is_main:
        record.talkgroup_plan = event.plan


@_folds(ev.SectorSet)
def _sector_set(record: Record, entry: Entry, event: ev.SectorSet) -> None:
    if event.units:
        record.sectors[event.name.casefold()] = event
    else:
        record.sectors.pop(event.name.casefold(), None)


@_folds(ev.EmergencyRaised)
def _emergency_raised(record: Record, entry: Entry, event: ev.EmergencyRaised) -> None:
    record.emergencies[entry.seq] = Emergency(
        seq=entry.seq,
        kind=event.kind,
        unit=entry.unit,
        at=entry.at,
        detail=event.detail,
        channel=event.channel,
    )
    _mark(record, entry, event.kind, event.detail)


@_folds(ev.EmergencyCleared)
def _emergency_cleared(record: Record, entry: Entry, event: ev.EmergencyCleared) -> None:
    emergency = record.emergencies.pop(event.emergency, None)
    if emergency and not event.moved:
        _mark(record, entry, Fact.EMERGENCY_CLEARED, emergency.kind)


@_folds(ev.EmergencyNamed)
def _emergency_named(record: Record, entry: Entry, event: ev.EmergencyNamed) -> None:
    emergency = record.emergencies.get(event.emergency)
    if emergency is None:
        return
    emergency.unit = entry.unit
    for moment in record.moments[emergency.kind]:
        if moment.seq == emergency.seq:
            moment.unit = entry.unit


@_folds(ev.TaskSet)
def _task_set(record: Record, entry: Entry, event: ev.TaskSet) -> None:
    task = record.tasks.setdefault(event.contact.key, Task(event.contact, event.status, entry.at))
    task.status = event.status
    task.since = entry.at
    if event.detail:
        task.details.append(event.detail)


@_folds(ev.OwnerSet)
def _owner_set(record: Record, entry: Entry, event: ev.OwnerSet) -> None:
    record.owner = event.position


# Prompts


@_folds(ev.PromptRaised)
def _prompt_raised(record: Record, entry: Entry, event: ev.PromptRaised) -> None:
    record.prompts[entry.seq] = Prompt(
        id=entry.seq,
        rule=event.rule,
        kind=event.kind,
        keys=event.keys,
        steps=event.steps,
        offer=event.offer,
        due=entry.at - event.overdue_s,
        raised=entry.at,
        marked=entry.at,
        sounded=entry.at,
    )


@_folds(ev.PromptUpdated)
def _prompt_updated(record: Record, entry: Entry, event: ev.PromptUpdated) -> None:
    prompt = record.prompts.get(event.prompt)
    if prompt is None:
        return
    if event.keys is not None:
        prompt.keys = event.keys
    if event.steps is not None:
        prompt.steps = event.steps
    if event.missed:
        prompt.missed += 1 + event.also_missed
        prompt.marked = entry.at + event.through_s
    if event.sounds:
        prompt.sounded = entry.at
        _end_hold(prompt)


@_folds(ev.PromptHeld)
def _prompt_held(record: Record, entry: Entry, event: ev.PromptHeld) -> None:
    if prompt := record.prompts.get(event.prompt):
        prompt.held_until = entry.entered + event.for_s
        prompt.held_for = event.reason


def _end_hold(prompt: Prompt) -> None:
    prompt.held_until = None
    prompt.held_for = ""


@_folds(ev.PromptClosed)
def _prompt_closed(record: Record, entry: Entry, event: ev.PromptClosed) -> None:
    record.prompts.pop(event.prompt, None)


@_folds(ev.StepAnswered)
def _step_answered(record: Record, entry: Entry, event: ev.StepAnswered) -> None:
    if not event.done:
        return
    for key in event.keys:
        answers = record.step_answers.setdefault(key, {})
        while event.step in answers and not event.amends:  # its follow-ups are asked again
            answers.popitem()
        answers[event.step] = event.value
    if prompt := record.prompts.get(event.prompt):
        _end_hold(prompt)


@_folds(ev.PromptAnswered)
def _prompt_answered(record: Record, entry: Entry, event: ev.PromptAnswered) -> None:
    for key in event.keys:
        record.answered[key] = entry.entered + event.through_s
    record.rounds[event.rule] = record.rounds.get(event.rule, 0) + event.rounds
    if prompt := record.prompts.get(event.prompt):
        record.offers_answered.update(prompt.offer)
    _mark(record, entry, Fact.ANSWERED, event.rule)
