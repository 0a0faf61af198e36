"""Finds the listed hospital that a part of its name, or a slip of the fingers, probably means."""

import re

from console.language.lexicon import Lexicon
from console.language.spelling import slip_of

_SAYS_NOTHING = frozenset({"the", "to", "hospital", "hosp", "er", "ed"})
_SHORTEST_START = 3


def likely_hospital(typed: str, lexicon: Lexicon) -> str:
    """Return the one listed hospital that the words are a part or a near miss of, or nothing."""
    words = [word for word in _words_of(typed) if word not in _SAYS_NOTHING]
    own_words: dict[str, set[str]] = {}
    for name, hospital in lexicon.names("HOSPITAL").items():
        own_words.setdefault(hospital, set()).update(_words_of(name))
    likely = [
        hospital
        for hospital, own in own_words.items()
        if words and all(_is_like(word, own, hospital.casefold()) for word in words)
    ]
    return likely[0] if len(likely) == 1 else ""


def _words_of(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", text.casefold())


def _is_like(word: str, own_words: set[str], initials: str) -> bool:
    if len(word) >= _SHORTEST_START and any(own.startswith(word) for own in own_words):
        return True
    return (
        word in own_words or _is_slip_of_initials(word, initials) or bool(slip_of(word, own_words))
    )


def _is_slip_of_initials(word: str, initials: str) -> bool:
    """Return whether the letters are in another order, or all but one of them are right."""
    if len(word) != len(initials):
        return len(word) > 1 and initials.startswith(word)
    wrong = sum(1 for typed, meant in zip(word, initials, strict=True) if typed != meant)
    return sorted(word) == sorted(initials) or (wrong == 1 and len(word) >= _SHORTEST_START)
