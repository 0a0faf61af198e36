"""Which units to send, each with its reason."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from console.model.facts import Fact
from console.model.record import Record
from console.model.roster import Unit, UnitRole
from console.model.statuses import ClearOutcome
from console.procedures.allotment import offered_to_others, pick_for
from console.procedures.board import Board
from console.procedures.conditions import holds
from console.procedures.evaluator import Case
from console.procedures.overload import waits_for_home
from console.procedures.picker import Pick, Picker
from console.procedures.profile_enums import OfferKind
from console.procedures.responses import response_types, types_to_send, unmet_by
from console.procedures.stored_rules import NewerRules

_REPLACE_PROMPT = "replace"  # the kind that offers a unit in place of a silent one


@dataclass(slots=True)
class Recommendation:
    """The units to send, and the needs that no unit can meet."""

    picks: list[Pick] = field(default_factory=list)
    gaps: list[str] = field(default_factory=list)  # what could not be filled, in sentences
    unfilled: list[str] = field(default_factory=list)  # and as one type for each unit

    @property
    def units(self) -> list[str]:
        """The IDs of the units to send."""
        return [pick.unit.id for pick in self.picks]


def recommend(
    board: Board, record: Record, alarm: int | None = None, *, any_agency: bool = False
) -> Recommendation:
    """Return what the incident still lacks, or with `alarm`, what that further alarm adds.

    A call that an overload mode stacks gets only its home agency's units, unless `any_agency`.
    """
    try:
        policy = board.profile_of(record).policy
    except NewerRules as error:  # the screen asks this of every waiting call, and must go on
        return Recommendation(gaps=[str(error)])
    if holds(policy.no_apparatus_when, Case(board, record)):
        return Recommendation(gaps=["No apparatus goes to this type of call without a reason."])
    if alarm is not None:
        added = response_types(board, record, alarm)
        return recommend_types(picker_for(board, record, alarm, also_wanted=added), added)
    picker = picker_for(board, record)
    picker.home_only = not any_agency and waits_for_home(board, record)
    return recommend_types(picker, types_to_send(board, record))


def picker_for(
    board: Board, record: Record, alarm: int = 1, *, also_wanted: Sequence[str] = ()
) -> Picker:
    """Return a picker that leaves alone the units on offer to calls that are as bad or worse."""
    picker = Picker(board, record, alarm)
    picker.offered_elsewhere = offered_to_others(board, record, also_wanted=also_wanted)
    return picker


def recommend_types(picker: Picker, unit_types: list[str]) -> Recommendation:
    """Return a unit for each of these types, and the types for which there is none."""
    found = Recommendation()
    queued = [need for need in picker.record.needs if need.queued_for]
    for needed in unit_types:
        need = next((need for need in queued if need.unit_type == needed), None)
        if need:
            queued.remove(need)
        if pick := pick_for(picker, needed, need.queued_for if need else ""):
            found.picks.append(pick)
        elif (gap := picker.gap(needed)) not in found.gaps:
            found.gaps.append(gap)
    if found.gaps:
        found.unfilled = unmet_by(picker.board, unit_types, [pick.unit for pick in found.picks])
    return found


def replacements(
    board: Board, record: Record, silent: list[str], *, any_agency: bool = False
) -> dict[str, Pick | str]:
    """Return for each silent unit the next due of its type, or a sentence that there is none."""
    # Units whose prompts are already open choose first, so that their offers stay as they are.
    in_turn = dict.fromkeys(_awaiting_replacement(board, record) + silent)
    to_replace = [record.units[unit].unit for unit in in_turn if unit in record.units]
    picker = Picker(board, record)
    picker.silent_companies = _silent_companies(record, to_replace)
    picker.home_only = not any_agency and waits_for_home(board, record)
    picker.offered_elsewhere = offered_to_others(board, record, lesser_too=True)
    picker.taken |= _offered_elsewhere(board, record)
    found = {unit.id: picker.pick(unit.type, unit) or picker.gap(unit.type) for unit in to_replace}
    return {unit: found[unit] for unit in silent if unit in found}


def _awaiting_replacement(board: Board, record: Record) -> list[str]:
    return [
        unit
        for prompt in record.prompts.values()
        if board.profile_of(record).rules[prompt.rule].offer == OfferKind.REPLACEMENT
        for unit in prompt.units
    ]


def _silent_companies(record: Record, silent: list[Unit]) -> set[str]:
    """Return the companies that have failed to respond, and have no apparatus on the road."""
    companies = {unit.company for unit in silent}
    responded = set()
    for assignment in record.assignments:
        unit = assignment.unit
        if assignment.outcome == ClearOutcome.FAILED:
            companies.add(unit.company)
        if Fact.UNDER_WAY in assignment.moments and unit.role == UnitRole.APPARATUS:
            responded.add(unit.company)
    return companies - responded


def _offered_elsewhere(board: Board, record: Record) -> set[str]:
    """Return the units that other incidents' older prompts offer, so none is offered twice."""
    oldest_own = min(record.prompts, default=board.state.seq + 1)
    offered: set[str] = set()
    for other in board.state.records.values():
        if other is record:
            continue
        for prompt in other.prompts.values():
            if prompt.kind == _REPLACE_PROMPT and prompt.id < oldest_own:
                offered.update(prompt.offer)
    return offered
