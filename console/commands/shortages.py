"""Warning, in a command's echo, that it has left few units of a type or none."""

from console.commands.context import CommandContext
from console.procedures.triage import UnitCount, low_types


def warn_of_shortages(context: CommandContext, low_before: list[UnitCount]) -> None:
    """Name each type that the command has brought to the center's level, or further below it."""
    free_before = {count.name: count.free for count in low_before}
    for count in low_types(context.board):
        if count.free >= free_before.get(count.name, count.total + 1):
            continue
        if count.free:
            context.warn(f"LOW: {count.free} of {count.total} {count.name} left free.")
        else:
            context.warn(f"LOW: no {count.name} of ours is left free.")
