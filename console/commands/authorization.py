"""The one step that decides whether an actor may give a command."""

from console.errors import Refused
from console.language.command import Command
from console.language.verbs import VERBS
from console.model.actor import Actor, Role

READ_ONLY = "This display is read-only."


def authorize(actor: Actor, command: Command) -> None:
    """Raise `Refused` unless the actor may give this command."""
    if actor.role is Role.VIEWER and not _only_looks(command):
        raise Refused(READ_ONLY)


def _only_looks(command: Command) -> bool:
    return VERBS[command.verb].reads or command.verb in ("wait", "board")
