"""Whether a profile's conditions hold. `vocabulary` says how they are written."""

from console.procedures.evaluator import Case, Evaluator, looks_wide
from console.procedures.predicates import PLAN_PREDICATES
from console.procedures.talkgroups import choose


@looks_wide
def talkgroup_is_free(case: Case, _: str) -> bool:
    """Return whether the incident's talkgroup plan has one to give it."""
    return choose(case.board, case.record) is not None


# Choosing a talkgroup itself tests conditions, so this word stands above all the others.
PREDICATES = PLAN_PREDICATES | {"talkgroup-free": talkgroup_is_free}

holds = Evaluator(PREDICATES).holds
