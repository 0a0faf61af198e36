"""The names that a center's commands can use: units, types, facts, contacts and the like."""

from collections.abc import Iterable, Sequence

from console.errors import Refused
from console.procedures.board import Board, Fleet
from console.text import nearest, spoken_list, squeeze

LONGEST_NAME_WORDS = 5


class Lexicon:
    def __init__(self, board: Board) -> None:
        self.board = board
        self._fleet: Fleet | None = None
        self._exact: dict[str, str] = {}
        self._loose: dict[str, list[str]] = {}
        self._spoken: set[str] = set()

    def _index(self) -> None:
        if self._fleet is self.board.fleet:
            return
        self._fleet = self.board.fleet
        units = self._fleet.units.values()
        self._exact = {n.casefold(): u.id for u in units for n in (*u.aliases, u.name)}
        self._exact |= {unit.id.casefold(): unit.id for unit in units}
        self._spoken = {squeeze(name.split()[0]) for name in self._exact if " " in name.strip()}
        self._loose = {}
        for unit in units:
            for key in {squeeze(name) for name in (unit.id, unit.name, *unit.aliases)}:
                self._loose.setdefault(key, []).append(unit.id)

    def unit_at(self, words: Sequence[str]) -> tuple[str, int] | None:
        """The unit that these words start with, and how many words name it."""
        self._index()
        longest = LONGEST_NAME_WORDS if words and squeeze(words[0]) in self._spoken else 1
        found: dict[str, int] = {}
        for count in range(1, min(longest, len(words)) + 1):
            name = " ".join(words[:count]).strip(",.;")
            if count > 1 and not words[count - 1][0].isalnum():
                break
            if exact := self._exact.get(name.casefold()):
                found = {exact: count}
            elif name[:1].isalnum():
                found |= dict.fromkeys(self._loose.get(squeeze(name), ()), count)
            if name != " ".join(words[:count]):
                break  # a comma ends a name
        if len(found) > 1:
            typed = " ".join(words[: max(found.values())])
            raise Refused(f"'{typed}' could be {' or '.join(found)}. Type the ID in full.")
        return next(iter(found.items()), None)

    def unit_with_radio(self, radio: str) -> str:
        units = self.board.fleet.units.values()
        return next((u.id for u in units if squeeze(radio) in map(squeeze, u.radios)), "")

    def unknown_unit(self, typed: str, line: str) -> Refused:
        self._index()
        best = self._exact.get(nearest(typed, self._exact), "")
        hint = f" Did you mean {best}?" if best else ""
        cure = "" if best else " `addunit` adds one that is not in the roster."
        fix = line.replace(typed, best, 1) if best else ""
        return Refused(f"There is no unit {typed}.{hint}{cure}", fix)

    def names(self, argument: str) -> dict[str, str]:
        """For an argument that takes a known name: each way to type one, and what it means."""
        board, profile = self.board, self.board.profile
        match argument:
            case "TYPE":
                types = board.roster.types
                return {kind.name: code for code, kind in types.items()} | {c: c for c in types}
            case "UNIT_TYPE":
                return {unit.type: unit.type for unit in board.fleet.units.values()}
            case "FACT":
                facts = profile.facts.items()
                return {name: key for key, fact in facts for name in (*fact.aliases, key)}
            case "MODE":
                return {mode: mode for mode in (*profile.modes, "normal")}
            case "ACTIVITY":
                kinds = profile.activities
                return {label: key for key, label in kinds.items()} | {key: key for key in kinds}
            case "STATION":
                areas = (area.first_due for area in board.roster.areas.values())
                return {s: s for s in (*board.fleet.by_station, *areas) if s}
            case "CONTACT":
                contacts = board.contacts().values()
                return {name: c.key for c in contacts for name in (c.name, c.key)}
            case "HOSPITAL":
                contacts = board.contacts().values()
                hospitals = [c for c in contacts if c.role == "hospital"]
                return {name: c.key.upper() for c in hospitals for name in (c.name, c.key.upper())}
            case "KIND":
                prompts = (p for r in board.state.records.values() for p in r.prompts.values())
                kinds = {rule.kind or name: "" for name, rule in profile.rules.items()}
                return {kind: kind for kind in (*kinds, *(prompt.kind for prompt in prompts))}
        return {}


def name_at(words: Sequence[str], names: dict[str, str]) -> tuple[str, int] | None:
    """The longest of the names that these words start with, and its length in words."""
    squeezed = {squeeze(name): meaning for name, meaning in names.items()}
    spelled = {" ".join(name.casefold().replace("-", " ").split()) for name in names}
    for count in range(min(LONGEST_NAME_WORDS, len(words)), 0, -1):
        typed = " ".join(words[:count]).strip(",")
        whole = count == 1 or " ".join(typed.casefold().replace("-", " ").split()) in spelled
        if whole and squeeze(typed) in squeezed:
            return squeezed[squeeze(typed)], count
    return None


def only_start(typed: str, names: Iterable[str]) -> str:
    """The one name that starts so. Several are refused, since nothing is ever guessed."""
    begun = [name for name in names if squeeze(typed) and squeeze(name).startswith(squeeze(typed))]
    if len(begun) > 1:
        raise Refused(f"'{typed}' could be {spoken_list(begun[:6]).replace(' and ', ' or ')}.")
    return begun[0] if begun else ""
