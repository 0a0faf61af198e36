"""Taking units off incidents."""

from console.commands.context import CommandContext, handles
from console.errors import Refused
from console.language.command import Command
from console.model import events as ev
from console.model.facts import Fact
from console.model.marks import UnitsMarked
from console.model.record import Record
from console.model.statuses import AT_SCENE, WITH_PATIENT, ClearOutcome, UnitStatus


def clear(
    context: CommandContext, record: Record, unit: str, outcome: str = "", reason: str = ""
) -> None:
    board, assignment = context.board, record.units[unit]
    if context.at < assignment.since and context.at < context.now:
        raise Refused(
            f"{assignment.unit.name} was {assignment.status.replace('-', ' ')} on {record.label} "
            f"at {board.clock(assignment.since)}, after that time."
        )
    context.emit(record, ev.Cleared(ClearOutcome(outcome), reason), unit)
    if outcome in ("", "cancelled") and not reason.startswith("sent to"):
        for cover, _ in board.covering(assignment.unit.station):
            facts = board.fleet.units.get(cover)
            if facts and cover != unit and facts.type == assignment.unit.type:
                context.mark(
                    context.desk_record("Cover"), "home-again", assignment.unit.station, cover
                )


def call_off(context: CommandContext, record: Record, unit: str, outcome: str, reason: str) -> None:
    """Release a unit on someone else's word. One on the road may have to acknowledge."""
    status = record.units[unit].status
    clear(context, record, unit, "" if status in AT_SCENE else outcome, reason)
    if (
        status == "responding"
        and context.board.profile_of(record).policy.release_needs_acknowledgement
    ):
        context.mark(record, "released", unit=unit)


def release_units(
    context: CommandContext, record: Record, hold: tuple[str, ...], outcome: str, reason: str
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
            call_off(context, record, unit, outcome, reason)
            released.append(unit)
    if released:
        context.emit(record, UnitsMarked.of(Fact.RECALLED, released))
        context.say(f"Available from {record.label}: {context.names(released)}.")
    if kept:
        context.say(f"Still on {record.label}: {', '.join(kept)}.")


@handles("allavail", "recall")
def all_available(context: CommandContext, command: Command) -> None:
    record = context.incident(command)
    if not record.units:
        raise Refused(f"{record.label} has no units.", f"close {record.label}")
    if strangers := [unit for unit in command.units if unit not in record.units]:
        raise Refused(
            f"{context.names(strangers)} is not on {record.label}, so cannot be held there."
        )
    reason = "recalled" if command.verb == "recall" else "all units available"
    release_units(context, record, command.units, "cancelled", reason)


@handles("release")
def release(context: CommandContext, command: Command) -> None:
    for unit in command.units:
        record = context.board.record_of(unit)
        if record is None:
            raise Refused(f"{context.board.name_of(unit)} is not on an incident.")
        call_off(context, record, unit, "cancelled", command.text)
        why = f": {command.text}" if command.text else ""
        context.say(f"{context.board.name_of(unit)} is released from {record.label}{why}.")


@handles("avail")
def available(context: CommandContext, command: Command) -> None:
    for unit in command.units:
        name, record = context.board.name_of(unit), context.board.record_of(unit)
        if record:
            clear(context, record, unit)
            posting = context.board.posting(unit)
            back = f", back to cover station {posting.detail}" if posting else ""
            context.say(f"{name} is available from {record.label}{back}.")
        elif context.board.posting(unit):
            context.emit(0, ev.UnitSet(UnitStatus.AVAILABLE), unit)
            context.say(f"{name} is available.")
        else:
            context.say(f"{name} was on no call: nothing changes.")
