"""An emergency that is typed after a refused line or in a form, which must not swallow it."""

from console.desk.desk import Desk
from console.desk.passwords import EMERGENCY_VERBS
from console.errors import Refused
from console.language.command import Command
from console.language.mayday import has_mayday
from console.language.parser import parse
from console.language.verbs import verb_of
from console.language.words import first_word


def is_emergency_of_its_own(desk: Desk, refused: str, rest: str) -> bool:
    """Return whether what was typed after a refused line is an emergency, and not its ending."""
    alone = _emergency_in(desk, rest)
    if alone is None and not has_mayday(rest):
        return False
    if finishes_its_verb(refused, rest):
        return False
    if _emergency_in(desk, refused + rest) is None:
        return True
    is_run_on = not refused.endswith(" ") and not rest.startswith(" ")
    begins_a_line = has_mayday(first_word(rest)) or bool(alone and alone.units)
    return is_run_on and begins_a_line


def is_plain_mayday(desk: Desk, text: str) -> bool:
    """Return whether text is a Mayday that names a unit or nothing else, unlike `Mayday Lane`."""
    command = _emergency_in(desk, text)
    if command is None or command.verb != "mayday":
        return False
    return bool(command.units) or not command.text


def finishes_its_verb(refused: str, rest: str) -> bool:
    """Return whether a refused word was only the start of a verb, as `onsc` is before `ene`."""
    return " " not in refused and not rest.startswith(" ") and bool(verb_of(refused + rest))


def _emergency_in(desk: Desk, line: str) -> Command | None:
    try:
        command = parse(line.strip(), desk.lexicon, desk.now())
    except Refused:
        return None
    return command if command.verb in EMERGENCY_VERBS else None
