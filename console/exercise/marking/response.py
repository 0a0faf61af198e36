"""Judges whether the units that were sent can do the job."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from console.exercise.marking.calls import is_emergency, is_serious
from console.exercise.marking.findings import Finding
from console.model.record import Record
from console.model.roster import IncidentType, TypeFlag, Unit, UnitRole
from console.procedures.board import Board
from console.procedures.recommend import recommend
from console.procedures.responses import unmet_by
from console.text import spoken_list

MOST_EXTRA_UNITS = 2
COST_OF_EXCESS = 1 / 3
_NEEDING_SPECIALISTS = frozenset([TypeFlag.RESCUE, TypeFlag.HAZMAT])


def units_due(board: Board, record: Record, true_kind: IncidentType) -> tuple[Unit, ...]:
    """Return the free units that the call would get if it had been given its true type."""
    picks = recommend(board, replace(record, kind=true_kind)).picks
    return tuple(pick.unit for pick in picks)


def judge_response(
    board: Board, kind: IncidentType, due: Sequence[Unit], sent: Sequence[Unit]
) -> list[Finding]:
    """Judge the units sent against those that were due. Any that can do the work will do."""
    if not due:
        return []
    lacking = unmet_by(board, [unit.type for unit in due], sent)
    names = spoken_list(unit.name for unit in sent) or "nobody"
    if not lacking:
        if len(sent) - len(due) > MOST_EXTRA_UNITS:
            fault = f"sent {len(sent)} units, where {len(due)} would do"
            return [Finding.faulty(fault, COST_OF_EXCESS)]
        return []
    wanted = spoken_list(f"{count} {name}" for name, count in Counter(lacking).items())
    fault = f"sent {names}, which leaves the call short of {wanted}"
    if _cannot_do_the_job(board, kind, due, sent):
        return [Finding.harmful(fault)]
    return [Finding.faulty(fault, cost=len(lacking) / len(due))]


def _cannot_do_the_job(
    board: Board, kind: IncidentType, due: Sequence[Unit], sent: Sequence[Unit]
) -> bool:
    apparatus = [unit for unit in due if unit.role == UnitRole.APPARATUS] or list(due)
    absent = [unit for unit in apparatus if unmet_by(board, [unit.type], sent)]
    if apparatus[0] in absent:
        return is_emergency(kind)
    if not is_serious(kind):
        return False
    if absent and kind.flags & _NEEDING_SPECIALISTS:
        return True
    services_sent = {unit.service for unit in sent}
    if any(unit.service not in services_sent for unit in apparatus):
        return True
    lacking = unmet_by(board, [unit.type for unit in apparatus], sent)
    return 2 * len(lacking) > len(apparatus)
