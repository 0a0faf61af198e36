"""Entering a call, and correcting its type, location and callers."""

from dataclasses import replace

from console.center import Center
from console.commands.call_nature import CallNature, read_nature, warn_of_other_types
from console.commands.context import CommandContext, handles
from console.commands.mutual_aid import name_host, say_whose_call
from console.commands.overload_modes import route_waiting_call
from console.commands.owing import owe_for_larger_response
from console.commands.people_in_danger import warn_of_people_in_danger
from console.commands.premises_hazards import apply_cautions
from console.commands.priority import say_priority_change, typed_priority
from console.commands.scheduling import schedule_for, set_destination
from console.commands.text_pages import relist_at_new_address
from console.errors import Refused
from console.language.command import Command
from console.model import events as ev
from console.model.address import PartKind
from console.model.facts import Fact
from console.model.part_corrections import only_parts_in, with_parts
from console.model.record import Record
from console.model.roster import Area, Place, TypeFlag
from console.model.state import STANDING
from console.model.triage_events import PrioritySet
from console.procedures.duplicates import likely_duplicate, street_words
from console.procedures.responses import response_types
from console.procedures.scene import callers_apartment
from console.text import did_you_mean, squeeze

MAX_OPEN_INCIDENTS = 5000


def locate(center: Center, text: str, box: str = "") -> tuple[Place, Area | None]:
    """Return the place that a typed location means, and its area. A typed box overrides its own."""
    place = center.places.locate(text)
    areas = center.roster.areas
    if box:
        place = replace(place, box=_box_named(areas, box))
    return place, areas.get(place.box)


def _box_named(areas: dict[str, Area], typed: str) -> str:
    """Return the center's spelling of a box. A center that lists no boxes takes any."""
    if not areas or typed in areas:
        return typed
    for box in areas:
        if squeeze(box) == squeeze(typed):
            return box
    raise Refused(f"There is no box {typed}.{did_you_mean(typed, areas)}")


@handles("new")
def enter_call(context: CommandContext, command: Command) -> None:
    """Open an incident under the procedures now in force, and warn of hazards and duplicates."""
    nature = read_nature(context.center, command)
    record = _receive(context, command, nature)
    apply_cautions(context, record)
    context.say(f"{record.label} {record.kind.name} at {_address_and_box(record.place)}.")
    if "aid" in command.options:
        name_host(context, record, command.options["aid"])
    _warn_about_place(context, record)
    _keep_remark(context, record, record.place.reported)
    _take_caller_details(context, record, command)
    _take_triage_options(context, record, command)
    route_waiting_call(context, record)
    if context.wants_advice:
        _advise_on_new_call(context, record, command, nature)


def _advise_on_new_call(
    context: CommandContext, record: Record, command: Command, nature: CallNature
) -> None:
    if twin := likely_duplicate(context.board, record):
        context.warn(
            f"Possible duplicate of {twin.label}, {twin.kind.name} at {twin.location}. "
            f"Type `merge {record.label} {twin.label}` to join them."
        )
    elif TypeFlag.PRE_ALERT in record.kind.flags and record.scheduled_for is None:
        context.suggestion = f"prealert {record.label}"
    warn_of_other_types(context, record, command, nature)
    said = ", ".join([command.text, command.options.get("note", "")])
    warn_of_people_in_danger(context, record, said)
    _say_surroundings(context, record.place)


def _receive(context: CommandContext, command: Command, nature: CallNature) -> Record:
    board = context.board
    state = board.state
    may_be_full = len(state.records) >= MAX_OPEN_INCIDENTS  # quicker than counting the open ones
    if may_be_full and len(state.open_incidents()) >= MAX_OPEN_INCIDENTS:
        raise Refused(f"{MAX_OPEN_INCIDENTS:,} incidents are open, which is the limit. Close some.")
    place, area = locate(context.center, nature.location, command.options.get("box", ""))
    profile = board.profile
    if not state.latest(ev.RulesAdopted, profile.digest):
        context.emit(STANDING, ev.RulesAdopted(profile.digest, profile.as_json))
    year = str(board.local(context.at).year)
    incident = state.next_incident()
    received = ev.CallReceived(
        number=state.permanent_number(incident, year),
        kind=nature.kind,
        place=replace(place, complaint=nature.complaint) if nature.complaint else place,
        area=area,
        rules=profile.digest,
    )
    entry = context.emit(incident, received)
    return state.records[entry.record]


def _address_and_box(place: Place) -> str:
    return f"{place.address}, box {place.box}" if place.box else place.address


def _warn_about_place(context: CommandContext, record: Record) -> None:
    place = record.place
    if place.warning:
        context.warn(place.warning)
        if not place.box and not place.hazards:
            context.doubt = place.warning
    say_whose_call(context, record)
    if not place.box and context.board.roster.areas and not record.aid_for:
        context.warn(f"No box found: `addr {record.label} {place.address} box=...` sets one.")
    if place.hazards:
        hazards = "; ".join(place.hazards)
        context.warn(f"HAZARD: {hazards}.")
    if context.board.state.notices(context.now):
        context.mention_notices(street_words(place.address))


