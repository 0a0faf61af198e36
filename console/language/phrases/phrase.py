"""The shape of a radio phrase: its pattern, who can say it, and what may follow it."""

import re
from dataclasses import dataclass
from enum import Enum, auto


class Sayer(Enum):
    """Who can say a phrase and have it change something."""

    UNIT = auto()  # it is a unit's own status
    CREW = auto()  # likewise, but from Command it would be an order to others
    ANYONE = auto()  # it is about the whole call, and needs no speaker
    SCENE = auto()  # about the whole call, from someone who has got there
    COMMAND = auto()  # about the whole call; from one company it would be about that company


class Tail(Enum):
    """Which further words may follow a phrase, and be kept as a comment."""

    AGREEING = auto()  # only a source, a usual reason or a courtesy
    AFTER_PAUSE = auto()  # any, after punctuation or a preposition, unless they hedge
    ANY = auto()  # any, unless they hedge


@dataclass(frozen=True, slots=True)
class Phrase:
    """One thing that can be said."""

    verb: str
    sayer: Sayer
    tail: Tail
    pattern: str
    word: str = ""  # the verb's choice or fact
    is_urgent: bool = False  # it counts to whomever it was said

    def match(self, text: str) -> re.Match[str] | None:
        """Return the phrase's match at the start of a text, ending where a word ends."""
        return re.match(rf"(?:{self.pattern})(?![\w'/-])", text, re.I)
