"""Command, benchmarks, clocks on request, sectors and talkgroups."""

from dataclasses import replace

from console.commands.context import CommandContext, handles
from console.commands.sending import settle_talkgroup, take_talkgroup
from console.errors import Refused
from console.language.command import Command
from console.model import events as ev
from console.model.record import Record
from console.model.statuses import CommandStyle, EmergencyKind
from console.procedures import talkgroups
from console.procedures.clocks import dues
from console.procedures.naming import command_name, names_in_use, place_name
from console.text import did_you_mean, squeeze

# verb: the fact, whether it is set, and the echo
_FACTS = {
    "working": ("working", True, "is a working fire"),
    "undercontrol": ("under-control", True, "is under control"),
    "downgrade": ("downgraded", True, "is downgraded"),
    "upgrade": ("downgraded", False, "is no longer downgraded"),
    "reenter": ("evacuation", False, "is no longer evacuated"),
    "secure": ("unsafe", False, "is secure"),
    "unpatch": ("patch", False, "has no patches"),
}


@handles(*_FACTS)
def set_fact(context: CommandContext, command: Command) -> None:
    record = context.incident(command, closed_too=command.verb == "unpatch")
    fact, on, echo = _FACTS[command.verb]
    if command.word == "off":
        on, echo = False, echo.replace("is ", "is not ")
    context.mark(record, fact, command.text, on=on)
    if command.verb == "upgrade":
        context.mark(record, "upgraded", command.text)
    context.say(f"{record.label} {echo}.")


@handles("mark", "unmark")
def mark(context: CommandContext, command: Command) -> None:
    unit = command.units[0] if command.units else ""
    own = context.board.record_of(unit) if command.incident is None and not context.cause else None
    record = own or context.incident(command, closed_too=True)
    fact = context.board.profile.facts[command.word]
    if fact.per_unit and unit not in record.units:
        raise Refused(f"{command.word} is about a unit on {record.label}: name it.")
    if fact.verb and not context.cause:
        raise Refused(f"That is recorded with `{fact.verb}`.", f"{fact.verb} ")
    words = " ".join(filter(None, [context.board.name_of(unit), command.text]))
    detail = command.text if fact.per_unit else words
    context.mark(record, command.word, detail, unit, on=command.verb == "mark")
    withdrawn = " is withdrawn" if command.verb == "unmark" else ""
    context.say(f"{record.label}: {fact.label}{withdrawn}{f' ({words})' if words else ''}.")
    if record.units:
        settle_talkgroup(context, record)


@handles("cmd")
def take_command(context: CommandContext, command: Command) -> None:
    unit = context.board.fleet.units[command.units[0]]
    record = context.board.record_of(unit.id)
    if record is None or (context.cause and record.id != context.selected):
        raise Refused(f"{unit.name} is not on the incident. `onscene {unit.id} #N` adds it.")
    name, style = record.command, record.command_style
    if command.text:
        name, style = _own_name(context, record, command.text), CommandStyle.PLACE
    elif style in ("", "radio") or name in names_in_use(context.board, record):
        name, style = command_name(context.board, record, unit)
    if record.commander not in ("", unit.id):
        context.mark(record, "command-changed", context.board.name_of(record.commander), unit.id)
    if record.holds("terminated"):
        context.mark(record, "terminated", on=False)
    context.emit(record, ev.CommandSet(name, style), unit.id)
    called = "under its own name" if style == "radio" else f"as {name}"
    context.say(f"{unit.name} has command of {record.label}, {called}.")


def _own_name(context: CommandContext, record: Record, text: str) -> str:
    name = text if "command" in text.casefold() else f"{text} Command"
    if name.casefold() in map(str.casefold, names_in_use(context.board, record)):
        raise Refused(f"Another incident is already {name}.")
    return name


@handles("cmdname")
def rename_command(context: CommandContext, command: Command) -> None:
    record = context.incident(command)
    name = (
        _own_name(context, record, command.text)
        if command.text
        else place_name(context.board, record)
    )
    context.emit(record, ev.CommandSet(name, CommandStyle.PLACE), record.commander)
    context.say(f"{record.label} is now {name}.")


@handles("passcmd", "endcmd")
def give_up_command(context: CommandContext, command: Command) -> None:
    record = context.incident(command, closed_too=command.verb == "endcmd")
    context.emit(record, ev.CommandSet(record.command, record.command_style))
    if command.verb == "endcmd":
        context.mark(record, "terminated")
        context.say(f"Command of {record.label} is terminated. No unit is released.")
    else:
        context.say(f"Command of {record.label} is passed: NO COMMAND until a unit takes it.")


