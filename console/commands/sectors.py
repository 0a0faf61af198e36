"""The sectors of an incident: their units, their leaders and their reports."""

from console.commands.context import CommandContext, handles
from console.errors import Refused
from console.language.command import Command
from console.model import events as ev
from console.model.record import Record
from console.text import did_you_mean, squeeze


@handles("sector", "endsector")
def set_sector(context: CommandContext, command: Command) -> None:
    """Start or restaff a sector, log its report, or end it. Its first unit leads it."""
    record = context.incident(command)
    existing = record.sectors.get(command.word.casefold())
    name = existing.name if existing else command.word[0].upper() + command.word[1:]
    sector = existing or ev.SectorSet(name, units=())
    strangers = [unit for unit in command.units if unit not in record.units]
    if strangers:
        raise Refused(f"{context.names(strangers)} is not on {record.label}.")

    leader = command.options.get("lead", "")
    report = command.text
    if not existing and not command.units:
        if context.cause:  # a prompt has asked who leads it, so the text is the answer
            leader = command.text
            report = ""
        if not leader:
            hint = did_you_mean(name, [other.name for other in record.sectors.values()])
            raise Refused(
                f"{record.label} has no {name} sector. Name its units to start one.{hint}"
            )

    if command.verb == "endsector":
        context.emit(record, ev.SectorSet(name, units=()))
        context.say(f"The {name} sector of {record.label} has ended.")
        return
    units = command.units or sector.units
    if leader:
        units = _led_by(record, leader, units)
    context.emit(record, ev.SectorSet(name, units, report or sector.report))
    context.say(f"{name} on {record.label}: {context.names(units)}. {report}".strip())


def _led_by(record: Record, typed_leader: str, units: tuple[str, ...]) -> tuple[str, ...]:
    """Return the units with their leader first. A staff officer with no unit may be the leader."""
    matching = [unit for unit in record.units if squeeze(unit) == squeeze(typed_leader)]
    leader = matching[0] if matching else typed_leader
    others = [unit for unit in units if unit != leader and unit in record.units]
    return (leader, *others)
