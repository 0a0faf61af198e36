"""What a command brings about, so that any way of typing it counts: verb, radio words or prompt."""

from collections.abc import Sequence

from console.commands import HANDLERS, CommandContext
from console.desk.desk import Desk
from console.errors import Refused
from console.language.command import Command
from console.language.parser import parse
from console.model import events as ev
from console.model.events import Entry

Effect = tuple[object, ...]
_BOOKKEEPING = (ev.RulesAdopted, ev.RecordOpened, ev.PromptRaised, ev.PromptUpdated)


def effects_of(entry: Entry) -> list[Effect]:
    """All that an entry shows to have been done, the most exact first."""
    call, unit = max(entry.record, 0), entry.unit  # a desk record's number is an accident
    match entry.event:
        case ev.CallReceived(kind=kind, place=place):
            return [("type", call, kind.code), ("place", call, place.address.casefold())]
        case ev.Retyped(kind=kind):
            return [("type", call, kind.code)]
        case ev.Readdressed(place=place):
            return [("place", call, place.address.casefold())]
        case ev.Dispatched(unit=facts):
            return [("sent", call, unit), ("sent-service", call, facts.service)]
        case ev.StatusChanged(status=status):
            return [("status", unit, status)]
        case ev.Staffed(crew=crew, extra=extra):
            return [("staffed", unit, crew, extra)]
        case ev.Cleared():
            return [("cleared", unit)]
        case ev.Marked(name=name, on=on, detail=detail):
            return [("mark", call, name, on, unit, detail if name == "alarm" else "")]
        case ev.Noted() | ev.CallerAdded():
            return [("comment", call)] if entry.seq == entry.batch else []
        case ev.Merged(into=into):
            return [("merged", into), ("comment", into)]
        case ev.EmergencyRaised(kind=kind):
            return [("emergency", kind)]
        case ev.EmergencyCleared(moved=moved):
            return [] if moved else [("resolved", call)]
        case ev.TaskSet(contact=contact, status=status):
            listed: Effect = ("task", call, contact.key)
            settled = status in ("reached", "declined")
            return [("called", call, contact.key), listed] if settled else [listed]
        case ev.UnitSet(status=status, arrived=arrived):
            return [("posted", unit, status, arrived)]
        case ev.ModeSet(mode=mode):
            return [("mode", mode)]
        case ev.SectorSet(name=name, units=units):
            return [("sector", call, name.casefold(), bool(units))]
    return [] if isinstance(entry.event, _BOOKKEEPING) else [(entry.event.type, call, unit)]


def wanted_by(desk: Desk, line: str, selected: int | None) -> frozenset[Effect]:
    """The effects that make a line done, found by deciding it and taking it back.

    Raises `Refused` if the desk would refuse the line as things stand, or it changes nothing."""
    found: set[Effect] = set()

    def rehearse(context: CommandContext) -> None:
        command, before = parse(line, context.lexicon, context.now), len(context.replica.unsaved)
        if command.verb not in HANDLERS:
            raise Refused(f"{command.verb} only looks, so it cannot be expected.")
        context.selected = selected
        HANDLERS[command.verb](context, command)
        counts_crews = context.board.profile.policy.staffing_required
        found.update(_essence(command, context.replica.unsaved[before:], counts_crews))
        raise Refused("It would change nothing.")

    result = desk.act(line, rehearse)
    if not found:
        raise Refused(result.message)
    return frozenset(found)


def _essence(command: Command, entries: Sequence[Entry], counts_crews: bool) -> set[Effect]:
    """The command's first effect and its like, without all that follows from them."""
    telling = [entry for entry in entries if effects_of(entry)]
    if command.verb in ("disp", "send", "move"):
        sent = [effects_of(e) for e in telling if isinstance(e.event, ev.Dispatched)]
        return {exact if command.units else loose for exact, loose in sent}
    if not telling:
        return set()

    def sort(entry: Entry) -> tuple[str, str]:
        return entry.event.type, getattr(entry.event, "name", "")

    return {
        effects_of(entry)[0]
        for entry in telling
        if sort(entry) == sort(telling[0]) or (counts_crews and isinstance(entry.event, ev.Staffed))
    }
