"""Cuts a text into words and listed phrases, and finds the term that each begins."""

from collections.abc import Iterator
from dataclasses import dataclass

from console.exercise.wording.figures import (
    FIGURE_WORDS,
    Figure,
    cardinal,
    ordinal,
    side_letter,
    split_figure,
)
from console.exercise.wording.spelling import respelled
from console.exercise.wording.terms import Term
from console.exercise.wording.vocabulary import Sense, WordRole, stem_of, vocabulary, words_of

ARTICLES = ("a", "an")
_COUNTED_FLOORS = (
    *("floors", "story", "storey", "storeys", "stories", "sty", "flrs", "levels"),
    *("floor building", "floor bldg"),
)
_APARTMENT_LETTERS = frozenset("bcdef")
_NAMING_ROLES = (WordRole.MEANING, WordRole.DENIAL, WordRole.PRONOUN)


@dataclass(frozen=True, slots=True)
class Piece:
    """A word or a listed phrase, with its sense if it has one."""

    written: str
    sense: Sense | None = None

    @property
    def meaning(self) -> str:
        return self.sense.meaning if self.sense else ""

    @property
    def role(self) -> WordRole | None:
        return self.sense.role if self.sense else None


NO_PIECE = Piece("")


def pieces_of(text: str, expected: frozenset[str] | None) -> list[Piece]:
    """Return a text's pieces. With `expected`, the words that were heard, slips are mended."""
    words = [part for word in words_of(text) for part in split_figure(word)]
    if expected is not None:
        words = [meant for word in words for meant in _mended(word, expected)]
    return list(_pieces(words))


def _mended(word: str, expected: frozenset[str]) -> list[str]:
    is_initial = len(word) == 1 and (word in expected or word not in vocabulary().short_forms)
    return [word] if is_initial or word in FIGURE_WORDS else respelled(word, expected)


def _pieces(words: list[str]) -> Iterator[Piece]:
    """Yield the words, with each longest listed phrase as one piece."""
    known = vocabulary()
    position = 0
    while position < len(words):
        piece = Piece(words[position])
        length = 1
        for size in range(min(known.longest_phrase, len(words) - position), 0, -1):
            phrase = tuple(words[position : position + size])
            sense = known.senses.get(phrase) or known.senses.get(tuple(map(stem_of, phrase)))
            if sense:
                piece = Piece(" ".join(phrase), sense)
                length = size
                break
        yield piece
        position += length


def term_at(piece: Piece, following: Piece, *, is_first: bool) -> tuple[Term | None, int]:
    """Return the term that starts with a piece, if any, and how many pieces it takes."""
    if pair := _figure_of_two(piece, following):
        return pair, 2
    if piece.role in _NAMING_ROLES:
        is_denied = piece.role is WordRole.DENIAL
        is_pronoun = piece.role is WordRole.PRONOUN
        return Term(piece.meaning, piece.written, is_denied=is_denied, is_pronoun=is_pronoun), 1
    is_article = piece.written in ARTICLES and (is_first or following is not NO_PIECE)
    if piece.sense or is_article:
        return None, 1
    word = piece.written
    return _figure_of_one(word) or Term(stem_of(word), word, is_known=False), 1


def _figure_of_two(first: Piece, second: Piece) -> Term | None:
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
    if first.meaning == "apartment" and (label := _figure_of_one(second.written)):
        return label if label.figure is Figure.LABEL else None
    if first.written.isdecimal() and second.written in _APARTMENT_LETTERS:
        return _figure(Figure.LABEL, first.written + second.written, written)
    return None


def _figure_of_one(word: str) -> Term | None:
    if (number := cardinal(word)) is not None:
        return _figure(Figure.NUMBER, number, word)
    if (floor := ordinal(word)) is not None:  # `fire on the fourth`
        return _figure(Figure.FLOOR, floor, word)
    if len(word) == 1 and word.isalpha():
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
