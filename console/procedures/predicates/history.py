"""The words that ask what has been logged, and about the moment that started the clock."""

from console.procedures.evaluator import Case, Predicate
from console.procedures.registry import Registry

PREDICATES: Registry[Predicate] = Registry()


@PREDICATES.named("is")
def is_marked(case: Case, fact: str) -> bool:
    """Return whether the fact has been marked, and not withdrawn since."""
    return case.record.holds(fact)


@PREDICATES.named("had")
def was_logged(case: Case, fact: str) -> bool:
    """Return whether the fact was ever logged, even if it was then withdrawn."""
    return fact in case.record.moments


@PREDICATES.named("again")
def was_logged_twice(case: Case, fact: str) -> bool:
    """Return whether the fact has been marked more than once."""
    return sum(moment.on for moment in case.record.moments.get(fact, ())) > 1


@PREDICATES.named("since")
def has_followed(case: Case, fact: str) -> bool:
    """Return whether the fact was marked after the moment in question.

    With a unit in question, other units' moments do not count. The incident's own do.
    """
    start = case.moment.seq if case.moment else 0
    for moment in case.record.moments.get(fact, ()):
        if not moment.on or moment.seq <= start:
            continue
        if case.assignment is None or moment.unit in ("", case.assignment.unit.id):
            return True
    return False


@PREDICATES.named("detail")
def has_detail(case: Case, detail: str) -> bool:
    """Return whether the moment in question has exactly this detail."""
    return case.moment is not None and case.moment.detail == detail


@PREDICATES.named("uncleared")
def is_uncleared(case: Case, _: str) -> bool:
    """Return whether the moment in question raised an emergency that is still open."""
    return case.moment is not None and case.moment.seq in case.record.emergencies
