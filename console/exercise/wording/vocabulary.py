"""What dispatchers' words mean, as `vocabulary.toml` lists it."""

import re
import tomllib
from dataclasses import dataclass
from enum import Enum, auto
from functools import cache
from importlib.resources import files
from unicodedata import normalize

Phrase = tuple[str, ...]  # its words, each cut to its stem

_CONTRACTED_NOT = re.compile(
    r"\b(?:(ca|wo)n'?t|(is|are|was|were|do|does|did|has|have|could)n'?t|(can)not)\b"
)
_CLOCK_TIME = re.compile(r"\b\d{1,2}:\d\d(?::\d\d)?\b")
_WORD_OR_STOP = re.compile(r"w/o\b|a&o|\d+(?:-\d+)+|[a-z]+\d+-\d+|[^\W_]+|[,;:!?()]|\.(?!\d)| - ")
_TITLE_WITH_STOP = re.compile(r"\b(lt|capt|sgt|fl|flr|apt|div|poss|approx|bldg|dr|st|n)\.")
_SHORTEST_STEM = 3
STOP = ","  # stands for whatever ends a clause


class WordRole(Enum):
    """What a listed phrase does in a sentence."""

    FILLER = auto()
    HEDGE = auto()
    NEGATOR = auto()
    BREAK = auto()
    WANTING = auto()
    HAVING = auto()
    MEANING = auto()
    DENIAL = auto()


_PLAIN_ROLES = {  # by the key of their list
    "hedges": WordRole.HEDGE,
    "negators": WordRole.NEGATOR,
    "breaks": WordRole.BREAK,
    "wanting": WordRole.WANTING,
    "having": WordRole.HAVING,
}


@dataclass(frozen=True, slots=True)
class Sense:
    """A listed phrase's role and, if it has one, its meaning."""

    role: WordRole
    meaning: str = ""


@dataclass(frozen=True, slots=True)
class Vocabulary:
    """The whole file, ready to be looked up."""

    senses: dict[Phrase, Sense]
    spellings: frozenset[str]  # every word of every phrase, as written
    implied: dict[str, frozenset[str]]
    rivals: dict[str, frozenset[str]]
    reversals: frozenset[str]
    grave: frozenset[str]
    settings: frozenset[str]
    longest_phrase: int


def words_of(text: str) -> list[str]:
    """Return a text's words in lower case, with `STOP` wherever a clause ends."""
    plain = normalize("NFKC", text).casefold().replace("\u2019", "'")
    plain = _CLOCK_TIME.sub(" ", plain)
    plain = _TITLE_WITH_STOP.sub(r"\1 ", plain)
    plain = _CONTRACTED_NOT.sub("do not", plain)
    plain = plain.replace("'s", "").replace("'", "")
    return [word if word[0].isalnum() else STOP for word in _WORD_OR_STOP.findall(plain)]


def stem_of(word: str) -> str:
    """Return what the forms of a word share: `shouts`, `shouted` and `shouting` give the same."""
    if not word.isalpha():
        return word
    for ending in ("ing", "ed", "s"):
        stem = word.removesuffix(ending)
        if stem != word and len(stem) >= _SHORTEST_STEM and not word.endswith("ss"):
            word = stem
            break
    return word.removesuffix("e") if len(word) > _SHORTEST_STEM + 1 else word


@cache
def vocabulary() -> Vocabulary:
    """Return the vocabulary, which is read once."""
    table = tomllib.loads(files(__package__).joinpath("vocabulary.toml").read_text("utf-8"))
    written: dict[str, Sense] = {}  # a later entry takes the place of an earlier one
    for phrase in _listed(table["fillers"]):
        written[phrase] = Sense(WordRole.FILLER)
    for phrase in _listed(table["reversals"]):
        written[phrase] = Sense(WordRole.MEANING, phrase)
    for key, role in (("meanings", WordRole.MEANING), ("denials", WordRole.DENIAL)):
        for meaning, phrases in table[key].items():
            written.setdefault(meaning, Sense(WordRole.MEANING, meaning))
            written.update(dict.fromkeys(_listed(phrases), Sense(role, meaning)))
    for key, role in _PLAIN_ROLES.items():
        written.update(dict.fromkeys(_listed(table[key]), Sense(role)))

    as_written = {tuple(words_of(phrase)): sense for phrase, sense in written.items()}
    as_stems = {tuple(map(stem_of, words)): sense for words, sense in as_written.items()}
    return Vocabulary(
        senses=as_stems | as_written,
        spellings=frozenset(word for words in as_written for word in words),
        implied={key: frozenset(_listed(wider)) for key, wider in table["implies"].items()},
        rivals=_rivals_by_meaning([_listed(group) for group in table["rivals"].values()]),
        reversals=frozenset(_listed(table["reversals"])),
        grave=frozenset(_listed(table["grave"])),
        settings=frozenset(_listed(table["settings"])),
        longest_phrase=max(map(len, as_written)),
    )


def _listed(text: str) -> list[str]:
    return [" ".join(phrase.split()) for phrase in text.split(",") if phrase.strip()]


def _rivals_by_meaning(groups: list[list[str]]) -> dict[str, frozenset[str]]:
    rivals: dict[str, frozenset[str]] = {}
    for group in groups:
        for meaning in group:
            others = frozenset(group) - {meaning}
            rivals[meaning] = rivals.get(meaning, frozenset()) | others
    return rivals
