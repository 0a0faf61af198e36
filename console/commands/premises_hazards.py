"""Adding a caution to an address from the desk, and giving it to the calls that are there."""

import re

from console.commands.context import CommandContext, handles
from console.errors import Refused
from console.language.command import Command
from console.language.counts import count_of
from console.language.days import end_of, length_s
from console.model.record import Record
from console.model.shift_events import HazardNoted, PremisesCautionSet
from console.model.state import STANDING
from console.procedures.premises_cautions import PremisesCaution, cautions_in_force, hazards_at

_FOR_GOOD = "ever"
_DAYS_IN = {"month": 30, "year": 365}
_LIFETIME_IN_WORDS = re.compile(
    r",? *\b(?:(?:for|x|expires in) (?:the )?(?:next )?(?P<count>\d{1,4}|[a-z]{1,5}) ?"
    r"(?P<unit>minute|min|hour|hr|day|week|wk|month|year|[hdw])s?"
    r"|(?:until|till?|thru|through|expires) (?:(?P<end>\d[\d:/-]{2,9})|tomorrow|tonight"
    r"|(?:mon|tues|wednes|thurs|fri|satur|sun)day))\b",
    re.I,
)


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
    if options.get("for", "").casefold() == _FOR_GOOD:
        return None
    if "for" in options:
        return length_s(options["for"])
    if "until" in options:
        return end_of(options["until"], context.now, context.board.zone) - context.at
    if context.cause is None:
        _query_lifetime_in_words(command)
    return None


def _query_lifetime_in_words(command: Command) -> None:
    """Ask about `for 30 days`, which may be how long the caution lasts or part of the hazard."""
    for said in _LIFETIME_IN_WORDS.finditer(command.text):
        if option := _as_option(said):
            raise Refused(
                f"Does the caution end then? Write `{option}` for '{said[0].strip(', ')}'. "
                f"To keep it until it is removed, add `for={_FOR_GOOD}`."
            )


def _as_option(said: re.Match[str]) -> str:
    """Return a lifetime as `for=` or `until=` takes it, or nothing if the words give no count."""
    if said["unit"] is None:
        return f"until={said['end'] or 'MM-DD'}"
    count = int(said["count"]) if said["count"].isdecimal() else count_of(said["count"])
    if said["count"].casefold() in ("a", "an", "next"):
        count = 1
    if not count:
        return ""
    unit = said["unit"].casefold()
    if unit in _DAYS_IN:
        return f"for={count * _DAYS_IN[unit]}d"
    return f"for={count}{unit[0]}"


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
