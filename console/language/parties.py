"""Who a radio message is from, and to whom: the center, a command, a sector or units."""

import re
from dataclasses import dataclass
from enum import Enum, auto

from console.language.lexicon import Lexicon, name_at
from console.language.words import PAUSES, after_words, first_word, first_words, without_pause
from console.model.record import Record
from console.model.statuses import CommandStyle
from console.procedures.board import Board
from console.procedures.duplicates import street_words
from console.procedures.naming import names_command
from console.text import squeeze

MOST_COMMAND_WORDS = 6

_CENTER_NAMES = ("County", "Headquarters", "HQ", "Dispatch", "Com Center", "Communications Center")
_CENTER_ENDINGS = ("911", "dispatch", "county", "control", "communications")
_PLAIN_COMMAND = {
    "Command": "Command",
    "IC": "Command",
    "cmd": "Command",
    "Incident Command": "Command",
}
_SECTOR_ENDINGS = ("sector", "division", "group", "officer")
_COMMAND_NUMBER = re.compile(r"\d+[a-z]?", re.I)
_SPEAKER_FOLLOWS = re.compile(r"(?:from|this is|de) ", re.I)


class PartyKind(Enum):
    """What sort of station is on the air."""

    CENTER = auto()
    COMMAND = auto()
    SECTOR = auto()
    UNITS = auto()


@dataclass(frozen=True, slots=True)
class Party:
    """One end of a radio message."""

    kind: PartyKind
    name: str  # as a comment should give it
    units: tuple[str, ...] = ()  # a command's or a sector's is the unit in charge, if one is sure
    calls: tuple[frozenset[int], ...] = ()  # for each name, the calls that it could be on


@dataclass(frozen=True, slots=True)
class Message:
    """A line, split into who it is about, who was called, and what was said."""

    subject: Party | None  # the speaker, or the units that the speaker reports on
    called: Party | None
    said: str

    @property
    def implied(self) -> tuple[frozenset[int], ...]:
        """The calls that its parties are on."""
        parties = [party for party in (self.subject, self.called) if party]
        return tuple(calls for party in parties for calls in party.calls)


def read_message(line: str, lexicon: Lexicon) -> Message:
    """Split `A from B, ...`, `B to A, ...`, `A, B ...` or `B ...`. Any part may be missing."""
    first, rest = party_at(line, lexicon)
    if first is None:
        return Message(None, None, line)
    if joint := _SPEAKER_FOLLOWS.match(rest):
        speaker, said = party_at(rest[joint.end() :], lexicon)
        if speaker:
            return Message(speaker, first, said)
    if first_word(rest) == "to":
        called, said = party_at(after_words(rest), lexicon)
        if called:
            return Message(first, called, said)
    second, said = party_at(rest, lexicon)
    if first.kind is PartyKind.CENTER:
        return Message(second, first, said)
    if second and second.kind is PartyKind.CENTER:
        return Message(first, second, said)
    if second and first.kind is PartyKind.COMMAND:
        return Message(second, first, said)
    return Message(first, None, rest)


def party_at(text: str, lexicon: Lexicon) -> tuple[Party | None, str]:
    """Return the party that a text starts with, if any, and the rest of the text."""
    words = first_words(text)
    if found := _named_command(words, lexicon.board):
        return found[0], without_pause(after_words(text, found[1]))
    units, rest = lexicon.take_units(text)
    if units:
        return units_party(units, lexicon.board), without_pause(rest)
    found = (
        _center(words, lexicon.board) or _sector(words, lexicon) or _plain_command(words, lexicon)
    )
    if found:
        return found[0], without_pause(after_words(text, found[1]))
    return None, text


def units_party(units: tuple[str, ...], board: Board) -> Party:
    """Return the party of these units."""
    incident_of = board.state.incident_of
    calls = tuple(frozenset({incident_of[unit]}) for unit in units if unit in incident_of)
    return Party(PartyKind.UNITS, ", ".join(map(board.name_of, units)), units, calls)


