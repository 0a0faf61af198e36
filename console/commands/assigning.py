"""The steps that every way of putting a unit on an incident shares."""

from collections.abc import Iterable

from console.commands.clearing import take_off_incident
from console.commands.context import CommandContext
from console.commands.mutual_aid import arrange_by_phone
from console.commands.owing import meet_need, owe_for_lost_unit
from console.commands.talkgroups import settle_talkgroup
from console.commands.tracking import excuse_from_reporting
from console.commands.unit_reports import note_crew
from console.errors import Refused
from console.language.command import Command
from console.model import events as ev
from console.model.facts import Fact
from console.model.marks import UnitsMarked
from console.model.record import Record
from console.model.roster import Service, Unit
from console.model.state import STANDING
from console.model.statuses import ClearOutcome, CommandStyle, UnitStatus
from console.procedures.naming import has_fire_units, neighbours
from console.procedures.picker import Pick
from console.procedures.profile_enums import SecondName
from console.procedures.read_aloud import dispatch_words
from console.procedures.recommend import Recommendation

_WAITING_FACTS = (Fact.STACKED, Fact.PHONE_OUT, Fact.HANDED_OFF)  # a call's first unit ends these


def assign(
    context: CommandContext,
    record: Record,
    unit_id: str,
    reason: str,
    *,
    self_dispatched: bool = False,
) -> None:
    """Put a unit on an incident, taking it off whatever else it had."""
    board = context.board
    unit = board.fleet.units[unit_id]
    _leave_other_work(context, unit_id, record)
    if partner := board.crew_taken_by(unit_id):
        context.say(f"{unit.name} shares a crew with {board.name_of(partner)}: it needs a second.")
    is_first_fire_unit = unit.service == Service.FIRE and not has_fire_units(record)
    context.emit(record, ev.Dispatched(unit, reason, self_dispatched), unit_id)
    note_crew(context, record, unit_id)
    context.focus = record.id
    _meet_need(context, record, unit)
    for fact in _WAITING_FACTS:
        if record.holds(fact) and not record.only_police_sent:
            context.mark(record, fact, on=False)
    if is_first_fire_unit:
        _ask_neighbours_to_rename(context, record)


def _meet_need(context: CommandContext, record: Record, unit: Unit) -> None:
    """End a need that the unit fits. If that was to replace a silent unit, the silent one goes."""
    need = meet_need(context, record, unit) if record.needs else None
    silent = record.units.get(need.in_place_of) if need else None
    if need and silent and silent.seq < need.id:
        take_off_incident(context, record, silent.unit.id, ClearOutcome.FAILED, "no response")
        context.say(f"{silent.unit.name} failed to respond, and is replaced.")


def _leave_other_work(context: CommandContext, unit: str, destination: Record) -> None:
    """Take a unit off its incident, and off any posting but cover, to which it will go back."""
    board = context.board
    if old := board.record_of(unit):
        reason = f"sent to {destination.label}"
        assignment = old.units[unit]
        if assignment.status == UnitStatus.AVAILABLE_ON_INCIDENT:
            take_off_incident(context, old, unit, ClearOutcome.FINISHED, reason)
        else:
            take_off_incident(context, old, unit, ClearOutcome.MOVED, reason)
            context.mark(old, Fact.VACATED, unit=unit)
            pending = "" if old.units else ", which is pending again"
            context.say(f"{board.name_of(unit)} leaves {old.label}{pending}.")
            owe_for_lost_unit(context, old, assignment, f"{unit} was {reason}")
    posting = board.posting(unit)
    if posting and posting.status != UnitStatus.COVERING:
        context.emit(STANDING, ev.UnitSet(UnitStatus.AVAILABLE), unit)


def _ask_neighbours_to_rename(context: CommandContext, record: Record) -> None:
    """With two incidents in one first due, a command named by number no longer says which."""
    if context.board.profile_of(record).naming.second != SecondName.PLACE:
        return
    for other in neighbours(context.board, record):
        if other.command_style == CommandStyle.NUMBER and not other.holds(Fact.RENAME):
            context.mark(other, Fact.RENAME, record.label)


def tone_out(context: CommandContext, record: Record, chosen: Recommendation) -> None:
    """Put units on an incident, log their tones, and give the words to read aloud."""
    context.say(f"{context.names(chosen.units)} to {record.label}, {record.location}.")
    for pick in chosen.picks:
        assign(context, record, pick.unit.id, pick.reason)
        if not pick.usual:
            context.say(f"{pick.unit.name} ({pick.reason}).")
    context.said.extend(chosen.gaps)
    arrange_by_phone(context, record, [pick.unit for pick in chosen.picks])
    settle_talkgroup(context, record)
    excuse_from_reporting(context, record, chosen.units)
    context.emit(record, UnitsMarked.of(Fact.TONED, chosen.units))
    if context.wants_advice:
        context.read_aloud = dispatch_words(context.board, record, chosen.units, context.now)


def chosen_by_hand(context: CommandContext, units: Iterable[str], reason: str) -> Recommendation:
    """Return units that the dispatcher named, in the form that `tone_out` takes."""
    fleet = context.board.fleet
    return Recommendation([Pick(fleet.units[unit], reason) for unit in units])


def refuse_unless_free(
    context: CommandContext, command: Command, record: Record, unit: str
) -> None:
    """Refuse a unit that is busy, and say what would send it all the same."""
    board = context.board
    name = board.name_of(unit)
    state = board.status_of(unit)
    move_line = f"move {unit} {record.label}"
    if state.incident == record.id:
        raise Refused(f"{name} is already on {record.label}. `page` logs a second page.")
    if state.incident and state.status != UnitStatus.AVAILABLE_ON_INCIDENT:
        holder = context.record(state.incident)
        doing = f"{holder.units[unit].status.spoken} on {holder.label}"
        if sender := _sender_elsewhere(context, holder, unit):
            doing += f", sent by {sender}"
        raise Refused(f"{name} is {doing}. `{move_line}` takes it.")

    if state.status == UnitStatus.ACTIVITY:
        profile = board.profile
        committed = [profile.activities.get(key) for key in profile.policy.committed_activities]
        if state.detail in committed:
            raise Refused(f"{name} is committed to {state.detail}. `{move_line}` takes it.")
        doing = f"on {state.detail}"
    elif state.status == UnitStatus.OUT_OF_SERVICE:
        doing = UnitStatus.OUT_OF_SERVICE.spoken
    else:
        return
    if not command.anyway:
        raise Refused(f"{name} is {doing}. Add `anyway` to send it.", f"{command.line} anyway")


def _sender_elsewhere(context: CommandContext, record: Record, unit: str) -> str:
    """Return who put a unit on an incident, or "" if it was done at this position."""
    dispatch_seq = record.units[unit].seq
    dispatch = next(entry for entry in record.entries if entry.seq == dispatch_seq)
    if dispatch.position == context.actor.position:
        return ""
    return " at ".join(part for part in (dispatch.operator, dispatch.position) if part)
