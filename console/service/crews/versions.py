"""Telling cheaply whether a token's board may have changed, so that few have to be made again."""

from collections import defaultdict

from console.log.access import AccessToken
from console.model.shift_events import CrewMessageLogged, DeskMessagesRead
from console.procedures.board import Board
from console.service.crews.tokens import units_of
from console.service.crews.views import units_in_emergency, units_that_wrote

_EVERY_UNIT = ""


def board_version(board: Board, token: AccessToken) -> list[object]:
    """Return a value that changes whenever an entry may have changed a token's `scoped_board`."""
    facts = board.remembered(_standing_facts_by_unit)
    in_emergency = board.remembered(units_in_emergency)
    version: list[object] = [board, facts.get(_EVERY_UNIT)]
    for unit in units_of(token, board):
        record = board.record_of(unit)
        doing = (record.id, record.entries[-1].seq) if record else board.status_of(unit)
        version.append((unit, doing, facts.get(unit), unit in in_emergency))
    return version


def _standing_facts_by_unit(board: Board) -> dict[str, int]:
    """Return, for each unit, a hash of the standing facts that its crew's page could show."""
    numbers_by_unit = defaultdict(list)
    for entry in board.state.standing_entries():
        if isinstance(entry.event, DeskMessagesRead):
            concerned = tuple(board.remembered(units_that_wrote))
        elif isinstance(entry.event, CrewMessageLogged):
            concerned = tuple(entry.event.units)
        else:
            concerned = (entry.unit or _EVERY_UNIT,)
        for unit in concerned:
            numbers_by_unit[unit].append(entry.seq)
    return {unit: hash(tuple(numbers)) for unit, numbers in numbers_by_unit.items()}
