"""Command, benchmarks, clocks on request, sectors and talkgroups."""

from dataclasses import replace

from console.commands.sending import settle_talkgroup, take_talkgroup
from console.commands.turn import Turn, handles
from console.errors import Refused
from console.language.command import Command
from console.model import events as ev
from console.model.record import Record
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
def set_fact(turn: Turn, command: Command) -> None:
    record = turn.incident(command, closed_too=command.verb == "unpatch")
    fact, on, echo = _FACTS[command.verb]
    if command.word == "off":
        on, echo = False, echo.replace("is ", "is not ")
    turn.mark(record, fact, command.text, on=on)
    if command.verb == "upgrade":
        turn.mark(record, "upgraded", command.text)
    turn.say(f"{record.label} {echo}.")


@handles("mark", "unmark")
def mark(turn: Turn, command: Command) -> None:
    unit = command.units[0] if command.units else ""
    own = turn.board.record_of(unit) if command.incident is None and not turn.cause else None
    record = own or turn.incident(command, closed_too=True)
    fact = turn.board.profile.facts[command.word]
    if fact.per_unit and unit not in record.units:
        raise Refused(f"{command.word} is about a unit on {record.label}: name it.")
    if fact.verb and not turn.cause:
        raise Refused(f"That is recorded with `{fact.verb}`.", f"{fact.verb} ")
    words = " ".join(filter(None, [turn.board.name_of(unit), command.text]))
    detail = command.text if fact.per_unit else words
    turn.mark(record, command.word, detail, unit, on=command.verb == "mark")
    withdrawn = " is withdrawn" if command.verb == "unmark" else ""
    turn.say(f"{record.label}: {fact.label}{withdrawn}{f' ({words})' if words else ''}.")
    if record.units:
        settle_talkgroup(turn, record)


@handles("cmd")
def take_command(turn: Turn, command: Command) -> None:
    unit = turn.board.fleet.units[command.units[0]]
    record = turn.board.record_of(unit.id)
    if record is None or (turn.cause and record.id != turn.selected):
        raise Refused(f"{unit.name} is not on the incident. `onscene {unit.id} #N` adds it.")
    name, style = record.command, record.command_style
    if command.text:
        name, style = _own_name(turn, record, command.text), "place"
    elif style in ("", "radio") or name in names_in_use(turn.board, record):
        name, style = command_name(turn.board, record, unit)
    if record.commander not in ("", unit.id):
        turn.mark(record, "command-changed", turn.board.name_of(record.commander), unit.id)
    if record.holds("terminated"):
        turn.mark(record, "terminated", on=False)
    turn.emit(record, ev.CommandSet(name, style), unit.id)
    called = "under its own name" if style == "radio" else f"as {name}"
    turn.say(f"{unit.name} has command of {record.label}, {called}.")


def _own_name(turn: Turn, record: Record, text: str) -> str:
    name = text if "command" in text.casefold() else f"{text} Command"
    if name.casefold() in map(str.casefold, names_in_use(turn.board, record)):
        raise Refused(f"Another incident is already {name}.")
    return name


@handles("cmdname")
def rename_command(turn: Turn, command: Command) -> None:
    record = turn.incident(command)
    name = _own_name(turn, record, command.text) if command.text else place_name(turn.board, record)
    turn.emit(record, ev.CommandSet(name, "place"), record.commander)
    turn.say(f"{record.label} is now {name}.")


@handles("passcmd", "endcmd")
def give_up_command(turn: Turn, command: Command) -> None:
    record = turn.incident(command, closed_too=command.verb == "endcmd")
    turn.emit(record, ev.CommandSet(record.command, record.command_style))
    if command.verb == "endcmd":
        turn.mark(record, "terminated")
        turn.say(f"Command of {record.label} is terminated. No unit is released.")
    else:
        turn.say(f"Command of {record.label} is passed: NO COMMAND until a unit takes it.")


@handles("timer")
def timer(turn: Turn, command: Command) -> None:
    record = turn.incident(command)

    def marks() -> list[float]:
        return [due.at for due in dues(turn.board, record)[0] if due.rule.switch == "timer"]

    if command.word == "stop":
        turn.mark(record, "timer", on=False)
        turn.say(f"The marks on {record.label} are stopped.")
        return
    running = marks()
    if not running or (command.word == "now" and min(running) > turn.now):
        turn.mark(record, "timer", "now" if command.word == "now" else "")
    ahead = marks()
    when = (
        f"The next is at {turn.board.clock(min(ahead))}."
        if ahead
        else "Their clock has yet to start."
    )
    turn.say(f"The marks on {record.label} are running. {when}")


