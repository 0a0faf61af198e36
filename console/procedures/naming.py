"""What a command is called on the radio."""

import re
from itertools import count, product
from string import ascii_uppercase, capwords

from console.model.record import Record
from console.model.roster import Unit
from console.model.statuses import CommandStyle
from console.procedures.board import Board
from console.procedures.conditions import Case, holds


def neighbours(board: Board, record: Record) -> list[Record]:
    """Other fire incidents that are being worked in the same first due."""
    if not record.first_due:
        return []
    return [
        other
        for other in board.state.records.values()
        if other is not record and other.first_due == record.first_due and has_fire_units(other)
    ]


def has_fire_units(record: Record) -> bool:
    return any(a.unit.service == "fire" for a in record.units.values())


def command_name(board: Board, record: Record, unit: Unit) -> tuple[str, CommandStyle]:
    """The name for a new command, and its style."""
    naming, case = board.profile_of(record).naming, Case(board, record)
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
    if naming.second == "letter":
        return _lettered(board, record, name), CommandStyle.NUMBER
    if neighbours(board, record) or name in names_in_use(board, record):
        return place_name(board, record), CommandStyle.PLACE
    return name, CommandStyle.NUMBER


def names_in_use(board: Board, record: Record) -> set[str]:
    others = (r for r in board.state.open_incidents() if r is not record)
    return {r.command for r in others if r.command and not r.holds("terminated")}


def _lettered(board: Board, record: Record, name: str) -> str:
    """The next letter. None is used again until every command with this number has ended."""
    pattern = re.compile(re.escape(name) + "([A-Z]*)")
    if not any(pattern.fullmatch(other) for other in names_in_use(board, record)):
        return name
    family = [r for r in board.state.records.values() if pattern.fullmatch(r.command)]
    since = min(r.moments["command"][0].at for r in family if r.closed is None)
    used = {r.command for r in family if r.closed is None or r.closed >= since}
    letters = ("".join(p) for size in count(1) for p in product(ascii_uppercase, repeat=size))
    highest = max(used, key=lambda other: (len(other), other))
    names = (name + letter for letter in letters)
    return next(n for n in names if (len(n), n) > (len(highest), highest))


def place_name(board: Board, record: Record) -> str:
    """`Lyndon Avenue Command`, with the house number if the street has two incidents."""
    street = _street(record)
    others = (r for r in board.state.open_incidents() if r is not record and r.units)
    whole = _capitals(record.location)
    names = [whole] if any(_street(r) == street for r in others) else [street, whole]
    taken = names_in_use(board, record)
    free = (f"{name} Command" for name in names if f"{name} Command" not in taken)
    return next(free, f"{whole} {record.id} Command")


def _street(record: Record) -> str:
    address = re.split(r" *[,#]", record.location)[0]
    return record.place.name or _capitals(re.sub(r"^\d+\w? +(?=\S)", "", address))


def _capitals(text: str) -> str:
    return capwords(text) if text.islower() else text