def _say_surroundings(context: CommandContext, place: Place) -> None:
    """Say what the map adds. It comes last, so that no warning is pushed out of sight."""
    if place.lat is None:
        return
    if place.cross_streets:
        context.say(f"Cross streets {place.cross_streets}.")
    if place.hydrants:
        context.say(f"Hydrant {place.hydrants[0]}.")
    context.say(f"Point {place.coordinates}: {place.found_by}.")


def _keep_remark(context: CommandContext, record: Record, remark: str) -> None:
    """Enter the words that came with the address as a comment."""
    if remark:
        context.emit(record, ev.Noted(remark))
        context.say(f"Comment: {remark}.")


def _take_caller_details(context: CommandContext, record: Record, command: Command) -> None:
    caller = ev.CallerAdded(
        name=command.options.get("caller", ""),
        phone=command.options.get("phone", ""),
        apartment=command.options.get("apt", ""),
    )
    if caller.name or caller.phone or caller.apartment:
        context.emit(record, caller)
    if note := command.options.get("note"):
        context.emit(record, ev.Noted(note))


def _take_triage_options(context: CommandContext, record: Record, command: Command) -> None:
    options = command.options
    if "pri" in options:
        usual = record.priority
        context.emit(record, PrioritySet(typed_priority(options["pri"])))
        say_priority_change(context, record, usual)
    if "to" in options:
        set_destination(context, record, options["to"])
    if "for" in options:
        schedule_for(context, record, options["for"], anyway=command.anyway)


@handles("caller")
def add_caller(context: CommandContext, command: Command) -> None:
    """Add a caller's details or words to an incident, open or closed."""
    record = context.incident(command, closed_too=True)
    if not any(command.options.get(key) for key in ("caller", "phone", "apt", "note")):
        raise Refused("Give caller=, phone=, apt= or note=.")
    _take_caller_details(context, record, command)
    context.say(f"Caller added to {record.label}.")
    if apartment := command.options.get("apt"):
        _warn_if_crews_lack(context, record, apartment)


def _warn_if_crews_lack(context: CommandContext, record: Record, apartment: str) -> None:
    """A caller may be a neighbor, so their apartment corrects nothing, and pages nobody."""
    in_address = record.address.part(PartKind.APARTMENT)
    on_the_call = in_address.value if in_address else callers_apartment(record)
    is_on_the_call = on_the_call.casefold() == apartment.casefold()
    is_first_given = sum(bool(caller.apartment) for caller in record.callers) == 1
    is_late = bool(record.units) and is_first_given and not in_address
    if is_late or not is_on_the_call:
        correction = f"addr {record.label} apt {apartment}"
        context.warn(f"No crew is paged. If the call is in that apartment, type `{correction}`.")


@handles("type")
def retype(context: CommandContext, command: Command) -> None:
    """Change the type. A change to a non-emergency is a downgrade, and one from it ends that."""
    record = context.incident(command)
    old_type = record.kind
    new_type = context.board.roster.types[command.word]
    old_priority = record.priority
    old_response = response_types(context.board, record)
    context.emit(record, ev.Retyped(new_type))
    context.say(f"{record.label} is now {new_type.name}.")
    say_priority_change(context, record, old_priority)
    owe_for_larger_response(context, record, old_response)
    was_emergency = TypeFlag.NON_EMERGENCY not in old_type.flags
    is_emergency = TypeFlag.NON_EMERGENCY not in new_type.flags
    reason = f"retyped from {old_type.name}"
    if was_emergency and not is_emergency:
        context.mark(record, Fact.DOWNGRADED, reason)
    elif is_emergency and record.holds(Fact.DOWNGRADED):
        context.mark(record, Fact.DOWNGRADED, reason, on=False)
    route_waiting_call(context, record)


@handles("addr")
def readdress(context: CommandContext, command: Command) -> None:
    """Correct the location. The incident keeps its box if the new location has none."""
    record = context.incident(command, closed_too=True)
    if parts := only_parts_in(command.text):
        location = with_parts(record.location, parts)
    else:
        location = context.center.places.corrected(record.place, command.text)
    place, area = locate(context.center, location, command.options.get("box", ""))
    if not place.box and record.place.box:
        place = replace(place, box=record.place.box)
        area = record.area
    place = replace(place, complaint=record.place.complaint)
    old_location = record.exact_location
    context.emit(record, ev.Readdressed(place, area))
    apply_cautions(context, record)
    context.say(f"{record.label} is at {_address_and_box(place)}.")
    _warn_about_place(context, record)
    _keep_remark(context, record, place.remark)
    _say_surroundings(context, place)
    relist_at_new_address(context, record, old_location)
