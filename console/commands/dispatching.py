"""Alerting and sending units that are free."""

from console.commands.assigning import chosen_by_hand, refuse_unless_free, tone_out
from console.commands.context import CommandContext, handles
from console.commands.owing import NONE_FREE, owe, owe_at_least
from console.errors import Refused
from console.language.command import Command
from console.model.facts import Fact
from console.model.marks import AlarmStruck, UnitsMarked
from console.model.record import Record
from console.model.roster import Service, UnitRole
from console.model.statuses import UnitStatus
from console.procedures.conditions import holds
from console.procedures.evaluator import Case
from console.procedures.overload import waits_for_home
from console.procedures.recommend import Recommendation, picker_for, recommend, recommend_types

_HIGHEST_ALARM = 9
_MOST_SENT_BY_TYPE = 20


@handles("prealert")
def prealert(context: CommandContext, command: Command) -> None:
    """Log the announcement that goes before the tones, and give its words."""
    record = context.incident(command)
    context.mark(record, Fact.PRE_ALERT)
    context.say(f"Pre-alert for {record.label}.")
    template = context.board.profile_of(record).scripts["pre-alert"]
    context.read_aloud = context.words(template, record)
    context.suggestion = f"disp {record.label}"


@handles("disp")
def dispatch(context: CommandContext, command: Command) -> None:
    """Tone out the units named, or else what the call is owed or recommended."""
    record = context.incident(command)
    if command.units:
        tone_out(context, record, _named_units(context, command, record))
        return
    recommended = recommend(context.board, record, any_agency=command.anyway)
    if not (recommended.picks or recommended.gaps):
        raise Refused(f"{record.label} has all that is recommended. Name a unit, or use `alarm`.")
    waits_in_stack = not command.anyway and waits_for_home(context.board, record)
    if waits_in_stack and not recommended.picks:
        raise Refused(" ".join(recommended.gaps))
    _send_or_owe(context, record, recommended)


def _send_or_owe(context: CommandContext, record: Record, recommended: Recommendation) -> None:
    """Tone out the units found, and owe the call the rest. Refuse if that would change nothing."""
    if recommended.picks:
        tone_out(context, record, recommended)
    else:
        context.warn(f"NOTHING IS SENT to {record.label}.")
        context.said.extend(recommended.gaps)
    is_newly_owed = owe_at_least(context, record, recommended.unfilled, NONE_FREE)
    if not (recommended.picks or is_newly_owed):
        raise Refused(" ".join(recommended.gaps))


def _named_units(context: CommandContext, command: Command, record: Record) -> Recommendation:
    """Return the units named, if they may go. Apparatus sent against policy is flagged."""
    for unit in command.units:
        refuse_unless_free(context, command, record, unit)
    chosen = chosen_by_hand(context, command.units, "chosen by the dispatcher")
    has_apparatus = any(pick.unit.role == UnitRole.APPARATUS for pick in chosen.picks)
    policy = context.board.profile_of(record).policy
    if has_apparatus and holds(policy.no_apparatus_when, Case(context.board, record)):
        if not command.anyway:
            raise Refused(
                "No apparatus goes to this type of call without a reason. "
                "`mark` the reason, or add `anyway`.",
                f"{command.line} anyway",
            )
        context.mark(record, Fact.CAUTION, "Apparatus was sent by override.")
    return chosen


@handles("send")
def send_next_due(context: CommandContext, command: Command) -> None:
    """Tone out the next unit due of a type, or as many of a count as are free."""
    wanted = 1 if command.number is None else int(command.number)
    if not 1 <= wanted <= _MOST_SENT_BY_TYPE:
        raise Refused(f"Send from 1 to {_MOST_SENT_BY_TYPE} units at a time.")
    record = context.incident(command)
    unit_types = [command.word] * wanted
    picker = picker_for(context.board, record, also_wanted=unit_types)
    recommended = recommend_types(picker, unit_types)
    if recommended.picks and recommended.unfilled:
        recommended.gaps.insert(0, f"{len(recommended.unfilled)} SHORT of {wanted}.")
    _send_or_owe(context, record, recommended)


@handles("alarm")
def strike_alarm(context: CommandContext, command: Command) -> None:
    """Strike and tone out each alarm up to the level given. A fire is then a working fire."""
    record = context.incident(command)
    wanted = int(command.number or 0)
    if not record.alarm < wanted <= _HIGHEST_ALARM:
        raise Refused(
            f"{record.label} is at alarm {record.alarm}. "
            f"Give a higher level, up to {_HIGHEST_ALARM}."
        )
    announcements = []
    for level in range(record.alarm + 1, wanted + 1):
        context.emit(record, AlarmStruck.of(level))
        context.say(f"Alarm {level} on {record.label}.")
        recommended = recommend(context.board, record, level)
        if recommended.picks:
            tone_out(context, record, recommended)
            announcements.append(context.read_aloud)
        else:
            context.said.extend(recommended.gaps)
        owe(context, record, recommended.unfilled, f"{NONE_FREE} for alarm {level}")
    context.read_aloud = " ".join(announcements)
    if record.kind.service == Service.FIRE and not record.holds(Fact.WORKING):
        context.mark(record, Fact.WORKING)


@handles("page")
def page_again(context: CommandContext, command: Command) -> None:
    """Log a second page to the units named, or else to all that have not responded."""
    record = context.incident(command)
    silent = [
        unit
        for unit, assignment in record.units.items()
        if assignment.status == UnitStatus.DISPATCHED
    ]
    units = list(command.units) or silent
    if not units or any(unit not in record.units for unit in units):
        raise Refused(f"There is no such unit on {record.label} to page again.")
    context.emit(record, UnitsMarked.of(Fact.PAGED, units))
    context.say(f"Second page to {context.names(units)}. Their clocks run on.")
