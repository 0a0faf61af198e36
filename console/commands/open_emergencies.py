"""Finding the open emergency that a command means."""

from dataclasses import dataclass

from console.commands.context import CommandContext
from console.errors import Refused
from console.model.record import Emergency, Record


@dataclass(frozen=True, slots=True)
class OpenEmergency:
    """An emergency, with the record that it is on."""

    record: Record
    emergency: Emergency


def open_emergencies(context: CommandContext) -> list[OpenEmergency]:
    """Return every open emergency on the board, oldest first."""
    all_open = [
        OpenEmergency(record, emergency)
        for record in context.board.state.records.values()
        for emergency in record.emergencies.values()
    ]
    return sorted(all_open, key=lambda opened: opened.emergency.seq)


def emergency_meant(context: CommandContext, fitting: list[OpenEmergency]) -> OpenEmergency:
    """Return the one whose prompt is being answered, or else the oldest if all are one unit's."""
    if context.cause:
        fitting = [opened for opened in fitting if opened.emergency.seq == context.cause.seq]
    if not fitting:
        raise Refused("There is no such open emergency.")
    callers = {(opened.record.id, opened.emergency.unit) for opened in fitting}
    if len(callers) > 1:
        raise Refused("Several emergencies are open. Name the unit, or answer its prompt.")
    return fitting[0]


def on_screen_first(context: CommandContext, fitting: list[OpenEmergency]) -> list[OpenEmergency]:
    """Return only those on the record whose prompt was on screen, if there are any such."""
    prompted = [opened for opened in fitting if context.prompt in opened.record.prompts]
    return prompted or fitting
