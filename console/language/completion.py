"""What could come next on a half-typed line."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from console.errors import Refused
from console.language.counts import count_of
from console.language.lexicon import Lexicon, name_at
from console.language.verbs import VERBS, Argument, Verb, verb_of
from console.text import squeeze

MOST_CHOICES = 40
_ONE_WORD = ("NUMBER", "LEVEL", "MINUTES", "SECTOR", "ID", "INITIALS", "STAFFING")
_WANT_A_FREE_UNIT = ("disp", "cover", "oos", "activity")

PlaceFinder = Callable[[str], list[str]]


@dataclass(frozen=True, slots=True)
class Completion:
    """The ways to finish the word, or the place, that is being typed."""

    start: int  # a choice replaces the line from here on
    choices: tuple[str, ...] = ()
    hint: str = ""  # the arguments still to type


def complete(line: str, lexicon: Lexicon, find_places: PlaceFinder) -> Completion:
    """Return the choices for the end of a line, the likeliest first."""
    start = line.rfind(" ") + 1
    typed = line[start:]
    done = line[:start].split()
    if not done:
        return Completion(start, _matching(typed, VERBS) if typed else ())
    verb = verb_of(line)
    if verb is None:
        return Completion(start)
    left, text_words = _arguments_left(verb, done[1:], lexicon)
    hint = " ".join(argument.hint for argument in left)
    if typed.startswith("#"):
        labels = [record.label for record in lexicon.board.state.open_incidents()]
        matching = [label for label in labels if label.startswith(typed)]
        return Completion(start, tuple(matching[:MOST_CHOICES]), hint)
    next_arguments = _up_to_first_required(left, has_units=len(done) > 1)
    if any(argument.name == "LOCATION" for argument in next_arguments):
        if not (typed or text_words):
            return Completion(len(line), (), hint)
        place = line.split(None, len(done) - text_words)[-1]
        return Completion(len(line) - len(place), tuple(find_places(place)), hint)
    used = {squeeze(word) for word in done[1:]}
    names = [name for argument in next_arguments for name in _names_for(verb, argument, lexicon)]
    unused = [name for name in names if squeeze(name) not in used]
    return Completion(start, _matching(typed, unused), hint)


def _matching(typed: str, names: Iterable[str]) -> tuple[str, ...]:
    start = squeeze(typed)
    matching = dict.fromkeys(name for name in names if squeeze(name).startswith(start))
    return tuple(matching)[:MOST_CHOICES]


def _up_to_first_required(arguments: list[Argument], *, has_units: bool) -> list[Argument]:
    """Return the arguments that the next word could belong to."""
    for place, argument in enumerate(arguments, 1):
        may_be_over = argument.name == "UNITS" and has_units
        if not argument.optional and not may_be_over:
            return arguments[:place]
    return arguments


def _arguments_left(verb: Verb, words: list[str], lexicon: Lexicon) -> tuple[list[Argument], int]:
    """Return the arguments that the words have not filled, and the count of free words."""
    left = list(verb.arguments)
    calls = [argument for argument in left if argument.is_call]
    calls_given = sum(word.startswith("#") for word in words)
    for argument in calls[:calls_given]:
        left.remove(argument)
    words = [word for word in words if not word.startswith("#")]
    while words and left:
        size = _words_taken(left[0], words, lexicon)
        if size is None:
            return left, len(words)
        words = words[size:]
        if left[0].name == "UNITS" and size:
            left[0] = Argument("UNITS", optional=True)
        else:
            left.pop(0)
    return left, 0


def _words_taken(argument: Argument, words: list[str], lexicon: Lexicon) -> int | None:
    """Return how many words an argument takes, or None if it takes the rest of the line."""
    if argument.is_call:
        return 0
    if argument.is_units:
        try:
            unit = lexicon.unit_at(words)
        except Refused:
            return 1
        return unit[1] if unit else 0
    if argument.name == "COUNT":
        return 0 if count_of(words[0]) is None else 1
    if names := lexicon.names(argument.name):
        name = name_at(words, names)
        return name[1] if name else 1
    return 1 if argument.choices or argument.name in _ONE_WORD else None


def _names_for(verb: Verb, argument: Argument, lexicon: Lexicon) -> list[str]:
    board = lexicon.board
    if argument.is_units:
        # Units on a call come first for a status, and last for a dispatch.
        wants_free = verb.name in _WANT_A_FREE_UNIT
        busy = board.state.incident_of
        return sorted(board.fleet.units, key=lambda unit: (unit in busy) == wants_free)
    if argument.name == "KIND":
        records = board.state.records.values()
        return [prompt.kind for record in records for prompt in record.prompts.values()]
    return [*argument.choices, *lexicon.names(argument.name).values()]
