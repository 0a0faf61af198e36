"""The names that a center's commands can use: units, types, facts, contacts and the like."""

from collections.abc import Callable, Iterable, Sequence

from console.errors import Refused
from console.language.unit_names import LONGEST_NAME_WORDS, UnitNames
from console.language.words import PAUSES, after_words, first_words, replacing
from console.model.statuses import NORMAL_MODE
from console.procedures.board import Board, Fleet
from console.text import nearest, spoken_list, squeeze

Names = dict[str, str]  # each way to type a name, and what it means

HOSPITAL_ROLE = "hospital"  # of a contact
MOST_CANDIDATES_LISTED = 6
SHORTEST_HOSPITAL_WORDS = 2  # one word alone is as likely a town or a street
_HOSPITAL_ENDINGS = ("hospital", "center", "medical")
_JOINERS = ("and", "&", "+")


class Lexicon:
    """Looks names up in the board's roster and profile, as they stand."""

    def __init__(self, board: Board) -> None:
        self.board = board
        self._indexed: tuple[Fleet, UnitNames] | None = None

    @property
    def _unit_names(self) -> UnitNames:
        fleet = self.board.fleet
        if self._indexed is None or self._indexed[0] is not fleet:
            self._indexed = (fleet, UnitNames(fleet.units.values()))
        return self._indexed[1]

    def unit_at(self, words: Sequence[str]) -> tuple[str, int] | None:
        """Return the unit that these words start with, and how many words name it.

        Raises `Refused` if they could be either of two units.
        """
        return self._unit_names.at_start(words)

    def sure_unit_at(self, words: Sequence[str]) -> tuple[str, int] | None:
        """As `unit_at`, except that words which could be two units name none."""
        try:
            return self.unit_at(words)
        except Refused:
            return None

    def take_units(self, text: str) -> tuple[tuple[str, ...], str]:
        """Return the units listed at the start of a text, each once, and the rest of the text."""
        units: dict[str, None] = {}
        while text:
            spaced = _space_after_first_comma(text)
            words = first_words(spaced)
            joiners = int(bool(units) and words[0].casefold() in _JOINERS)
            found = self.unit_at(words[joiners:])
            if found is None or (units and self.spell_out(spaced) != spaced):
                break
            units[found[0]] = None
            text = after_words(spaced, joiners + found[1])
        return tuple(units), text

    def unit_with_radio(self, radio: str) -> str:
        """Return the unit that carries a radio, or nothing."""
        for unit in self.board.fleet.units.values():
            if squeeze(radio) in map(squeeze, unit.radios):
                return unit.id
        return ""

    def nearest_unit(self, typed: str) -> str:
        """Return the unit whose name is most like a mistyped one, or nothing."""
        exact = self._unit_names.exact
        return exact.get(nearest(typed, exact), "")

    def unknown_unit(self, typed: str, fix_in: str) -> Refused:
        """Return the refusal of a unit that does not exist, with `fix_in` mended if it is given."""
        meant = self.nearest_unit(typed)
        if not meant:
            return Refused(
                f"There is no unit {typed}. `addunit` adds one that is not in the roster."
            )
        return Refused(
            f"There is no unit {typed}. Did you mean {meant}?", replacing(fix_in, typed, meant)
        )

    def spell_out(self, text: str) -> str:
        """Return the text with a center's own code at its start, such as `10-8`, put into words."""
        codes = self.board.roster.codes
        found = name_at(first_words(text), codes, loosely=False) if codes else None
        if found is None:
            return text
        meaning, count = found
        return f"{meaning} {after_words(text, count)}".rstrip()

    def names(self, argument: str) -> Names:
        """Return the known names for an argument of the verb table. Free text has none."""
        find_names = _NAMES_BY_ARGUMENT.get(argument)
        return find_names(self.board) if find_names else {}


