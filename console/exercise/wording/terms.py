"""One thing that a text speaks of, with all that its place in the text says about it."""

from dataclasses import dataclass, replace
from typing import Self

from console.exercise.wording.figures import Figure
from console.exercise.wording.vocabulary import WordRole, vocabulary

PERSON = "person"
CALLER = "caller"
SOURCE_LINK = "per"
PLACE_LINK = "at"
_ARMS = ("weapon", "gunfire", "suspect")


@dataclass(frozen=True, slots=True)
class Term:
    """A word or a listed phrase that carries meaning.

    Terms with the same `statement` make one assertion. Commas cut a statement into clauses, `and`
    cuts it further into parts, and any other small word cuts a part into phrases.
    """

    meaning: str
    written: str
    is_known: bool = True  # false for a word that the vocabulary lacks
    figure: Figure | None = None
    is_denied: bool = False
    is_pronoun: bool = False
    # The meaning that is denied earlier in its clause. That denial may or may not reach this far.
    after_denial_of: str = ""
    count: int | None = None  # how many of it there are, if the text says
    stance: WordRole | None = None  # whether its clause speaks of wanting it, or of having it
    tense: WordRole | None = None  # of the `is` or `was` before it in its clause
    is_hedged: bool = False
    link: str = ""  # the kind of word that opens its phrase, such as `at` or `near`
    link_word: str = ""
    telling: WordRole | None = None  # whether `says`, or something like `said`, follows it
    statement: int = 0
    clause: int = 0
    part: int = 0
    phrase: int = 0
    position: int = 0

    @property
    def widened(self) -> frozenset[str]:
        """Its meaning, and each wider one that it proves."""
        return vocabulary().implied.get(self.meaning, frozenset()) | {self.meaning}

    @property
    def is_person(self) -> bool:
        """Whether it names somebody."""
        return PERSON in self.widened or self.meaning in (CALLER, "neighbor")

    @property
    def is_armed(self) -> bool:
        """Whether it speaks of a weapon, its use or its user."""
        return not self.is_denied and not self.widened.isdisjoint(_ARMS)

    @property
    def is_modifier(self) -> bool:
        """Whether it belongs to the word after it, as a number or a color does."""
        return self.figure is Figure.NUMBER or self.meaning in vocabulary().modifiers

    @property
    def is_setting(self) -> bool:
        """Whether one can be in it, on it or at it."""
        is_numbered_place = self.figure in (Figure.FLOOR, Figure.SIDE, Figure.LABEL)
        return is_numbered_place or not self.widened.isdisjoint(vocabulary().settings)

    @property
    def is_plural(self) -> bool:
        """Whether it is written as more than one."""
        if self.written.endswith(("men", "children", "people")):
            return True
        return self.written.endswith("s") and not self.meaning.endswith("s") and not self.is_pronoun

    @property
    def quoted(self) -> str:
        """Its words in quotation marks."""
        return f'"{self.written}"'

    def unlinked(self) -> Self:
        """Return it as if no word had opened its phrase."""
        return replace(self, link="", link_word="")
