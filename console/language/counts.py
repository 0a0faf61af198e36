"""Small numbers, as they are typed or said."""

from console.text import NUMBER_WORDS

_MOST_DIGITS = 2


def count_of(word: str) -> int | None:
    """Return the number that `3` or `three` gives, or None for any other word."""
    if word.casefold() in NUMBER_WORDS:
        return NUMBER_WORDS.index(word.casefold()) + 1
    if word.isascii() and word.isdecimal() and len(word) <= _MOST_DIGITS:
        return int(word)
    return None


def with_plurals(names: dict[str, str]) -> dict[str, str]:
    """Return the ways to type some names, and also each one's plural."""
    return {f"{name}s": meaning for name, meaning in names.items()} | names
