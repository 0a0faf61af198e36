"""Tests a profile's conditions, given a function for each word that they may use."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import wraps

from console.model.record import Assignment, Moment, Record
from console.model.roster import Unit
from console.procedures.board import Board
from console.procedures.profile import Profile
from console.procedures.vocabulary import WORDS, Term, WordArgument, terms


@dataclass(slots=True)
class Case:
    """What a condition is asked about: a record, and perhaps one unit and one moment of it."""

    board: Board
    record: Record
    assignment: Assignment | None = None
    moment: Moment | None = None
    at: float = 0
    looked_wide: bool = False  # the answer may change when another record does

    @property
    def unit(self) -> Unit | None:
        """The unit in question: the assignment's, or else the moment's."""
        if self.assignment:
            return self.assignment.unit
        return self.board.fleet.units.get(self.moment.unit) if self.moment else None

    @property
    def profile(self) -> Profile:
        """The procedures that the record follows."""
        return self.board.profile_of(self.record)


# Given a case and the word's value, returns whether the word holds, or the count to compare.
Predicate = Callable[[Case, str], bool | int]
# The word's predicate, its value, the least result that counts as holding, and whether negated.
_Alternative = tuple[Predicate, str, int, bool]


def looks_wide(predicate: Predicate) -> Predicate:
    """Mark a predicate that reads other records, so that it is asked again when they change."""

    @wraps(predicate)
    def noting(case: Case, value: str) -> bool | int:
        case.looked_wide = True
        return predicate(case, value)

    return noting


class Evaluator:
    """Tests conditions with one set of predicates. Each list of conditions is parsed once."""

    def __init__(self, predicates: Mapping[str, Predicate]) -> None:
        self.predicates = predicates
        self._compiled: dict[tuple[str, ...], list[list[_Alternative]]] = {}

    def holds(self, conditions: tuple[str, ...] | None, case: Case) -> bool:
        """Return whether all the conditions hold. An empty list does; a missing one does not."""
        if conditions is None:
            return False
        compiled = self._compiled.get(conditions)
        if compiled is None:
            compiled = [list(map(self._compile, terms(condition))) for condition in conditions]
            self._compiled[conditions] = compiled
        for alternatives in compiled:
            for predicate, value, least, negated in alternatives:
                if (predicate(case, value) >= least) is not negated:
                    break
            else:
                return False
        return True

    def _compile(self, term: Term) -> _Alternative:
        is_count = WORDS[term.word].takes == WordArgument.COUNT
        least = int(term.value) if is_count else 1  # True counts as 1
        return self.predicates[term.word], term.value, least, term.negated
