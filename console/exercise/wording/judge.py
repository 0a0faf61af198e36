"""Compares what a trainee wrote with the facts that it must hold, and with all that was said.

An entry is right only if it has every fact, and `proof` shows that it says nothing else.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import lru_cache

from console.exercise.wording.evidence import evidence_for, states
from console.exercise.wording.figures import Figure
from console.exercise.wording.proof import gap_in_proof
from console.exercise.wording.reading import terms_of
from console.exercise.wording.relations import are_akin, are_rivals, proves
from console.exercise.wording.spelling import looks_like
from console.exercise.wording.terms import Term
from console.exercise.wording.vocabulary import WordRole, vocabulary, words_of
from console.exercise.wording.wanted import WantedWords, as_fact, core_terms
from console.text import spoken_list

_CACHED_JUDGEMENTS = 4096


class WordingVerdict(Enum):
    """What some words came to."""

    HOLDS = auto()
    UNSURE = auto()
    LACKS = auto()
    CONTRADICTS = auto()


@dataclass(frozen=True, slots=True)
class WordingJudgement:
    """A verdict, and the reason for any but the best."""

    verdict: WordingVerdict
    reason: str = ""  # follows the entry as its subject: `leaves out "upstairs"`


@lru_cache(maxsize=_CACHED_JUDGEMENTS)
def judge_wording(entered: str, wanted: WantedWords) -> WordingJudgement:
    """Return whether the words hold every fact, and nothing against what was said."""
    comparison = _Comparison(entered, wanted)
    is_as_said = words_of(entered) in (words_of(wanted.model), words_of(wanted.heard))
    if is_as_said and comparison.has_all_facts():
        return WordingJudgement(WordingVerdict.HOLDS)
    if clash := comparison.contradiction():
        return WordingJudgement(WordingVerdict.CONTRADICTS, clash)
    if lacking := comparison.lacking_facts():
        names = spoken_list(f'"{fact[0]}"' for fact in lacking)
        if comparison.may_hold_in_other_words(lacking):
            return WordingJudgement(WordingVerdict.UNSURE, f"may or may not say {names}")
        return WordingJudgement(WordingVerdict.LACKS, f"leaves out {names}")
    if doubt := comparison.doubt():
        return WordingJudgement(WordingVerdict.UNSURE, doubt)
    return WordingJudgement(WordingVerdict.HOLDS)


def bears_on(entered: str, wanted: WantedWords) -> bool:
    """Return whether the words speak of any of the facts, rightly or wrongly."""
    return _Comparison(entered, wanted).touches_facts()


class _Comparison:
    """The terms of an entry, beside those of its facts and of what was said."""

    def __init__(self, entered: str, wanted: WantedWords) -> None:
        self._wanted = wanted
        self._evidence = evidence_for(wanted)
        self._entered = terms_of(wanted.spelled_out(entered), self._evidence.spellings)
        self._of_facts = self._evidence.facts
        self._said = (*self._of_facts, *self._evidence.matter)
        self._added = [term for term in self._entered if not _is_among(term, self._said)]

    def touches_facts(self) -> bool:
        telling = [term for term in self._entered if term.figure is not Figure.NUMBER]
        return any(
            are_akin(term, fact) or are_rivals(term, fact)
            for term in telling
            for fact in (*self._of_facts, *self._particulars())
        )

    def contradiction(self) -> str:
        """Return how the entry goes against what was said, or nothing."""
        readable = self._in_readable_clauses()
        for term in readable:
            if clash := self._wrong_way_round(term) or self._wrong_count(term):
                return clash
        for term in self._added:
            if term.is_denied or term.after_denial_of:
                continue
            if term.meaning in vocabulary().grave:
                return f'says "{term.written}", which nobody said'
            if self.has_all_facts() and not (term in readable and self._is_foreign(term)):
                continue  # it may be true of something else, as an earlier message was
            if rival := self._rival_displaced_by(term):
                return f'says "{term.written}", and what was said is "{rival.written}"'
        return self._swapped_number()

    def _in_readable_clauses(self) -> Sequence[Term]:
        """Return the terms that can be held against an entry.

        Once the facts are there, a clause with an unknown word, such as `nobody else is home`,
        may be about something else.
        """
        if not self.has_all_facts():
            return self._entered
        unknown = [term for term in self._added if not term.is_known and self._is_foreign(term)]
        clauses = {term.clause for term in unknown}
        return [term for term in self._entered if term.clause not in clauses]

    def _swapped_number(self) -> str:
        """Return how a number that was said of something else stands in a fact's place."""
        numbers = [term for term in self._entered if term.figure is Figure.NUMBER]
        lacking = [part for fact in self.lacking_facts() for part in terms_of(fact[0])]
        for part in lacking:
            if part.figure is not Figure.NUMBER or self._has(part.meaning):
                continue
            for term in numbers:
                if not self._is_fact(term):
                    return f'says "{term.written}", and what was said is "{part.written}"'
        return ""

    def _wrong_way_round(self, term: Term) -> str:
        akin = [said for said in self._said if are_akin(term, said) and not said.is_pronoun]
        if not akin or term.after_denial_of or self._may_ask_for(term):
            return ""
        if any(said.is_denied == term.is_denied or said.after_denial_of for said in akin):
            return ""
        before = [each for each in self._added if each.position == term.position - 1]
        if not term.is_denied and any(not each.is_known for each in before):
            return ""  # that word may be a denial
        if term.is_denied and not any(proves(said, term) for said in akin):
            return ""  # to deny a handgun is not to deny a gun
        return f'says "{as_fact(term)}", which is the opposite of what was said'

    def _may_ask_for(self, term: Term) -> bool:
        """Return whether a denial may be a request, as in `no air, needs a ladder`."""
        is_lacked = term.is_denied and term.stance is None
        wanted = [each for each in self._said if each.stance is WordRole.WANTING]
        asks = any(each.stance is WordRole.WANTING for each in self._entered)
        return is_lacked and asks and any(are_akin(term, each) for each in wanted)

    def _wrong_count(self, term: Term) -> str:
        counts = [said.count for said in self._said if are_akin(term, said) and said.count]
        if term.count is None or not counts or term.count in counts:
            return ""
        if term.count == 1 and not self._has(Figure.NUMBER.meaning(1)):
            return ""  # only an article
        return f'counts {term.count} for "{term.written}", and what was said is {counts[0]}'

    def _rival_displaced_by(self, term: Term) -> Term | None:
        """Return what was said in this term's place. Numbers can stand side by side."""
        in_point = self._said
        if self._wanted.heard and not self._of_facts:
            in_point = terms_of(f"{self._wanted.heard}. {self._wanted.model}")
        for said in in_point:
            if said.is_denied or not are_rivals(term, said):
                continue
            if term.figure in (None, Figure.FLOOR, Figure.SIDE):
                return said
            is_stray_label = term.figure is Figure.LABEL and self._is_foreign(term)
            if (is_stray_label or said in self._of_facts) and not self._has(said.meaning):
                return said
        return None

    def _has(self, meaning: str) -> bool:
        return any(term.meaning == meaning for term in self._entered)

    def lacking_facts(self) -> list[tuple[str, ...]]:
        return [fact for fact in self._wanted.facts if not any(map(self._states, fact))]

    def has_all_facts(self) -> bool:
        return not self.lacking_facts()

    def _states(self, way: str) -> bool:
        return states(self._entered, terms_of(way))

    def may_hold_in_other_words(self, lacking: Sequence[tuple[str, ...]]) -> bool:
        """Return whether a person might find the lacking facts in words that this cannot read."""
        parts = [part for fact in lacking for part in terms_of(fact[0])]
        if any(_may_mean(term, part) for part in parts for term in self._entered):
            return True
        if any(map(self._may_ask_for, self._entered)):
            return True
        foreign = list(filter(self._is_foreign, self._added))
        if any(term.figure in (Figure.LABEL, Figure.INITIAL) for term in foreign):
            return True  # shorthand, such as `2/C`, or `M` for a man
        if any(part.figure for part in parts):
            return False
        if len(self._added) == len(self._entered):
            return False  # it has nothing to do with what was said
        return self._wanted.is_derived or any(not term.is_known for term in foreign)

    def _is_foreign(self, term: Term) -> bool:
        """Return whether a term is in no message about the call, and in none of its names."""
        names = terms_of(self._wanted.background)
        return not _is_among(term, self._evidence.everything) and not _is_among(term, names)

    def doubt(self) -> str:
        """Return why an entry that has every fact still needs a person to read it, or nothing."""
        if gap := gap_in_proof(self._entered, self._evidence):
            return gap
        left_out = [
            part.quoted
            for part in self._particulars()
            if not any(_covers(term, part) for term in self._entered)
        ]
        return f"leaves out {spoken_list(left_out)}, which may matter" if left_out else ""

    def _particulars(self) -> list[Term]:
        """Return the model's numbers, places and the like that the listed facts pass over."""
        if not self._of_facts:
            return []
        return [
            part
            for part in core_terms(self._wanted.model)
            if _is_particular(part) and not any(are_akin(part, fact) for fact in self._of_facts)
        ]

    def _is_fact(self, term: Term) -> bool:
        return any(proves(term, fact) for fact in self._of_facts)


