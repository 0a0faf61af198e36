"""Which units to send, each with its reason."""

from collections import Counter
from dataclasses import dataclass, field

from console.model.facts import Fact
from console.model.record import Record
from console.model.roster import Response, Service, Unit, UnitRole
from console.model.statuses import ClearOutcome
from console.procedures.board import Board
from console.procedures.conditions import Case, holds
from console.procedures.due_order import run_cards
from console.procedures.overload import is_reduced, waits_for_home
from console.procedures.picker import Pick, Picker
from console.procedures.profile_enums import OfferKind
from console.procedures.readiness import AMBULANCE, ENGINE, able_types
from console.procedures.stored_rules import NewerRules
from console.text import squeeze

__all__ = ["Pick", "Picker", "Recommendation", "recommend", "replacements", "response_for"]

_REPLACE_PROMPT = "replace"  # the kind that offers a unit in place of a silent one


@dataclass(slots=True)
class Recommendation:
    """The units to send, and the needs that no unit can meet."""

    picks: list[Pick] = field(default_factory=list)
    gaps: list[str] = field(default_factory=list)  # what could not be filled, in sentences

    @property
    def units(self) -> list[str]:
        """The IDs of the units to send."""
        return [pick.unit.id for pick in self.picks]


def response_for(board: Board, record: Record) -> Response:
    """Return the response that the call's type gets, reduced if the center's mode says so."""
    if is_reduced(board, record):
        return record.kind.storm_response or record.kind.response
    return record.kind.response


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
    needs = _types_needed(board, record, alarm)
    picker = Picker(board, record, alarm or 1)
    if alarm is None:
        needs = _unmet(board, record, needs)
        picker.home_only = not any_agency and waits_for_home(board, record)
    found = Recommendation()
    for needed in needs:
        if pick := picker.pick(needed):
            found.picks.append(pick)
        elif (gap := picker.gap(needed)) not in found.gaps:
            found.gaps.append(gap)
    return found


def _types_needed(board: Board, record: Record, alarm: int | None) -> list[str]:
    """Return one unit type for each unit to send: from the type's response, or else the card."""
    needs = [needed for count, needed in response_for(board, record) for _ in range(count)]
    level = alarm or 1
    card = next((card for card in run_cards(board, record) if card.alarm == level), None)
    if card and (alarm or not needs):
        known = board.fleet.units
        return [known[unit].type for unit in card.units if unit in known]
    if needs:
        return needs
    return [AMBULANCE if record.kind.service == Service.EMS else ENGINE]


def _unmet(board: Board, record: Record, needs: list[str]) -> list[str]:
    """Return the needs that the incident's units do not meet. Exact types are matched first."""
    unmatched = Counter(squeeze(each.unit.type) for each in record.units.values())

    def match(types: list[str]) -> bool:
        for unit_type in types:
            if unmatched[unit_type]:
                unmatched[unit_type] -= 1
                return True
        return False

    without_exact = [needed for needed in needs if not match([squeeze(needed)])]
    return [needed for needed in without_exact if not match(able_types(board, needed))]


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
