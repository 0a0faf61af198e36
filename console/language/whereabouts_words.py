"""Tells a unit's place, or its crew's names, from words that are really something else."""

import re

from console.errors import Refused
from console.language.command import Command
from console.language.lexicon import Lexicon
from console.language.mayday import has_mayday
from console.language.qualifiers import is_hedge
from console.language.words import quoted
from console.model.statuses import UnitStatus

MOST_PLACE_WORDS = 5

RETURNING = (
    r"(?:returning|(?:heading|headed|going|en[ -]?route|on (?:the|our) way) back|rtq)"
    r"(?: to (?:quarters|(?:the |our )?station))?"
    r"|(?:heading|headed|en[ -]?route) to quarters"
)
IN_QUARTERS = r"(?:back )?(?:in|at) (?:quarters|qtrs)|back (?:in|at) (?:the )?station(?! \d)"

_ENDS_HOMEWARD = re.compile(
    rf"\b(?:(?P<returning>{RETURNING})|{IN_QUARTERS}|(?:in|at) station)[.!]?$", re.I
)
_HOME = re.compile(r"quarters|qtrs|(?:the )?station", re.I)
_MORE_THAN_A_PLACE = re.compile(
    r"\b(?:with|for|on|we|is|has|have|fire(?! ?(?:house|hall|station|school|academy))|smoke|crash"
    r"|accident|wreck|patient|working|need\w*|request\w*|scene|time|risk|least|about)\b|^[\d:]+$",
    re.I,
)
_NOT_NAMES = re.compile(
    r"\W*$|\d|(?:is|are|was|has|have|of|with|not|no|ok|okay|fine|out|in|on|needs?|reports?|says"
    r"|trapped|missing|down|lost|injured|available|responding)(?:$|[ ,.])",
    re.I,
)


def read_own_place(words: str, command: Command, lexicon: Lexicon) -> str | None:
    """Read the place in `e50-1 is at the fuel depot`, from one unit that is on no call.

    On a call the same words are about the work there, and so are a comment.
    """
    is_free = len(command.units) == 1 and lexicon.board.record_of(command.units[0]) is None
    is_only_a_place = len(words.split()) <= MOST_PLACE_WORDS and not _MORE_THAN_A_PLACE.search(
        words
    )
    if not is_free or not is_only_a_place or is_hedge(words) or "?" in words:
        return None
    command.text = words
    _take_home_as_quarters(command, lexicon)
    return ""


def check_place(command: Command, lexicon: Lexicon) -> None:
    """Refuse a typed `at` whose place is a Mayday, and take the unit's own station as quarters."""
    _refuse_mayday(command)
    command.text = re.sub(r"^(?:is )?at +(?=\S)", "", command.text, flags=re.I)
    _take_home_as_quarters(command, lexicon)


def check_names(command: Command, _: Lexicon) -> None:
    """Refuse a typed `crew` whose words are news of the crew, or a head count."""
    _refuse_mayday(command)
    if _NOT_NAMES.match(command.text):
        raise Refused(
            f"{quoted(command.text)} is not a list of names, so nothing has changed. "
            "A head count goes with `resp`, and news of the crew in a `note`."
        )


def _refuse_mayday(command: Command) -> None:
    """The parser then reads the line as the Mayday that it is."""
    if has_mayday(command.text):
        raise Refused("That speaks of a Mayday, so nothing has changed. `mayday` raises one.")


def _take_home_as_quarters(command: Command, lexicon: Lexicon) -> None:
    station = lexicon.board.fleet.units[command.units[0]].station
    is_own_station = command.text.casefold() == f"station {station}".casefold()
    if is_own_station or _HOME.fullmatch(command.text):
        command.verb = "quarters"
        command.text = ""


def add_way_home(command: Command, words: str, lexicon: Lexicon) -> None:
    """Have `clear and returning` or `available in quarters` give a location as well as a status."""
    last = (command, *command.then)[-1]
    homeward = _ENDS_HOMEWARD.search(words)
    if homeward is None or last.verb not in ("avail", "release"):
        return
    units = tuple(unit for unit in last.units if not _goes_back_to_cover(unit, lexicon))
    if units:
        verb = "returning" if homeward["returning"] else "quarters"
        command.then += (Command(verb, units=units),)


def _goes_back_to_cover(unit: str, lexicon: Lexicon) -> bool:
    posting = lexicon.board.posting(unit)
    is_covering = posting is not None and posting.status == UnitStatus.COVERING
    return is_covering and lexicon.board.record_of(unit) is not None
