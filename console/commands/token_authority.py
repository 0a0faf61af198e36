"""What the holder of a token may do: a crew, a radio system or an alarm company.

Each role has a list of verbs, so a verb that is added later is closed to all of them.
"""

from console.errors import NotAllowed
from console.language.command import Command
from console.model.actor import Actor, Role
from console.procedures.board import Board

# A crew states facts about itself. None of these answers a prompt, ends an emergency or takes
# another unit off a call.
_CREW_VERBS = frozenset(
    {"resp", "eta", "staged", "onscene", "atpatient", "trans", "athosp", "avail", "aoi"}
    | {"oos", "inservice", "at", "returning", "quarters", "crew"}
    | {"ok", "button", "mayday", "chat", "undo"}
)
TOKEN_VERBS: dict[Role, frozenset[str]] = {
    Role.CREW: _CREW_VERBS,
    Role.OFFICER: _CREW_VERBS,
    Role.STATION: frozenset(),
    Role.RADIO: frozenset({"button"}),
    Role.ALARM: frozenset({"new"}),
}
UNDO_IS_A_TAP = "A crew takes back only its own last status, and does so with a tap."
# An alarm company cannot lower a call's priority, put it off, or give it to another center.
_ALARM_OPTIONS = frozenset({"caller", "phone", "apt", "note"})


def authorize_token(actor: Actor, command: Command, board: Board) -> None:
    """Raise `NotAllowed` unless the command is within the token's verbs, units and calls.

    The refusal says nothing of the board, not even whether a call exists.
    """
    refuse_other_verbs(actor.role, command.verb)
    if actor.role is Role.ALARM:
        if not _ALARM_OPTIONS.issuperset(command.options):
            raise NotAllowed("This token may give only caller=, phone=, apt= and note=.")
    elif actor.role is Role.RADIO:
        if command.incident is not None:
            raise NotAllowed("This token may not name a call.")
    else:
        _refuse_others_business(actor, command, board)


def refuse_other_verbs(role: Role, verb: str) -> None:
    """Raise `NotAllowed` unless a token with this role has the verb."""
    if verb not in TOKEN_VERBS[role]:
        raise NotAllowed(f"This token may not give `{verb}`.")


def _refuse_others_business(actor: Actor, command: Command, board: Board) -> None:
    units = command.units
    if command.verb == "undo" and (not units or command.incident is not None):
        raise NotAllowed(UNDO_IS_A_TAP)
    if command.verb == "button":  # its unit is in its text, which may also be a radio's number
        units = tuple(unit for unit in actor.units if unit.casefold() == command.text.casefold())
    if not units or not actor.units.issuperset([*units, *command.speakers]):
        raise NotAllowed("This token acts only for its own units. Name one by its ID.")
    if command.calls or command.other is not None:
        raise NotAllowed("This token acts on one call at a time.")
    if command.incident is None:
        return
    if not all(_was_on_call(board, unit, command.incident, command.at) for unit in units):
        raise NotAllowed("This token acts only on the call that its unit is on.")


def _was_on_call(board: Board, unit: str, number: int, at: float | None) -> bool:
    """Return whether the unit is on a call now, or was on it at the time of a late entry."""
    record = board.state.records.get(number)
    assignment = record.assignment_of(unit) if record else None
    if assignment is None:
        return False
    if assignment.cleared is None:
        return True
    return at is not None and assignment.dispatched <= at < assignment.cleared
