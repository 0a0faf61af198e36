"""Shares the free units among the calls that are owed one, the worst call first.

It is worked out for the whole board at once, which is why no unit is ever offered to two calls.
"""

from dataclasses import dataclass, field
from functools import cached_property

from console.model.facts import Fact
from console.model.priority import HIGHEST_PRIORITY
from console.model.record import Need, Record
from console.model.roster import Unit
from console.model.statuses import ClearOutcome, IncidentStatus, UnitStatus
from console.procedures.board import Board
from console.procedures.conditions import Case, holds
from console.procedures.overload import waits_for_home
from console.procedures.picker import Pick, Picker
from console.procedures.profile_enums import OfferKind
from console.procedures.readiness import able_types
from console.procedures.responses import can_do, ease_of_filling, types_to_send
from console.procedures.triage import free_units, priority_then_age

ALLOTTED_OFFERS = (OfferKind.NEEDED, OfferKind.DIVERSION)  # their prompts last only with an offer


@dataclass(frozen=True, slots=True)
class Allotted:
    """One unit that is proposed for one need."""

    record: Record
    need: Need
    pick: Pick
    kind: OfferKind  # a free unit, or one to be diverted from a lesser call


@dataclass(slots=True)
class Allotment:
    """Every proposal on the board."""

    by_unit: dict[str, Allotted] = field(default_factory=dict)
    by_record: dict[int, list[Allotted]] = field(default_factory=dict)

    def add(self, allotted: Allotted) -> None:
        """Propose one more unit."""
        self.by_unit[allotted.pick.unit.id] = allotted
        self.by_record.setdefault(allotted.record.id, []).append(allotted)


def allotment(board: Board) -> Allotment:
    """Return who is offered what, as the board stands."""
    return board.remembered(_allot)


def allotted_to(board: Board, record: Record, kind: OfferKind) -> list[Allotted]:
    """Return the free units that are offered to a call, or the diversion that is proposed."""
    if not record.needs:
        return []
    proposals = allotment(board).by_record.get(record.id, [])
    return [allotted for allotted in proposals if allotted.kind == kind]


def offered_to_others(board: Board, record: Record, *, lesser_too: bool = False) -> dict[str, str]:
    """Return each free unit that is offered to another call as bad or worse, with that call."""
    return {
        unit: allotted.record.label
        for unit, allotted in allotment(board).by_unit.items()
        if allotted.kind == OfferKind.NEEDED
        and allotted.record is not record
        and (lesser_too or allotted.record.priority <= record.priority)
    }


def pick_for(picker: Picker, unit_type: str, queued_for: str = "") -> Pick | None:
    """Take the unit that a call is queued for if it is free, or else the next due of the type."""
    unit = picker.board.fleet.units.get(queued_for)
    if unit is None or unit.id in picker.taken or picker.obstacle(unit):
        return picker.pick(unit_type)
    picker.take(unit)
    return Pick(unit, "the call was queued for it")


def _allot(board: Board) -> Allotment:
    owed = [record for record in board.state.records.values() if record.needs]
    owed = [record for record in owed if _can_be_sent_units(board, record)]
    if not owed:
        return Allotment()
    sharing = _Sharing(board, owed)
    least_priority = max(record.priority for record in owed)
    for record in sorted(board.state.open_incidents(), key=_owed_before_unasked):
        if record.priority > least_priority:
            break
        if not _can_be_sent_units(board, record):
            continue
        if record.needs:
            sharing.offer_to(record)
        if record.priority < least_priority:
            sharing.keep_back_for(record)
    return sharing.allotment


def _owed_before_unasked(record: Record) -> tuple[int, bool, tuple[int, float, int]]:
    return record.priority, not record.needs, priority_then_age(record)


def _can_be_sent_units(board: Board, record: Record) -> bool:
    is_live = record.closed is None and record.scheduled_for is None
    return is_live and not board.has_newer_rules(record)


