"""Chooses one unit at a time for an incident, and says why."""

from dataclasses import dataclass

from console.model.record import Record
from console.model.roster import Unit
from console.model.statuses import ClearOutcome
from console.procedures.board import Board
from console.procedures.due_order import due_order
from console.procedures.readiness import able_types, obstacle, warning
from console.text import squeeze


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
        self.silent_companies: set[str] = set()  # none of their units is picked
        self._crews_taken: set[str] = set()
        self._explained: set[str] = set()  # units whose absence an earlier pick has mentioned
        self._order = due_order(board, record, alarm)

    def take(self, unit: Unit) -> None:
        """Keep a unit, and any that shares its crew, out of later picks."""
        self.taken.add(unit.id)
        self._crews_taken.add(unit.crew)

    def obstacle(self, unit: Unit) -> str:
        """Return why a unit cannot be picked for this incident, or nothing."""
        if unit.id in self.failed or unit.company in self.silent_companies:
            return "did not respond"
        if unit.crew and unit.crew in self._crews_taken:
            return "no crew"
        return obstacle(self.board, unit)

    def pick(self, needed: str, instead_of: Unit | None = None) -> Pick | None:
        """Take the next due of a type, or else of one that can do its work, on the card or off."""
        able = able_types(self.board, needed)
        in_place_of = f"for {instead_of.name}" if instead_of else ""
        for unit in self._on_card(able):
            why_not = self.obstacle(unit)
            if not why_not:
                return self._choose(unit, needed, [in_place_of, self._order[unit.id]])
            if not in_place_of and unit.id not in self._explained:
                self._explained.add(unit.id)
                in_place_of = f"for {unit.name}, {why_not}"
        off_card = "the run card has run out" if self._order else "no run card for this place"
        others = [unit for wanted in able for unit in self._of_type(wanted)]
        for unit in sorted(others, key=lambda unit: unit.mutual_aid):
            if self._is_free(unit):
                return self._choose(unit, needed, [in_place_of, off_card])
        return None

    def gap(self, needed: str) -> str:
        """Return a sentence that says that nothing fits, and names a unit that a person may try."""
        hint = self._lesser_unit_hint(needed) or self._silent_company_hint(needed)
        return f"NO {needed.upper()} IS FREE: ask for mutual aid. {hint}".rstrip()

    def _of_type(self, unit_type: str) -> list[Unit]:
        return self.board.fleet.by_type.get(squeeze(unit_type), [])

    def _is_free(self, unit: Unit) -> bool:
        return unit.id not in self.taken and not self.obstacle(unit)

    def _on_card(self, types: list[str]) -> list[Unit]:
        """Return the due units not yet taken, by type in the order given, and then in due order."""
        due = [self.board.fleet.units[unit] for unit in self._order if unit not in self.taken]
        return [unit for wanted in types for unit in due if squeeze(unit.type) == wanted]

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

    def _silent_company_hint(self, needed: str) -> str:
        tried = self.taken | self.failed
        for unit in self._of_type(needed):
            is_passed_over = unit.company in self.silent_companies and unit.id not in tried
            if is_passed_over and not obstacle(self.board, unit):
                return f"{unit.name} is in quarters, but its company has been silent."
        return ""
