"""Finds what a trainee wants repeated."""

from collections.abc import Sequence

from console.desk.desk import Desk
from console.desk.director import Heard
from console.errors import Refused
from console.exercise.inject_arguments import units_named
from console.exercise.scenario import Voice

MOST_STEPS_BACK = 9
_VOICE_OF_WORD = {"radio": Voice.RADIO, "phone": Voice.PHONE, "caller": Voice.PHONE}
_PLEASANTRIES = ("", "please", "last", "your last", "all")


def as_again(line: str) -> str:
    """Return `say again E50-1` as `again E50-1`, and any other line as it is."""
    words = line.casefold().replace(",", " ").rstrip("?. ").split()
    if words[:2] == ["say", "again"]:
        return " ".join(["again", *words[2:]])
    return line


def to_repeat(said: Sequence[Heard], whom: str, desk: Desk) -> Heard:
    """Return the last thing said: by anyone, on `radio` or `phone`, by a unit, or N back."""
    traffic = [heard for heard in said if heard.source != Voice.COACH and not heard.is_repeat]
    whom = whom.casefold()
    if whom in _VOICE_OF_WORD:
        traffic = [heard for heard in traffic if heard.source == _VOICE_OF_WORD[whom]]
    elif whom in map(str, range(1, MOST_STEPS_BACK + 1)):
        traffic = traffic[: max(0, len(traffic) - int(whom) + 1)]
    elif whom == "command":
        traffic = [heard for heard in traffic if "Command" in heard.text.partition(":")[0]]
    elif whom not in _PLEASANTRIES:
        names = tuple(desk.board.name_of(unit) for unit in units_named(whom, desk.lexicon))
        traffic = [heard for heard in traffic if any(name in heard.text for name in names)]
    if not traffic:
        raise Refused("Nothing like that has been said yet.")
    return traffic[-1]
