"""The words that ask about one tone-out: the moment in question, and the units that it names."""

from console.model.facts import Fact
from console.model.record import Moment, Record
from console.model.roster import Unit
from console.model.statuses import ClearOutcome
from console.procedures.evaluator import Case, Predicate
from console.procedures.predicates.response import is_engine
from console.procedures.registry import Registry

PREDICATES: Registry[Predicate] = Registry()


def _units_named(record: Record, unit_ids: list[str]) -> list[Unit]:
    assignments = map(record.assignment_of, unit_ids)
    return [assignment.unit for assignment in assignments if assignment]


def _toned(case: Case) -> list[Unit]:
    return _units_named(case.record, list(case.moment.units)) if case.moment else []


def _replaced_by(record: Record, tone_out: Moment) -> list[Unit]:
    """Return the units that were counted as failed since the tone-out before this one."""
    tone_outs = record.moments.get(Fact.TONED, ())
    previous_seq = max((each.seq for each in tone_outs if each.seq < tone_out.seq), default=0)
    failed = [
        cleared.unit
        for cleared in record.moments.get(Fact.CLEARED, ())
        if cleared.detail == ClearOutcome.FAILED and previous_seq < cleared.seq < tone_out.seq
    ]
    return _units_named(record, failed)


@PREDICATES.named("toned")
def toned_count(case: Case, _: str) -> int:
    """Return how many units the tone-out names."""
    return len(_toned(case))


@PREDICATES.named("toned-own")
def any_toned_is_our_own(case: Case, _: str) -> bool:
    """Return whether the tone-out names a unit that is not mutual aid."""
    return any(not unit.mutual_aid for unit in _toned(case))


@PREDICATES.named("adds-engine")
def adds_an_engine(case: Case, _: str) -> bool:
    """Return whether the tone-out sends more engines than it replaces."""
    if case.moment is None:
        return False
    sent = sum(map(is_engine, _toned(case)))
    replaced = sum(map(is_engine, _replaced_by(case.record, case.moment)))
    return sent > replaced
