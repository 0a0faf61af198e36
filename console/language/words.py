"""Taking a line apart by words, while the rest stays as it was typed."""

import re

MOST_LOOKED_AT = 8  # no name or phrase is longer, and a line can hold thousands of words
MOST_QUOTED_CHARS = 40
PAUSES = ",.;:!"


def first_words(text: str) -> list[str]:
    """Return the first few words of a text."""
    return text.split(None, MOST_LOOKED_AT)[:MOST_LOOKED_AT]


def first_word(text: str) -> str:
    """Return a text's first word in lower case, without the punctuation that follows it."""
    return "".join(text.split(None, 1)[:1]).rstrip(PAUSES).casefold()


def after_words(text: str, count: int = 1) -> str:
    """Return what is left of a text after its first `count` words."""
    return "".join(text.split(None, count)[count:])


def without_pause(text: str) -> str:
    """Return a text without the spaces, dashes and punctuation at its start."""
    return text.lstrip(f" -{PAUSES}")


def quoted(text: str) -> str:
    """Return the start of a text in quotes, for a message."""
    return f"'{text[:MOST_QUOTED_CHARS]}'"


def replacing(line: str, typed: str, meant: str) -> str:
    """Return the line with the first whole occurrence of some words replaced."""
    return re.sub(rf"(?<![\w-]){re.escape(typed)}(?![\w-])", lambda _: meant, line, count=1)
