"""Field rules that a command breaks. The fact is accepted, and flagged for review."""

import re

from console.commands.context import CommandContext
from console.errors import Refused
from console.language.command import Command
from console.language.parser import verb_of
from console.model.record import Moment, Record
from console.procedures.conditions import Case, holds
from console.procedures.profile import Caution

_WORDS_BEFORE_A_SPEAKER = 4  # "County Med from Ambulance 41"


def flag_cautions(context: CommandContext, command: Command) -> None:
    board = context.board
    record = board.state.records.get(context.focus or 0)
    profile = board.profile_of(record) if record else board.profile
    for caution in profile.cautions.values():
        if command.verb in caution.verbs and _fits_the_line(caution, command.line):
            _flag(
                context,
                caution,
                record or Record(id=0),
                command.units or _speaker(context, command),
            )


def _fits_the_line(caution: Caution, line: str) -> bool:
    if not caution.enabled or (caution.by_radio and verb_of(line)):
        return False
    phrases = (rf"\b{re.escape(phrase)}\b" for phrase in caution.says)
    return not caution.says or any(re.search(phrase, line, re.I) for phrase in phrases)


def _speaker(context: CommandContext, command: Command) -> tuple[str, ...]:
    """The unit whose radio message became a command that names no unit."""
    words = [] if verb_of(command.line) else command.line.split()
    for start in range(min(len(words), _WORDS_BEFORE_A_SPEAKER)):
        try:
            if found := context.lexicon.unit_at(words[start:]):
                return (found[0],)
        except Refused:
            break
    return ("",)


def _flag(
    context: CommandContext, caution: Caution, record: Record, units: tuple[str, ...]
) -> None:
    for unit in units:
        now = Moment(context.at, context.board.state.seq, unit)
        if holds(
            caution.when, Case(context.board, record, record.assignment_of(unit), now, context.at)
        ):
            text = context.words(caution.text, record, [unit] if unit else [])
            kept_in = record if record.id else context.desk_record("For review")
            context.mark(kept_in, "caution", f"{text} ({caution.source})", unit)
            context.say(text)
            return
