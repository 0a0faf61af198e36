"""Warns of what a line asked for in words that were only kept as a comment."""

from console.commands.context import CommandContext
from console.language.command import Command
from console.language.loose_ends import loose_ends


def warn_of_loose_ends(context: CommandContext, command: Command) -> None:
    """Warn of each thing that is left undone, and offer the line for the first that has one."""
    for loose_end in loose_ends(command, context.lexicon):
        context.warn(loose_end.warning)
        if loose_end.verb and context.focus and not context.suggestion:
            context.suggestion = f"{loose_end.verb} #{context.focus} {loose_end.words}"
