"""Small helpers for words that people typed or will read."""

import re
from collections.abc import Iterable
from functools import lru_cache

MOST_COMPARED_CHARS = 80
MOST_LISTED = 12

_SPACING = re.compile(r"[\t\n\r\v\f\x85\u2028\u2029]")
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_SURROGATES = re.compile(r"[\ud800-\udfff]")
_NOT_ALPHANUMERIC = re.compile(r"[\W_]+")
WORD = re.compile(r"[^\W_]+")
NUMBER_WORDS = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")


def clean(text: str) -> str:
    """Return the text on one line, with nothing that a terminal would obey or a database reject."""
    if text.isprintable():
        return text
    one_line = _SPACING.sub(" ", text)
    harmless = _CONTROLS.sub("", one_line)
    return _SURROGATES.sub("\ufffd", harmless)


@lru_cache(maxsize=8192)
def squeeze(text: str) -> str:
    """Return the letters and digits alone, in lower case: `E50-1` and `e 501` give the same."""
    return _NOT_ALPHANUMERIC.sub("", text.casefold())


def words_of(text: str) -> tuple[str, ...]:
    """Return each run of letters and digits, in lower case."""
    return tuple(WORD.findall(text.casefold()))


def nearest(word: str, choices: Iterable[str], cutoff: int = 50) -> str:
    """Return the choice most like the word, or nothing if none is close."""
    from rapidfuzz import fuzz, process

    match = process.extractOne(
        word[:MOST_COMPARED_CHARS],
        list(choices),
        scorer=fuzz.ratio,
        processor=str.casefold,
        score_cutoff=cutoff,
    )
    return str(match[0]) if match else ""


def did_you_mean(word: str, choices: Iterable[str]) -> str:
    """Return a sentence to follow an error, with its leading space: a near choice, or a list."""
    listed = list(choices)
    if best := nearest(word, listed):
        return f" Did you mean {best}?"
    if not listed:
        return ""
    ending = ", ..." if len(listed) > MOST_LISTED else "."
    return f" Choose from {', '.join(listed[:MOST_LISTED])}{ending}"


def spoken_list(items: Iterable[str]) -> str:
    """Return the items as they are said: `A`, `A and B`, or `A, B and C`."""
    *others, last = [*items] or [""]
    return f"{', '.join(others)} and {last}" if others else last


def counted(count: int, noun: str) -> str:
    """Return a count with its noun: `1 call`, or `2 calls`."""
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"
