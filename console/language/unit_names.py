"""The ways in which a unit's name is typed: `E50-1`, `e501`, `Engine 50-1`, `eng 50-1`."""

import re
from collections.abc import Iterable, Sequence

from console.errors import Refused
from console.language.words import PAUSES
from console.model.roster import Unit
from console.text import squeeze

LONGEST_NAME_WORDS = 5
SHORTEST_ABBREVIATION = 3
LIKE_A_UNIT = re.compile(r"(?:[a-z]{1,4}-?\d[\d-]*|(?!10-)\d\d-\d)[,.;:]?", re.I)

_KIND_AND_NUMBER = re.compile(r"([^\W\d_][^\d]*?)[ -]?(\d.*)")
_HYPHENATED = re.compile(r"(?!10-)\d+-\d+")  # `10-8` is a code before it is a unit
_LEADING_ZEROS = re.compile(r"(?<!\d)0+(?=\d)")
_WHOLE_NUMBER = re.compile(r"\d-\d")  # `5-1` takes no further digits, as `5` may
# Abbreviations that are not simply the start of the word.
_CONTRACTIONS = {
    "truck": ("trk", "tk"),
    "tanker": ("tkr", "tnk"),
    "rescue": ("rsq",),
    "chief": ("chf", "ch"),
    "battalion": ("bn", "bc"),
    "squad": ("sq", "sqd"),
    "ladder": ("ldr",),
    "ambulance": ("ambo",),
}


class UnitNames:
    """An index of a fleet's names. Exact names beat loose ones, which beat abbreviations."""

    def __init__(self, units: Iterable[Unit]) -> None:
        listed = list(units)
        self.exact = {
            name.casefold(): unit.id for unit in listed for name in (*unit.aliases, unit.name)
        }
        self.exact |= {unit.id.casefold(): unit.id for unit in listed}
        self._loose: dict[str, list[str]] = {}
        self._by_number: dict[str, set[str]] = {}  # `50-1`, with its hyphen
        self._abbreviated: dict[str, list[str]] = {}
        self._first_of_several = {squeeze(name.split()[0]) for name in self.exact if " " in name}
        for unit in listed:
            self._add(unit)

    def _add(self, unit: Unit) -> None:
        names = (unit.id, unit.name, *unit.aliases)
        for key in {squeeze(name) for name in names}:
            self._loose.setdefault(key, []).append(unit.id)
        keys = set()
        for name in names:
            if parts := _KIND_AND_NUMBER.fullmatch(name):
                kinds = _abbreviations(squeeze(parts[1]))
                self._first_of_several |= kinds
                if _HYPHENATED.fullmatch(parts[2]):
                    self._by_number.setdefault(parts[2], set()).add(unit.id)
                keys |= {kind + _number_key(parts[2]) for kind in kinds}
        for key in keys:
            self._abbreviated.setdefault(key, []).append(unit.id)

    def at_start(self, words: Sequence[str]) -> tuple[str, int] | None:
        """Return the unit that these words start with, and how many words name it.

        Raises `Refused` if they could be either of two units.
        """
        found: dict[str, int] = {}
        for count, name in enumerate(self._possible_names(words), 1):
            if exact := self.exact.get(name.casefold()):
                found = {exact: count}
            else:
                found |= dict.fromkeys(self._loosely_named(name), count)
        if len(found) > 1:
            typed = " ".join(words[: max(found.values())])
            raise Refused(f"'{typed}' could be {' or '.join(found)}. Type the ID in full.")
        return next(iter(found.items()), None)

    def _possible_names(self, words: Sequence[str]) -> list[str]:
        """Return the first word, the first two, and so on, for as long as a name could go on."""
        if not words:
            return []
        names = [words[0].strip(PAUSES)]
        if squeeze(words[0]) not in self._first_of_several:
            return names
        for count in range(2, min(LONGEST_NAME_WORDS, len(words)) + 1):
            previous, word = words[count - 2 : count]
            name = " ".join(words[:count]).strip(PAUSES)
            is_over = previous[-1] in PAUSES or not word[0].isalnum()
            runs_into_a_count = _WHOLE_NUMBER.search(previous) and word[0].isdigit()
            if is_over or (runs_into_a_count and name.casefold() not in self.exact):
                break
            names.append(name)
        return names

    def _loosely_named(self, name: str) -> list[str]:
        if not name[:1].isalnum():
            return []
        if loose := self._loose.get(squeeze(name)):
            return loose
        if name in self._by_number:
            return sorted(self._by_number[name])
        return self._abbreviated.get(_number_key(name), [])


def _number_key(text: str) -> str:
    return squeeze(_LEADING_ZEROS.sub("", text))


def _abbreviations(kind: str) -> set[str]:
    starts = {kind[:size] for size in range(SHORTEST_ABBREVIATION, len(kind))}
    return {kind, *starts, *_CONTRACTIONS.get(kind, ())}
