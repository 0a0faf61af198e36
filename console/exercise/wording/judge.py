"""Compares what a trainee wrote with the facts that it must hold, and with all that was said."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import lru_cache

from console.exercise.wording.figures import Figure
from console.exercise.wording.reading import Term, terms_of
from console.exercise.wording.regrouping import regrouping
from console.exercise.wording.relations import are_akin, are_rivals, proves
from console.exercise.wording.vocabulary import STOP, vocabulary, words_of
from console.text import spoken_list

MOST_ADDED_TERMS = 2  # that an entry can add to what was said, and still be called right
MOST_UNKNOWN_WORDS = 1  # among those, if it has no facts: beside a fact, any may change it
MOST_REPEATS = 3  # of one term
_CACHED_JUDGEMENTS = 4096
_SOURCE = re.compile(r"\bper\b[^,;]*", re.IGNORECASE)
_SPEAKER = re.compile(r"^[^:]{1,30}:\s")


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


@dataclass(frozen=True, slots=True)
class WantedWords:
    """What an entry is judged against."""

    facts: tuple[tuple[str, ...], ...] = ()  # each with the ways to state it
    said: str = ""  # all that was heard of the matter
    background: str = ""  # addresses and names, which may be added and prove nothing
    is_derived: bool = False  # the facts are only one way to put it, as nobody listed them

    @classmethod
    def listed(cls, facts: str, said: str, background: str = "") -> "WantedWords":
        """Return the facts of a list such as `person, upstairs | attic`."""
        ways = [tuple(way.strip() for way in fact.split("|")) for fact in facts.split(",")]
        return cls(tuple(fact for fact in ways if any(fact)), said, background)

    @classmethod
    def derived(cls, model: str, said: str, background: str = "") -> "WantedWords":
        """Return each term of a model answer as a fact, less who said it."""
        core = _SOURCE.sub("", _SPEAKER.sub("", model))
        facts = tuple((_as_fact(term),) for term in terms_of(core))
        return cls(facts, f"{said}. {model}", background, is_derived=True)


def _as_fact(term: Term) -> str:
    """Return words that state a term by themselves."""
    if terms_of(term.written)[:1] and terms_of(term.written)[0].is_denied != term.is_denied:
        return f"not {term.written}"
    return term.written


@lru_cache(maxsize=_CACHED_JUDGEMENTS)
def judge_wording(entered: str, wanted: WantedWords) -> WordingJudgement:
    """Return whether the words hold every fact, and nothing against what was said."""
    comparison = _Comparison(entered, wanted)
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


def may_take_back(entered: str, wanted: WantedWords) -> bool:
    """Return whether the words add one such as `safe`, or say something new of what was heard."""
    comparison = _Comparison(entered, wanted)
    return bool(comparison.added_reversals() or comparison.added_beside_facts())


class _Comparison:
    """The terms of an entry, beside those of its facts and of what was said."""

    def __init__(self, entered: str, wanted: WantedWords) -> None:
        self._wanted = wanted
        ways = [way for fact in wanted.facts for way in fact]
        expected = frozenset(words_of(" ".join([wanted.said, wanted.background, *ways]))) - {STOP}
        self._entered = terms_of(entered, expected)
        self._of_facts = [term for way in ways for term in terms_of(way)]
        self._said = [*self._of_facts, *terms_of(wanted.said)]
        self._background = terms_of(wanted.background)
        self._added = [term for term in self._entered if not self._was_said(term)]

    def _was_said(self, term: Term) -> bool:
        """Return whether it was said, or is a fair closer reading of what was."""
        for said in self._said:
            is_its_count = said.count and term.meaning == Figure.NUMBER.meaning(said.count)
            if is_its_count or proves(said, term):
                return True
        if any(are_rivals(term, said) for said in self._said):
            return False
        return any(proves(term, said) for said in self._said)

    def touches_facts(self) -> bool:
        telling = [term for term in self._entered if term.figure is not Figure.NUMBER]
        return any(
            are_akin(term, fact) or are_rivals(term, fact)
            for term in telling
            for fact in self._of_facts
        )

    def contradiction(self) -> str:
        """Return how the entry goes against what was said, or nothing."""
        for term in self._entered:
            if clash := self._wrong_way_round(term) or self._wrong_count(term):
                return clash
        for term in self._added:
            if term.is_denied or term.after_denial_of:
                continue
            if term.meaning in vocabulary().grave:
                return f'says "{term.written}", which nobody said'
            if rival := self._rival_displaced_by(term):
                return f'says "{term.written}", and what was said is "{rival.written}"'
        return self._swapped_number()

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
        akin = [said for said in self._said if are_akin(term, said)]
        if not akin or term.after_denial_of:
            return ""
        if any(said.is_denied == term.is_denied or said.after_denial_of for said in akin):
            return ""
        if term.is_denied and not any(proves(said, term) for said in akin):
            return ""  # to deny a handgun is not to deny a gun
        stated = _as_fact(akin[0])
        return f'says "{_as_fact(term)}", and what was said is "{stated}"'

    def _wrong_count(self, term: Term) -> str:
        counts = [said.count for said in self._said if are_akin(term, said) and said.count]
        if term.count is None or not counts or term.count in counts:
            return ""
        if term.count == 1 and not self._has(Figure.NUMBER.meaning(1)):
            return ""  # only an article
        return f'counts {term.count} for "{term.written}", and what was said is {counts[0]}'

    def _rival_displaced_by(self, term: Term) -> Term | None:
        """Return what was said in this term's place. Numbers can stand side by side."""
        for said in self._said:
            if said.is_denied or not are_rivals(term, said):
                continue
            if term.figure in (None, Figure.FLOOR, Figure.SIDE):
                return said
            is_stray_label = term.figure is Figure.LABEL and not self._is_name(term)
            if (is_stray_label or said in self._of_facts) and not self._has(said.meaning):
                return said
        return None

    def _has(self, meaning: str) -> bool:
        return any(term.meaning == meaning for term in self._entered)

    def lacking_facts(self) -> list[tuple[str, ...]]:
        return [fact for fact in self._wanted.facts if not any(map(self._states, fact))]

    def _states(self, way: str) -> bool:
        return all(
            any(proves(term, part) and term.is_denied == part.is_denied for term in self._entered)
            for part in terms_of(way)
        )

    def may_hold_in_other_words(self, lacking: Sequence[tuple[str, ...]]) -> bool:
        """Return whether a person might find the lacking facts in words that this cannot read."""
        parts = [part for fact in lacking for part in terms_of(fact[0])]
        if any(proves(part, term) for part in parts for term in self._entered):
            return True  # `gun` for `rifle`: true, and perhaps not enough
        stray = [term for term in self._foreign() if term.figure in (Figure.LABEL, Figure.INITIAL)]
        if stray:
            return True  # shorthand, such as `2/C`, or `M` for a man
        if any(part.figure for part in parts):
            return False
        if len(self._added) == len(self._entered):
            return False  # it has nothing to do with what was said
        return self._wanted.is_derived or any(not term.is_known for term in self._foreign())

    def _foreign(self) -> list[Term]:
        return [term for term in self._added if not self._is_name(term)]

    def _is_name(self, term: Term) -> bool:
        """Return whether a term is part of a name or an address.

        A word that can change a fact counts only as the name spells it: `southern`, not `south`.
        """
        known = vocabulary()
        if term.meaning in known.reversals or term.meaning in known.rivals:
            return any(term.written == each.written for each in self._background)
        return any(term.meaning == each.meaning for each in self._background)

    def doubt(self) -> str:
        """Return why an entry that has every fact still needs a person to read it, or nothing."""
        for term in self._entered:
            denial = term.after_denial_of
            if denial and self._is_fact(term) and not self._was_denied(denial):
                return f'may deny "{term.written}"'
        foreign = self._foreign()
        reversals = vocabulary().reversals
        odd = self.added_reversals() + self.added_beside_facts()
        odd += [term for term in foreign if term.figure is Figure.NUMBER and self._of_facts]
        odd += [term for term in foreign if term.is_denied and term.meaning not in reversals]
        unknown = [term for term in foreign if not term.is_known]
        is_all_foreign = len(foreign) == len(self._entered)
        most_unknown = 0 if self._of_facts else MOST_UNKNOWN_WORDS
        if len(unknown) > most_unknown or len(foreign) > MOST_ADDED_TERMS or is_all_foreign:
            odd = foreign
        if odd:
            return f"adds {_quoted(odd)}, which nobody said"
        meanings = [term.meaning for term in self._entered]
        if any(meanings.count(meaning) > MOST_REPEATS for meaning in meanings):
            return "repeats its words"
        return regrouping(self._entered, terms_of(self._wanted.said), self._of_facts)

    def added_reversals(self) -> list[Term]:
        reversals = vocabulary().reversals
        return [
            term for term in self._foreign() if term.meaning in reversals and not term.is_denied
        ]

    def added_beside_facts(self) -> list[Term]:
        """Return what is added in a fact's own clause, and may change it: `victim is a dog`.

        Where no fact is owed, whatever was said stands for one.
        """
        if self._of_facts:
            clauses = {term.clause for term in self._entered if self._is_fact(term)}
        else:
            clauses = {term.clause for term in self._entered if term not in self._added}
        added = [term for term in self._added if term.clause in clauses and not term.is_denied]
        added = [term for term in added if term.figure is not Figure.NUMBER]  # judged apart
        added = [term for term in added if not self._is_surely_name(term)]
        return [term for term in added if term.meaning not in vocabulary().settings]

    def _is_surely_name(self, term: Term) -> bool:
        """Return whether a term is part of a name, and cannot be meant to change a fact.

        A name that uses a fact's word, as `air medical` does, is no excuse. Nor is a lone word
        with rivals, such as `water` from `Water Authority`.
        """
        names = {each.clause for each in self._background if each.meaning == term.meaning}
        name_terms = [each for each in self._background if each.clause in names]
        if not self._is_name(term) or any(map(self._is_fact, name_terms)):
            return False
        if term.meaning not in vocabulary().rivals:
            return True
        return any(self._has(each.meaning) for each in name_terms if each.meaning != term.meaning)

    def _is_fact(self, term: Term) -> bool:
        return any(proves(term, fact) for fact in self._of_facts)

    def _was_denied(self, meaning: str) -> bool:
        return any(said.meaning == meaning and said.is_denied for said in self._said)


def _quoted(terms: Iterable[Term]) -> str:
    return spoken_list(dict.fromkeys(f'"{_as_fact(term)}"' for term in terms))
