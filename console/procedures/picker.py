"""Chooses one unit at a time for an incident, and says why."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain

from console.model.record import Record
from console.model.roster import Unit
from console.model.statuses import ClearOutcome
from console.procedures.board import Board
from console.procedures.due_order import due_order
from console.procedures.readiness import able_types, home_units, obstacle, warning
from console.procedures.road_order import road_ranks
from console.text import squeeze

_LAST_RESORT = "its company has been silent, but nothing else is free"


@dataclass(frozen=True, slots=True)
class Pick:
    """A unit to send, and why it is the one."""

    unit: Unit
    reason: str
    usual: bool = True  # false when the reason is worth saying aloud


class Picker:
    """Takes units down an incident's due order, never the same unit or crew twice."""

    def __init__(self, board: Board, record: Record, alarm: int = 1) -> None:
        self.board = board
        self.record = record
        sent = record.assignments
        self.taken = {each.unit.id for each in sent if each.cleared is None}
        self.failed = {each.unit.id for each in sent if each.outcome == ClearOutcome.FAILED}
        self.silent_companies: set[str] = set()  # their units are picked only as a last resort
        self.home_only = False  # no unit of another agency is picked
        self.offered_elsewhere: dict[str, str] = {}  # free units, with the call that each is for
        self._crews_taken: set[str] = set()
        self._explained: set[str] = set()  # units whose absence an earlier pick has mentioned
        self._order = due_order(board, record, alarm)
        self._road_ranks = road_ranks(board.road_orders, board.roster, record)

    def take(self, unit: Unit) -> None:
        """Keep a unit, and any that shares its crew, out of later picks."""
        self.taken.add(unit.id)
        self._crews_taken.add(unit.crew)

    def obstacle(self, unit: Unit) -> str:
        """Return why a unit cannot be picked for this incident, or nothing."""
        if unit.id in self.failed:
            return "did not respond"
        if unit.crew and unit.crew in self._crews_taken:
            return "no crew"
        if unit.id in self.offered_elsewhere:
            return f"offered to {self.offered_elsewhere[unit.id]}"
        return obstacle(self.board, unit)

    def pick(self, needed: str, instead_of: Unit | None = None) -> Pick | None:
        """Take the next due of a type, or else of one that can do its work, on the card or off.

        A silent company's other units are taken only when nothing else is free.
        """
        in_place_of = f"for {instead_of.name}" if instead_of else ""
        for unit in self._candidates(needed):
            is_on_card = unit.id in self._order
            why_not = self.obstacle(unit)
            if unit.company in self.silent_companies:
                why_not = "did not respond"
            if not why_not:
                return self._choose(unit, needed, [in_place_of, self._place_on_card(unit)])
            if is_on_card and not in_place_of and unit.id not in self._explained:
                self._explained.add(unit.id)
                in_place_of = f"for {unit.name}, {why_not}"
        for unit in self._candidates(needed):
            if not self.obstacle(unit):
                return self._choose(unit, needed, [in_place_of, _LAST_RESORT])
        return None

    def gap(self, needed: str) -> str:
        """Return a sentence that says that nothing fits, and names a unit that a person may try."""
        if self.home_only:
            return (
                f"No home {needed} is free, and this call waits for its own agency. "
                "Name a unit, or add `anyway`."
            )
        if kept := self._offered_elsewhere_hint(needed):
            return f"NO {needed.upper()} TO SPARE: {kept} Name it, or ask for mutual aid."
        hint = self._lesser_unit_hint(needed)
        return f"NO {needed.upper()} IS FREE: ask for mutual aid. {hint}".rstrip()

    def _candidates(self, needed: str) -> Iterator[Unit]:
        """Return the units not yet taken that could do the work: the card's, and then any other."""
        able = able_types(self.board, needed)
        found = chain(self._on_card(able), self._off_card(able))
        if self.home_only:
            at_home = {unit.id for unit in home_units(self.board, self.record, needed)}
            return (unit for unit in found if unit.id in at_home)
        return found

    def _place_on_card(self, unit: Unit) -> str:
        """Return a remark on a unit that holds another's place on the card, or has none on it."""
        if unit.id in self._order:
            return self._order[unit.id]
        if unit.id in self._road_ranks:
            return f"no run card, so the closest free by road{self._unranked_like(unit)}"
        return "the run card has run out" if self._order else "no run card for this place"

    def _unranked_like(self, unit: Unit) -> str:
        """Name the free units of the same type that could be closer, since they have no route."""
        others = [one for one in self._of_type(unit.type) if one.id not in self._road_ranks]
        free = [one.id for one in others if not one.mutual_aid and self._is_free(one)]
        if not free:
            return ""
        more = f" and {len(free) - 1} more" if len(free) > 1 else ""
        return f"; {free[0]}{more} not on the map"

    def _of_type(self, unit_type: str) -> list[Unit]:
        return self.board.fleet.by_type.get(squeeze(unit_type), [])

    def _nearest_first(self, unit_type: str) -> list[Unit]:
        """Return the units of a type in the call's order by road, or else in the roster's."""
        ranks = self._road_ranks
        units = self._of_type(unit_type)
        return sorted(units, key=lambda unit: ranks.get(unit.id, len(ranks))) if ranks else units

    def _is_free(self, unit: Unit) -> bool:
        return unit.id not in self.taken and not self.obstacle(unit)

    def _on_card(self, types: list[str]) -> Iterator[Unit]:
        """Yield the due units not yet taken, by type in the order given, and then in due order."""
        units = self.board.fleet.units
        for wanted in types:
            for unit_id in self._order:
                if unit_id not in self.taken and squeeze(units[unit_id].type) == wanted:
                    yield units[unit_id]

    def _off_card(self, types: list[str]) -> Iterator[Unit]:
        """Yield the other units not yet taken, our own before any mutual aid."""
        fitting = [unit for wanted in types for unit in self._nearest_first(wanted)]
        for is_mutual_aid in (False, True):
            for unit in fitting:
                is_passed_over = unit.id in self._order or unit.id in self.taken
                if unit.mutual_aid == is_mutual_aid and not is_passed_over:
                    yield unit

    def _choose(self, unit: Unit, needed: str, circumstances: list[str]) -> Pick:
        self.take(unit)
        remarks = list(circumstances)
        if squeeze(unit.type) != squeeze(needed):
            remarks.append(f"{unit.type} for {needed}")
        if unit.mutual_aid:
            remarks.append("mutual aid")
        if incident := self.board.status_of(unit.id).incident:
            remarks.append(f"available on #{incident}")
        remarks.append(warning(self.board, unit))
        if reason := "; ".join(filter(None, remarks)):
            return Pick(unit, reason, usual=False)
        if unit.station == self.record.first_due:
            return Pick(unit, "first due")
        return Pick(unit, f"next due, station {unit.station}")

    def _offered_elsewhere_hint(self, needed: str) -> str:
        for unit in self._candidates(needed):
            if unit.id in self.offered_elsewhere:
                return f"{unit.name} is kept for {self.offered_elsewhere[unit.id]}."
        return ""

    def _lesser_unit_hint(self, needed: str) -> str:
        """Name a free unit whose work the needed type could do, though not the other way round."""
        for lesser_type in self.board.profile.policy.substitutes:
            _, *substitutes = able_types(self.board, lesser_type)
            if squeeze(needed) not in substitutes:
                continue
            for unit in self._of_type(lesser_type):
                if self._is_free(unit):
                    return f"{unit.name} is free, but is no {needed}."
        return ""
