"""Field rules that a command breaks. The fact is accepted, and flagged for review."""

from console.commands.turn import Turn
from console.language.command import Command
from console.procedures.conditions import Case, holds


def flag_cautions(turn: Turn, command: Command) -> None:
    board = turn.board
    cautions = [c for c in board.profile.cautions.values() if command.verb in c.verbs]
    record = board.state.records.get(turn.focus or 0)
    if record is None:
        turn.said += [c.text for c in cautions if not c.when and "{" not in c.text]
        return
    for caution in cautions:
        for unit in command.units or ("",):
            if holds(caution.when, Case(board, record, record.assignment_of(unit), at=turn.at)):
                text = turn.words(caution.text, record, [unit] if unit else [])
                turn.mark(record, "caution", f"{text} ({caution.source})", unit)
                turn.say(text)
                break
