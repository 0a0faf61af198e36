"""Turns a text into terms: the things that it affirms or denies, and how they hang together."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from console.exercise.wording.figures import Figure, cardinal
from console.exercise.wording.pieces import ARTICLES, NO_PIECE, Piece, pieces_of, term_at
from console.exercise.wording.terms import PERSON, SOURCE_LINK, Term
from console.exercise.wording.vocabulary import COLON, COMMA, QUESTION_MARK, STOPS, WordRole

_CACHED_TEXTS = 4096
_SUBJECT_OPENERS = ("the", "my", "our", "it", "they", "there", "there is", "there are")
_VERB_ROLES = (WordRole.PRESENT, WordRole.PAST, WordRole.HAVING)
_CLOSING_ROLES = (WordRole.BREAK, WordRole.TELLING, WordRole.TOLD)


@lru_cache(maxsize=_CACHED_TEXTS)
def terms_of(text: str, expected: frozenset[str] | None = None) -> tuple[Term, ...]:
    """Return a text's terms. With `expected`, the words that were heard, slips are mended."""
    return _Reader().read(pieces_of(text, expected))


@dataclass(slots=True)
class _Clause:
    """What the small words of a clause have said so far about the terms to come."""

    start: int  # the position of its first term
    negator: str = ""  # that awaits a term
    denied: str = ""
    count: int | None = None
    stance: WordRole | None = None
    is_stance_unused: bool = False
    tense: WordRole | None = None
    unused_past: str = ""  # a `was` that awaits a term
    is_hedged: bool = False
    link: Piece = NO_PIECE
    is_link_unused: bool = False


class _Reader:
    """Reads one text. A small word that finds no term to act on becomes a term itself."""

    def __init__(self) -> None:
        self._terms: list[Term] = []
        self._clause = _Clause(0)
        self._previous_start = 0  # of the last clause that had a term
        self._statement_number = 0
        self._clause_number = 0
        self._part_number = 0
        self._phrase_number = 0

    def read(self, pieces: list[Piece]) -> tuple[Term, ...]:
        position = 0
        while position < len(pieces):
            piece = pieces[position]
            following = pieces[position + 1] if position + 1 < len(pieces) else NO_PIECE
            if following.written in STOPS:
                following = NO_PIECE
            length = 1
            if piece.written in STOPS or piece.role in _CLOSING_ROLES:
                self._close_with(piece, following)
            else:
                term, length = term_at(piece, following, is_first=self._is_clause_empty)
                if term:
                    self._add(term)
                else:
                    self._note(piece, following)
            position += length
        self._close_clause()
        return tuple(self._terms)

    @property
    def _is_clause_empty(self) -> bool:
        return self._clause.start == len(self._terms)

    def _add(self, term: Term) -> None:
        clause = self._clause
        is_number = term.figure is Figure.NUMBER
        term = replace(
            term,
            is_denied=term.is_denied != bool(clause.negator),
            after_denial_of=clause.denied,
            count=None if is_number else clause.count,
            stance=clause.stance,
            tense=clause.tense,
            link=clause.link.meaning,
            link_word=clause.link.written,
            statement=self._statement_number,
            clause=self._clause_number,
            part=self._part_number,
            phrase=self._phrase_number,
            position=len(self._terms),
        )
        self._terms.append(term)
        if clause.negator or (term.is_denied and term.meaning == PERSON):
            clause.denied = term.meaning
        clause.negator = ""
        clause.count = cardinal(term.written) if is_number else None
        clause.is_link_unused = False
        clause.is_stance_unused = False
        clause.unused_past = ""

    def _keep_unused_negator(self) -> None:
        """Keep a `no` that has nothing to deny."""
        written = self._clause.negator
        self._clause.negator = ""
        if written:
            self._add(Term("no", written))

    def _note(self, piece: Piece, following: Piece) -> None:
        """Take in a small word."""
        clause = self._clause
        self._phrase_number += 1
        if piece.role in (WordRole.LINK, WordRole.JOINING, *_VERB_ROLES):
            self._settle_link()
        if not clause.is_link_unused:
            clause.link = NO_PIECE
        match piece.role:
            case WordRole.NEGATOR:
                self._keep_unused_negator()
                clause.negator = piece.written
            case WordRole.HEDGE:
                self._mark_speaker(WordRole.TOLD)  # `caller thinks`
                clause.is_hedged = True
                clause.denied = ""
            case WordRole.WANTING | WordRole.HAVING:
                clause.stance = piece.role
                clause.is_stance_unused = True
            case WordRole.PRESENT | WordRole.PAST:
                clause.tense = piece.role
                clause.unused_past = piece.written if piece.role is WordRole.PAST else ""
            case WordRole.LINK:
                self._open_link(piece)
            case WordRole.JOINING:
                self._join(following)
            case None if piece.written in ARTICLES:
                clause.count = 1

    def _open_link(self, piece: Piece) -> None:
        if piece.meaning == SOURCE_LINK:
            self._close_clause()
            self._statement_number += 1
        self._clause.link = piece
        self._clause.is_link_unused = True

    def _join(self, following: Piece) -> None:
        """Take in `and`, which opens a new statement if a new subject follows it."""
        self._part_number += 1
        has_subject = following.written in _SUBJECT_OPENERS or following.role is WordRole.PRONOUN
        if has_subject or (self._is_clause_empty and following.role not in _VERB_ROLES):
            self._close_clause()
            self._statement_number += 1

    def _close_with(self, piece: Piece, following: Piece) -> None:
        if piece.written == "heard" and self._terms and self._terms[-1].is_person:
            self._mark_speaker(WordRole.TELLING)  # `neighbor heard`, unlike `shouting heard`
        elif piece.role in (WordRole.TELLING, WordRole.TOLD):
            self._mark_speaker(piece.role)
        elif piece.written == COLON:
            self._mark_speaker(WordRole.TOLD)
        elif piece.written == QUESTION_MARK:
            self._clause.is_hedged = True
        self._close_clause()
        if piece.written != COMMA or following.role is WordRole.PRONOUN:
            self._statement_number += 1

    def _mark_speaker(self, role: WordRole) -> None:
        if not self._is_clause_empty:
            self._amend(len(self._terms) - 1, telling=role)

    def _settle_link(self) -> None:
        """Keep a link that nothing follows, as in `the meter is on`."""
        link = self._clause.link
        if self._clause.is_link_unused:
            self._clause.link = NO_PIECE
            self._add(Term(link.written, link.written))

    def _close_clause(self) -> None:
        """End a clause. What it ends with acts on its own terms or, with none, on the last."""
        self._settle_link()
        clause = self._clause
        if clause.unused_past:
            self._add(Term("past", clause.unused_past))
        if not self._terms:
            self._keep_unused_negator()
        start = self._previous_start if self._is_clause_empty else clause.start
        if clause.negator:  # `rifle not seen`, or `man upstairs: negative`
            self._amend(len(self._terms) - 1, is_denied=not self._terms[-1].is_denied)
        if clause.is_stance_unused:  # `air needed`
            self._amend(start, stance=clause.stance)
        if clause.is_hedged:
            self._amend(start, is_hedged=True)
        self._previous_start = start
        self._clause = _Clause(len(self._terms), is_hedged=clause.is_hedged and not self._terms)
        self._clause_number += 1
        self._part_number += 1
        self._phrase_number += 1

    def _amend(self, start: int, **changes: Any) -> None:
        self._terms[start:] = [replace(term, **changes) for term in self._terms[start:]]