@handles("par")
def par(turn: Turn, command: Command) -> None:
    record = turn.incident(command)
    if command.word == "missing":
        detail = f"PAR: someone is missing. {command.text}".strip()
        turn.emit(record, ev.EmergencyRaised("missing", detail))
        turn.say(f"EMERGENCY on {record.label}: someone is missing.")
    elif command.word == "ok":
        turn.mark(record, "par-ok", command.text)
        turn.say(f"PAR on {record.label}: everyone is accounted for.")
    else:
        turn.mark(record, "par", command.text, on=command.word == "start")
        turn.say(
            f"PAR on {record.label} has {'started' if command.word == 'start' else 'concluded'}."
        )


@handles("sector", "endsector")
def sector(turn: Turn, command: Command) -> None:
    record = turn.incident(command)
    known = record.sectors.get(command.word.casefold())
    name = known.name if known else command.word[0].upper() + command.word[1:]
    if strangers := [unit for unit in command.units if unit not in record.units]:
        raise Refused(f"{turn.names(strangers)} is not on {record.label}.")
    # A staff officer with no unit may lead a sector. At a prompt, the answer is the leader.
    asked_who = turn.cause and not known and not command.units
    lead, report = (
        (command.text, "") if asked_who else (command.options.get("lead", ""), command.text)
    )
    if not known and not command.units and not lead:
        hint = did_you_mean(name, (s.name for s in record.sectors.values()))
        raise Refused(f"{record.label} has no {name} sector. Name its units to start one.{hint}")
    if command.verb == "endsector":
        turn.emit(record, ev.SectorSet(name, ()))
        turn.say(f"The {name} sector of {record.label} has ended.")
        return
    units = command.units or (known.units if known else ())
    if lead:
        lead = next((unit for unit in record.units if squeeze(unit) == squeeze(lead)), lead)
        units = (lead, *(unit for unit in units if unit != lead and unit in record.units))
    turn.emit(record, ev.SectorSet(name, units, report or (known.report if known else "")))
    turn.say(f"{name} on {record.label}: {turn.names(units)}. {report}".strip())


@handles("tg")
def talkgroup(turn: Turn, command: Command) -> None:
    board, record, use = turn.board, turn.incident(command), command.options.get("for", "")
    if record.emergencies and record.talkgroup and not use:
        raise Refused(
            f"The rescue stays on {record.talkgroup}. Move the others: tg {record.label} for=NAME"
        )
    if command.text.casefold() == "none":
        turn.emit(record, ev.TalkgroupSet("", use))
        turn.say(f"{record.label} gives up its talkgroup{f' for {use}' if use else ''}.")
        return
    choice = (
        _named_talkgroup(turn, record, command)
        if command.text
        else _free_talkgroup(turn, record, use)
    )
    if any(r.emergencies for r in talkgroups.users(board).get(choice.name, []) if r is not record):
        raise Refused(f"{choice.name} has an emergency on it, and cannot be shared.")
    take_talkgroup(turn, record, replace(choice, plan="") if use else choice, use)


def _named_talkgroup(turn: Turn, record: Record, command: Command) -> talkgroups.Choice:
    name = talkgroups.channel_named(turn.board, record, command.text)
    if not name and not command.anyway:
        hint = did_you_mean(command.text, turn.board.profile_of(record).channels)
        raise Refused(
            f"'{command.text}' is not a talkgroup here.{hint} Add `anyway` to use it.",
            f"{command.line} anyway",
        )
    return talkgroups.Choice(name or command.text.upper(), talkgroups.plan_for(turn.board, record))


def _free_talkgroup(turn: Turn, record: Record, use: str) -> talkgroups.Choice:
    choice = None if use else talkgroups.choose(turn.board, record)
    if choice and choice.name != record.talkgroup:
        return choice
    busy = talkgroups.users(turn.board)
    plans = turn.board.profile_of(record).talkgroups.items()
    for plan, name in ((plan, name) for plan, listed in plans for name in listed.use):
        if name not in busy:
            return talkgroups.Choice(name, talkgroups.plan_for(turn.board, record) or plan)
    raise Refused("No talkgroup is free. Name one to share, or another channel.")


@handles("patch")
def patch(turn: Turn, command: Command) -> None:
    record = turn.incident(command)
    text = command.text or turn.words("{talkgroup} to {patch}", record)
    turn.mark(record, "patch", text)
    turn.say(f"{record.label} is patched: {text}.")
