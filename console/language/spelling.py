"""Telling a slip of the fingers from a different word."""

from collections.abc import Iterable

SHORTEST_GUESSED = 4  # a shorter word is one letter from too many others
LONG_WORD = 8  # from this length, two slips still leave only one word that it can be
SURE_WORD = 7  # from this length, no other everyday word is one slip away
# Everyday words that are a slip or two from a command or a status, and are neither.
_REAL_WORDS = frozenset(
    {"standing", "staying", "starting", "stating", "stated", "stayed", "walking", "warning"}
    | {"scent", "rest", "contract", "comment", "completed", "locating", "surviving", "services"}
)
_OPPOSITES = ("un", "non", "not", "dis", "de", "re")


def slip_of(typed: str, words: Iterable[str]) -> str:
    """Return the one word of which `typed` is a misspelling, or nothing if none or several."""
    typed = typed.casefold()
    if len(typed) < SHORTEST_GUESSED or typed in _REAL_WORDS:
        return ""
    from rapidfuzz.distance import OSA  # slow to load, and needed only after a mistake

    most_slips = 2 if len(typed) >= LONG_WORD else 1
    by_slips: dict[int, set[str]] = {}
    for word in words:
        slips = OSA.distance(typed, word.casefold(), score_cutoff=most_slips)
        if slips <= most_slips and not _is_opposite(typed, word.casefold()):
            by_slips.setdefault(slips, set()).add(word)
    nearest = by_slips[min(by_slips)] if by_slips else set()
    return nearest.pop() if len(nearest) == 1 else ""


def is_sure_slip(typed: str, word: str) -> bool:
    """Return whether a misspelling can hardly be another word: `avial` can not, `avoid` can."""
    return sorted(typed.casefold()) == sorted(word.casefold()) or len(word) >= SURE_WORD


def _is_opposite(typed: str, word: str) -> bool:
    return any(typed == prefix + word for prefix in _OPPOSITES)
