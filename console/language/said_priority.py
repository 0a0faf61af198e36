"""Reads a priority that was typed among a new call's words, without `pri=`."""

import re

from console.errors import Refused
from console.language.command import Command
from console.language.counts import count_of
from console.language.type_words import ends_in_denial
from console.language.words import first_word

_PRIORITY = re.compile(
    r"(?:^|,? +)(?:(?:priority|prio|pri):? ?(?P<spelled>\d|one|two|three|four|five)"
    r"|p(?P<short>[1-5]))(?=$|[ ,;]|\.(?!\d))(?! (?:patients?|pts?)\b)",
    re.I,
)
# After these, `P2` is part of the place.
_NUMBERED_PLACES = frozenset(
    {"apt", "apartment", "unit", "suite", "ste", "room", "rm", "lot", "level", "floor", "bldg"}
    | {"building", "garage", "deck", "parking", "pole", "gate", "door", "dock", "space", "on"}
)


def read_said_priority(command: Command) -> None:
    """Move `pri 1` or `p2` from the command's words to its options. Two that differ are refused."""
    said = [found for found in _PRIORITY.finditer(command.text) if _is_the_calls(found)]
    if not said:
        return
    priorities = {str(count_of(found["spelled"] or found["short"])) for found in said}
    if "pri" in command.options:
        priorities.add(command.options["pri"].casefold().removeprefix("p"))
    if len(priorities) > 1:
        raise Refused("That gives two priorities, so nothing has changed. Give one, as `pri=1`.")
    command.options["pri"] = priorities.pop()
    for found in reversed(said):
        command.text = command.text[: found.start()] + command.text[found.end() :]
    command.text = command.text.strip(" ,")
    if not command.text:
        raise Refused("Add the call's location.")


def _is_the_calls(found: re.Match[str]) -> bool:
    before = found.string[: found.start()]
    last_word = first_word("".join(before.split()[-1:]))
    if found["short"] and last_word in _NUMBERED_PLACES:
        return False
    return not ends_in_denial(f"{before} ")
