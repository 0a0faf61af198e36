"""Spells a street's name, for a trainee who has only heard it."""

import re

from console.model.street import parse_street

_ASKS_FOR_SPELLING = re.compile(r"\bspel", re.IGNORECASE)
_STREET_AFTER_NUMBER = re.compile(r"\b\d+((?: [A-Z][\w'-]*)+)")


def asks_for_spelling(question: str) -> bool:
    """Return whether a question asks the caller to spell something."""
    return bool(_ASKS_FOR_SPELLING.search(question))


def street_spelled(words: str) -> str:
    """Return `Elm Street: E, L, M.` for the first address in some words, or else nothing."""
    address = _STREET_AFTER_NUMBER.search(words)
    if address is None:
        return ""
    street = parse_street(address[1].strip())
    spelled = [", ".join(filter(str.isalnum, word.upper())) for word in street.name.split()]
    return f"{street.text}: {'. '.join(spelled)}."
