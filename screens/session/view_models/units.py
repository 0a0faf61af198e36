"""The view model of the unit grid."""

from dataclasses import dataclass

from console.procedures.board import UnitState
from screens.session.board_view import BoardView


@dataclass(frozen=True, slots=True)
class UnitsModel:
    """Every unit's ID and state, in the roster's order."""

    units: tuple[tuple[str, UnitState], ...]
    selected_incident: int | None


def units_model(board: BoardView, selected_incident: int | None) -> UnitsModel:
    """Return the unit grid."""
    return UnitsModel(tuple(board.units.items()), selected_incident)
