"""Says when a free unit is much closer to a call than one that its run card would send."""

from collections.abc import Sequence

from console.model.record import Record
from console.model.roster import Unit
from console.procedures.board import Board
from console.procedures.recommend import picker_for
from console.text import counted, squeeze
from console.travel.navigator import Navigator

WORTH_SAYING_S = 60  # a smaller difference is within the error of the times


def closer_units(
    navigator: Navigator, board: Board, record: Record, recommended: Sequence[Unit]
) -> list[str]:
    """Return a sentence for each such unit, the greatest saving first. Nothing is sent by it."""
    goal = navigator.places.call(record)
    if goal is None or not recommended:
        return []
    picker = picker_for(board, record)
    for unit in recommended:
        picker.take(unit)
    savings = []
    farthest_first = reversed(navigator.rank(goal, [unit.id for unit in recommended]))
    for due in farthest_first:
        of_its_type = board.fleet.by_type[squeeze(board.fleet.units[due.unit].type)]
        others = [unit for unit in of_its_type if unit.id not in picker.taken]
        free = [unit.id for unit in others if not picker.obstacle(unit)]
        nearest = next(iter(navigator.rank(goal, free)), None)
        if nearest and nearest.is_exact and due.seconds - nearest.seconds >= WORTH_SAYING_S:
            unit = board.fleet.units[nearest.unit]
            picker.take(unit)
            savings.append((due.seconds - nearest.seconds, unit, due.unit))
    savings.sort(key=lambda saving: -saving[0])
    return [_in_words(*saving) for saving in savings]


def _in_words(saved_s: float, closer: Unit, due: str) -> str:
    name = f"{closer.id} (mutual aid)" if closer.mutual_aid else closer.id
    return f"{name} is about {counted(round(saved_s / 60), 'minute')} closer than {due}"
