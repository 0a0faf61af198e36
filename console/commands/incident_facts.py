"""Recording and withdrawing facts about an incident, such as a working fire or a benchmark."""

from console.commands.context import CommandContext, handles
from console.commands.overload_modes import route_waiting_call
from console.commands.talkgroups import settle_talkgroup
from console.errors import Refused
from console.language.command import Command
from console.model.facts import Fact
from console.model.record import Record

# By verb: the fact that it records, or with `off` withdraws, and what the incident then is.
_DECLARED_BY = {
    "working": (Fact.WORKING, "a working fire"),
    "undercontrol": (Fact.UNDER_CONTROL, "under control"),
    "downgrade": (Fact.DOWNGRADED, "downgraded"),
}


@handles(*_DECLARED_BY)
def declare(context: CommandContext, command: Command) -> None:
    """Record that an incident is working, under control or downgraded. `off` withdraws it."""
    record = context.incident(command)
    fact, description = _DECLARED_BY[command.verb]
    if command.word == "off":
        context.mark(record, fact, command.text, on=False)
        context.say(f"{record.label} is not {description}.")
    else:
        context.mark(record, fact, command.text)
        context.say(f"{record.label} is {description}.")


@handles("upgrade")
def upgrade(context: CommandContext, command: Command) -> None:
    """Withdraw a downgrade, and record the upgrade for the rules that start from one."""
    record = context.incident(command)
    context.mark(record, Fact.DOWNGRADED, command.text, on=False)
    context.mark(record, Fact.UPGRADED, command.text)
    context.say(f"{record.label} is no longer downgraded.")
    route_waiting_call(context, record)


@handles("mark", "unmark")
def mark_fact(context: CommandContext, command: Command) -> None:
    """Record or withdraw one of the profile's facts. That can change the talkgroup that is due."""
    unit = command.units[0] if command.units else ""
    record = _record_marked(context, command, unit)
    fact = context.board.profile.facts[command.word]
    if fact.per_unit and unit not in record.units:
        raise Refused(f"{command.word} is about a unit on {record.label}: name it.")
    if fact.verb and not context.cause:
        raise Refused(f"That is recorded with `{fact.verb}`.", f"{fact.verb} ")

    parts = [context.board.name_of(unit), command.text]
    unit_and_text = " ".join(part for part in parts if part)
    detail = command.text if fact.per_unit else unit_and_text
    withdrawn = command.verb == "unmark"
    context.mark(record, command.word, detail, unit, on=not withdrawn)

    echo = f"{record.label}: {fact.label}" if record.is_incident else fact.label
    if withdrawn:
        echo += " is withdrawn"
    if unit_and_text:
        echo += f" ({unit_and_text})"
    context.say(f"{echo}.")
    if record.units:
        settle_talkgroup(context, record)


def _record_marked(context: CommandContext, command: Command, unit: str) -> Record:
    """Return the unit's own incident, unless the line or a prompt has said which is meant.

    A fact that needs no call gets a desk record when there is none that it could be about.
    """
    fact = context.board.profile.facts[command.word]
    may_stand_alone = fact.without_call and command.verb == "mark" and command.incident is None
    if may_stand_alone and not context.cause and not context.board.state.open_incidents():
        return context.desk_record(fact.label)
    units_incident = context.board.record_of(unit)
    if units_incident and command.incident is None and not context.cause:
        return units_incident
    return context.incident(command, closed_too=True)
