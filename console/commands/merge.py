"""Merging a duplicate call into the one that is kept. It adds entries, and never rewrites one."""

from copy import copy
from dataclasses import replace

from console.commands.context import CommandContext, handles
from console.commands.linked_calls import carry_linked_calls
from console.commands.owing import carry_needs, owe_for_larger_response
from console.commands.priority import say_priority_change
from console.commands.tracking import track_if_upgraded
from console.errors import Refused
from console.language.command import Command
from console.model import events as ev
from console.model.facts import Fact
from console.model.record import Record
from console.model.roster import TypeFlag
from console.model.shift_events import CrewNamed
from console.model.triage_events import CallScheduled, DestinationSet, PrioritySet
from console.procedures.duplicates import is_same_kind
from console.procedures.responses import response_types

_CARRIED_EVENTS = (
    ev.Dispatched,
    ev.StatusChanged,
    ev.Staffed,
    CrewNamed,
    ev.Cleared,
    ev.CallerAdded,
    ev.TaskSet,
    ev.SectorSet,
    ev.Marked,
)
# These say how the duplicate was handled, and nothing of the incident itself.
_HANDLING_FACTS = (
    Fact.TONED,
    Fact.STACKED,
    Fact.PHONE_OUT,
    Fact.HANDED_OFF,
    Fact.TRACKED_AGAIN,
    Fact.OUTGROWN,
    Fact.NO_TALKGROUP,
    Fact.RENAME,
    Fact.VACATED,
    Fact.AID_GIVEN,
)
# These say how far the work has got. Once the kept call has had units, its own account stands.
_PROGRESS_FACTS = (Fact.TIMER, Fact.UNDER_CONTROL, Fact.DOWNGRADED, Fact.ALARM, Fact.TERMINATED)
_GRAVEST_FLAGS_FIRST = (TypeFlag.STRUCTURE_FIRE, TypeFlag.RESCUE, TypeFlag.LIFE_THREAT)


@handles("merge")
def merge(context: CommandContext, command: Command) -> None:
    """Close the first call, and give the second its units, facts and comments."""
    kept = context.incident(replace(command, incident=command.other))
    duplicate = context.incident(command)
    if duplicate is kept:
        raise Refused("Name two different incidents: the duplicate, then the one to keep.")
    if duplicate.emergencies:
        raise Refused(
            f"{duplicate.label} has an open emergency, so it must be the one to keep: "
            f"`merge {kept.label} {duplicate.label}`."
        )
    if not is_same_kind(duplicate, kept):
        context.confirm(
            f"MERGE {duplicate.label}, {duplicate.kind.name} at {duplicate.location}, into a "
            f"different kind of call: {kept.label}, {kept.kind.name} at {kept.location}."
        )
    reported = copy(duplicate)  # the merge empties the duplicate of its units and needs
    old_priority = kept.priority
    old_response = response_types(context.board, kept)
    type_before = kept.kind
    merged = ev.Merged(source=duplicate.id, into=kept.id, number=duplicate.number)
    context.emit(kept, merged)
    context.emit(duplicate, merged)
    _carry_entries(context, duplicate, kept)
    _carry_comments(context, duplicate, kept)
    carry_linked_calls(context, duplicate, kept)
    _carry_type_and_command(context, duplicate, kept)
    context.say(
        f"{duplicate.label} is merged into {kept.label}, {kept.kind.name} at {kept.location}."
    )
    _carry_urgency(context, reported, kept, old_priority)
    carry_needs(context, reported, kept)
    if not reported.units:
        owe_for_larger_response(context, kept, old_response)
    if kept.units or kept.kind != type_before:
        track_if_upgraded(context, kept)
    if duplicate.talkgroup and duplicate.talkgroup != kept.talkgroup:
        context.say(f"Move its units from {duplicate.talkgroup} to {kept.talkgroup}, or use `tg`.")


def _carry_entries(context: CommandContext, duplicate: Record, kept: Record) -> None:
    """Enter the duplicate's units and facts again on the kept call, each at its own time."""
    already_on_kept = set(kept.units)
    facts_left_behind: set[str] = set(_HANDLING_FACTS)
    if kept.assignments:
        facts_left_behind.update(_PROGRESS_FACTS)
    for entry in duplicate.entries:
        event = entry.event
        if not isinstance(event, _CARRIED_EVENTS) or entry.batch in duplicate.undone:
            continue
        if isinstance(event, ev.Marked) and event.name in facts_left_behind:
            continue
        if entry.unit not in already_on_kept:
            context.emit(kept, event, entry.unit, at=entry.at)


def _carry_comments(context: CommandContext, duplicate: Record, kept: Record) -> None:
    report = f"Also reported as {duplicate.label}: {duplicate.kind.name}, {duplicate.location}"
    context.emit(kept, ev.Noted(report))
    for note in duplicate.notes:
        if not note.struck:
            context.emit(kept, ev.Noted(note.text), at=note.at)
    new_hazards = [hazard for hazard in duplicate.place.hazards if hazard not in kept.place.hazards]
    if new_hazards:
        listed = "; ".join(new_hazards)
        context.emit(kept, ev.Noted(f"HAZARD at {duplicate.location}: {listed}"))


def _carry_type_and_command(context: CommandContext, duplicate: Record, kept: Record) -> None:
    """Give the kept call the graver type, and a talkgroup and a commander if it has none."""
    if _seriousness(duplicate) > _seriousness(kept):
        context.emit(kept, ev.Retyped(duplicate.kind))
    if duplicate.talkgroup and not kept.talkgroup:
        context.emit(kept, ev.TalkgroupSet(duplicate.talkgroup, plan=duplicate.talkgroup_plan))
    if duplicate.commander and not kept.commander:
        command_set = ev.CommandSet(duplicate.command, duplicate.command_style)
        context.emit(kept, command_set, duplicate.commander)


def _carry_urgency(
    context: CommandContext, duplicate: Record, kept: Record, old_priority: int
) -> None:
    """Give the kept call the higher priority, the earlier time, and any destination."""
    higher = min(old_priority, duplicate.priority)
    if kept.priority != higher:
        context.emit(kept, PrioritySet(higher))
    say_priority_change(context, kept, old_priority)
    wanted_at = duplicate.scheduled_for or context.at
    if kept.scheduled_for is not None and wanted_at < kept.scheduled_for:
        context.emit(kept, CallScheduled(wanted_at - context.at))
    if duplicate.destination and not kept.destination:
        context.emit(kept, DestinationSet(duplicate.destination))


def _seriousness(record: Record) -> list[bool]:
    """Return a key that is greater for a graver type of call."""
    flags = record.kind.flags
    key = [flag in flags for flag in _GRAVEST_FLAGS_FIRST]
    key.append(TypeFlag.NON_EMERGENCY not in flags)
    return key