def _center(words: list[str], board: Board) -> tuple[Party, int] | None:
    profile = board.profile
    names = [*_CENTER_NAMES, profile.name, *profile.radio_name.values(), *profile.also_called]
    found = name_at(words, {name: name for name in names})
    if found is None:
        return None
    name, count = found
    while _goes_on(words, count) and squeeze(words[count]) in _CENTER_ENDINGS:
        count += 1
    return Party(PartyKind.CENTER, name), count


def _goes_on(words: list[str], count: int) -> bool:
    """Return whether another word follows the first `count`, with no pause before it."""
    return count < len(words) and words[count - 1][-1] not in PAUSES


def _named_command(words: list[str], board: Board) -> tuple[Party, int] | None:
    """Return the command called `Command 50` or `Lyndon Ave Command`, by name or by its place."""
    typed = [first_word(word) for word in words[:MOST_COMMAND_WORDS]]
    plain_words = ["command" if word == "cmd" else word for word in typed]
    if "command" not in plain_words:
        return None
    count = plain_words.index("command") + 1
    if any(word[-1] in PAUSES for word in words[: count - 1]):
        return None
    if count == 1:
        if not (_goes_on(words, 1) and _COMMAND_NUMBER.fullmatch(plain_words[1])):
            return None
        count = 2
    name = " ".join(plain_words[:count])
    records = board.state.open_incidents()
    called_so = [record for record in records if _is_called(record, name)]
    called_so = called_so or [record for record in records if _could_be_called(record, name)]
    return (_command_party(called_so), count) if called_so else None


def _is_called(record: Record, name: str) -> bool:
    return record.command_style != CommandStyle.RADIO and names_command(name, record.command)


def _could_be_called(record: Record, name: str) -> bool:
    """Return whether the name fits a worked call's first due, its street or its premises."""
    if not record.units:
        return False
    if name.startswith("command "):
        return name.removeprefix("command ") == record.first_due.casefold()
    place = name.removesuffix(" command")
    own = street_words(f"{record.location} {record.place.name} {record.command}")
    telling = street_words(place)
    house = place.split()[0]
    is_elsewhere = house.isdecimal() and not record.location.startswith(f"{house} ")
    return bool(telling) and telling <= own and not is_elsewhere and not _has_joining_word(place)


def _has_joining_word(place: str) -> bool:
    return not {"to", "from", "at", "of", "the", "and"}.isdisjoint(place.split()[-1:])


def _plain_command(words: list[str], lexicon: Lexicon) -> tuple[Party, int] | None:
    found = name_at(words, _PLAIN_COMMAND, loosely=False)
    if found is None:
        return None
    count = found[1]
    if _goes_on(words, count) and _COMMAND_NUMBER.fullmatch(first_word(words[count])):
        # A number that no command has: the message must not go to some other command.
        name = " ".join(words[: count + 1]).strip(PAUSES)
        return Party(PartyKind.COMMAND, name, calls=(frozenset(),)), count + 1
    records = lexicon.board.state.open_incidents()
    commanded = [record for record in records if record.commander]
    return _command_party(commanded or [record for record in records if record.units]), count


def _command_party(records: list[Record]) -> Party:
    calls = (frozenset(record.id for record in records),) if records else ()
    if len(records) != 1 or not records[0].commander:
        return Party(PartyKind.COMMAND, "Command", calls=calls)
    return Party(PartyKind.COMMAND, records[0].command, (records[0].commander,), calls)


def _sector(words: list[str], lexicon: Lexicon) -> tuple[Party, int] | None:
    found = name_at(words, lexicon.names("SECTOR"), loosely=False)
    if found is None:
        return None
    name, count = found
    if _goes_on(words, count) and first_word(words[count]) in _SECTOR_ENDINGS:
        count += 1
    key = name.casefold()
    records = [record for record in lexicon.board.state.open_incidents() if key in record.sectors]
    leaders = tuple(record.sectors[key].units[0] for record in records)
    is_sure = len(leaders) == 1 and leaders[0] in lexicon.board.fleet.units
    calls = (frozenset(record.id for record in records),)
    return Party(PartyKind.SECTOR, name, leaders if is_sure else (), calls), count
