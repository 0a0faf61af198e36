"""Whom the center asks for decisions while nobody has command."""

from typing import NamedTuple

from console.model.facts import Fact
from console.model.record import Assignment, Record
from console.model.roster import Unit, UnitRole
from console.model.statuses import AT_SCENE
from console.procedures.board import Board
from console.procedures.conditions import holds
from console.procedures.evaluator import Case


class SeniorUnit(NamedTuple):
    """The unit to ask, and its place in the profile's chain of command if it has one."""

    unit: Unit
    standing: str


def senior_unit(board: Board, record: Record) -> SeniorUnit | None:
    """Return the highest in the profile's chain of those that have responded.

    Failing that, a unit at the scene comes first, and then an officer. Support is never asked.
    """
    candidates = [each for each in record.units.values() if each.unit.role != UnitRole.SUPPORT]
    if not candidates:
        return None
    responded = [each for each in candidates if Fact.UNDER_WAY in each.moments]
    for rank in board.profile_of(record).chain.values():
        for assignment in responded:
            if holds(rank.when, Case(board, record, assignment)):
                return SeniorUnit(assignment.unit, rank.label)
    return SeniorUnit(min(candidates, key=_at_scene_then_officers).unit, standing="")


def _at_scene_then_officers(assignment: Assignment) -> tuple[bool, bool]:
    return assignment.status not in AT_SCENE, assignment.unit.role != UnitRole.OFFICER
