"""Saying, in a command's echo, which call is waiting for a unit that it has freed."""

from itertools import takewhile

from console.commands.context import CommandContext
from console.language.command import Command
from console.procedures.allotment import allotment
from console.procedures.readiness import obstacle


def say_who_is_waiting(context: CommandContext, command: Command) -> None:
    """Name the call that each freed unit is offered to, whichever position has that call."""
    board = context.board
    for unit_id in _units_touched(context, command):
        unit = board.fleet.units.get(unit_id)
        if unit is None or obstacle(board, unit):
            continue
        for free in board.fleet.by_crew.get(unit.crew) or [unit]:
            call = allotment(board).promised.get(free.id)
            if call is None:
                continue
            sentence = f"{free.name} is offered to {call.label}, {call.kind.name}."
            if sentence not in context.said:
                context.warn(sentence)


def _units_touched(context: CommandContext, command: Command) -> list[str]:
    units = list(command.units)
    for record_id in context.touched:
        record = context.board.state.records.get(record_id)
        latest_first = reversed(record.entries if record else [])
        made = takewhile(lambda entry: entry.batch == context.batch, latest_first)
        units += [entry.unit for entry in made]
    return list(dict.fromkeys(units))
