"""How two terms stand to each other: one proves the other, or they exclude each other."""

from console.exercise.wording.terms import Term
from console.exercise.wording.vocabulary import vocabulary


def proves(term: Term, other: Term) -> bool:
    """Return whether a term means the other, or something narrower."""
    return other.meaning in term.widened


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
    mine = term.widened - other.widened
    theirs = other.widened - term.widened
    return any(rivals.get(meaning, frozenset()) & theirs for meaning in mine)
