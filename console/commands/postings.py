"""What units do when they are on no incident: repairs, activities, cover and standing in."""

from dataclasses import replace

from console.commands.clearing import call_off, clear
from console.commands.context import CommandContext, handles
from console.errors import Refused
from console.language.command import Command
from console.model import events as ev
from console.model.roster import Unit
from console.model.statuses import UnitStatus
from console.procedures.coverage import empty_stations
from console.text import squeeze


@handles("oos")
def out_of_service(context: CommandContext, command: Command) -> None:
    unit, name = command.units[0], context.board.name_of(command.units[0])
    context.say(f"{name} is out of service{f': {command.text}' if command.text else ''}.")
    if record := context.board.record_of(unit):
        arrived = "arrived" in record.units[unit].moments
        clear(context, record, unit, "" if arrived else "moved", "out of service")
        context.say(f"It leaves {record.label}.")
        if not arrived:
            context.mark(record, "vacated", unit=unit)
    context.emit(0, ev.UnitSet(UnitStatus.OUT_OF_SERVICE, command.text), unit)


@handles("inservice")
def in_service(context: CommandContext, command: Command) -> None:
    """The phrase means working in one county and released in the next, so it is never stored."""
    for unit in command.units:
        name, record = context.board.name_of(unit), context.board.record_of(unit)
        posting = context.board.posting(unit)
        if record is None and posting and posting.status == "out-of-service":
            context.emit(0, ev.UnitSet(UnitStatus.AVAILABLE), unit)
            context.say(f"{name} is available again.")
        elif record is None:
            context.say(f"{name} is on no call: nothing changes.")
        else:
            meaning = context.board.profile_of(record).policy.in_service
            if meaning == "ask" or record.units[unit].unit.mutual_aid:
                raise Refused(
                    f"'In service' can mean working or released. Ask {name} which: "
                    f"if released, `avail {unit}`.",
                    f"avail {unit}",
                )
            if meaning == "working":
                context.mark(record, "in-service", unit=unit)
                context.say(f"{name} is working at {record.label}, and NOT available.")
            else:
                call_off(context, record, unit, "cancelled", "placed in service")
                context.say(f"{name} is released from {record.label}, and available.")


def _require_free(context: CommandContext, unit: str) -> None:
    state = context.board.status_of(unit)
    if state.incident:
        raise Refused(f"{context.board.name_of(unit)} is on #{state.incident}.", f"avail {unit}")


@handles("activity")
def activity(context: CommandContext, command: Command) -> None:
    unit, label = command.units[0], context.board.profile.activities[command.word]
    _require_free(context, unit)
    context.emit(0, ev.UnitSet(UnitStatus.ACTIVITY, label), unit)
    context.say(f"{context.board.name_of(unit)} is on {label}.")


def _send_cover(context: CommandContext, unit: Unit, station: str) -> None:
    board = context.board
    _require_free(context, unit.id)
    if board.status_of(unit.id).status == "out-of-service":
        raise Refused(f"{unit.name} is out of service.", f"inservice {unit.id}")
    helped, seen = {unit.station}, set[str]()
    while helped := helped - seen:  # follow who covers whom, back from this unit's station
        seen |= helped
        cover = (other for s in helped for other, _ in board.covering(s) if other != unit.id)
        helped = {board.fleet.units[c].station for c in cover if c in board.fleet.units}
    if station in seen - {unit.station}:
        raise Refused(f"Station {station} is covering station {unit.station}: that is a circle.")
    at_home = station == unit.station
    context.emit(0, ev.UnitSet(UnitStatus.COVERING, station, arrived=at_home), unit.id)
    until = "" if at_home else f" `onscene {unit.id}` when it arrives."
    context.say(
        f"{unit.name} {'stands by at' if at_home else 'to cover'} station {station}.{until}"
    )


@handles("cover")
def cover(context: CommandContext, command: Command) -> None:
    _send_cover(context, context.board.fleet.units[command.units[0]], command.word)


@handles("moveup")
def move_up(context: CommandContext, command: Command) -> None:
    record = context.incident(command) if command.incident is not None or context.cause else None
    moves = [(e.move_up, e.station) for e in empty_stations(context.board, record) if e.move_up]
    for unit, station in moves:
        _send_cover(context, unit, station)
    if not moves:
        context.say("There is no move-up to make.")


@handles("standin")
def stand_in(context: CommandContext, command: Command) -> None:
    original, substitute = (*command.units, "")[:2]
    if original == substitute:
        raise Refused("A unit cannot stand in for itself.")
    context.emit(0, ev.StandInSet(substitute, keeps_home=bool(command.word)), original)
    due = f"wherever {context.board.name_of(original)} is due"
    if substitute:
        home = ", and in its own first due" if command.word else ""
        context.say(f"{context.board.name_of(substitute)} is recommended {due}{home}.")
    else:
        context.say(f"Nobody stands in {due}.")


@handles("addunit")
def add_unit(context: CommandContext, command: Command) -> None:
    unit_id, name = command.word.upper(), command.options.get("name", "")
    if not unit_id.replace("-", "").isalnum() or not unit_id[0].isalnum() or len(unit_id) > 16:
        raise Refused("A unit's ID is up to 16 letters, digits and hyphens.")
    for unit in context.board.fleet.units.values():
        if {squeeze(unit_id), squeeze(name)} & {squeeze(unit.id), squeeze(unit.name)} - {""}:
            raise Refused(f"There is already a unit {unit.id}, {unit.name}.")
    station = command.options.get("station", "")
    unit = replace(Unit.plain(unit_id, command.text, station, name), mutual_aid=not station)
    context.emit(0, ev.UnitAdded(unit), unit_id)
    context.board.refresh_fleet()
    context.say(f"{unit.name} is added, as {unit.type}.")
