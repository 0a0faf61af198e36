"""Taking a command back. Undo adds entries, and never rewrites one."""

from console.commands.authorization import require_authority
from console.commands.closing import say_closed_in_error
from console.commands.context import CommandContext, handles
from console.commands.crew_undo import (
    Batches,
    last_status_of_crew,
    tell_desks_of_undo,
    without_mere_words,
)
from console.commands.token_authority import TOKEN_VERBS
from console.errors import Refused
from console.language.command import Command
from console.language.words import first_word
from console.model import events as ev
from console.model.actor import Actor
from console.model.events import Entry
from console.model.facts import Fact
from console.model.marks import UnitsMarked
from console.model.record import Record
from console.model.state import STANDING
from console.procedures.board import Board

UNDO_WINDOW_S = 3600

# Everything entered on a record after one of these depends on it.
_FOUNDING_EVENTS = (ev.CallReceived, ev.RecordOpened, ev.Merged, ev.Reopened)


@handles("undo")
def undo(context: CommandContext, command: Command) -> None:
    """Take back this actor's last command, or anyone's last on the incident named.

    It refuses a command that raised an emergency, and one that later commands depend on.
    """
    batches = _recent_batches(context)
    if context.actor.role in TOKEN_VERBS:
        batches = without_mere_words(batches)
        _take_back(context, batches, last_status_of_crew(context, command, batches))
        tell_desks_of_undo(context, command)
    else:
        _take_back(context, batches, _batch_meant(batches, command, context.actor))


def _take_back(context: CommandContext, batches: Batches, batch: int) -> None:
    entries = batches[batch]
    if any(isinstance(entry.event, ev.EmergencyRaised) for entry in entries):
        raise Refused("An emergency cannot be undone. `resolve` it, with the outcome.")
    _refuse_if_built_on(batches, batch)

    record_ids = list(dict.fromkeys(entry.record for entry in entries))
    records = [context.record(record_id) for record_id in record_ids if record_id != STANDING]
    counted = [record for record in records if record.is_incident and not record.entered_in_error]
    line = context.replica.line_of(batch)
    require_authority(context.actor, first_word(line), context.board)
    in_words = _answers_in_words(context.board, entries) if first_word(line) == "step" else ""
    for record_id in record_ids:
        if record_id != STANDING:
            context.bring_to_the_present(context.record(record_id))
        context.emit(record_id, ev.Undone(batch, line))
    context.board.refresh_fleet()

    for record in records:
        if record.closed is not None and (record.units or record.emergencies):
            raise Refused(f"{record.label} has been closed since.", f"reopen {record.label}")
    _note_undone_dispatches(context, entries)
    now_in_error = [record for record in counted if record.entered_in_error]
    _say_undone(context, in_words or line, now_in_error)


def _recent_batches(context: CommandContext) -> Batches:
    """Return the commands of the last hour that still stand, newest first."""
    state = context.board.state
    entries = state.standing_entries()
    for record in state.records.values():
        entries += [entry for entry in record.entries if entry.batch not in record.undone]
    undo_commands = {entry.batch for entry in entries if isinstance(entry.event, ev.Undone)}
    batches: Batches = {}
    for entry in sorted(entries, key=lambda entry: entry.seq):
        if entry.batch not in undo_commands and _is_recently_typed(entry, context.now):
            batches.setdefault(entry.batch, []).append(entry)
    return dict(reversed(batches.items()))


def _is_recently_typed(entry: Entry, now: float) -> bool:
    if not entry.position or entry.entered <= now - UNDO_WINDOW_S:
        return False
    # An emergency counts, so that `undo` stops at it and does not take the command before.
    return entry.event.undoable or isinstance(entry.event, ev.EmergencyRaised)


def _batch_meant(batches: Batches, command: Command, actor: Actor) -> int:
    def is_meant(entry: Entry) -> bool:
        if command.incident is not None:
            return entry.record == command.incident
        return entry.operator == actor.operator and entry.position == actor.position

    for batch, entries in batches.items():
        if any(is_meant(entry) for entry in entries):
            return batch
    raise Refused("There is nothing from the last hour to undo.")


def _refuse_if_built_on(batches: Batches, batch: int) -> None:
    """Refuse if a later command is about the same unit, or needs a record as this one left it."""
    entries = batches[batch]
    units = {entry.unit for entry in entries if entry.unit}
    records = {entry.record for entry in entries if entry.record != STANDING}
    founded = {entry.record for entry in entries if isinstance(entry.event, _FOUNDING_EVENTS)}
    later_entries = [entry for later in batches if later > batch for entry in batches[later]]
    for entry in later_entries:
        merged_since = isinstance(entry.event, ev.Merged) and entry.record in records
        if entry.unit in units:
            subject = entry.unit
        elif entry.record in founded or merged_since:
            subject = f"#{entry.record}"
        else:
            continue
        author = entry.operator or entry.position
        raise Refused(f"{author} has since entered more about {subject}. Correct it by hand.")


def _note_undone_dispatches(context: CommandContext, entries: list[Entry]) -> None:
    """Note each unit that has heard its tones, so that a rule can have it called off."""
    for entry in entries:
        if isinstance(entry.event, UnitsMarked) and entry.event.name == Fact.TONED:
            for unit in entry.event.units:
                context.mark(context.record(entry.record), Fact.DISPATCH_UNDONE, unit=unit)


def _answers_in_words(board: Board, entries: list[Entry]) -> str:
    """Return the answers among a command's entries, each with its question, as they were shown."""
    answers = []
    for entry in entries:
        event = entry.event
        if isinstance(event, ev.StepAnswered):
            label = _label_of(board, board.state.records[entry.record], event)
            answers.append(f"the answer '{label}' to '{event.question}'")
        elif isinstance(event, ev.PromptAnswered) and not answers:
            answers.append("the acknowledgement of a prompt")
    return ", and ".join(answers)


def _label_of(board: Board, record: Record, answered: ev.StepAnswered) -> str:
    """Return the label of the choice that was made, or else the answer as it is stored."""
    rules = board.profile_of(record).rules
    for entry in record.entries:
        if entry.seq == answered.prompt and isinstance(entry.event, ev.PromptRaised):
            rule = rules.get(entry.event.rule)
            step = rule.steps.get(answered.step) if rule else None
            option = step.options.get(answered.value) if step else None
            if option and option.label and "{" not in option.label:
                return option.label
    return answered.value or "skip"


def _say_undone(context: CommandContext, line: str, now_in_error: list[Record]) -> None:
    if not now_in_error:
        context.say(f"Undone: {line}")
        return
    context.say(f"Undone: {line.removesuffix('.')}.")
    for record in now_in_error:
        say_closed_in_error(context, record)
