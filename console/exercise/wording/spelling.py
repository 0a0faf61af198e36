"""Sees through slips of the fingers and abbreviations made up on the spot."""

from collections.abc import Collection
from itertools import groupby

from rapidfuzz.distance import OSA, Levenshtein

from console.exercise.wording.vocabulary import stem_of, vocabulary

_VOWELS = frozenset("aeiou")
_DENYING_PREFIXES = ("un", "non")
_SHORTEST_SKELETON = 3  # `jkt`
_SHORTEST_PREFIX = 4  # `upst`
_SHORTEST_WITH_SLIP = 6  # in a shorter word, one other letter makes another word
_KEY_ROWS = ("qwertyuiop", "asdfghjkl", "zxcvbnm")
_LEAST_LIKENESS = 0.6  # of two words that a person might take for one


def respelled(word: str, expected: Collection[str]) -> list[str]:
    """Return the word or words that were meant. A word that is known is never changed.

    `expected` has the words that were heard, which are the likeliest to have been meant.
    """
    known = vocabulary()
    if meant := known.short_forms.get(word):
        return [next((each for each in meant if each in expected), word)]
    is_known = word in known.spellings or (stem_of(word),) in known.senses
    if is_known or word in expected or not word.isalpha():
        return [word]
    for prefix in _DENYING_PREFIXES:
        if word.startswith(prefix) and word.removeprefix(prefix) in expected:
            return ["not", word.removeprefix(prefix)]
    if any(stem_of(word) == stem_of(each) for each in expected):
        return [word]
    for is_meant in (_is_slip_for, _is_short_for):
        if candidates := [each for each in expected if is_meant(word, each)]:
            return [min(candidates)]
    for cut in range(1, len(word)):
        if word[:cut] in expected and word[cut:] in expected:
            return [word[:cut], word[cut:]]
    near = [other for other in known.spellings if _is_slip_for(word, other)]
    return [min(near)] if near else [word]


def looks_like(word: str, other: str) -> bool:
    """Return whether one word may be a bad spelling of the other, though it is no plain slip."""
    return OSA.normalized_similarity(word, other) >= _LEAST_LIKENESS


def _is_slip_for(word: str, meant: str) -> bool:
    """Return whether fingers would make this of a word: `trapepd`, but not `tripped`."""
    if len(meant) < _SHORTEST_SKELETON or OSA.distance(word, meant, score_cutoff=1) > 1:
        return False
    if sorted(word) == sorted(meant):
        return True
    if len(meant) >= _SHORTEST_PREFIX and _undoubled(word) == _undoubled(meant):
        return True
    if len(meant) < _SHORTEST_WITH_SLIP or word[0] != meant[0]:
        return False
    [edit] = Levenshtein.editops(meant, word)
    if edit.tag == "delete":
        return True
    typed = word[edit.dest_pos]
    if edit.tag == "replace":
        return _are_neighbors(typed, meant[edit.src_pos])
    return any(_are_neighbors(typed, key) for key in meant[edit.src_pos - 1 : edit.src_pos + 1])


def _undoubled(word: str) -> list[str]:
    return [letter for letter, _ in groupby(word)]


def _are_neighbors(key: str, other: str) -> bool:
    return any(key + other in row or other + key in row for row in _KEY_ROWS)


def _is_short_for(word: str, meant: str) -> bool:
    if len(word) >= _SHORTEST_PREFIX and meant.startswith(word):
        return True
    if len(word) < _SHORTEST_SKELETON or word[0] != meant[0] or _VOWELS.intersection(word[1:]):
        return False
    letters = iter(meant)
    return all(letter in letters for letter in word)
