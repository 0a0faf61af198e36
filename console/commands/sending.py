"""Putting units on incidents."""

from console.commands.clearing import clear
from console.commands.context import CommandContext, handles
from console.errors import Refused
from console.language.command import Command
from console.language.parser import parse
from console.model import events as ev
from console.model.facts import Fact
from console.model.marks import AlarmStruck, UnitsMarked
from console.model.record import Record
from console.model.statuses import WITH_PATIENT, UnitStatus
from console.procedures import talkgroups
from console.procedures.conditions import Case, holds
from console.procedures.naming import has_fire_units, neighbours
from console.procedures.recommend import Pick, Picker, Recommendation, recommend, replacements
from console.procedures.scripts import dispatch_script


def assign(
    context: CommandContext, record: Record, unit: str, reason: str = "", uninvited: bool = False
) -> None:
    """Put a unit on an incident, taking it off whatever else it had."""
    board = context.board
    facts = board.fleet.units[unit]
    if old := board.record_of(unit):
        done = old.units[unit].status == "available-on-incident"
        clear(context, old, unit, "" if done else "moved", f"sent to {record.label}")
        if not done:
            context.mark(old, "vacated", unit=unit)
            left = "" if old.units else ", which is pending again"
            context.say(f"{facts.name} leaves {old.label}{left}.")
    posting = board.posting(unit)
    if posting and posting.status != "covering":
        context.emit(0, ev.UnitSet(UnitStatus.AVAILABLE), unit)
    if partner := board.crew_taken_by(unit):
        context.say(f"{facts.name} shares a crew with {board.name_of(partner)}: it needs a second.")
    first_fire_unit = facts.service == "fire" and not has_fire_units(record)
    context.emit(record, ev.Dispatched(facts, reason, uninvited), unit)
    context.focus = record.id
    for waiting in ("stacked", "phone-out", "handed-off"):
        if record.holds(waiting):
            context.mark(record, waiting, on=False)
    if first_fire_unit and board.profile_of(record).naming.second == "place":
        for other in neighbours(board, record):
            if other.command_style == "number" and not other.holds("rename"):
                context.mark(other, "rename", record.label)


def settle_talkgroup(context: CommandContext, record: Record) -> None:
    """Give the incident a talkgroup if it now needs one. Crews who have one are never moved."""
    plan = talkgroups.plan_for(context.board, record)
    if not plan or (record.talkgroup and plan == record.talkgroup_plan):
        return
    if record.talkgroup:
        context.emit(record, ev.TalkgroupSet(record.talkgroup, plan=plan))
    elif choice := talkgroups.choose(context.board, record):
        take_talkgroup(context, record, choice)
    elif not record.holds("no-talkgroup"):
        context.mark(record, "no-talkgroup")
        context.say("NO TALKGROUP is free.")


def take_talkgroup(
    context: CommandContext, record: Record, choice: talkgroups.Choice, use: str = ""
) -> None:
    sharing = [
        r.label for r in talkgroups.users(context.board).get(choice.name, []) if r is not record
    ]
    context.emit(record, ev.TalkgroupSet(choice.name, use, choice.plan))
    shared = f", shared with {', '.join(sharing)}" if sharing else ""
    context.say(f"Talkgroup {choice.name}{f' for {use}' if use else ''}{shared}.")
    for other in choice.displaces:
        context.mark(other, "bumped", choice.name)


def dispatch(context: CommandContext, record: Record, found: Recommendation) -> None:
    """Tone out units, and give the words to read."""
    context.say(f"{context.names(found.units)} to {record.label}, {record.location}.")
    for pick in found.picks:
        assign(context, record, pick.unit.id, pick.reason)
        if not pick.usual:
            context.say(f"{pick.unit.name} ({pick.reason}).")
    context.said += found.gaps
    settle_talkgroup(context, record)
    context.emit(record, UnitsMarked.of(Fact.TONED, found.units))
    context.read_aloud = dispatch_script(context.board, record, found.units, context.now)


def _check_free(context: CommandContext, command: Command, record: Record, unit: str) -> None:
    state, name = context.board.status_of(unit), context.board.name_of(unit)
    if state.incident == record.id:
        raise Refused(f"{name} is already on {record.label}. `page` logs a second page.")
    if state.incident and state.status != "available-on-incident":
        holder = context.record(state.incident)
        sent = next(e for e in holder.entries if e.seq == holder.units[unit].seq)
        who = " at ".join(filter(None, [sent.operator, sent.position]))
        by = f", sent by {who}" if who and sent.position != context.actor.position else ""
        raise Refused(
            f"{name} is {state.status.replace('-', ' ')} on {holder.label}{by}. `move` takes it.",
            f"move {unit} {record.label}",
        )
    profile = context.board.profile
    if state.detail in map(profile.activities.get, profile.policy.committed_activities):
        raise Refused(f"{name} is committed to {state.detail}.", f"move {unit} {record.label}")
    if state.status in ("out-of-service", "activity") and not command.anyway:
        doing = f"on {state.detail}" if state.status == "activity" else "out of service"
        raise Refused(f"{name} is {doing}. Add `anyway` to send it.", f"{command.line} anyway")


def _named(context: CommandContext, units: tuple[str, ...], reason: str) -> Recommendation:
    return Recommendation([Pick(context.board.fleet.units[unit], reason) for unit in units])