def name_at(words: Sequence[str], names: Names, *, loosely: bool = True) -> tuple[str, int] | None:
    """Return the meaning of the longest name that these words start with, and its count of words.

    Case never matters, nor a hyphen for a space. `loosely`, one word matches with no punctuation.
    """
    by_spelling = {_spelling(name): meaning for name, meaning in names.items()}
    for count in range(min(LONGEST_NAME_WORDS, len(words)), 0, -1):
        typed = _spelling(" ".join(words[:count]).strip(PAUSES))
        if typed in by_spelling:
            return by_spelling[typed], count
    if not (words and loosely):
        return None
    by_letters = {squeeze(name): meaning for name, meaning in names.items()}
    meaning = by_letters.get(squeeze(words[0]))
    return (meaning, 1) if meaning else None


def only_start(typed: str, names: Iterable[str]) -> str:
    """Return the one name that starts so. Several are refused, since nothing is ever guessed."""
    start = squeeze(typed)
    begun = [name for name in names if start and squeeze(name).startswith(start)]
    if len(begun) > 1:
        choices = spoken_list(begun[:MOST_CANDIDATES_LISTED]).replace(" and ", " or ")
        raise Refused(f"'{typed}' could be {choices}.")
    return begun[0] if begun else ""


def _spelling(name: str) -> str:
    return " ".join(name.casefold().replace("-", " ").split())


def _space_after_first_comma(text: str) -> str:
    """`r50,e50-1` lists two units."""
    word, space, rest = text.partition(" ")
    before, comma, after = word.partition(",")
    return f"{before}, {after}{space}{rest}" if comma and after[:1].isalnum() else text


def _types(board: Board) -> Names:
    roster = board.roster
    by_name = {kind.name: code for code, kind in roster.types.items()}
    return roster.type_aliases | by_name | {code: code for code in roster.types}


def _unit_types(board: Board) -> Names:
    """Return the fleet's types, under each of their names, and any other that a call is owed."""
    owed = {name: name for record in board.state.records.values() for name in record.needed_types}
    owned = {unit.type: unit.type for unit in board.fleet.units.values()}
    return board.roster.unit_type_aliases | owed | owned


def _facts(board: Board) -> Names:
    facts = board.profile.facts.items()
    return {name: key for key, fact in facts for name in (*fact.aliases, key)}


def _modes(board: Board) -> Names:
    return {mode: mode for mode in (*board.profile.modes, NORMAL_MODE)}


def _activities(board: Board) -> Names:
    labels = board.profile.activities
    return {label: key for key, label in labels.items()} | {key: key for key in labels}


def _stations(board: Board) -> Names:
    first_due = [area.first_due for area in board.roster.areas.values()]
    return {station: station for station in (*board.fleet.by_station, *first_due) if station}


def _contacts(board: Board) -> Names:
    contacts = board.contacts().values()
    return {name: contact.key for contact in contacts for name in (contact.name, contact.key)}


def _hospitals(board: Board) -> Names:
    hospitals = [contact for contact in board.contacts().values() if contact.role == HOSPITAL_ROLE]
    return {
        name: hospital.key.upper()
        for hospital in hospitals
        for name in (*_starts_of(hospital.name), hospital.key.upper())
    }


def _starts_of(name: str) -> list[str]:
    """Return a hospital's name, and its shorter forms without `Hospital` or `Center`."""
    words = name.split()
    starts = [name]
    while len(words) > SHORTEST_HOSPITAL_WORDS and words[-1].casefold() in _HOSPITAL_ENDINGS:
        words.pop()
        starts.insert(0, " ".join(words))
    return starts


def _prompt_kinds(board: Board) -> Names:
    kinds = [rule.kind or name for name, rule in board.profile.rules.items()]
    for record in board.state.records.values():
        kinds += [prompt.kind for prompt in record.prompts.values()]
    return {kind: kind for kind in kinds}


def _sectors(board: Board) -> Names:
    records = board.state.open_incidents()
    return {sector.name: sector.name for record in records for sector in record.sectors.values()}


_NAMES_BY_ARGUMENT: dict[str, Callable[[Board], Names]] = {
    "TYPE": _types,
    "UNIT_TYPE": _unit_types,
    "FACT": _facts,
    "MODE": _modes,
    "ACTIVITY": _activities,
    "STATION": _stations,
    "CONTACT": _contacts,
    "HOSPITAL": _hospitals,
    "KIND": _prompt_kinds,
    "SECTOR": _sectors,
}
