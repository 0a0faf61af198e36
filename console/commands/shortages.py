"""Warning, in a command's echo, that it has left few units of a type or none."""

from console.commands.context import CommandContext
from console.language.command import Command
from console.procedures.board import Board
from console.procedures.readiness import obstacle
from console.procedures.triage import UnitCount, low_types

# Most lines have one of these verbs, which send no unit that they do not name.
_SEND_NOBODY_ELSE = frozenset(
    {"new", "note", "close", "resp", "staged", "onscene", "trans", "athosp", "avail"}
)


def shortages_before(board: Board, command: Command) -> list[UnitCount] | None:
    """Return the types that are low already, or None if the command can take no free unit."""
    is_a_report = command.verb in _SEND_NOBODY_ELSE and not command.then
    named = (board.fleet.units.get(unit) for unit in command.units)
    if is_a_report and all(unit and obstacle(board, unit) for unit in named):
        return None
    return low_types(board)


def warn_of_shortages(context: CommandContext, low_before: list[UnitCount] | None) -> None:
    """Name each type that the command has brought to the center's level, or further below it."""
    if low_before is None:
        return
    free_before = {count.name: count.free for count in low_before}
    for count in low_types(context.board):
        if count.name in free_before and count.free >= free_before[count.name]:
            continue
        if count.free:
            context.warn(f"LOW: {count.free} of {count.total} {count.name} left free.")
        else:
            context.warn(f"LOW: no {count.name} of ours is left free.")