@handles("timer")
def timer(context: CommandContext, command: Command) -> None:
    record = context.incident(command)

    def marks() -> list[float]:
        return [due.at for due in dues(context.board, record)[0] if due.rule.switch == "timer"]

    if command.word == "stop":
        context.mark(record, "timer", on=False)
        context.say(f"The marks on {record.label} are stopped.")
        return
    running = marks()
    if not running or (command.word == "now" and min(running) > context.now):
        context.mark(record, "timer", "now" if command.word == "now" else "")
    ahead = marks()
    when = (
        f"The next is at {context.board.clock(min(ahead))}."
        if ahead
        else "Their clock has yet to start."
    )
    context.say(f"The marks on {record.label} are running. {when}")


@handles("par")
def par(context: CommandContext, command: Command) -> None:
    record = context.incident(command)
    if command.word == "missing":
        detail = f"PAR: someone is missing. {command.text}".strip()
        context.emit(record, ev.EmergencyRaised(EmergencyKind.MISSING, detail))
        context.say(f"EMERGENCY on {record.label}: someone is missing.")
    elif command.word == "ok":
        context.mark(record, "par-ok", command.text)
        context.say(f"PAR on {record.label}: everyone is accounted for.")
    else:
        context.mark(record, "par", command.text, on=command.word == "start")
        context.say(
            f"PAR on {record.label} has {'started' if command.word == 'start' else 'concluded'}."
        )


@handles("sector", "endsector")
def sector(context: CommandContext, command: Command) -> None:
    record = context.incident(command)
    known = record.sectors.get(command.word.casefold())
    name = known.name if known else command.word[0].upper() + command.word[1:]
    if strangers := [unit for unit in command.units if unit not in record.units]:
        raise Refused(f"{context.names(strangers)} is not on {record.label}.")
    # A staff officer with no unit may lead a sector. At a prompt, the answer is the leader.
    asked_who = context.cause and not known and not command.units
    lead, report = (
        (command.text, "") if asked_who else (command.options.get("lead", ""), command.text)
    )
    if not known and not command.units and not lead:
        hint = did_you_mean(name, (s.name for s in record.sectors.values()))
        raise Refused(f"{record.label} has no {name} sector. Name its units to start one.{hint}")
    if command.verb == "endsector":
        context.emit(record, ev.SectorSet(name, ()))
        context.say(f"The {name} sector of {record.label} has ended.")
        return
    units = command.units or (known.units if known else ())
    if lead:
        lead = next((unit for unit in record.units if squeeze(unit) == squeeze(lead)), lead)
        units = (lead, *(unit for unit in units if unit != lead and unit in record.units))
    context.emit(record, ev.SectorSet(name, units, report or (known.report if known else "")))
    context.say(f"{name} on {record.label}: {context.names(units)}. {report}".strip())


@handles("tg")
def talkgroup(context: CommandContext, command: Command) -> None:
    board, record, use = context.board, context.incident(command), command.options.get("for", "")
    if record.emergencies and record.talkgroup and not use:
        raise Refused(
            f"The rescue stays on {record.talkgroup}. Move the others: tg {record.label} for=NAME"
        )
    if command.text.casefold() == "none":
        context.emit(record, ev.TalkgroupSet("", use))
        context.say(f"{record.label} gives up its talkgroup{f' for {use}' if use else ''}.")
        return
    choice = (
        _named_talkgroup(context, record, command)
        if command.text
        else _free_talkgroup(context, record, use)
    )
    if any(r.emergencies for r in talkgroups.users(board).get(choice.name, []) if r is not record):
        raise Refused(f"{choice.name} has an emergency on it, and cannot be shared.")
    take_talkgroup(context, record, replace(choice, plan="") if use else choice, use)


def _named_talkgroup(
    context: CommandContext, record: Record, command: Command
) -> talkgroups.Choice:
    name = talkgroups.channel_named(context.board, record, command.text)
    if not name and not command.anyway:
        hint = did_you_mean(command.text, context.board.profile_of(record).channels)
        raise Refused(
            f"'{command.text}' is not a talkgroup here.{hint} Add `anyway` to use it.",
            f"{command.line} anyway",
        )
    return talkgroups.Choice(
        name or command.text.upper(), talkgroups.plan_for(context.board, record)
    )


def _free_talkgroup(context: CommandContext, record: Record, use: str) -> talkgroups.Choice:
    choice = None if use else talkgroups.choose(context.board, record)
    if choice and choice.name != record.talkgroup:
        return choice
    busy = talkgroups.users(context.board)
    plans = context.board.profile_of(record).talkgroups.items()
    for plan, name in ((plan, name) for plan, listed in plans for name in listed.use):
        if name not in busy:
            return talkgroups.Choice(name, talkgroups.plan_for(context.board, record) or plan)
    raise Refused("No talkgroup is free. Name one to share, or another channel.")


@handles("patch")
def patch(context: CommandContext, command: Command) -> None:
    record = context.incident(command)
    text = command.text or context.words("{talkgroup} to {patch}", record)
    context.mark(record, "patch", text)
    context.say(f"{record.label} is patched: {text}.")
