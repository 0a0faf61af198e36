"""The statements that were made, as far as one entry may draw on them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import groupby

from console.exercise.wording.reading import terms_of
from console.exercise.wording.relations import are_akin, are_rivals, proves
from console.exercise.wording.terms import CALLER, SOURCE_LINK, Term
from console.exercise.wording.vocabulary import STOPS, vocabulary, words_of
from console.exercise.wording.wanted import WantedWords, core_terms

_CACHED_EVIDENCE = 256
_ASKING = ("or", "how", "many", "what", "why", "when")
_QUESTION = re.compile(r"[^.?]*\?")


@dataclass(frozen=True, slots=True, eq=False)
class Statement:
    """One assertion, such as `the side door is unlocked`."""

    terms: tuple[Term, ...]
    is_name: bool = False  # the call's address or type, which says nothing new
    topic: tuple[Term, ...] = ()  # the words of the question that it answers

    @property
    def subject(self) -> Term | None:
        """What it is about, unless it opens with something like `in the`."""
        first = next((term for term in self.terms if not term.is_modifier), self.terms[0])
        return None if first.link else first

    @property
    def is_hedged(self) -> bool:
        """Whether it was said as uncertain."""
        return any(term.is_hedged for term in self.terms)

    @property
    def is_armed(self) -> bool:
        """Whether it speaks of a weapon or its use."""
        return any(term.is_armed for term in self.terms)


@dataclass(frozen=True, slots=True)
class Evidence:
    """All that can bear out an entry."""

    statements: tuple[Statement, ...]
    matter: tuple[Term, ...]  # the terms of the messages that the entry is about
    everything: tuple[Term, ...]  # those of every message about the call
    facts: tuple[Term, ...]
    alternatives: tuple[frozenset[str], ...]  # meanings that the scenario lists as one fact
    speakers: tuple[frozenset[str], ...]  # the meanings in the name of each
    spellings: frozenset[str]


@lru_cache(maxsize=_CACHED_EVIDENCE)
def evidence_for(wanted: WantedWords) -> Evidence:
    """Return the evidence for an entry. One that owes facts draws only on their own messages."""
    ways = [way for fact in wanted.facts for way in fact]
    facts = tuple(term for way in ways for term in terms_of(way))
    read = dict(zip(wanted.lines, _with_pronouns_resolved(wanted.lines), strict=True))
    in_point = [line for line in read if _is_in_point(line, wanted)]
    made = [each for line in in_point for each in _statements_in(read[line])]
    statements = [
        replace(each, topic=_topic_of(wanted, facts)) if _has_any(each, facts) else each
        for number, each in enumerate(made)
        if not any(_overrules(later, each) for later in made[number + 1 :])
    ]
    if not wanted.is_derived:
        statements += [Statement(terms_of(way)) for way in ways if len(terms_of(way)) > 1]
    names = filter(None, map(terms_of, wanted.background.split(",")))
    named = [Statement(name, is_name=True) for name in names]
    statements += [each for each in named if not _has_any(each, facts)]  # a name is no fact
    all_words = words_of(" ".join([*read, *ways, wanted.background, wanted.question]))
    return Evidence(
        statements=tuple(statements),
        matter=tuple(term for line in in_point for term in read[line]),
        everything=(*facts, *(term for terms in read.values() for term in terms)),
        facts=facts,
        alternatives=tuple(map(_one_word_ways, wanted.facts)),
        speakers=tuple(_speakers_of(wanted)),
        spellings=frozenset(all_words) - STOPS,
    )


def states(terms: Sequence[Term], parts: Sequence[Term]) -> bool:
    """Return whether some terms have each part of a fact, the right way round."""
    return all(
        any(proves(term, part) and term.is_denied == part.is_denied for term in terms)
        for part in parts
    )


def _is_in_point(line: str, wanted: WantedWords) -> bool:
    if line in (wanted.heard, wanted.model):
        return True
    if not wanted.facts:
        return not wanted.is_outcome
    terms = terms_of(line)
    if wanted.model:
        return states(terms, core_terms(wanted.model))
    return any(states(terms, terms_of(way)) for fact in wanted.facts for way in fact)


def _with_pronouns_resolved(lines: Sequence[str]) -> Iterator[list[Term]]:
    """Yield each line's terms. `He` is the last man named, and a crew's `I` is its member."""
    named: list[Term] = []
    for line in lines:
        named = [term for term in named if "firefighter" not in term.widened]
        terms = []
        for term in terms_of(line):
            if term.is_pronoun:
                kind = "firefighter" if term.meaning == CALLER else term.meaning
                meanings = [each.meaning for each in named if kind in each.widened]
                term = replace(term, meaning=meanings[-1]) if meanings else term
            elif term.is_person and not term.is_denied:
                named.append(term)
            terms.append(term)
        yield terms


def _statements_in(terms: Sequence[Term]) -> list[Statement]:
    return [Statement(tuple(group)) for _, group in groupby(terms, lambda term: term.statement)]


def _has_any(statement: Statement, facts: Sequence[Term]) -> bool:
    return any(proves(term, fact) for term in statement.terms for fact in facts)


def _overrules(later: Statement, earlier: Statement) -> bool:
    """Return whether a statement takes back another, as `nobody was upstairs` does."""
    shared = [
        (term, other) for term in later.terms for other in earlier.terms if are_akin(term, other)
    ]
    reversed_terms = [term for term, other in shared if term.is_denied != other.is_denied]
    return bool(reversed_terms) and len(shared) > len(reversed_terms)


def _topic_of(wanted: WantedWords, facts: Sequence[Term]) -> tuple[Term, ...]:
    """Return the words of the question itself, less any that could be taken for an answer."""
    return tuple(
        term
        for term in terms_of(" ".join(_QUESTION.findall(wanted.question)))
        if term.figure is None and not term.is_person and term.written not in _ASKING
        if term.meaning not in vocabulary().reversals
        if not any(are_rivals(term, fact) for fact in facts)
    )


def _one_word_ways(fact: Sequence[str]) -> frozenset[str]:
    ways = [terms_of(way) for way in fact]
    return frozenset(way[0].meaning for way in ways if len(way) == 1 and not way[0].is_denied)


def _speakers_of(wanted: WantedWords) -> Iterator[frozenset[str]]:
    """Yield those to whom an entry may put its words down."""
    lines = [wanted.heard, wanted.model]
    if not wanted.names_source:
        lines = wanted.lines
        yield frozenset([CALLER])
    if wanted.question:
        yield frozenset(["command"])
    for line in lines:
        for _, group in groupby(terms_of(line), lambda term: term.clause):
            clause = list(group)
            is_speaker = clause[-1].telling and not clause[-1].is_hedged
            if is_speaker or clause[0].link == SOURCE_LINK:
                yield frozenset(term.meaning for term in clause)
