"""What became of each prompt of an incident: dealt with in time, late, or missed."""

from dataclasses import dataclass, field
from enum import Enum, auto

from console.model import events as ev
from console.model.events import Entry
from console.model.record import Record

_PromptEvent = ev.StepAnswered | ev.PromptAnswered | ev.PromptUpdated | ev.PromptClosed


class PromptOutcome(Enum):
    """How promptly a prompt was dealt with."""

    ON_TIME = auto()
    LATE = auto()
    MISSED = auto()


@dataclass(slots=True)
class PromptHistory:
    """One prompt, from when it fell due until it closed."""

    raised: ev.PromptRaised
    due: float
    attended: float | None = None  # its first answer, or the command that dealt with it
    ended: float | None = None
    marks_missed: int = 0
    answers: list[tuple[Entry, ev.StepAnswered]] = field(default_factory=list)

    def outcome(self, limit_s: float, now: float) -> PromptOutcome:
        """Judge the prompt against a limit. One that ends by itself in time kept nobody waiting."""
        waited_until = self.attended or self.ended or now
        if waited_until - self.due <= limit_s:
            return PromptOutcome.ON_TIME
        return PromptOutcome.LATE if self.attended else PromptOutcome.MISSED


def prompt_histories(record: Record) -> list[PromptHistory]:
    """Return an incident's prompts in the order raised. An answer that was undone is left out."""
    histories: dict[int, PromptHistory] = {}
    for entry in record.entries:
        event = entry.event
        if event.undoable and entry.batch in record.undone:
            continue
        if isinstance(event, ev.PromptRaised):
            histories[entry.seq] = PromptHistory(event, due=entry.at - event.overdue_s)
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


def _closed_by_the_dispatcher(record: Record, closing: Entry) -> bool:
    """Return whether a command such as `ok` or `disp` ended it, and not a unit that moved on."""
    if not closing.position:
        return False
    events = [entry.event for entry in record.entries if entry.batch == closing.batch]
    sent_a_unit = any(isinstance(event, ev.Dispatched) for event in events)
    a_unit_moved_on = any(isinstance(event, ev.StatusChanged | ev.Cleared) for event in events)
    return sent_a_unit or not a_unit_moved_on
