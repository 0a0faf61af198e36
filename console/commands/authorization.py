"""The one step that decides whether an actor may give a command."""

from console.commands.token_authority import TOKEN_VERBS, authorize_token
from console.errors import NotAllowed, Refused
from console.language.command import Command
from console.language.verbs import VERBS
from console.model.actor import Actor, Role
from console.procedures.board import Board
from console.procedures.profile_enums import Urgency

READ_ONLY = "This display is read-only."
LOCKED = "The console is locked. Type `signin` and your initials."

# What anyone at a locked console may do about an emergency: raise it, and say what is known.
_VERBS_WHILE_LOCKED = frozenset({"mayday", "button", "evac", "identify"})
_VERBS_ON_AN_EMERGENCY = frozenset({"step", "note", "take"})
_ENDS_AN_EMERGENCY = "resolve"


def authorize(actor: Actor, command: Command, board: Board, *, by_answer: bool = False) -> None:
    """Raise `NotAllowed` unless the actor may give this command.

    A command `by_answer` is one that a checklist runs because of an answer that was itself allowed.
    It needs no more than that, unless it takes a supervisor, or ends an emergency.
    """
    if by_answer:
        if actor.role is Role.LOCKED and command.verb == _ENDS_AN_EMERGENCY:
            raise NotAllowed(LOCKED)
    elif actor.role in TOKEN_VERBS:
        authorize_token(actor, command, board)
    elif command.verb == "signin" and actor.under_accounts:
        _refuse_unproven_initials(actor, command.word)
    elif actor.role is Role.VIEWER and not _only_looks(command):
        raise NotAllowed("A viewer can only look." if actor.under_accounts else READ_ONLY)
    elif actor.role is Role.LOCKED and not _is_about_an_emergency(command, board):
        raise NotAllowed(LOCKED)
    require_authority(actor, command.verb, board)


def require_authority(actor: Actor, verb: str, board: Board) -> None:
    """Raise `NotAllowed` if the profile keeps a verb for supervisors, and the actor is not one.

    With no accounts, nobody's role is known, and so anyone may give it.
    """
    if not actor.under_accounts or actor.role is Role.SUPERVISOR:
        return
    authority = board.profile.authority.get(verb)
    if authority and authority.enabled:
        raise NotAllowed(f"`{verb}` needs a supervisor ({authority.source}).")


def _refuse_unproven_initials(actor: Actor, initials: str) -> None:
    if initials.upper() != actor.operator:
        raise Refused("Signing in needs a password. At a console, type `signin` by itself.")


def _only_looks(command: Command) -> bool:
    return VERBS[command.verb].reads or command.verb in ("wait", "board")


def _is_about_an_emergency(command: Command, board: Board) -> bool:
    if command.verb not in _VERBS_ON_AN_EMERGENCY:
        return command.verb in _VERBS_WHILE_LOCKED
    for record in board.state.records.values():
        for prompt in record.prompts.values():
            is_step = command.verb == "step"
            is_meant = prompt.id == command.number if is_step else record.id == command.incident
            rule = board.profile_of(record).rules.get(prompt.rule)
            if is_meant and rule and rule.urgency == Urgency.EMERGENCY:
                return True
    return False
