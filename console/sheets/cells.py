"""A cell's text, without what spreadsheets, word processors and terminals add to it."""

import re
import unicodedata
from functools import lru_cache

from console.text import clean

_DROP_INVISIBLES = dict.fromkeys(map(ord, "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\u00ad"))
_PLAIN_HYPHENS = dict.fromkeys(map(ord, "\u2010\u2011\u2012\u2013\u2014\u2212"), "-")
_PLAIN_CHARACTERS = _DROP_INVISIBLES | _PLAIN_HYPHENS
_KEPT_AS_TEXT = re.compile(r"""="(?P<formula>.*)"|'(?P<prefixed>\d[\w-]*)""")
_COLOUR_CODE = re.compile(r"\x1b\[[\d;]*m")
_NUMBER_WITH_ZERO_FRACTION = re.compile(r"(\d+)[.,]0+")
_MEANS_EMPTY = frozenset(["-", "--", "n/a", "null", "none"])


@lru_cache(maxsize=16384)  # a large table repeats its cells, which then share one string
def tidy_cell(cell: str) -> str:
    """Return the cell as one plain line. `="07"` gives `07`, and `n/a` gives an empty string."""
    is_plain_word = cell.isascii() and cell.isalnum()
    if not is_plain_word:
        cell = _on_one_plain_line(cell)
        if match := _KEPT_AS_TEXT.fullmatch(cell):
            return match["formula"] or match["prefixed"] or ""
    if cell.lower() in _MEANS_EMPTY:
        return ""
    return cell


def without_zero_fraction(text: str) -> str:
    """Return a whole number as it was typed, if a program has since written it as `2101.0`."""
    match = _NUMBER_WITH_ZERO_FRACTION.fullmatch(text)
    return match[1] if match else text


def _on_one_plain_line(cell: str) -> str:
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell).translate(_PLAIN_CHARACTERS)
    printable = clean(_COLOUR_CODE.sub("", cell))
    return " ".join(printable.split())


def is_remark(cells: list[str]) -> bool:
    """Return whether a row of tidied cells is a remark, which starts with `# `."""
    if cells[0] == "#":
        return not any(cells[1:])
    return cells[0].startswith("# ")
