"""Shares the free units among the calls that are owed one, the worst call first.

It is worked out for the whole board at once, which is why no unit is ever offered to two calls.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from console.model.priority import HIGHEST_PRIORITY
from console.model.record import Need, Record
from console.model.roster import Unit
from console.model.statuses import ClearOutcome, IncidentStatus, UnitStatus
from console.procedures.board import Board
from console.procedures.claims import Claim, Claimant, Lack
from console.procedures.overload import waits_for_home
from console.procedures.picker import Pick, Picker
from console.procedures.profile_enums import OfferKind
from console.procedures.readiness import able_types
from console.procedures.responses import can_do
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
    # The free units that are spoken for: by an offer, or as the last for a priority 1 call.
    promised: dict[str, Record] = field(default_factory=dict)

    def add(self, allotted: Allotted) -> None:
        """Propose one more unit."""
        self.by_unit[allotted.pick.unit.id] = allotted
        self.by_record.setdefault(allotted.record.id, []).append(allotted)
        if allotted.kind == OfferKind.NEEDED:
            self.promised[allotted.pick.unit.id] = allotted.record


def allotment(board: Board) -> Allotment:
    """Return who is offered what, as the board stands."""
    return board.remembered(_allot)


def allotted_to(board: Board, record: Record, kind: OfferKind) -> list[Allotted]:
    """Return the free units that are offered to a call, or the diversion that is proposed."""
    if not record.needs:
        return []
    proposals = allotment(board).by_record.get(record.id, [])
    return [allotted for allotted in proposals if allotted.kind == kind]


def offered_to_others(
    board: Board, record: Record, *, lesser_too: bool = False, also_wanted: Sequence[str] = ()
) -> dict[str, str]:
    """Return each free unit that is promised to another call as bad or worse, with that call.

    `also_wanted` has types that the call is asking for now, which take their turn with the rest.
    """
    shared = _allot(board, {record.id: also_wanted}) if also_wanted else allotment(board)
    return {
        unit: other.label
        for unit, other in shared.promised.items()
        if other is not record and (lesser_too or other.priority <= record.priority)
    }


def pick_for(picker: Picker, unit_type: str, queued_for: str = "") -> Pick | None:
    """Take the unit that a call is queued for if it is free, or else the next due of the type."""
    unit = picker.board.fleet.units.get(queued_for)
    if unit is None or unit.id in picker.taken or picker.obstacle(unit):
        return picker.pick(unit_type)
    picker.take(unit)
    return Pick(unit, "the call was queued for it")


def _allot(board: Board, also_wanted: dict[int, Sequence[str]] | None = None) -> Allotment:
    also_wanted = also_wanted or {}
    calls = board.state.open_incidents()
    asking = [record for record in calls if record.needs or _is_unsent_priority_call(record)]
    asking = [record for record in asking if _can_be_sent_units(board, record)]
    if not asking:
        return Allotment()
    sharing = _Sharing(board)
    least_priority = max(record.priority for record in asking)
    for priority in range(HIGHEST_PRIORITY, least_priority + 1):
        equals = [
            Claimant(board, record, also_wanted.get(record.id, ()))
            for record in calls
            if record.priority == priority and _can_be_sent_units(board, record)
        ]
        equals.sort(key=lambda claimant: claimant.turn)
        sharing.share_among(equals)
        for claimant in equals:
            if priority == HIGHEST_PRIORITY:
                sharing.propose_diversion(claimant)
            if priority < least_priority:
                sharing.keep_back_replacements(claimant.record)
    sharing.promise_last_units()
    return sharing.allotment


def _is_unsent_priority_call(record: Record) -> bool:
    return record.priority == HIGHEST_PRIORITY and record.status == IncidentStatus.PENDING


def _can_be_sent_units(board: Board, record: Record) -> bool:
    is_live = record.closed is None and record.scheduled_for is None
    return is_live and not board.has_newer_rules(record)


class _Sharing:
    """The units that are still to be had, as each call in turn takes its share."""

    def __init__(self, board: Board) -> None:
        self.board = board
        self.allotment = Allotment()
        self._free: dict[str, list[Unit]] = {}  # by the type whose work they can do
        self._taken: list[Unit] = []
        self._gone: set[str] = set()  # the units taken, and those that share their crews
        self._kept_back: list[tuple[Record, Claim, Unit]] = []

    def share_among(self, equals: list[Claimant]) -> None:
        """Meet the claims of calls of one priority. One with no unit of a service goes first."""
        for lack in Lack:
            for claimant in equals:
                for claim in list(claimant.claims):
                    if claimant.lack(claim) == lack and self._meet(claimant.record, claim):
                        claimant.meet(claim)

    def propose_diversion(self, claimant: Claimant) -> None:
        """Propose one unit from a lesser call, for a need that no free unit can meet."""
        record = claimant.record
        for claim in claimant.claims:
            need = claim.need
            if need and not need.queued_for and (pick := self._diversion(record, need)):
                self.allotment.add(Allotted(record, need, pick, OfferKind.DIVERSION))
                return

    def keep_back_replacements(self, record: Record) -> None:
        """Keep from lesser calls what the replacement of a silent unit is about to take."""
        rules = self.board.profile_of(record).rules
        already_owed = {need.in_place_of for need in record.needs}
        for prompt in record.prompts.values():
            if rules[prompt.rule].offer != OfferKind.REPLACEMENT:
                continue
            for unit in prompt.units:
                if unit in record.units and unit not in already_owed:
                    self._take_for(record, Claim(record.units[unit].unit.type))

    def promise_last_units(self) -> None:
        """Promise a priority 1 call what is kept back for it, if no other such unit is left."""
        for record, claim, unit in self._kept_back:
            if record.priority == HIGHEST_PRIORITY and not self._any_left(claim.unit_type):
                self.allotment.promised[unit.id] = record

    def _meet(self, record: Record, claim: Claim) -> bool:
        pick = self._take_for(record, claim)
        if pick is None:
            return False
        if claim.need:
            self.allotment.add(Allotted(record, claim.need, pick, OfferKind.NEEDED))
        else:
            self._kept_back.append((record, claim, pick.unit))
        return True

    def _any_left(self, unit_type: str) -> bool:
        if unit_type not in self._free:
            able = able_types(self.board, unit_type)
            self._free[unit_type] = [unit for each in able for unit in free_units(self.board, each)]
        return any(unit.id not in self._gone for unit in self._free[unit_type])

    def _take_for(self, record: Record, claim: Claim) -> Pick | None:
        if not self._any_left(claim.unit_type):
            return None
        need = claim.need
        queued_for = need.queued_for if need else ""
        pick = pick_for(self._picker(record), claim.unit_type, queued_for)
        if pick is None or (need and self._still_waits(need) and pick.unit.id != queued_for):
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
        self._gone.update(each.id for each in [unit, *partners])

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
