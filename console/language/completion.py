"""What could come next on a half-typed line."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from console.errors import Refused
from console.language.lexicon import Lexicon, name_at
from console.language.parser import verb_of
from console.language.verbs import VERBS, Argument, Verb
from console.text import squeeze

MOST = 40
_ONE_WORD = ("NUMBER", "LEVEL", "MINUTES", "WORD", "ID", "INITIALS", "STAFFING")


@dataclass(frozen=True, slots=True)
class Completion:
    start: int  # a choice replaces the line from here on
    choices: tuple[str, ...] = ()
    hint: str = ""  # the arguments still to type


def complete(line: str, lexicon: Lexicon, places: Callable[[str], list[str]]) -> Completion:
    start = line.rfind(" ") + 1
    typed, done = line[start:], line[:start].split()
    if not done:
        return Completion(start, _matching(typed, VERBS) if typed else ())
    verb = verb_of(line)
    if verb is None:
        return Completion(start)
    left, text_words = _arguments_left(verb, done[1:], lexicon)
    hint = " ".join(argument.hint for argument in left)
    if typed.startswith("#"):
        numbers = [record.label for record in lexicon.board.state.open_incidents()]
        return Completion(start, tuple(n for n in numbers if n.startswith(typed))[:MOST], hint)
    options: list[str] = []
    for argument in left:
        if argument.name == "LOCATION":
            start = len(line) - len(line.split(None, len(done) - text_words)[-1])
            begun = typed or text_words
            return (
                Completion(start, tuple(places(line[start:])), hint)
                if begun
                else Completion(len(line), (), hint)
            )
        options += _options(verb, argument, lexicon)
        if not argument.optional and not (argument.name == "UNITS" and len(done) > 1):
            break
    used = {squeeze(word) for word in done[1:]}
    return Completion(start, _matching(typed, (o for o in options if squeeze(o) not in used)), hint)


def _matching(typed: str, options: Iterable[str]) -> tuple[str, ...]:
    start = squeeze(typed)
    return tuple(dict.fromkeys(o for o in options if squeeze(o).startswith(start)))[:MOST]


def _arguments_left(verb: Verb, words: list[str], lexicon: Lexicon) -> tuple[list[Argument], int]:
    """The arguments that the words have not filled, and how many words of free text there are."""
    left = list(verb.arguments)
    for word in [w for w in words if w.startswith("#")]:
        words.remove(word)
        left = _without_first_incident(left)
    while words and left:
        argument = left[0]
        size = _size(argument, words, lexicon)
        if size is None:
            return left, len(words)
        words = words[size:]
        if argument.name == "UNITS" and size:
            left[0] = Argument("UNITS", optional=True)
        else:
            left.pop(0)
    return left, 0


def _without_first_incident(arguments: list[Argument]) -> list[Argument]:
    first = next((a for a in arguments if a.name.startswith("#")), None)
    return [a for a in arguments if a is not first]


def _size(argument: Argument, words: list[str], lexicon: Lexicon) -> int | None:
    """How many words an argument takes, or None if it takes the rest of the line."""
    if argument.name.startswith("#"):
        return 0
    if argument.name in ("UNIT", "UNITS"):
        try:
            found = lexicon.unit_at(words)
        except Refused:
            return 1
        return found[1] if found else 0
    if names := lexicon.names(argument.name):
        found = name_at(words, names)
        return found[1] if found else 1
    return 1 if argument.choices or argument.name in _ONE_WORD else None


def _options(verb: Verb, argument: Argument, lexicon: Lexicon) -> list[str]:
    board = lexicon.board
    if argument.name in ("UNIT", "UNITS"):
        # Units on a call come first for a status, and last for a dispatch.
        busy, wants_free = (
            board.state.incident_of,
            verb.name in ("disp", "cover", "oos", "activity"),
        )
        return sorted(board.fleet.units, key=lambda unit: (unit in busy) == wants_free)
    if argument.name == "KIND":
        return [p.kind for r in board.state.records.values() for p in r.prompts.values()]
    return [*argument.choices, *lexicon.names(argument.name).values()]
