"""What became of each prompt of an incident: dealt with in time, late, or missed."""

from dataclasses import dataclass, field, replace
from enum import Enum, auto

from console.log.record_tables import PromptRow
from console.model import events as ev
from console.model.events import Entry
from console.model.record import Record

REPLAY_POSITION = "replay"  # at which another system's calls are played, with no operator

_PromptEvent = ev.StepAnswered | ev.PromptAnswered | ev.PromptUpdated | ev.PromptClosed


class PromptOutcome(Enum):
    """How promptly a prompt was dealt with."""

    ON_TIME = auto()
    LATE = auto()
    MISSED = auto()


@dataclass(slots=True)
class PromptHistory:
    """One prompt, from when it fell due until it closed."""

    id: int  # the seq that raised it
    raised: ev.PromptRaised
    due: float
    attended: float | None = None  # its first answer, or the command that dealt with it
    ended: float | None = None
    marks_missed: int = 0
    answers: list[tuple[Entry, ev.StepAnswered]] = field(default_factory=list)
    position: str = ""  # that had the call when it fell due
    operator: str = ""  # who had last worked the call at that position
    attended_by: str = ""


def was_replayed(prompt: PromptRow | PromptHistory) -> bool:
    """Return whether a prompt arose in a replay, where nobody was there to answer it."""
    return prompt.position == REPLAY_POSITION and not prompt.operator


def waited_s(prompt: PromptRow, now: float) -> float:
    """Return how long a prompt waited. One that is still open is measured until `now`."""
    return (prompt.attended or prompt.ended or now) - prompt.due


def outcome_of(prompt: PromptRow, limit_s: float, now: float) -> PromptOutcome:
    """Judge a prompt against a limit. One that ends by itself in time kept nobody waiting."""
    if waited_s(prompt, now) <= limit_s:
        return PromptOutcome.ON_TIME
    return PromptOutcome.LATE if prompt.attended else PromptOutcome.MISSED


def on_the_corrected_clock(record: Record) -> list[Entry]:
    """Return a record's entries, with their times moved by each later setting of the clock."""
    entries = list(record.entries)
    for index, stepping in enumerate(record.entries):
        if isinstance(step := stepping.event, ev.ClockStepped):
            entries[:index] = [_moved(entry, step) for entry in entries[:index]]
    return entries


def _moved(entry: Entry, step: ev.ClockStepped) -> Entry:
    if entry.seq <= step.after_seq:
        return entry
    return replace(entry, at=entry.at + step.by_s, entered=entry.entered + step.by_s)


def prompt_histories(record: Record) -> list[PromptHistory]:
    """Return an incident's prompts in the order raised. An answer that was undone is left out."""
    histories: dict[int, PromptHistory] = {}
    owner = record.entries[0].position if record.entries else ""
    first_dispatch = record.assignments[0].seq if record.assignments else None
    operator_at: dict[str, str] = {}  # by position
    for entry in on_the_corrected_clock(record):
        event = entry.event
        if event.undoable and entry.batch in record.undone:
            continue
        if entry.operator:
            operator_at[entry.position] = entry.operator
        if entry.seq == first_dispatch:
            owner = entry.position
        elif isinstance(event, ev.OwnerSet):
            owner = event.position
        elif isinstance(event, ev.PromptRaised):
            histories[entry.seq] = PromptHistory(
                entry.seq,
                event,
                due=entry.at - event.overdue_s,
                position=owner,
                operator=operator_at.get(owner, ""),
            )
        elif isinstance(event, _PromptEvent) and event.prompt in histories:
            _take_in(histories[event.prompt], entry, record)
    return list(histories.values())


def _take_in(history: PromptHistory, entry: Entry, record: Record) -> None:
    attends_to_it = False
    match entry.event:
        case ev.StepAnswered() as answer:
            history.answers.append((entry, answer))
            attends_to_it = True
        case ev.PromptAnswered():
            attends_to_it = True
        case ev.PromptUpdated(missed=True, also_missed=more):
            history.marks_missed += 1 + more
        case ev.PromptClosed():
            history.ended = entry.entered
            attends_to_it = _closed_by_the_dispatcher(record, entry)
    if attends_to_it and not history.attended:
        history.attended = entry.entered
        history.attended_by = entry.operator


def _closed_by_the_dispatcher(record: Record, closing: Entry) -> bool:
    """Return whether a command such as `ok` or `disp` ended it, and not a unit that moved on."""
    if not closing.position:
        return False
    events = [entry.event for entry in record.entries if entry.batch == closing.batch]
    sent_a_unit = any(isinstance(event, ev.Dispatched) for event in events)
    a_unit_moved_on = any(isinstance(event, ev.StatusChanged | ev.Cleared) for event in events)
    return sent_a_unit or not a_unit_moved_on
