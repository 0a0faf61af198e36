"""How two terms stand to each other: one proves the other, or they exclude each other."""

from console.exercise.wording.reading import Term
from console.exercise.wording.vocabulary import vocabulary


def proves(term: Term, other: Term) -> bool:
    """Return whether a term means the other, or something narrower."""
    return other.meaning in _widened(term)


def are_akin(term: Term, other: Term) -> bool:
    """Return whether either term proves the other."""
    return proves(term, other) or proves(other, term)


def are_rivals(term: Term, other: Term) -> bool:
    """Return whether two terms exclude each other, as two floors or two colors do."""
    if are_akin(term, other):
        return False
    if term.figure and term.figure is other.figure:
        return True
    rivals = vocabulary().rivals
    mine = _widened(term) - _widened(other)
    theirs = _widened(other) - _widened(term)
    return any(rivals.get(meaning, frozenset()) & theirs for meaning in mine)


def _widened(term: Term) -> frozenset[str]:
    return vocabulary().implied.get(term.meaning, frozenset()) | {term.meaning}
