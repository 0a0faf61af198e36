"""What the overload mode in force means for one call."""

from console.model.facts import Fact
from console.model.record import Record
from console.procedures.board import Board
from console.procedures.conditions import holds
from console.procedures.evaluator import Case
from console.procedures.profile import Mode


def is_reduced(board: Board, record: Record) -> bool:
    """Return whether the call gets its type's storm response."""
    mode = _mode_for(board, record)
    return mode is not None and holds(mode.reduces, Case(board, record))


def waits_for_home(board: Board, record: Record) -> bool:
    """Return whether the call is kept for its home agency, and stacked while that is busy."""
    mode = _mode_for(board, record)
    return mode is not None and holds(mode.stacks, Case(board, record))


def goes_by_phone(board: Board, record: Record) -> bool:
    """Return whether the call is phoned to its station, in place of a tone-out."""
    mode = _mode_for(board, record)
    return mode is not None and holds(mode.phones, Case(board, record))


def goes_untracked(board: Board, record: Record) -> bool:
    """Return whether units toned to the call are told not to report.

    The call's own rules decide, because they are the ones that would time its units.
    """
    if _mode_for(board, record) is None:
        return False
    mode = board.profile_of(record).modes.get(board.state.mode)
    return mode is not None and holds(mode.untracked, Case(board, record))


def _mode_for(board: Board, record: Record) -> Mode | None:
    """Return the mode in force, unless the call has units and was dispatched before it began."""
    mode_record = board.state.mode_record
    declared = mode_record.first(Fact.MODE_DECLARED) if mode_record else None
    if declared and record.units and record.assignments[0].seq < declared.seq:
        return None
    return board.profile.modes.get(board.state.mode)
