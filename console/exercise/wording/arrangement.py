"""Checks that a passage keeps who did what: `tree on car` is not `car on tree`."""

from collections.abc import Sequence
from itertools import combinations, groupby

from console.exercise.wording.evidence import Statement
from console.exercise.wording.terms import PLACE_LINK, Term
from console.exercise.wording.vocabulary import WordRole, vocabulary

Pair = tuple[Term, Term]  # as entered, and as said


def keeps_arrangement(pairs: Sequence[Pair], statement: Statement, *, is_alone: bool) -> bool:
    """Return whether the entered terms stand to each other as those of the statement did.

    A passage that `is_alone` in its entry may be a bare modifier, such as `4`.
    """
    for _, group in groupby(pairs, lambda pair: pair[0].clause):
        clause = list(group)
        if not _keeps_phrases_whole(clause):
            return False
        if not all(_may_precede(*two) for two in combinations(clause, 2)):
            return False
        if not _places_only_its_subject(clause, statement):
            return False
        if not (is_alone and len(pairs) == 1) and not _keeps_partners(clause, statement.terms):
            return False
    return True


def _keeps_phrases_whole(clause: Sequence[Pair]) -> bool:
    """Return whether nothing has come between the words of one phrase."""
    runs = [key for key, _ in groupby((term.part, said.phrase) for term, said in clause)]
    return len(runs) == len(set(runs))


def _places_only_its_subject(clause: Sequence[Pair], statement: Statement) -> bool:
    """Return whether an added `in` is about the subject: `man in jacket`, not `rifle in jacket`."""
    for index, (term, said) in enumerate(clause):
        before = [other for _, other in clause[:index]]
        if term.link and not said.link and any(other.part != said.part for other in before):
            return statement.subject in (said, *before)
    return True


def _may_precede(earlier: Pair, later: Pair) -> bool:
    first, first_said = earlier
    second, second_said = later
    is_newly_denied = second.after_denial_of == first.meaning and not second_said.after_denial_of
    if is_newly_denied and not _is_free(second):
        return False
    if first_said == second_said:  # `male victim`, or `upstairs in the house`
        return first.meaning != second.meaning and first.part == second.part
    if first.part != second.part and first_said.part != second_said.part:
        return True
    is_turned = first_said.position > second_said.position
    is_wish_dropped = second_said.stance is WordRole.WANTING and not second.stance
    if is_wish_dropped and first.is_person and not second.is_person:
        return False  # `victim out`, where the victim is being brought out
    if second.tense and not first.tense:  # `is` stands between them
        return not is_turned and bool(first.link or not first_said.link)
    if not is_turned or first_said.part != second_said.part:
        return True
    return _may_turn(earlier, later)


def _may_turn(earlier: Pair, later: Pair) -> bool:
    """Return whether two terms say the same in the other order."""
    first, first_said = earlier
    second, second_said = later
    if first.is_person and second.is_person:
        return first.phrase == second.phrase
    if first_said.link and not first.link and second_said.tense:
        return False  # `house burning`, where wires are burning at the house
    is_place_named_first = second.link == PLACE_LINK and not second_said.link
    return is_place_named_first or _is_free(first) or _is_free(second)


def _is_free(term: Term) -> bool:
    """Return whether a term means the same wherever it stands in its clause."""
    is_state = term.meaning in vocabulary().states
    return is_state or term.is_setting or term.is_modifier or term.figure is not None


def _keeps_partners(clause: Sequence[Pair], statement: Sequence[Term]) -> bool:
    """Return whether each number or color is still beside its noun, and `Road` after its name."""
    for index, (term, said) in enumerate(clause):
        phrase = [each for each in statement if each.phrase == said.phrase]
        before = [other for _, other in clause[max(0, index - 1) : index]]
        after = [other for _, other in clause[index + 1 : index + 2]]
        is_in_address = any(each.meaning in vocabulary().street_types for each in phrase[1:])
        if is_in_address and not any(other in phrase for other in before + after):
            return False  # `River Road` is no river
        if term.meaning in vocabulary().street_types and said != phrase[0]:
            if [other.position + 1 for other in before] != [said.position]:
                return False
        elif term.is_modifier and said != phrase[-1]:
            nouns = [each for each in phrase if each.position > said.position]
            if not any(other in nouns for other in before + after):
                return False
    return True
