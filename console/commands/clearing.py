"""Taking units off incidents."""

from console.commands.turn import Turn, handles
from console.errors import Refused
from console.language.command import Command
from console.model import events as ev
from console.model.record import AT_SCENE, WITH_PATIENT, Record


def clear(turn: Turn, record: Record, unit: str, outcome: str = "", reason: str = "") -> None:
    board, assignment = turn.board, record.units[unit]
    if turn.at < assignment.since and turn.at < turn.now:
        raise Refused(
            f"{assignment.unit.name} was {assignment.status.replace('-', ' ')} on {record.label} "
            f"at {board.clock(assignment.since)}, after that time."
        )
    turn.emit(record, ev.Cleared(outcome, reason), unit)
    if outcome in ("", "cancelled") and not reason.startswith("sent to"):
        for cover, _ in board.covering(assignment.unit.station):
            facts = board.fleet.units.get(cover)
            if facts and cover != unit and facts.type == assignment.unit.type:
                turn.mark(turn.desk_record("Cover"), "home-again", assignment.unit.station, cover)


def call_off(turn: Turn, record: Record, unit: str, outcome: str, reason: str) -> None:
    """Release a unit on someone else's word. One on the road may have to acknowledge."""
    status = record.units[unit].status
    clear(turn, record, unit, "" if status in AT_SCENE else outcome, reason)
    if (
        status == "responding"
        and turn.board.profile_of(record).policy.release_needs_acknowledgement
    ):
        turn.mark(record, "released", unit=unit)


def release_units(
    turn: Turn, record: Record, hold: tuple[str, ...], outcome: str, reason: str
) -> None:
    """Release everyone who can go, and name those who cannot."""
    in_trouble = {emergency.unit for emergency in record.emergencies.values()}
    released, kept = [], []
    for unit, assignment in list(record.units.items()):
        if unit in in_trouble or ("" in in_trouble and assignment.status in AT_SCENE):
            kept.append(f"{assignment.unit.name} (open emergency)")
        elif unit in hold:
            kept.append(f"{assignment.unit.name} (held)")
        elif assignment.status in (*WITH_PATIENT, "available-on-incident"):
            kept.append(f"{assignment.unit.name} ({assignment.status.replace('-', ' ')})")
        else:
            call_off(turn, record, unit, outcome, reason)
            released.append(unit)
    if released:
        turn.mark(record, "recalled", " ".join(released))
        turn.say(f"Available from {record.label}: {turn.names(released)}.")
    if kept:
        turn.say(f"Still on {record.label}: {', '.join(kept)}.")


@handles("allavail", "recall")
def all_available(turn: Turn, command: Command) -> None:
    record = turn.incident(command)
    if not record.units:
        raise Refused(f"{record.label} has no units.", f"close {record.label}")
    if strangers := [unit for unit in command.units if unit not in record.units]:
        raise Refused(f"{turn.names(strangers)} is not on {record.label}, so cannot be held there.")
    reason = "recalled" if command.verb == "recall" else "all units available"
    release_units(turn, record, command.units, "cancelled", reason)


@handles("release")
def release(turn: Turn, command: Command) -> None:
    for unit in command.units:
        record = turn.board.record_of(unit)
        if record is None:
            raise Refused(f"{turn.board.name_of(unit)} is not on an incident.")
        call_off(turn, record, unit, "cancelled", command.text)
        why = f": {command.text}" if command.text else ""
        turn.say(f"{turn.board.name_of(unit)} is released from {record.label}{why}.")


@handles("avail")
def available(turn: Turn, command: Command) -> None:
    for unit in command.units:
        name, record = turn.board.name_of(unit), turn.board.record_of(unit)
        if record:
            clear(turn, record, unit)
            posting = turn.board.posting(unit)
            back = f", back to cover station {posting.detail}" if posting else ""
            turn.say(f"{name} is available from {record.label}{back}.")
        elif turn.board.posting(unit):
            turn.emit(0, ev.UnitSet("available"), unit)
            turn.say(f"{name} is available.")
        else:
            turn.say(f"{name} was on no call: nothing changes.")
