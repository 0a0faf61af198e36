"""Shows that an entry says only what was said, or names what stands in the way.

The entry is cut into passages, and each must retell one statement: with that statement's own
terms, put as they were said, about the same subject. Nothing is taken on trust.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice, pairwise, product

from console.exercise.wording.arrangement import Pair, keeps_arrangement
from console.exercise.wording.backing import difference, may_stand_for
from console.exercise.wording.evidence import Evidence, Statement
from console.exercise.wording.figures import Figure
from console.exercise.wording.relations import are_akin
from console.exercise.wording.speakers import without_speakers
from console.exercise.wording.terms import PERSON, PLACE_LINK, SOURCE_LINK, Term
from console.exercise.wording.vocabulary import WordRole
from console.text import spoken_list

MOST_TERMS = 60
_MOST_PAIRINGS = 32  # that are tried for one passage


def gap_in_proof(entered: Sequence[Term], evidence: Evidence) -> str:
    """Return why an entry is not shown to say only what was said, or nothing if it is."""
    if len(entered) > MOST_TERMS:
        return "is too long to judge"
    terms = without_speakers(entered, evidence)
    for term in terms:
        if term.link == SOURCE_LINK or term.telling is WordRole.TELLING:
            return f"gives {term.quoted} as its source"
    return _Proof(_without_known_initials(terms, evidence), evidence).gap()


def _without_known_initials(terms: list[Term], evidence: Evidence) -> list[Term]:
    """Drop the `K` of `Lt K` if that name was heard, but only in an earlier message."""
    names = {(first.meaning, second.meaning) for first, second in pairwise(evidence.everything)}
    names -= {(first.meaning, second.meaning) for first, second in pairwise(evidence.matter)}
    known = [
        second
        for first, second in pairwise(terms)
        if second.figure is Figure.INITIAL and (first.meaning, second.meaning) in names
        if first.phrase == second.phrase and not second.is_denied
    ]
    return [term for term in terms if term not in known]


@dataclass(frozen=True, slots=True)
class _Thread:
    """What the passages so far have made the entry about."""

    subject: Term | None = None  # the last that was written down, as it was said
    unwritten: Term | None = None  # one that was left out, before any was written down
    last: Statement | None = None  # that the last passage retold


class _Proof:
    """A search for a way to cut an entry into passages that are each borne out."""

    def __init__(self, terms: list[Term], evidence: Evidence) -> None:
        self._terms = terms
        self._evidence = evidence
        self._differences: dict[Term, str] = {}
        self._backers = [self._backers_of(index) for index in range(len(terms))]
        self._dead_ends: set[tuple[int, _Thread]] = set()
        self._furthest = 0

    def gap(self) -> str:
        unbacked = [term for term, by in zip(self._terms, self._backers, strict=True) if not by]
        if unsaid := [term for term in unbacked if term not in self._differences]:
            words = spoken_list(dict.fromkeys(term.quoted for term in unsaid))
            return f"adds {words}, which nobody said of this"
        if unbacked:
            return self._differences[unbacked[0]]
        if self._holds_from(0, _Thread()):
            return ""
        stuck = self._terms[min(self._furthest, len(self._terms) - 1)]
        return f"puts {stuck.quoted} together with other words in a way that nobody did"

    def _backers_of(self, index: int) -> dict[Statement, list[Term]]:
        """Return, by statement, the said terms that bear out an entered one."""
        term = self._terms[index]
        backers: dict[Statement, list[Term]] = {}
        for statement in self._evidence.statements:
            for said in statement.terms:
                if not may_stand_for(term, said, statement, self._evidence):
                    continue
                if fault := self._difference(term, said, statement):
                    self._differences.setdefault(term, fault)
                else:
                    backers.setdefault(statement, []).append(said)
            if statement not in backers and _repeats_question(term, statement):
                backers[statement] = []
        return backers

    def _difference(self, term: Term, said: Term, statement: Statement) -> str:
        """Return how a term is put otherwise than it was said, given the rest of the entry."""
        if said.is_person and statement.is_armed and not any(each.is_armed for each in self._terms):
            return f"has {term.quoted} without the danger"
        stances = {each.stance for each in self._evidence.matter if are_akin(each, term)}
        if term.stance is WordRole.HAVING and stances - {None} == {WordRole.WANTING}:
            return f"may say that {term.quoted} is there, and it was asked for"
        before = [each for each in self._terms[: self._terms.index(term)] if each.part == term.part]
        if (
            term.link == "to"
            and before
            and all(_repeats_question(each, statement) for each in before)
        ):
            term = replace(term, link=PLACE_LINK)  # `media to the library`
        opens_phrase = all(each.is_modifier for each in before if each.phrase == term.phrase)
        return difference(term, said, statement, opens_phrase=opens_phrase)

    def _holds_from(self, start: int, thread: _Thread) -> bool:
        if start == len(self._terms):
            return True
        if (start, thread) in self._dead_ends:
            return False
        self._furthest = max(self._furthest, start)
        for statement in self._backers[start]:
            if statement is thread.last and self._runs_on_at(start):
                continue
            for end, pairs in self._passages(start, statement):
                following = self._thread_after(thread, statement, pairs, start, end)
                if following and self._holds_from(end, replace(following, last=statement)):
                    return True
        self._dead_ends.add((start, thread))
        return False

    def _passages(self, start: int, statement: Statement) -> Iterator[tuple[int, list[Pair]]]:
        """Yield each passage from a start that retells a statement, the longest first."""
        limit = start
        while limit < len(self._terms) and statement in self._backers[limit]:
            limit += 1
        for end in range(limit, start, -1):
            indexes = [index for index in range(start, end) if self._backers[index][statement]]
            is_alone = end - start == len(self._terms)
            terms = [self._terms[index] for index in indexes]
            choices = [self._backers[index][statement] for index in indexes]
            for said in islice(product(*choices), _MOST_PAIRINGS):
                pairs = list(zip(terms, said, strict=True))
                if pairs and keeps_arrangement(pairs, statement, is_alone=is_alone):
                    yield end, pairs

    def _thread_after(
        self, thread: _Thread, statement: Statement, pairs: list[Pair], start: int, end: int
    ) -> _Thread | None:
        """Return the thread after a passage, or nothing if the passage could be misread here."""
        first = self._terms[start]
        runs_on = self._runs_on_at(start)
        if statement.is_name:
            is_apart = not runs_on or bool(first.link) or first.figure is Figure.NUMBER
            return thread if is_apart and _is_name_enough(pairs, statement) else None
        is_whole_entry = start == 0 and end == len(self._terms)
        if not is_whole_entry and _is_fragment(pairs, statement):
            return None
        subject = statement.subject
        if not any(said == subject for _, said in pairs):
            return _thread_without_subject(thread, subject, runs_on=runs_on)
        if runs_on and (first.link or thread.unwritten or self._follows_verb(start)):
            return None
        opening = [said for term, said in pairs if term.clause == first.clause]
        if runs_on and (len(opening) == 1 or subject not in opening):
            return None
        closing = [term for term, _ in pairs if term.clause == pairs[-1][0].clause]
        if len(closing) == 1 and self._runs_on_at(end):
            return None  # `neighbor shouting`
        if thread.unwritten and subject and _could_be_taken_for(subject, thread.unwritten):
            return None
        return _Thread(subject)

    def _runs_on_at(self, index: int) -> bool:
        """Return whether a term follows the one before it with no stop and no `and`."""
        if not 0 < index < len(self._terms):
            return False
        return self._terms[index - 1].part == self._terms[index].part

    def _follows_verb(self, index: int) -> bool:
        term = self._terms[index]
        before = self._terms[index - 1]
        return term.phrase != before.phrase and bool(term.tense or term.stance)


def _thread_without_subject(
    thread: _Thread, left_out: Term | None, *, runs_on: bool
) -> _Thread | None:
    """Return the thread after a passage such as `awake`, which a reader gives to the last named."""
    if thread.subject is None:
        return None if runs_on else _Thread(unwritten=left_out or thread.unwritten)
    if left_out is None:
        return None if runs_on or thread.subject.is_person else thread
    if runs_on and not left_out.is_pronoun:
        return None
    return None if _could_be_taken_for(thread.subject, left_out) else thread


def _repeats_question(term: Term, statement: Statement) -> bool:
    is_plain = not term.is_hedged and term.link in ("", "at", "for", "of")
    return is_plain and any(
        term.meaning == each.meaning and term.is_denied == each.is_denied
        for each in statement.topic
    )


def _is_same(written: Term, left_out: Term) -> bool:
    """Return whether the subjects of two statements are one."""
    if left_out.is_pronoun or written.is_pronoun:
        return are_akin(written, left_out)
    return written.meaning == left_out.meaning != PERSON


def _could_be_taken_for(written: Term, left_out: Term) -> bool:
    """Return whether a reader would give one subject what was said of another."""
    if _is_same(written, left_out):
        return False
    return not (left_out.is_person and written.is_setting)


def _is_fragment(pairs: list[Pair], statement: Statement) -> bool:
    """Return whether a passage is a lone word, which would borrow its sense from its neighbors."""
    heads = [(term, said) for term, said in pairs if not said.is_modifier] or pairs
    if len({said for _, said in heads}) > 1:
        return False
    term, said = heads[0]
    if said == statement.subject:
        return sum(not each.is_modifier for each in statement.terms) > 1 and not term.is_denied
    is_wanted = said.stance is WordRole.WANTING
    return bool(said.link and not term.link) or (is_wanted and not term.stance)


def _is_name_enough(pairs: list[Pair], name: Statement) -> bool:
    """Return whether enough of a name is there for it not to be read as a plain word."""
    is_in_order = all(one[1].position < other[1].position for one, other in pairwise(pairs))
    return is_in_order and len(pairs) >= min(2, len(name.terms))
