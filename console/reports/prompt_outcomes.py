"""What became of each prompt of an incident: dealt with in time, late, or missed."""

from dataclasses import dataclass, field

from console.model import events as ev
from console.model.events import Entry
from console.model.record import Record

OUTCOMES = ("on time", "late", "missed")


@dataclass(slots=True)
class PromptHistory:
    raised: ev.PromptRaised
    due: float
    attended: float | None = None  # its first answer, or the command that dealt with it
    ended: float | None = None
    marks_missed: int = 0
    answers: list[Entry] = field(default_factory=list)

    def outcome(self, limit_s: float, now: float) -> str:
        """One that ends by itself within the limit kept nobody waiting."""
        if (self.attended or self.ended or now) - self.due <= limit_s:
            return "on time"
        return "late" if self.attended else "missed"


def prompt_histories(record: Record) -> list[PromptHistory]:
    found: dict[int, PromptHistory] = {}
    for entry in record.entries:
        event = entry.event
        if isinstance(event, ev.PromptRaised):
            found[entry.seq] = PromptHistory(event, entry.at - event.overdue_s)
        prompt = found.get(getattr(event, "prompt", 0))
        if prompt is None or (event.undoable and entry.batch in record.undone):
            continue
        if isinstance(event, ev.StepAnswered | ev.PromptAnswered):
            prompt.attended = prompt.attended or entry.entered
            prompt.answers += [entry] * isinstance(event, ev.StepAnswered)
        elif isinstance(event, ev.PromptUpdated):
            prompt.marks_missed += event.missed
        elif isinstance(event, ev.PromptClosed):
            prompt.ended = entry.entered
            if not prompt.attended and _dealt_with(record, entry):
                prompt.attended = entry.entered
    return list(found.values())


def _dealt_with(record: Record, closing: Entry) -> bool:
    """Did the dispatcher end it, as `ok` or `disp` does, rather than a unit that moved on?"""
    events = [entry.event for entry in record.entries if entry.batch == closing.batch]
    sent = any(isinstance(event, ev.Dispatched) for event in events)
    moved_on = any(isinstance(event, ev.StatusChanged | ev.Cleared) for event in events)
    return bool(closing.position) and (sent or not moved_on)
