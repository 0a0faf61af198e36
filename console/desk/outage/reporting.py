"""Tells the dispatcher what became of held work. A conflict becomes a prompt, in the log."""

from contextlib import suppress

from console.commands import CommandContext
from console.desk.outage.finding import Conflict, Finder
from console.desk.outage.reentry import Findings
from console.log.codec import to_entry
from console.log.held_command import HeldCommand
from console.model import events as ev
from console.model.facts import Fact
from console.model.record import Record
from console.model.state import STANDING
from console.text import counted

_RECORD_TITLE = "Held entry"


def report_conflict(
    context: CommandContext, command: HeldCommand, findings: Findings, finder: Finder
) -> None:
    """Open a desk record that prompts until it is answered, and comment on the call that was meant.

    `context.line` is the command's line. The comment keeps its words whatever is then decided.
    """
    first = command.entries[0].row
    who = first.operator or first.position
    when = context.board.clock(command.typed)
    reasons = " ".join(findings.reasons)
    what = _in_words(command, context.line)
    text = f"{_outcome(command, findings)}: {what} ({who}, {when}). {reasons}"
    calls = _calls_meant(command, finder)
    for record in calls:
        if record.label not in text:
            text += f" It was meant for {record.label}, {record.location}."
    context.line = ""
    context.mark(context.desk_record(_RECORD_TITLE), Fact.HELD_CONFLICT, text)
    for record in calls:
        context.emit(record, ev.Noted(text, routine=True))


def note_repeat(context: CommandContext, command: HeldCommand, finder: Finder) -> None:
    """Comment on a command that only said what the log knew. Its token must still be stored."""
    first = command.entries[0].row
    when = context.board.clock(command.typed)
    text = f"Also entered at {first.position}, at {when}, without the store: `{context.line}`"
    context.line = ""
    for record in _calls_meant(command, finder):
        context.emit(record, ev.Noted(text, routine=True))


def summary(stored: int, conflicts: int, renumbered: dict[int, int]) -> str:
    """Return the echo for a return to the store. `renumbered` has each held call's real number."""
    sentences = ["The store is back."]
    if renumbered:
        sentences.append(new_numbers(renumbered))
    if stored:
        sentences.append(f"{counted(stored, 'held command')} stored.")
    if conflicts:
        sentences.append(f"{counted(conflicts, 'conflict')} to decide, in the prompts.")
    return " ".join(sentences)


def new_numbers(renumbered: dict[int, int]) -> str:
    """Return what each provisional label has become."""
    changes = [f"#{label} is now #{number}" for label, number in renumbered.items()]
    return ", ".join(changes) + "."


def _outcome(command: HeldCommand, findings: Findings) -> str:
    raises_emergency = any(held.row.type == ev.EmergencyRaised.type for held in command.entries)
    if findings.is_refused and not raises_emergency:
        return "NOT ENTERED"
    return "NOT ALL ENTERED" if findings.is_partial else "Entered"


def _in_words(command: HeldCommand, line: str) -> str:
    """Return the line, or for an answer, whose line is only a prompt's ID, the question too."""
    for held in command.entries:
        if held.row.type == ev.StepAnswered.type and line.startswith("step "):
            answer = to_entry(held.row).event
            assert isinstance(answer, ev.StepAnswered)
            return f"`{answer.value}`, in answer to `{answer.question}`"
    return f"`{line}`"


def _calls_meant(command: HeldCommand, finder: Finder) -> list[Record]:
    calls = {}
    for held in command.entries:
        if held.row.record > STANDING:
            with suppress(Conflict):
                record = finder.after_merges(finder.record(held))
                calls[record.id] = record
    return list(calls.values())
