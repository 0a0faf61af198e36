"""Notices an entry that has only words that were said, and puts them together another way.

"The kids are out. A man is upstairs" does not say `man upstairs is out`, or `kids upstairs, man`.
"""

from collections.abc import Sequence

from console.exercise.wording.reading import Term
from console.exercise.wording.relations import are_akin, proves
from console.exercise.wording.vocabulary import WordRole, vocabulary


def regrouping(entered: Sequence[Term], said: Sequence[Term], facts: Sequence[Term]) -> str:
    """Return how an entry may have changed a fact by its place among the words, or nothing."""
    stated = [term for term in entered if any(proves(term, fact) for fact in facts)]
    for term in stated:
        if _is_held_and_was_wanted(term, said):
            return f'may say that "{term.written}" is there, and it was asked for'
        if _is_wanted_and_was_held(term, said):
            return f'may ask for "{term.written}", and it was said to be there'
        is_parted = any(_were_parted(term, other, said) for other in stated)
        for neighbor in entered:
            if neighbor in stated or not _is_new_neighbor(neighbor, term, said):
                continue
            if is_parted or (neighbor.meaning in vocabulary().reversals and not neighbor.is_denied):
                return f'puts "{neighbor.written}" with "{term.written}", which nobody did'
    return ""


def _is_held_and_was_wanted(term: Term, said: Sequence[Term]) -> bool:
    stances = {each.stance for each in said if are_akin(each, term)}
    was_only_wanted = WordRole.WANTING in stances and WordRole.HAVING not in stances
    return term.stance is WordRole.HAVING and was_only_wanted


def _is_wanted_and_was_held(term: Term, said: Sequence[Term]) -> bool:
    stances = {each.stance for each in said if are_akin(each, term)}
    was_only_held = WordRole.HAVING in stances and WordRole.WANTING not in stances
    return term.stance is WordRole.WANTING and was_only_held


def _were_parted(term: Term, other: Term, said: Sequence[Term]) -> bool:
    """Return whether two terms that were said in one clause are entered in two."""
    return term.clause != other.clause and _were_said_together(term, other, said)


def _is_new_neighbor(neighbor: Term, term: Term, said: Sequence[Term]) -> bool:
    """Return whether something that was said apart from a term is entered in its clause."""
    if neighbor.clause != term.clause or neighbor.meaning in vocabulary().settings:
        return False
    was_said = any(each.meaning == neighbor.meaning for each in said)
    return was_said and not _were_said_together(neighbor, term, said)


def _were_said_together(term: Term, other: Term, said: Sequence[Term]) -> bool:
    clauses = {each.clause for each in said if are_akin(each, term)}
    return any(each.clause in clauses for each in said if are_akin(each, other))
