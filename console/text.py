"""Small helpers for words that people typed or will read."""

import re
from collections.abc import Iterable
from functools import lru_cache

_SPACING = re.compile(r"[\t\n\r\v\f\x85\u2028\u2029]")
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_SURROGATES = re.compile(r"[\ud800-\udfff]")
_NOT_ALPHANUMERIC = re.compile(r"[\W_]+")


def clean(text: str) -> str:
    """The text on one line, with nothing that a terminal would obey or a database reject."""
    if text.isprintable():
        return text
    return _SURROGATES.sub("\ufffd", _CONTROLS.sub("", _SPACING.sub(" ", text)))


@lru_cache(maxsize=8192)
def squeeze(text: str) -> str:
    """Letters and digits alone, in lower case: `E50-1` and `e 501` give the same."""
    return _NOT_ALPHANUMERIC.sub("", text.casefold())


def nearest(word: str, choices: Iterable[str], cutoff: int = 50) -> str:
    """The choice most like the word, or nothing if none is close."""
    from rapidfuzz import fuzz, process

    match = process.extractOne(
        word[:80], list(choices), scorer=fuzz.ratio, processor=str.casefold, score_cutoff=cutoff
    )
    return str(match[0]) if match else ""


def did_you_mean(word: str, choices: Iterable[str]) -> str:
    """A sentence to follow an error, with its leading space: the nearest choice, or a list."""
    listed = list(choices)
    if best := nearest(word, listed):
        return f" Did you mean {best}?"
    more = ", ..." if len(listed) > 12 else "."
    return f" Choose from {', '.join(listed[:12])}{more}" if listed else ""


def spoken_list(items: Iterable[str]) -> str:
    """`A`, `A and B`, `A, B and C`."""
    *others, last = [*items] or [""]
    return f"{', '.join(others)} and {last}" if others else last


def counted(count: int, noun: str) -> str:
    """`1 call`, `2 calls`."""
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"
