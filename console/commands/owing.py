"""The steps by which a call comes to be owed a unit, and by which the debt ends."""

from collections.abc import Iterable

from console.commands.context import CommandContext
from console.model.facts import Fact
from console.model.record import Assignment, Need, Record
from console.model.roster import Unit
from console.model.statuses import IncidentStatus, UnitStatus
from console.model.triage_events import NeedMet, NeedRaised, NeedWaived
from console.procedures.responses import (
    can_do,
    ease_of_filling,
    response_types,
    rest_of_response,
    unmet_by,
    without,
)
from console.procedures.triage import counted_types, needs_in_words
from console.text import squeeze

NONE_FREE = "none was free"


def owe(context: CommandContext, record: Record, unit_types: Iterable[str], reason: str) -> None:
    """Add a need for each of these types, and say all that the call is then owed."""
    added = list(unit_types)
    for unit_type in added:
        context.emit(record, NeedRaised(unit_type, reason))
    if added:
        say_what_is_owed(context, record)


def owe_at_least(
    context: CommandContext, record: Record, unit_types: Iterable[str], reason: str
) -> bool:
    """Add a need for each of these types that is not owed already. Returns whether any was."""
    added = without(unit_types, record.needed_types)
    owe(context, record, added, reason)
    return bool(added)


def say_what_is_owed(context: CommandContext, record: Record) -> None:
    """Make the echo a warning that lists the call's needs."""
    context.warn(f"{record.label} is owed: {needs_in_words(record)}.")


def owe_for_lost_unit(
    context: CommandContext, record: Record, lost: Assignment, reason: str
) -> None:
    """Add a need for the work of a unit that has just left. One at the hospital has done it."""
    if lost.status == UnitStatus.AT_HOSPITAL:
        return
    raised = NeedRaised(_work_of(context, record, lost), reason, in_place_of=lost.unit.id)
    context.emit(record, raised)
    say_what_is_owed(context, record)


def keep_place(context: CommandContext, record: Record, leaving: Assignment) -> None:
    """Owe a call the unit that is being exchanged, so that the newcomer cancels no other need."""
    if record.needs:
        work = _work_of(context, record, leaving)
        context.emit(record, NeedRaised(work, "exchanged", in_place_of=leaving.unit.id))


def owe_replacements(context: CommandContext, record: Record, silent: Iterable[str]) -> bool:
    """Add a need for each silent unit that nobody can replace. Returns whether any was new."""
    already_owed = {need.in_place_of for need in record.needs}
    added = [unit for unit in silent if unit not in already_owed]
    for unit in added:
        unit_type = record.units[unit].unit.type
        context.emit(record, NeedRaised(unit_type, f"{unit} is silent", in_place_of=unit))
    if added:
        say_what_is_owed(context, record)
    return bool(added)


def owe_for_larger_response(
    context: CommandContext, record: Record, old_response: list[str]
) -> None:
    """After a change of type, owe a dispatched call the rest of its response, if that has grown.

    A smaller response waives nothing, so the echo repeats what is still owed.
    """
    board = context.board
    has_grown = bool(without(response_types(board, record), old_response))
    if has_grown and (record.units or record.needs):
        reason = f"it is now {record.kind.name}"
        if owe_at_least(context, record, rest_of_response(board, record), reason):
            return
    if record.needs and response_types(board, record) != old_response:
        say_what_is_owed(context, record)


def carry_needs(context: CommandContext, duplicate: Record, kept: Record) -> None:
    """After a merge, owe the kept call what either was owed, less what the other's units supply."""
    own_units = [each.unit for each in kept.units.values() if each.unit.id not in duplicate.units]
    for assignment in duplicate.units.values():
        meet_need(context, kept, assignment.unit)
    unsupplied = unmet_by(context.board, duplicate.needed_types, own_units)
    to_carry = without(unsupplied, kept.needed_types)
    for need in duplicate.needs:
        if need.unit_type in to_carry:
            to_carry.remove(need.unit_type)
            carried = NeedRaised(need.unit_type, need.reason, need.in_place_of, need.queued_for)
            context.emit(kept, carried)
    if kept.needs:
        say_what_is_owed(context, kept)


def is_missed_if_lost(record: Record, assignment: Assignment) -> bool:
    """Return whether a unit that has arrived still has work there that another must take over."""
    is_fighting_fire = record.holds(Fact.WORKING) and not record.holds(Fact.UNDER_CONTROL)
    if assignment.status == UnitStatus.ON_SCENE:
        return is_fighting_fire
    return assignment.status == UnitStatus.TRANSPORTING


def _work_of(context: CommandContext, record: Record, lost: Assignment) -> str:
    """Return the type that a unit stood for: a medic that went as the ambulance is owed as one."""
    if lost.needed_as:
        return lost.needed_as
    lacking = without(rest_of_response(context.board, record), record.needed_types)
    fitting = [unit_type for unit_type in lacking if can_do(context.board, lost.unit, unit_type)]
    fitting.sort(key=lambda unit_type: ease_of_filling(context.board, unit_type))
    return fitting[0] if fitting else lost.unit.type


def meet_need(context: CommandContext, record: Record, unit: Unit) -> Need | None:
    """End the need that a unit just put on the call fits best, and return it."""
    board = context.board

    def best_first(need: Need) -> tuple[bool, bool, bool, int]:
        return (
            need.queued_for != unit.id,
            bool(need.queued_for),
            squeeze(need.unit_type) != squeeze(unit.type),
            ease_of_filling(board, need.unit_type),
        )

    fitting = [need for need in record.needs if can_do(board, unit, need.unit_type)]
    if not fitting:
        return None
    need = min(fitting, key=best_first)
    context.emit(record, NeedMet(need.id, need.unit_type), unit.id)
    return need


def waive(context: CommandContext, record: Record, needs: Iterable[Need], reason: str) -> None:
    """End needs that will not be met, and say so."""
    ended = list(needs)
    for need in ended:
        context.emit(record, NeedWaived(need.id, need.unit_type, reason))
    if ended:
        listed = counted_types(need.queued_for or need.unit_type for need in ended)
        context.say(f"{record.label} is no longer owed: {listed}.")


def warn_if_kept_open(context: CommandContext) -> None:
    """Say why a call that the command touched has not closed, though every unit has left it."""
    for record_id in context.touched:
        record = context.board.state.records.get(record_id)
        if record is None or record.units or not record.needs:
            continue
        if record.status == IncidentStatus.ACTIVE:
            context.warn(
                f"{record.label} stays open for its {needs_in_words(record)}. "
                f"`noneed {record.label}` lets it close."
            )