def _is_among(term: Term, said: Sequence[Term]) -> bool:
    """Return whether a term was said, or may be a closer reading of what was."""
    for each in said:
        is_its_count = each.count and term.meaning == Figure.NUMBER.meaning(each.count)
        if is_its_count or proves(each, term):
            return True
    if any(are_rivals(term, each) for each in said):
        return False
    return any(proves(term, each) for each in said)


def _may_mean(term: Term, part: Term) -> bool:
    """Return whether a term is true and perhaps not enough, as `gun` for `rifle`, or misspelled."""
    if proves(part, term) or term.meaning in vocabulary().readings.get(part.meaning, ()):
        return True
    if part.is_person and term.meaning in vocabulary().guesses:
        return True  # `entrapment`
    if part.figure is Figure.FLOOR and term.figure is Figure.NUMBER:
        return term.meaning.split()[-1] == part.meaning.split()[-1]  # `fire on 4`
    return not term.is_known and looks_like(term.written, part.written)


def _is_particular(term: Term) -> bool:
    known = vocabulary()
    if term.meaning in (Figure.NUMBER.meaning(1), "channel", *known.street_types):
        return False
    is_listed = term.meaning in known.rivals or term.meaning in known.states
    return bool(term.figure) or term.is_setting or is_listed


def _covers(term: Term, part: Term) -> bool:
    return are_akin(term, part) or (term.is_person and part.is_person)
