"""What a command is called on the radio."""

import re
from collections.abc import Iterator
from itertools import count, product
from string import ascii_uppercase, capwords

from console.model.facts import Fact
from console.model.record import Record
from console.model.roster import Service, Unit
from console.model.statuses import CommandStyle
from console.model.street import STREET_TYPES, words
from console.procedures.board import Board
from console.procedures.conditions import holds
from console.procedures.evaluator import Case
from console.procedures.profile_enums import SecondName


def neighbours(board: Board, record: Record) -> list[Record]:
    """Return the other fire incidents that are being worked in the same first due."""
    first_due = record.first_due
    if not first_due:
        return []
    worked = [
        other for other in board.state.records.values() if other.units and other is not record
    ]
    return [other for other in worked if other.first_due == first_due and has_fire_units(other)]


def has_fire_units(record: Record) -> bool:
    """Return whether any unit of the fire service is on the incident."""
    return any(assignment.unit.service == Service.FIRE for assignment in record.units.values())


def command_name(board: Board, record: Record, unit: Unit) -> tuple[str, CommandStyle]:
    """Return the name and the style of the command that this unit is taking."""
    naming = board.profile_of(record).naming
    case = Case(board, record)
    number = record.first_due
    if naming.by == "municipal-chief" and record.area:
        number = record.area.municipal_chief or number
    if holds(naming.place_when, case):
        return place_name(board, record), CommandStyle.PLACE
    if holds(naming.radio_id_when, case):
        return unit.name, CommandStyle.RADIO
    if naming.by == "place" or not number:
        return place_name(board, record), CommandStyle.PLACE
    name = f"Command {number}"
    if naming.second == SecondName.LETTER:
        return _with_next_letter(board, record, name), CommandStyle.NUMBER
    if neighbours(board, record) or name in names_in_use(board, record):
        return place_name(board, record), CommandStyle.PLACE
    return name, CommandStyle.NUMBER


def names_in_use(board: Board, record: Record) -> set[str]:
    """Return the names of the commands that are active on other incidents."""
    return {
        other.command
        for other in board.state.open_incidents()
        if other is not record and other.command and not other.holds(Fact.TERMINATED)
    }


def names_command(spoken: str, command: str) -> bool:
    """Return whether spoken words are a command's name, however each word is spelled.

    `charlotte st command` names `Charlotte Street Command`. So does `charlotte command`, which
    would name a `Charlotte Avenue Command` too: where two commands fit, the caller must ask.
    """
    said = "".join(word for word in words(spoken) if word != "the")
    name = [word for word in words(command) if word != "the"]
    if not said or not name:
        return False
    first, *later = name
    without_types = [first, *(word for word in later if word not in STREET_TYPES.values())]
    return said in ("".join(name), "".join(without_types))


def _with_next_letter(board: Board, record: Record, name: str) -> str:
    """Add the next letter. None is used again until every command with this number has ended."""
    lettered = re.compile(re.escape(name) + "[A-Z]*")
    if not any(lettered.fullmatch(other) for other in names_in_use(board, record)):
        return name
    family = [other for other in board.state.records.values() if lettered.fullmatch(other.command)]
    since = min(other.moments[Fact.COMMAND][0].at for other in family if other.closed is None)
    used = [other.command for other in family if other.closed is None or other.closed >= since]
    highest = max(map(_letter_order, used))
    candidates = (name + letters for letters in _letters())
    return next(candidate for candidate in candidates if _letter_order(candidate) > highest)


def _letters() -> Iterator[str]:
    """Yield A to Z, then AA, AB and so on."""
    for size in count(1):
        for letters in product(ascii_uppercase, repeat=size):
            yield "".join(letters)


def _letter_order(name: str) -> tuple[int, str]:
    return len(name), name


def place_name(board: Board, record: Record) -> str:
    """Return `Lyndon Avenue Command`, with the house number if the street has two incidents."""
    short = _short_name(record)
    numbered = _capitalized(record.address.site or record.location)
    is_street_shared = any(
        other is not record and other.units and words(_short_name(other)) == words(short)
        for other in board.state.open_incidents()
    )
    choices = [numbered] if is_street_shared else [short, numbered]
    taken = {words(name) for name in names_in_use(board, record)}
    for choice in choices:
        name = f"{choice} Command"
        if words(name) not in taken:
            return name
    return f"{numbered} {record.id} Command"


def _short_name(record: Record) -> str:
    """Return the name of the premises, or else the street without a house number."""
    return record.place.name or _capitalized(record.address.road or record.location)


def _capitalized(text: str) -> str:
    """Give a capital to each word that was typed without one, unless the rest have theirs."""
    typed = re.sub(r"\b(?:\d\w*|MM|[NSEW]B)\b", "", text)
    if not typed.islower():
        return text
    return " ".join(capwords(word) if word.islower() else word for word in text.split())
