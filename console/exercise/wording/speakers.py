"""Sets aside the words of an entry that only say, truly, who told the dispatcher."""

from collections.abc import Sequence
from itertools import groupby, takewhile

from console.exercise.wording.evidence import Evidence
from console.exercise.wording.figures import Figure
from console.exercise.wording.terms import CALLER, SOURCE_LINK, Term


def without_speakers(entered: Sequence[Term], evidence: Evidence) -> list[Term]:
    """Return an entry's terms, less `per Command`, `caller states` and the like."""
    clauses = groupby(entered, lambda term: term.clause)
    return [term for _, clause in clauses for term in _unsourced(list(clause), evidence)]


def _unsourced(clause: list[Term], evidence: Evidence) -> list[Term]:
    """Return a clause without its speakers, of whom `per caller neighbor hears` has two."""
    names = [term for speaker in evidence.speakers for term in _naming(clause, speaker)]
    rest = [term for term in clause if term not in names]
    if not names or not rest:
        return rest
    if clause[0] in names:  # `per caller door unlocked`
        rest = [term.unlinked() if term.link == SOURCE_LINK else term for term in rest]
    return _unsourced(rest, evidence)


def _naming(clause: list[Term], speaker: frozenset[str]) -> list[Term]:
    """Return the terms with which a clause names a speaker as its source."""

    def is_in_name(term: Term) -> bool:
        return term.meaning in speaker and not term.is_denied

    opening = list(takewhile(is_in_name, clause))
    rest = clause[len(opening) :]
    if not opening:
        last = clause[-1]
        return [last] if is_in_name(last) and last.link == "from" and last.meaning == CALLER else []
    if opening[0].link not in ("", "from", SOURCE_LINK) or (opening[0].is_hedged and not rest):
        return []
    if {term.meaning for term in opening} != speaker and not any(map(_is_title, opening)):
        return []
    if opening[0].link == SOURCE_LINK or opening[-1].telling:
        return opening
    if opening[-1].meaning != CALLER or opening[-1].is_pronoun:
        return []
    if not rest:
        return opening
    is_subject_next = rest[0].is_person or rest[0].figure is Figure.NUMBER
    is_tied = rest[0].tense or rest[0].stance or rest[0].link
    return opening if is_subject_next and not is_tied else []


def _is_title(term: Term) -> bool:
    """Return whether a word names a speaker by itself, as `Command` does and `Avenue` does not."""
    return term.is_known and not term.is_setting and term.figure is None
