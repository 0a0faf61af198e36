"""What an entry is judged against: the facts that it owes, and all that was said."""

import re
from dataclasses import dataclass
from typing import Self

from console.exercise.wording.reading import terms_of
from console.exercise.wording.terms import Term

_SOURCE = re.compile(r"\bper\b[^,;]*", re.IGNORECASE)
_SPEAKER = re.compile(r"^[^:]{1,30}:\s")


@dataclass(frozen=True, slots=True)
class WantedWords:
    """What an entry is judged against."""

    facts: tuple[tuple[str, ...], ...] = ()  # each with the ways to state it
    said: str = ""  # all that was heard about the call, one message to a line
    background: str = ""  # the call's address and type, with commas between
    is_derived: bool = False  # the facts are only one way to put it, as nobody listed them
    model: str = ""  # the scenario's own words for the entry
    heard: str = ""  # the message that called for it
    is_outcome: bool = False  # it says how things ended, so what was true before is no proof
    question: str = ""  # that it answers, and may repeat
    aliases: tuple[tuple[str, str], ...] = ()  # an ID such as `mgh`, and the name that it is for

    @classmethod
    def listed(cls, facts: str, said: str, background: str = "") -> Self:
        """Return the facts of a list such as `person, upstairs | attic`."""
        ways = [tuple(way.strip() for way in fact.split("|")) for fact in facts.split(",")]
        return cls(tuple(fact for fact in ways if any(fact)), said, background)

    @classmethod
    def derived(cls, model: str, said: str, background: str = "") -> Self:
        """Return each term of a model answer as a fact, less who said it."""
        facts = tuple((as_fact(term),) for term in core_terms(model))
        return cls(facts, said, background, is_derived=True, model=model)

    @property
    def lines(self) -> list[str]:
        """Every message, in order and once, with the model's words last."""
        lines = [*self.said.splitlines(), self.heard, self.model]
        return list(dict.fromkeys(filter(None, lines)))

    @property
    def names_source(self) -> bool:
        """Whether it matters who said it, as it does in `scene secure per Command`."""
        return bool(_SOURCE.search(self.model))

    def spelled_out(self, entered: str) -> str:
        """Return an entry with the name in the place of each ID."""
        for alias, name in self.aliases:
            if name.casefold() not in entered.casefold():
                whole_word = re.compile(rf"(?<![\w-]){re.escape(alias)}(?![\w-])", re.IGNORECASE)
                entered = name.join(whole_word.split(entered))
        return entered


def core_terms(model: str) -> list[Term]:
    """Return the terms of a model answer, less who said it."""
    terms = terms_of(_SOURCE.sub("", _SPEAKER.sub("", model)))
    return [term for term in terms if not term.is_pronoun]


def as_fact(term: Term) -> str:
    """Return words that state a term by themselves."""
    alone = terms_of(term.written)
    if alone and alone[0].is_denied != term.is_denied:
        return f"not {term.written}"
    return term.written
