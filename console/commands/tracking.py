"""Ceasing to track the units of a minor call under an overload mode, and starting again."""

from console.commands.context import CommandContext
from console.model.facts import Fact
from console.model.record import Record
from console.procedures.conditions import holds
from console.procedures.evaluator import Case
from console.procedures.overload import goes_untracked


def excuse_from_reporting(context: CommandContext, record: Record, units: list[str]) -> None:
    """Note that units just toned out need not report, if the mode says so of this call."""
    if not goes_untracked(context.board, record):
        return
    for unit in units:
        context.mark(record, Fact.UNTRACKED, unit=unit)
    context.say("They are told not to report, so they have no clocks.")


def track_if_upgraded(context: CommandContext, record: Record) -> None:
    """Take a call back from its station, and start its units' clocks, once it is not minor.

    The mode may have been lifted meanwhile, so every one of the profile's modes is asked.
    """
    if not record.units and not record.holds(Fact.HANDED_OFF):
        return
    case = Case(context.board, record)
    modes = context.board.profile.modes.values()
    is_still_phoned = any(holds(mode.phones, case) for mode in modes)
    is_taken_back = record.holds(Fact.HANDED_OFF) and not is_still_phoned
    excused = []
    if not any(holds(mode.untracked, case) for mode in modes):
        excused = [unit for unit in record.units if record.units[unit].holds(Fact.UNTRACKED)]
    if is_taken_back:
        context.mark(record, Fact.HANDED_OFF, on=False)
    for unit in excused:
        context.mark(record, Fact.UNTRACKED, unit=unit, on=False)
    if is_taken_back or excused:
        context.mark(record, Fact.TRACKED_AGAIN)
        context.say("It is tracked from now on.")