@handles("disp")
def disp(context: CommandContext, command: Command) -> None:
    record = context.incident(command)
    if not command.units:
        found = recommend(context.board, record)
        if not found.picks:
            full = f"{record.label} has all that is recommended. Name a unit, or use `alarm`."
            raise Refused(" ".join(found.gaps) or full)
        dispatch(context, record, found)
        return
    for unit in command.units:
        _check_free(context, command, record, unit)
    found = _named(context, command.units, "chosen by the dispatcher")
    barred = context.board.profile_of(record).policy.no_apparatus_when
    if any(p.unit.role == "apparatus" for p in found.picks) and holds(
        barred, Case(context.board, record)
    ):
        if not command.anyway:
            raise Refused(
                "No apparatus goes to this type of call without a reason. "
                "`mark` the reason, or add `anyway`.",
                f"{command.line} anyway",
            )
        context.mark(record, "caution", "Apparatus was sent by override.")
    dispatch(context, record, found)


@handles("send")
def send(context: CommandContext, command: Command) -> None:
    record = context.incident(command)
    picker = Picker(context.board, record)
    pick = picker.pick(command.word)
    if pick is None:
        raise Refused(picker.gap(command.word))
    dispatch(context, record, Recommendation([pick]))


@handles("alarm")
def alarm(context: CommandContext, command: Command) -> None:
    record, level = context.incident(command), int(command.number or 0)
    if not record.alarm < level <= 9:
        raise Refused(f"{record.label} is at alarm {record.alarm}. Give a higher level, up to 9.")
    for struck in range(record.alarm + 1, level + 1):
        context.emit(record, AlarmStruck.of(struck))
        context.say(f"Alarm {struck} on {record.label}.")
        found = recommend(context.board, record, struck)
        if found.picks:
            dispatch(context, record, found)
        else:
            context.said += found.gaps
    if not record.holds("working") and record.kind.service == "fire":
        context.mark(record, "working")


def _reassign(
    context: CommandContext, record: Record, units: tuple[str, ...], rolling: list[str]
) -> None:
    dispatch(context, record, _named(context, units, "moved by the dispatcher"))
    for unit in rolling:
        context.emit(record, ev.StatusChanged(UnitStatus.RESPONDING), unit)


def _rolling(context: CommandContext, command: Command, units: tuple[str, ...]) -> list[str]:
    """Which of these units have a crew on the road, and so stay responding when moved."""
    for unit in units:
        state, name = context.board.status_of(unit), context.board.name_of(unit)
        record = context.board.record_of(unit)
        if record and any(e.unit == unit for e in record.emergencies.values()):
            raise Refused(f"{name} has an open emergency, and stays on {record.label}.")
        if state.status in (*WITH_PATIENT[:1], "out-of-service") and not command.anyway:
            doing = state.status.replace("-", " ")
            raise Refused(f"{name} is {doing}. Add `anyway` to move it.", f"{command.line} anyway")
    found = ((unit, context.board.assignment_of(unit)) for unit in units)
    return [unit for unit, assignment in found if assignment and assignment.status != "dispatched"]


@handles("move")
def move(context: CommandContext, command: Command) -> None:
    record = context.incident(command)
    if here := [unit for unit in command.units if unit in record.units]:
        raise Refused(
            f"{context.names(here)} is already on {record.label}. Name the other call, as #N."
        )
    _reassign(context, record, command.units, _rolling(context, command, command.units))


@handles("swap")
def swap(context: CommandContext, command: Command) -> None:
    first, second = command.units
    records = {first: context.board.record_of(second), second: context.board.record_of(first)}
    if records[first] is records[second]:
        raise Refused(
            f"{context.names(command.units)}: they must be on different calls, or one free."
        )
    rolling = _rolling(context, command, command.units)
    for unit in command.units:
        if old := context.board.record_of(unit):
            clear(context, old, unit, "moved", "swapped")
    for unit, record in records.items():
        if record:
            _reassign(context, record, (unit,), [unit] if unit in rolling else [])
        else:
            context.say(f"{context.board.name_of(unit)} is available.")


@handles("replace")
def replace(context: CommandContext, command: Command) -> None:
    record = context.board.record_of(command.units[0])
    silent = list(command.units)
    for unit in silent:
        if record is None or unit not in record.units or record.units[unit].status != "dispatched":
            raise Refused(
                f"{context.board.name_of(unit)} is not a silent unit of this call. Use `swap`."
            )
    assert record is not None
    if chosen := command.options.get("with"):
        units = parse(f"disp {chosen}", context.lexicon, context.now, plain=True).units
        for unit in units:
            _check_free(context, command, record, unit)
        found, replaced = (
            _named(context, units, f"replaces {context.names(silent)}"),
            silent[: len(units)],
        )
    else:
        offered = replacements(context.board, record, silent)
        picks = {unit: pick for unit, pick in offered.items() if isinstance(pick, Pick)}
        gaps = [*dict.fromkeys(gap for gap in offered.values() if isinstance(gap, str))]
        if not picks:
            raise Refused(" ".join(gaps))
        found, replaced = Recommendation(list(picks.values()), gaps), list(picks)
    for unit in replaced:
        clear(context, record, unit, "failed", "no response")
    context.say(f"{context.names(replaced)} failed to respond.")
    dispatch(context, record, found)


@handles("page")
def page(context: CommandContext, command: Command) -> None:
    record = context.incident(command)
    silent = [unit for unit, a in record.units.items() if a.status == "dispatched"]
    units = list(command.units) or silent
    if not units or not set(units) <= set(record.units):
        raise Refused(f"There is no such unit on {record.label} to page again.")
    context.emit(record, UnitsMarked.of(Fact.PAGED, units))
    context.say(f"Second page to {context.names(units)}. Their clocks run on.")
