"""The function that tests each word of the vocabulary, in one module for each subject.

Two words test further conditions, and a profile may not use either inside itself. So the words
come in three sets, each built on the last: those for a definition, those for a talkgroup plan,
and all of them, in `conditions`.
"""

from console.procedures.evaluator import Case, Evaluator
from console.procedures.predicates import (
    center,
    history,
    incident,
    radio,
    response,
    standing,
    tone_out,
    unit,
)
from console.procedures.vocabulary import MEETS

DEFINITION_PREDICATES = {
    **incident.PREDICATES,
    **history.PREDICATES,
    **response.PREDICATES,
    **radio.PREDICATES,
    **tone_out.PREDICATES,
    **unit.PREDICATES,
    **standing.PREDICATES,
    **center.PREDICATES,
}
_DEFINITIONS = Evaluator(DEFINITION_PREDICATES)


def meets_definition(case: Case, name: str) -> bool:
    """Return whether the conditions that the profile defines under this name hold."""
    definition = case.profile.definitions.get(name)
    return definition is not None and _DEFINITIONS.holds(definition.when, case)


PLAN_PREDICATES = DEFINITION_PREDICATES | {MEETS: meets_definition}
