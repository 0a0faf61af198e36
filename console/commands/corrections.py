"""Undo and merge. Both add entries; neither rewrites any."""

from dataclasses import replace

from console.commands.context import CommandContext, handles
from console.errors import Refused
from console.language.command import Command
from console.model import events as ev
from console.model.events import Entry
from console.model.record import Record

UNDO_WINDOW_S = 3600
_CARRIED = (
    *(ev.Dispatched, ev.StatusChanged, ev.Staffed, ev.Cleared, ev.CallerAdded),
    *(ev.TaskSet, ev.SectorSet, ev.Marked),
)
# Marks that describe how the first call was handled, not the incident itself.
_LEFT_BEHIND = ("toned", "stacked", "phone-out", "handed-off", "no-talkgroup", "rename", "vacated")


def _recent_batches(context: CommandContext) -> dict[int, list[Entry]]:
    """The commands of the last hour that still stand, newest first."""
    state = context.board.state
    entries = state.standing_entries()
    for record in state.records.values():
        entries += [entry for entry in record.entries if entry.batch not in record.undone]
    batches: dict[int, list[Entry]] = {}
    for entry in sorted(entries, key=lambda entry: entry.seq):
        stands = entry.event.undoable or isinstance(entry.event, ev.EmergencyRaised)
        if stands and entry.position and entry.entered > context.now - UNDO_WINDOW_S:
            batches.setdefault(entry.batch, []).append(entry)
    undoing = {e.batch for e in entries if isinstance(e.event, ev.Undone)}
    return {batch: found for batch, found in reversed(batches.items()) if batch not in undoing}


@handles("undo")
def undo(context: CommandContext, command: Command) -> None:
    def chosen(entry: Entry) -> bool:
        if command.incident is not None:
            return entry.record == command.incident
        return (entry.operator, entry.position) == (context.actor.operator, context.actor.position)

    batches = _recent_batches(context)
    batch = next((b for b, entries in batches.items() if any(map(chosen, entries))), None)
    if batch is None:
        raise Refused("There is nothing from the last hour to undo.")
    entries, line = batches[batch], context.replica.line_of(batch)
    if any(isinstance(entry.event, ev.EmergencyRaised) for entry in entries):
        raise Refused("An emergency cannot be undone. `resolve` it, with the outcome.")
    _check_nothing_rests_on(
        entries, [e for b, later in batches.items() if b > batch for e in later]
    )
    for record_id in dict.fromkeys(entry.record for entry in entries):
        if record_id:
            context.bring_to_the_present(context.record(record_id))
        context.emit(record_id, ev.Undone(batch, line))
    context.board.refresh_fleet()
    context.say(f"Undone: {line}")
    for record in (context.record(record_id) for record_id in list(context.touched) if record_id):
        if record.closed is not None and (record.units or record.emergencies):
            raise Refused(f"{record.label} has been closed since.", f"reopen {record.label}")
    for entry in entries:
        if isinstance(entry.event, ev.Marked) and entry.event.name == "toned":
            for unit in entry.event.detail.split():
                context.mark(context.record(entry.record), "dispatch-undone", unit=unit)


def _is_mark(entry: Entry, *names: str) -> bool:
    return isinstance(entry.event, ev.Marked) and entry.event.name in names


def _check_nothing_rests_on(entries: list[Entry], later: list[Entry]) -> None:
    units = {entry.unit for entry in entries} - {""}
    founding = ev.CallReceived | ev.RecordOpened | ev.Merged | ev.Reopened
    founded = {entry.record for entry in entries if isinstance(entry.event, founding)}
    records = {entry.record for entry in entries} - {0}
    for entry in later:
        merged = isinstance(entry.event, ev.Merged) and entry.record in records
        if entry.unit in units or entry.record in founded or merged:
            who = entry.operator or entry.position
            about = entry.unit if entry.unit in units else f"#{entry.record}"
            raise Refused(f"{who} has since entered more about {about}. Correct it by hand.")


def _seriousness(record: Record) -> tuple[bool, ...]:
    flags = record.kind.flags
    graver = ("structure-fire", "rescue", "life-threat")
    return *(flag in flags for flag in graver), "non-emergency" not in flags


@handles("merge")
def merge(context: CommandContext, command: Command) -> None:
    target = context.incident(replace(command, incident=command.other))
    source = context.incident(command)
    if source is target:
        raise Refused("Name two different incidents: the duplicate, then the one to keep.")
    if source.emergencies:
        raise Refused(
            f"{source.label} has an open emergency, so it must be the one to keep.",
            f"merge {target.label} {source.label}",
        )
    event = ev.Merged(source.id, target.id, source.number)
    context.emit(target, event)
    context.emit(source, event)
    target = context.record(target.id)
    _carry_over(context, source, target)
    context.say(
        f"{source.label} is merged into {target.label}, {target.kind.name} at {target.location}."
    )
    if source.talkgroup not in ("", target.talkgroup):
        context.say(f"Move its units from {source.talkgroup} to {target.talkgroup}, or use `tg`.")


def _carry_over(context: CommandContext, source: Record, target: Record) -> None:
    """Enter the duplicate's facts again on the incident that is kept, each at its own time."""
    on_both, worked = set(target.units), bool(target.assignments)
    for entry in source.entries:
        stands = isinstance(entry.event, _CARRIED) and entry.batch not in source.undone
        settled = _is_mark(entry, "timer", "under-control", "downgraded", "alarm", "terminated")
        left = _is_mark(entry, *_LEFT_BEHIND) or (settled and worked)
        if stands and entry.unit not in on_both and not left:
            context.emit(target, entry.event, entry.unit, at=entry.at)
    context.emit(
        target, ev.Noted(f"Also reported as {source.label}: {source.kind.name}, {source.location}")
    )
    for note in source.notes:
        if not note.struck:
            context.emit(target, ev.Noted(note.text), at=note.at)
    if new := [hazard for hazard in source.place.hazards if hazard not in target.place.hazards]:
        context.emit(target, ev.Noted(f"HAZARD at {source.location}: {'; '.join(new)}"))
    if _seriousness(source) > _seriousness(target):
        context.emit(target, ev.Retyped(source.kind))
    if source.talkgroup and not target.talkgroup:
        context.emit(target, ev.TalkgroupSet(source.talkgroup, plan=source.talkgroup_plan))
    if source.commander and not target.commander:
        context.emit(target, ev.CommandSet(source.command, source.command_style), source.commander)
