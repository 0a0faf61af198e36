"""Moving units between incidents, and replacing those that do not respond."""

from collections.abc import Sequence

from console.commands.assigning import chosen_by_hand, refuse_unless_free, tone_out
from console.commands.clearing import take_off_incident
from console.commands.context import CommandContext, handles
from console.commands.owing import keep_place, owe_replacements
from console.errors import Refused
from console.language.command import Command
from console.language.parser import parse
from console.model import events as ev
from console.model.record import Record
from console.model.statuses import ClearOutcome, UnitStatus
from console.procedures.overload import waits_for_home
from console.procedures.picker import Pick
from console.procedures.recommend import Recommendation, replacements

_MOVED_ONLY_IF_CONFIRMED = (UnitStatus.TRANSPORTING, UnitStatus.OUT_OF_SERVICE)


@handles("move")
def move(context: CommandContext, command: Command) -> None:
    """Take units off whatever they have, and tone them out to this incident."""
    record = context.incident(command)
    already_here = [unit for unit in command.units if unit in record.units]
    if already_here:
        raise Refused(
            f"{context.names(already_here)} is already on {record.label}. "
            "Name the other call, as #N."
        )
    _refuse_unless_movable(context, command)
    _reassign(context, record, command.units, _on_the_road(context, command.units))


@handles("swap")
def swap(context: CommandContext, command: Command) -> None:
    """Give each of two units the other's incident. If one was free, the other becomes so."""
    board = context.board
    first, second = command.units
    destinations = {first: board.record_of(second), second: board.record_of(first)}
    if destinations[first] is destinations[second]:
        raise Refused(
            f"{context.names(command.units)}: they must be on different calls, or one free."
        )
    _refuse_unless_movable(context, command)
    on_the_road = _on_the_road(context, command.units)
    for unit in command.units:
        if old := board.record_of(unit):
            leaving = old.units[unit]
            take_off_incident(context, old, unit, ClearOutcome.MOVED, "swapped")
            keep_place(context, old, leaving)
    for unit, destination in destinations.items():
        if destination:
            _reassign(context, destination, [unit], on_the_road)
        else:
            context.say(f"{board.name_of(unit)} is available.")


def _refuse_unless_movable(context: CommandContext, command: Command) -> None:
    for unit in command.units:
        name = context.board.name_of(unit)
        record = context.board.record_of(unit)
        if record and any(emergency.unit == unit for emergency in record.emergencies.values()):
            raise Refused(f"{name} has an open emergency, and stays on {record.label}.")
        status = UnitStatus(context.board.status_of(unit).status)
        if status in _MOVED_ONLY_IF_CONFIRMED and not command.anyway:
            raise Refused(
                f"{name} is {status.spoken}. Add `anyway` to move it.", f"{command.line} anyway"
            )


def _on_the_road(context: CommandContext, units: Sequence[str]) -> set[str]:
    """Return those of the units whose crews have already turned out for a call."""
    turned_out = set()
    for unit in units:
        assignment = context.board.assignment_of(unit)
        if assignment and assignment.status != UnitStatus.DISPATCHED:
            turned_out.add(unit)
    return turned_out


def _reassign(
    context: CommandContext, record: Record, units: Sequence[str], on_the_road: set[str]
) -> None:
    """Tone units out to their new incident. One that was on the road is responding at once."""
    tone_out(context, record, chosen_by_hand(context, units, "moved by the dispatcher"))
    for unit in units:
        if unit in on_the_road:
            context.emit(record, ev.StatusChanged(UnitStatus.RESPONDING), unit)


@handles("replace")
def replace_silent_units(context: CommandContext, command: Command) -> None:
    """Count silent units as failed, and tone out others. One with no replacement stays on.

    The call is then owed a unit in its place.
    """
    record = _incident_of_silent_units(context, command.units)
    if command.options.get("with"):
        replaced, chosen = _named_replacements(context, command, record)
    else:
        replaced, chosen = _next_due_replacements(context, command, record)
    for unit in replaced:
        leaving = record.units[unit]
        take_off_incident(context, record, unit, ClearOutcome.FAILED, "no response")
        keep_place(context, record, leaving)
    if replaced:
        context.say(f"{context.names(replaced)} failed to respond.")
        tone_out(context, record, chosen)
    else:
        context.said.extend(chosen.gaps)
    if chosen.gaps:
        unreplaced = [unit for unit in command.units if unit in record.units]
        waits_in_stack = not command.anyway and waits_for_home(context.board, record)
        is_newly_owed = not waits_in_stack and owe_replacements(context, record, unreplaced)
        if not (replaced or is_newly_owed):
            raise Refused(" ".join(chosen.gaps))


def _incident_of_silent_units(context: CommandContext, units: Sequence[str]) -> Record:
    """Return the one incident to which all the units were sent, or refuse if any responded."""

    def refusal(unit: str) -> Refused:
        name = context.board.name_of(unit)
        return Refused(f"{name} is not a silent unit of this call. Use `swap`.")

    record = context.board.record_of(units[0])
    if record is None:
        raise refusal(units[0])
    for unit in units:
        if unit not in record.units or record.units[unit].status != UnitStatus.DISPATCHED:
            raise refusal(unit)
    return record


def _named_replacements(
    context: CommandContext, command: Command, record: Record
) -> tuple[list[str], Recommendation]:
    """Return the silent units that are replaced, and the units named to take their places."""
    typed = command.options["with"]
    units = parse(f"disp {typed}", context.lexicon, context.now, plain=True).units
    for unit in units:
        refuse_unless_free(context, command, record, unit)
    replaced = list(command.units[: len(units)])
    return replaced, chosen_by_hand(context, units, f"replaces {context.names(command.units)}")


def _next_due_replacements(
    context: CommandContext, command: Command, record: Record
) -> tuple[list[str], Recommendation]:
    """Return the silent units that can be replaced, and the next due of each one's kind."""
    replaced = []
    chosen = Recommendation()
    offers = replacements(context.board, record, list(command.units), any_agency=command.anyway)
    for unit, offer in offers.items():
        if isinstance(offer, Pick):
            replaced.append(unit)
            chosen.picks.append(offer)
        elif offer not in chosen.gaps:
            chosen.gaps.append(offer)
    return replaced, chosen