class _Sharing:
    """The units that are still to be had, as each call in turn takes its share."""

    def __init__(self, board: Board, owed: list[Record]) -> None:
        self.board = board
        self.allotment = Allotment()
        needed = {need.unit_type for record in owed for need in record.needs}
        self._able = {unit_type: able_types(board, unit_type) for unit_type in needed}
        useful = {able for types in self._able.values() for able in types}
        self._left = {able: {unit.id for unit in free_units(board, able)} for able in useful}
        self._taken: list[Unit] = []

    def offer_to(self, record: Record) -> None:
        """Give a call a free unit for each need. The very worst is also proposed a diversion."""
        unfilled = []
        for need in sorted(record.needs, key=self._hardest_first):
            if pick := self._pick_for_need(record, need):
                self.allotment.add(Allotted(record, need, pick, OfferKind.NEEDED))
            elif not need.queued_for:
                unfilled.append(need)
        if record.priority != HIGHEST_PRIORITY:
            return
        for need in unfilled:
            if pick := self._diversion(record, need):
                self.allotment.add(Allotted(record, need, pick, OfferKind.DIVERSION))
                return

    def keep_back_for(self, record: Record) -> None:
        """Keep from lesser calls what a first dispatch, or a replacement, is about to take."""
        if not any(self._left.values()):
            return
        for unit_type in self._about_to_ask_for(record):
            if self._any_left(unit_type) and (pick := self._picker(record).pick(unit_type)):
                self._take(pick.unit)

    def _about_to_ask_for(self, record: Record) -> list[str]:
        profile = self.board.profile_of(record)
        if record.status == IncidentStatus.PENDING and not record.needs:
            gets_no_apparatus = holds(profile.policy.no_apparatus_when, Case(self.board, record))
            if gets_no_apparatus or record.holds(Fact.PHONE_OUT):
                return []
            return types_to_send(self.board, record)
        already_owed = {need.in_place_of for need in record.needs}
        return [
            record.units[unit].unit.type
            for prompt in record.prompts.values()
            if profile.rules[prompt.rule].offer == OfferKind.REPLACEMENT
            for unit in prompt.units
            if unit in record.units and unit not in already_owed
        ]

    def _hardest_first(self, need: Need) -> tuple[bool, int]:
        return not need.queued_for, ease_of_filling(self.board, need.unit_type)

    def _any_left(self, unit_type: str) -> bool:
        able = self._able.get(unit_type) or able_types(self.board, unit_type)
        return any(self._left.get(each) for each in able)

    def _pick_for_need(self, record: Record, need: Need) -> Pick | None:
        if not self._any_left(need.unit_type):
            return None
        pick = pick_for(self._picker(record), need.unit_type, need.queued_for)
        if pick is None or (self._still_waits(need) and pick.unit.id != need.queued_for):
            return None
        self._take(pick.unit)
        return pick

    def _still_waits(self, need: Need) -> bool:
        """Return whether a need is for one unit alone. It is not, once that is out of service."""
        if need.queued_for not in self.board.fleet.units:
            return False
        return self.board.status_of(need.queued_for).status != UnitStatus.OUT_OF_SERVICE

    def _picker(self, record: Record) -> Picker:
        picker = Picker(self.board, record)
        picker.home_only = waits_for_home(self.board, record)
        for unit in self._taken:
            picker.take(unit)
        return picker

    def _take(self, unit: Unit) -> None:
        self._taken.append(unit)
        partners = self.board.fleet.by_crew.get(unit.crew, [])
        for left in self._left.values():
            left.difference_update(each.id for each in [unit, *partners])

    def _diversion(self, record: Record, need: Need) -> Pick | None:
        """Return a unit that can do the work, from the least call that one is responding to."""
        passed_over = set(record.offers_answered)
        for assignment in record.assignments:
            if assignment.outcome == ClearOutcome.FAILED:
                passed_over.add(assignment.unit.id)
        for other, unit in self._divertible:
            is_spoken_for = unit.id in passed_over or unit.id in self.allotment.by_unit
            if not is_spoken_for and can_do(self.board, unit, need.unit_type):
                call = f"{other.label}, priority {other.priority}, {other.kind.name}"
                return Pick(unit, f"responding to {call} at {other.location}", usual=False)
        return None

    @cached_property
    def _divertible(self) -> list[tuple[Record, Unit]]:
        """The units on the road to calls below priority 1, the least and latest call first."""
        calls = sorted(self.board.state.open_incidents(), key=priority_then_age, reverse=True)
        return [
            (record, assignment.unit)
            for record in calls
            if record.priority > HIGHEST_PRIORITY and not record.emergencies
            for assignment in reversed(record.units.values())
            if assignment.status == UnitStatus.RESPONDING
        ]
