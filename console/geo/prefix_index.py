"""Completes the names of streets and places."""

from bisect import bisect_left
from collections.abc import Container, Iterable, Sequence

from console.geo.name_index import distinct
from console.model.street import words

KEY_END = "\x1f"  # parts a sorted key from its name, and sorts before any letter or space
_MOST_KEYS_FOR_A_NAME = 4


class PrefixIndex:
    """Completes a name from its start, or from a later word."""

    def __init__(self, from_start: Sequence[str], from_later_word: Sequence[str]) -> None:
        """Take sorted entries, each of which is a key, `KEY_END` and a name."""
        self.keys_by_rank = (from_start, from_later_word)

    @classmethod
    def of(
        cls, spellings: Iterable[tuple[str, str]], skips: Container[str] | None = None
    ) -> "PrefixIndex":
        """Index each spelling with its name. With `skips`, only those words may be left off."""
        from_start = set()
        from_later_word = set()
        for spelling, name in spellings:
            name_words = words(spelling)
            from_start.add(spelling.casefold() + KEY_END + name)
            from_start.add(" ".join(name_words) + KEY_END + name)
            for index in range(1, len(name_words)):
                if skips is not None and name_words[index - 1] not in skips:
                    break
                from_later_word.add(" ".join(name_words[index:]) + KEY_END + name)
        return cls(sorted(from_start), sorted(from_later_word))

    def starting(self, typed: str, limit: int) -> list[tuple[int, str]]:
        """Return the first names that fit, each after its rank: 0 if it fits from its start."""
        finished, _, unfinished = typed.casefold().rpartition(" ")
        spelled_in_full = " ".join([*words(finished), unfinished])
        found = set()
        for rank, keys in enumerate(self.keys_by_rank):
            for start in distinct([typed.casefold(), spelled_in_full]):
                first = bisect_left(keys, start)
                window = keys[first : first + _MOST_KEYS_FOR_A_NAME * limit]
                found |= {
                    (rank, entry.partition(KEY_END)[2])
                    for entry in window
                    if entry.startswith(start)
                }
        return sorted(found)
