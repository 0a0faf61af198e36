"""Sees through slips of the fingers and abbreviations made up on the spot."""

from collections.abc import Collection

from rapidfuzz.distance import OSA

from console.exercise.wording.vocabulary import stem_of, vocabulary

_VOWELS = frozenset("aeiou")
_DENYING_PREFIXES = ("un", "non")
_SHORTEST_SKELETON = 3  # `jkt`
_SHORTEST_PREFIX = 4  # `upst`
_SHORTEST_WITH_SLIP = 5  # in a shorter word, one other letter makes another word
_SHORTEST_WITH_TWO_SLIPS = 9


def respelled(word: str, expected: Collection[str]) -> list[str]:
    """Return the word or words that were meant. A word that is known is never changed.

    `expected` has the words that were heard, which are the likeliest to have been meant.
    """
    known = vocabulary()
    is_known = word in known.spellings or (stem_of(word),) in known.senses
    if is_known or word in expected or not word.isalpha():
        return [word]
    for prefix in _DENYING_PREFIXES:
        if word.startswith(prefix) and word.removeprefix(prefix) in expected:
            return ["not", word.removeprefix(prefix)]
    for candidate in sorted(expected):
        if _is_slip_for(word, candidate) or _is_short_for(word, candidate):
            return [candidate]
    for cut in range(1, len(word)):
        if word[:cut] in expected and word[cut:] in expected:
            return [word[:cut], word[cut:]]
    near = [other for other in known.spellings if _is_slip_for(word, other)]
    return [min(near)] if near else [word]


def _is_slip_for(word: str, meant: str) -> bool:
    if word[0] != meant[0] and sorted(word[:2]) != sorted(meant[:2]):
        return False
    most_slips = 2 if len(meant) >= _SHORTEST_WITH_TWO_SLIPS else 1
    if OSA.distance(word, meant, score_cutoff=most_slips) > most_slips:
        return False
    is_swap_or_double = set(word) == set(meant) and len(meant) >= _SHORTEST_SKELETON
    return len(meant) >= _SHORTEST_WITH_SLIP or is_swap_or_double


def _is_short_for(word: str, meant: str) -> bool:
    if len(word) >= _SHORTEST_PREFIX and meant.startswith(word):
        return True
    if len(word) < _SHORTEST_SKELETON or word[0] != meant[0] or _VOWELS.intersection(word[1:]):
        return False
    letters = iter(meant)
    return all(letter in letters for letter in word)
