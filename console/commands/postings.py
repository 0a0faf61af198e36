"""What units do when they are on no incident: repairs, activities, cover and standing in."""

from dataclasses import replace

from console.commands.clearing import call_off, clear
from console.commands.turn import Turn, handles
from console.errors import Refused
from console.language.command import Command
from console.model import events as ev
from console.model.roster import Unit
from console.procedures.coverage import empty_stations
from console.text import squeeze


@handles("oos")
def out_of_service(turn: Turn, command: Command) -> None:
    unit, name = command.units[0], turn.board.name_of(command.units[0])
    turn.say(f"{name} is out of service{f': {command.text}' if command.text else ''}.")
    if record := turn.board.record_of(unit):
        arrived = "arrived" in record.units[unit].moments
        clear(turn, record, unit, "" if arrived else "moved", "out of service")
        turn.say(f"It leaves {record.label}.")
        if not arrived:
            turn.mark(record, "vacated", unit=unit)
    turn.emit(0, ev.UnitSet("out-of-service", command.text), unit)


@handles("inservice")
def in_service(turn: Turn, command: Command) -> None:
    """The phrase means working in one county and released in the next, so it is never stored."""
    for unit in command.units:
        name, record = turn.board.name_of(unit), turn.board.record_of(unit)
        posting = turn.board.posting(unit)
        if record is None and posting and posting.status == "out-of-service":
            turn.emit(0, ev.UnitSet("available"), unit)
            turn.say(f"{name} is available again.")
        elif record is None:
            turn.say(f"{name} is on no call: nothing changes.")
        else:
            meaning = turn.board.profile_of(record).policy.in_service
            if meaning == "ask" or record.units[unit].unit.mutual_aid:
                raise Refused(
                    f"'In service' can mean working or released. Ask {name} which: "
                    f"if released, `avail {unit}`.",
                    f"avail {unit}",
                )
            if meaning == "working":
                turn.mark(record, "in-service", unit=unit)
                turn.say(f"{name} is working at {record.label}, and NOT available.")
            else:
                call_off(turn, record, unit, "cancelled", "placed in service")
                turn.say(f"{name} is released from {record.label}, and available.")


def _require_free(turn: Turn, unit: str) -> None:
    state = turn.board.status_of(unit)
    if state.incident:
        raise Refused(f"{turn.board.name_of(unit)} is on #{state.incident}.", f"avail {unit}")


@handles("activity")
def activity(turn: Turn, command: Command) -> None:
    unit, label = command.units[0], turn.board.profile.activities[command.word]
    _require_free(turn, unit)
    turn.emit(0, ev.UnitSet("activity", label), unit)
    turn.say(f"{turn.board.name_of(unit)} is on {label}.")


def _send_cover(turn: Turn, unit: Unit, station: str) -> None:
    board = turn.board
    _require_free(turn, unit.id)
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
    turn.emit(0, ev.UnitSet("covering", station, arrived=at_home), unit.id)
    until = "" if at_home else f" `onscene {unit.id}` when it arrives."
    turn.say(f"{unit.name} {'stands by at' if at_home else 'to cover'} station {station}.{until}")


@handles("cover")
def cover(turn: Turn, command: Command) -> None:
    _send_cover(turn, turn.board.fleet.units[command.units[0]], command.word)


@handles("moveup")
def move_up(turn: Turn, command: Command) -> None:
    record = turn.incident(command) if command.incident is not None or turn.cause else None
    moves = [(e.move_up, e.station) for e in empty_stations(turn.board, record) if e.move_up]
    for unit, station in moves:
        _send_cover(turn, unit, station)
    if not moves:
        turn.say("There is no move-up to make.")


@handles("standin")
def stand_in(turn: Turn, command: Command) -> None:
    original, substitute = (*command.units, "")[:2]
    if original == substitute:
        raise Refused("A unit cannot stand in for itself.")
    turn.emit(0, ev.StandInSet(substitute, keeps_home=bool(command.word)), original)
    due = f"wherever {turn.board.name_of(original)} is due"
    if substitute:
        home = ", and in its own first due" if command.word else ""
        turn.say(f"{turn.board.name_of(substitute)} is recommended {due}{home}.")
    else:
        turn.say(f"Nobody stands in {due}.")


@handles("addunit")
def add_unit(turn: Turn, command: Command) -> None:
    unit_id, name = command.word.upper(), command.options.get("name", "")
    if not unit_id.replace("-", "").isalnum() or not unit_id[0].isalnum() or len(unit_id) > 16:
        raise Refused("A unit's ID is up to 16 letters, digits and hyphens.")
    for unit in turn.board.fleet.units.values():
        if {squeeze(unit_id), squeeze(name)} & {squeeze(unit.id), squeeze(unit.name)} - {""}:
            raise Refused(f"There is already a unit {unit.id}, {unit.name}.")
    station = command.options.get("station", "")
    unit = replace(Unit.plain(unit_id, command.text, station, name), mutual_aid=not station)
    turn.emit(0, ev.UnitAdded(unit), unit_id)
    turn.board.refresh_fleet()
    turn.say(f"{unit.name} is added, as {unit.type}.")
