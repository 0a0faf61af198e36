"""Which positions have had a hand in a prompt, as its record's entries tell."""

from collections.abc import Iterator

from console.model import events as ev
from console.model.events import Entry
from console.model.record import Record

_ABOUT_ONE_PROMPT = (ev.StepAnswered, ev.PromptHeld, ev.PromptUpdated, ev.PromptClosed)


def working_entry(record: Record, prompt_id: int) -> Entry | None:
    """Return the entry whose position works a prompt: the last to take its record, or its own."""
    for entry in _latest_first(record, prompt_id):
        is_taken = isinstance(entry.event, ev.OwnerSet) and entry.batch not in record.undone
        if is_taken or entry.seq == prompt_id:
            return entry
    return None


def last_handled_elsewhere(record: Record, prompt_id: int, position: str) -> Entry | None:
    """Return the latest entry by which another position answered, held or ended a prompt."""
    for entry in _latest_first(record, prompt_id):
        event = entry.event
        is_about_it = isinstance(event, _ABOUT_ONE_PROMPT) and event.prompt == prompt_id
        if is_about_it and entry.position not in ("", position):
            return entry
    return None


def author_of(entry: Entry) -> str:
    """Return who made an entry, as in `AB at desk 1`."""
    return f"{entry.operator} at {entry.position}" if entry.operator else entry.position


def _latest_first(record: Record, since_seq: int) -> Iterator[Entry]:
    for entry in reversed(record.entries):
        if entry.seq < since_seq:
            return
        yield entry
