"""Reads the text of an inject's actions: lists of units, answers and commands."""

import re

from console.errors import Refused
from console.language.lexicon import Lexicon
from console.language.verbs import verb_of

_STEP_NAME = re.compile(r"(?:^|\s)([a-z][\w.-]*)=", re.IGNORECASE)
_GROUPS_OF_UNITS = ("station", "company")


def is_new_call(command: str) -> bool:
    """Return whether a command line enters a new call."""
    verb = verb_of(command)
    return verb is not None and verb.name == "new"


def units_named(text: str, lexicon: Lexicon) -> list[str]:
    """Return the IDs of the units in `E55-1 Truck 55`. `station 55` stands for all of its units."""
    words = text.replace(",", " ").split()
    found: list[str] = []
    while words:
        if words[0].casefold() in _GROUPS_OF_UNITS and len(words) > 1:
            group, name, *words = words
            found += _units_of(group, name, lexicon)
        elif match := lexicon.unit_at(words):
            unit, words_used = match
            found.append(unit)
            words = words[words_used:]
        else:
            raise lexicon.unknown_unit(words[0], text)
    return found


def _units_of(group: str, name: str, lexicon: Lexicon) -> list[str]:
    units = lexicon.board.fleet.units.values()
    members = [unit.id for unit in units if name in (unit.station, unit.company)]
    if not members:
        raise Refused(f"There is no {group} {name} in the roster.")
    return members


def step_values(text: str) -> dict[str, str]:
    """Return the answers in `red-cross=yes adults=2`, by the step's name."""
    before, *names_and_values = _STEP_NAME.split(text)
    if before.strip() or not names_and_values:
        raise Refused("Write answers as step=value, such as red-cross=yes adults=2.")
    names = names_and_values[::2]
    values = names_and_values[1::2]
    return {name.casefold(): value.strip() for name, value in zip(names, values, strict=True)}
