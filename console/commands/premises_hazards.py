"""Adding a caution to an address from the desk, and giving it to the calls that are there."""

from console.commands.context import CommandContext, handles
from console.errors import Refused
from console.language.command import Command
from console.language.days import end_of, length_s
from console.model.record import Record
from console.model.shift_events import HazardNoted, PremisesCautionSet
from console.model.state import STANDING
from console.procedures.premises_cautions import PremisesCaution, cautions_in_force, hazards_at


@handles("caution")
def add_caution(context: CommandContext, command: Command) -> None:
    """Make some words a hazard of every call at this call's address, from now on."""
    record = context.incident(command, closed_too=True)
    if not record.address.site:
        raise Refused(f"{record.label} has no address to keep a caution under.")
    _refuse_if_known(context, record, command.text)
    keys = [caution.key for _, caution in context.board.state.all_latest(PremisesCautionSet)]
    number = max(keys, default=0) + 1
    for_s = _lifetime_s(context, command)
    context.emit(STANDING, PremisesCautionSet(number, record.place, command.text, for_s))
    lasts = "until it is removed"
    if for_s is not None:
        lasts = f"until {context.board.local(context.at + for_s):%Y-%m-%d %H:%M}"
    heading = f"Caution {number} at {record.location}, {lasts}"
    context.say_with_detail(heading, command.text.removesuffix("."))

    caution = _caution_numbered(context, number)
    for call in _calls_under(context, caution):
        _note_hazard(context, call, caution.hazard_for(call.place))
        if call.units:
            context.warn(f"TELL {context.names(call.units)}, on {call.label}.")
            words = f"All units for {call.location}, caution: {caution.hazard_for(call.place)}"
            context.read_aloud = f"{context.read_aloud} {words}".strip()


def _refuse_if_known(context: CommandContext, record: Record, text: str) -> None:
    for caution in cautions_in_force(context.board.state, context.now):
        if caution.place.address == record.location and caution.text.casefold() == text.casefold():
            raise Refused(f"Caution {caution.number} says that already. `cautions` lists them.")


def _lifetime_s(context: CommandContext, command: Command) -> float | None:
    options = command.options
    if "for" in options and "until" in options:
        raise Refused("Give either for= or until=.")
    if "for" in options:
        return length_s(options["for"])
    if "until" in options:
        return end_of(options["until"], context.now, context.board.zone) - context.at
    return None


@handles("uncaution")
def remove_caution(context: CommandContext, command: Command) -> None:
    """Remove a caution from its address, and from the calls that are open there."""
    caution = _caution_numbered(context, int(command.number or 0))
    removal = f"caution {caution.number} at {caution.place.address}: {caution.text}"
    context.confirm(f"REMOVE {removal}")
    context.emit(
        STANDING, PremisesCautionSet(caution.number, caution.place, caution.text, on=False)
    )
    for call in _calls_under(context, caution):
        hazard = caution.hazard_for(call.place)
        if hazard in call.desk_hazards and not _is_still_given(context, call, hazard):
            context.emit(call, HazardNoted(hazard, on=False))
    context.say(f"Removed {removal}")


def _is_still_given(context: CommandContext, record: Record, hazard: str) -> bool:
    """Return whether another caution gives a call the same hazard."""
    cautions = cautions_in_force(context.board.state, context.now)
    here = [caution for caution in cautions if caution.is_for(record.place)]
    return any(caution.hazard_for(record.place) == hazard for caution in here)


def apply_cautions(context: CommandContext, record: Record) -> None:
    """Give a call that is new, moved or reopened the cautions that its address has."""
    for hazard in hazards_at(context.board.state, record.place, context.now):
        _note_hazard(context, record, hazard)


def _note_hazard(context: CommandContext, record: Record, hazard: str) -> None:
    if hazard not in record.place.hazards:
        context.emit(record, HazardNoted(hazard))


def _caution_numbered(context: CommandContext, number: int) -> PremisesCaution:
    for caution in cautions_in_force(context.board.state, context.now):
        if caution.number == number:
            return caution
    raise Refused(f"There is no caution {number}. `cautions` lists them.")


def _calls_under(context: CommandContext, caution: PremisesCaution) -> list[Record]:
    calls = context.board.state.open_incidents()
    return [call for call in calls if caution.is_for(call.place)]
