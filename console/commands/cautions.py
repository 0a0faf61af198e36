"""Field rules that a command breaks. The fact is accepted, and flagged for review."""

import re

from console.commands.context import CommandContext
from console.language.command import Command
from console.model.facts import Fact
from console.model.record import Moment, Record
from console.procedures.conditions import holds
from console.procedures.evaluator import Case
from console.procedures.profile import Caution


def flag_cautions(context: CommandContext, command: Command) -> None:
    """Flag each of the profile's cautions that a command, just carried out, has run into."""
    board = context.board
    record = board.state.records.get(context.focus) if context.focus else None
    profile = board.profile_of(record) if record else board.profile
    for caution in profile.cautions_by_verb.get(command.verb, ()):
        if _fits_the_line(caution, command):
            units = command.units or command.speakers[:1] or ("",)
            _flag(context, caution, record, units)


def _fits_the_line(caution: Caution, command: Command) -> bool:
    """Return whether a line was given in the way, and with the words, that a caution is about."""
    if caution.by_radio and not command.by_radio:
        return False
    if not caution.says:
        return True
    patterns = [rf"\b{re.escape(phrase)}\b" for phrase in caution.says]
    return any(re.search(pattern, command.line, re.IGNORECASE) for pattern in patterns)


def _flag(
    context: CommandContext, caution: Caution, record: Record | None, units: tuple[str, ...]
) -> None:
    """Flag the caution once, for the first of the units that meets its conditions."""
    about = record or Record(id=0)  # conditions and templates need a record, even an empty one
    for unit in units:
        moment = Moment(context.at, context.board.state.seq, unit)
        case = Case(context.board, about, about.assignment_of(unit), moment, context.at)
        if holds(caution.when, case):
            text = context.words(caution.text, about, [unit] if unit else [])
            kept_in = record or context.desk_record("For review")
            context.mark(kept_in, Fact.CAUTION, f"{text} ({caution.source})", unit)
            context.say(text)
            return
