"""Says whether one term that was said bears out one term that was entered."""

from console.exercise.wording.evidence import Evidence, Statement
from console.exercise.wording.figures import Figure
from console.exercise.wording.relations import proves
from console.exercise.wording.terms import PERSON, PLACE_LINK, Term
from console.exercise.wording.vocabulary import WordRole, vocabulary

_LINKS_THAT_PLACE = (PLACE_LINK, "from", "of")
_OPTIONAL_LINKS = ("", *_LINKS_THAT_PLACE, "to", "for", "per")


def may_stand_for(term: Term, said: Term, statement: Statement, evidence: Evidence) -> bool:
    """Return whether a term means what was said, or something wider, or a fair reading of it."""
    known = vocabulary()
    if term.meaning == said.meaning:
        return True
    if term.is_denied or said.is_denied:
        return said.meaning == PERSON and term.meaning in known.civilian_names  # `no occupants`
    if _is_listed_alternative(term, said, evidence):
        return True
    if term.is_pronoun and "firefighter" in said.widened:
        return True
    if term.meaning in known.civilian_names | known.armed_names | {"shooter"}:
        if proves(said, term) and term.meaning != PERSON:
            return True
        if said.meaning in known.civilians:
            return term.meaning in _names_for_someone_in(statement, evidence)
        if term.meaning == PERSON:
            return False
    if term.meaning in known.guesses and term.is_hedged and statement.is_hedged:
        return True
    is_its_count = said.count is not None and term.meaning == Figure.NUMBER.meaning(said.count)
    is_reading = term.meaning in known.readings.get(said.meaning, ())
    return is_its_count or is_reading or proves(said, term)


def _is_listed_alternative(term: Term, said: Term, evidence: Evidence) -> bool:
    """Return whether the scenario lists two terms as one fact, and only the second was said."""
    if any(each.meaning == term.meaning for each in evidence.matter):
        return False  # it has a subject of its own
    return any(term.meaning in ways and said.widened & ways for ways in evidence.alternatives)


def _names_for_someone_in(statement: Statement, evidence: Evidence) -> frozenset[str]:
    known = vocabulary()
    if not statement.is_armed:
        return known.civilian_names
    was_gunfire = any(term.meaning in ("gunfire", "shooter") for term in evidence.everything)
    return known.armed_names | {"shooter"} if was_gunfire else known.armed_names


def difference(term: Term, said: Term, statement: Statement, *, opens_phrase: bool) -> str:
    """Return how a term is put otherwise than it was said, or nothing."""
    is_out_of_denial = said.after_denial_of and not (term.after_denial_of or term.is_denied)
    takes_over_denial = term.is_denied and said.after_denial_of and not term.after_denial_of
    if term.is_denied != said.is_denied and not takes_over_denial:
        return f"may turn {term.quoted} the other way round"
    if is_out_of_denial:
        return f"has {term.quoted} without the denial that came with it"
    if term.is_hedged and not statement.is_hedged and not (statement.is_name and term.link):
        return f"makes {term.quoted} uncertain, and it was not"
    if said.is_hedged and not term.is_hedged and term.tense:
        return f"makes {term.quoted} certain, and it was not"
    is_moved_to_past = term.tense is WordRole.PAST and said.tense is not WordRole.PAST
    if is_moved_to_past and term.meaning not in vocabulary().events:
        return f"puts {term.quoted} in the past"
    if _differs_in_number(term, said):
        return f"has {term.quoted}, which may not be the {said.quoted} that was spoken of"
    if _differs_in_stance(term, said):
        return f"may change whether {term.quoted} is needed, or is there"
    if _differs_in_link(term, said, statement, opens_phrase=opens_phrase):
        return f"ties {term.quoted} to the rest in a way that nobody did"
    return ""


def _differs_in_number(term: Term, said: Term) -> bool:
    if term.is_denied or term.figure:
        return False
    if term.is_person and said.is_person:
        return term.is_plural != said.is_plural and term.count in (None, 1)
    return term.written == f"{said.written}s" and term.is_plural and not term.is_setting


def _differs_in_stance(term: Term, said: Term) -> bool:
    if term.stance is None or term.stance is said.stance:
        return False
    return WordRole.WANTING in (term.stance, said.stance) or term.is_person


def _differs_in_link(term: Term, said: Term, statement: Statement, *, opens_phrase: bool) -> bool:
    """Return whether `near` became `in`, or was dropped, or the like."""
    if term.link == said.link:
        return {term.link_word, said.link_word} == {"in", "on"} and not term.is_setting
    if said.link not in _OPTIONAL_LINKS:
        return True
    if not term.link:
        return said.is_person  # `the neighbor's roof` has no neighbor on it
    if not opens_phrase:
        return False
    if term.link == "of":
        is_floor = Figure.FLOOR in (term.figure, term.meaning)
        return not (is_floor or "building" in term.widened or term.is_modifier)
    if term.link != PLACE_LINK:
        return True
    if said.link:
        return said.link not in _LINKS_THAT_PLACE
    opens_answer = statement.topic and said.position == 0 and not said.is_known  # a place's name
    return not (term.is_setting or term.is_modifier or statement.is_name or opens_answer)
