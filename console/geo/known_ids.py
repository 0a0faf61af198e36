"""Matches the IDs in a GIS file with a center's own, which are seldom written just the same."""

import re
from collections.abc import Iterable

_LABEL = re.compile(
    r"^(?:(?:fire|ems|station|sta|stn|company|co|box|area|zone|district|no|number)\b[\s.#:-]*)+"
    r"(?=.*\d)",
    re.IGNORECASE,
)
_PIECE = re.compile(r"\d+|[^\W\d_]+")


def without_label(text: str) -> str:
    """Return the `15` of `Fire Station #15`, or the `7-01` of `Box 7-01`."""
    return _LABEL.sub("", text)


class KnownIds:
    """A center's IDs of boxes or of stations."""

    def __init__(self, ids: Iterable[str]) -> None:
        self._ids = set(ids)
        self._by_key: dict[tuple[str, ...], list[str]] = {}
        for one in self._ids:
            self._by_key.setdefault(_key(one), []).append(one)

    def __bool__(self) -> bool:
        return bool(self._ids)

    def __contains__(self, text: str) -> bool:
        """Return whether the text names just one of them."""
        return self.spelling(text) in self._ids

    def without(self, texts: Iterable[str]) -> list[str]:
        """Return the IDs that none of the texts names."""
        return sorted(self._ids.difference(map(self.spelling, texts)))

    def spelling(self, text: str) -> str:
        """Return the one ID that differs only in label, case, punctuation or leading zeros.

        If there is none, or several, return the text as it is.
        """
        if text in self._ids:
            return text
        fitting = self._by_key.get(_key(text), [])
        return fitting[0] if len(fitting) == 1 else text


def _key(text: str) -> tuple[str, ...]:
    """Keep the pieces apart, since box `1-11` is not box `11-1`."""
    return tuple(piece.lstrip("0") for piece in _PIECE.findall(without_label(text).casefold()))
