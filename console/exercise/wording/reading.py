"""Turns a text into terms: the things that it affirms or denies."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

from console.exercise.wording.figures import (
    FIGURE_WORDS,
    Figure,
    cardinal,
    ordinal,
    side_letter,
    split_figure,
)
from console.exercise.wording.spelling import respelled
from console.exercise.wording.vocabulary import (
    STOP,
    Sense,
    WordRole,
    stem_of,
    vocabulary,
    words_of,
)

_ARTICLES = ("a", "an")
_COUNTED_FLOORS = ("floors", "story", "storey", "stories", "sty", "flrs", "levels")
_APARTMENT_LETTERS = frozenset("bcdef")
_CACHED_TEXTS = 4096


@dataclass(frozen=True, slots=True)
class Term:
    """One thing that a text speaks of."""

    meaning: str
    written: str
    is_known: bool = True  # false for a word that the vocabulary lacks
    figure: Figure | None = None
    is_denied: bool = False
    # The meaning that is denied earlier in its clause. That denial may or may not reach this far.
    after_denial_of: str = ""
    count: int | None = None  # how many of it there are, if the text says
    stance: WordRole | None = None  # whether its clause speaks of wanting it, or of having it
    clause: int = 0  # the number of its clause in the text


@dataclass(frozen=True, slots=True)
class _Piece:
    """A word or a listed phrase, with its sense if it has one."""

    written: str
    sense: Sense | None = None

    @property
    def meaning(self) -> str:
        return self.sense.meaning if self.sense else ""

    @property
    def role(self) -> WordRole | None:
        return self.sense.role if self.sense else None


_NO_PIECE = _Piece("")


@lru_cache(maxsize=_CACHED_TEXTS)
def terms_of(text: str, expected: frozenset[str] | None = None) -> tuple[Term, ...]:
    """Return a text's terms. With `expected`, the words that were heard, slips are mended."""
    words = [part for word in words_of(text) for part in split_figure(word)]
    if expected is not None:
        words = [meant for word in words for meant in _mended(word, expected)]
    terms: list[Term] = []
    previous_clause = 0
    for number, clause in enumerate(_clauses(list(_pieces(words)))):
        found, ends_in_denial = _read_clause(clause)
        if found:
            previous_clause = len(terms)
        terms += [replace(term, clause=number) for term in found]
        if ends_in_denial:  # `rifle not seen`, or `man upstairs: negative`
            terms[previous_clause:] = _denied_from_behind(terms[previous_clause:])
    return tuple(terms)


def _mended(word: str, expected: frozenset[str]) -> list[str]:
    if word in FIGURE_WORDS or len(word) == 1:
        return [word]
    return respelled(word, expected)


def _denied_from_behind(terms: list[Term]) -> list[Term]:
    if not terms:
        return terms
    *earlier, last = terms
    return [*earlier, replace(last, is_denied=not last.is_denied)]


def _pieces(words: list[str]) -> Iterator[_Piece]:
    """Yield the words, with each longest listed phrase as one piece."""
    known = vocabulary()
    position = 0
    while position < len(words):
        piece = _Piece(words[position])
        length = 1
        for size in range(min(known.longest_phrase, len(words) - position), 0, -1):
            phrase = tuple(words[position : position + size])
            sense = known.senses.get(phrase) or known.senses.get(tuple(map(stem_of, phrase)))
            if sense:
                piece = _Piece(" ".join(phrase), sense)
                length = size
                break
        yield piece
        position += length


def _clauses(pieces: list[_Piece]) -> Iterator[list[_Piece]]:
    clause: list[_Piece] = []
    for piece in pieces:
        if piece.written == STOP or piece.role is WordRole.BREAK:
            yield clause
            clause = []
        else:
            clause.append(piece)
    yield clause


def _read_clause(pieces: list[_Piece]) -> tuple[list[Term], bool]:
    """Return a clause's terms, and whether it ends with a denial of nothing that follows."""
    terms: list[Term] = []
    is_denying = False
    denied = ""
    count: int | None = None
    stance: WordRole | None = None
    position = 0
    while position < len(pieces):
        piece = pieces[position]
        following = pieces[position + 1] if position + 1 < len(pieces) else _NO_PIECE
        term, length = _term_at(piece, following, is_first=not terms)
        position += length
        if piece.role is WordRole.NEGATOR:
            is_denying = True
        elif piece.role is WordRole.HEDGE:
            denied = ""
        elif piece.role in (WordRole.WANTING, WordRole.HAVING):
            stance = piece.role
        elif term is None:
            count = 1 if piece.written in _ARTICLES else count
        else:
            term = replace(term, is_denied=term.is_denied != is_denying, after_denial_of=denied)
            term = replace(term, stance=stance)
            if is_denying or (term.is_denied and term.meaning == "person"):
                denied = term.meaning
            is_denying = False
            is_number = term.figure is Figure.NUMBER
            terms.append(term if is_number else replace(term, count=count))
            count = cardinal(piece.written) if is_number else None
    return terms, is_denying


def _term_at(piece: _Piece, following: _Piece, *, is_first: bool) -> tuple[Term | None, int]:
    """Return the term that starts with a piece, if any, and how many pieces it takes."""
    if pair := _figure_of_two(piece, following):
        return pair, 2
    if piece.meaning:
        return Term(piece.meaning, piece.written, is_denied=piece.role is WordRole.DENIAL), 1
    is_article = piece.written in _ARTICLES and (is_first or following is not _NO_PIECE)
    if piece.sense or is_article:
        return None, 1
    word = piece.written
    return _figure_of_one(word) or Term(stem_of(word), word, is_known=False), 1


def _figure_of_two(first: _Piece, second: _Piece) -> Term | None:
    """Return the figure in `2nd floor`, `division 2`, `side C`, `Charlie side` or `7 C`."""
    written = f"{first.written} {second.written}"
    floor = None
    if second.meaning == Figure.FLOOR:
        floor = ordinal(first.written)
        if floor is None and second.written not in _COUNTED_FLOORS:
            floor = cardinal(first.written.removesuffix("d"))  # `2d floor`
    elif first.meaning == Figure.FLOOR and first.written not in _COUNTED_FLOORS:
        floor = cardinal(second.written)
    if floor is not None:
        return _figure(Figure.FLOOR, floor, written)
    if first.meaning == Figure.SIDE and side_letter(second.written):
        return _figure(Figure.SIDE, side_letter(second.written), written)
    if second.meaning == Figure.SIDE and side_letter(first.written):
        return _figure(Figure.SIDE, side_letter(first.written), written)
    if first.written.isdecimal() and second.written in _APARTMENT_LETTERS:
        return _figure(Figure.LABEL, first.written + second.written, written)
    return None


def _figure_of_one(word: str) -> Term | None:
    if (number := cardinal(word)) is not None:
        return _figure(Figure.NUMBER, number, word)
    if (floor := ordinal(word)) is not None:  # `fire on the fourth`
        return _figure(Figure.FLOOR, floor, word)
    if len(word) == 1:
        return _figure(Figure.INITIAL, word, word)
    if side_letter(word):
        return _figure(Figure.SIDE, side_letter(word), word)
    if any(character.isdigit() for character in word):
        digits = word.replace("-", "")
        kind = Figure.NUMBER if digits.isdecimal() else Figure.LABEL
        return _figure(kind, digits, word)
    return None


def _figure(kind: Figure, value: object, written: str) -> Term:
    return Term(kind.meaning(value), written, figure=kind)
