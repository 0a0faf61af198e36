"""Giving incidents their talkgroups, and recording patches."""

from dataclasses import replace

from console.commands.context import CommandContext, handles
from console.errors import Refused
from console.language.command import Command
from console.model import events as ev
from console.model.facts import Fact
from console.model.record import MAIN_TALKGROUP, Record
from console.procedures import talkgroups
from console.text import did_you_mean


def settle_talkgroup(context: CommandContext, record: Record) -> None:
    """Give the incident a talkgroup if it now needs one.

    Crews who have one are moved only when the incident outgrows a single agency's talkgroup.
    """
    plan = talkgroups.plan_for(context.board, record)
    if not plan:
        return
    if record.talkgroup:
        if plan != record.talkgroup_plan:
            _change_plan(context, record, plan)
    elif choice := talkgroups.choose(context.board, record):
        _take(context, record, choice, MAIN_TALKGROUP)
    elif not record.holds(Fact.NO_TALKGROUP):
        context.mark(record, Fact.NO_TALKGROUP)
        context.say("NO TALKGROUP is free.")


def _change_plan(context: CommandContext, record: Record, plan: str) -> None:
    board = context.board
    old_talkgroup = record.talkgroup
    must_move = talkgroups.is_on_one_agencys_channel(board, record) and not record.emergencies
    choice = talkgroups.choose(board, record) if must_move else None
    if choice:
        _take(context, record, choice, MAIN_TALKGROUP)
        context.mark(record, Fact.OUTGROWN, old_talkgroup)
    else:
        context.emit(record, ev.TalkgroupSet(old_talkgroup, plan=plan))


def _take(context: CommandContext, record: Record, choice: talkgroups.Choice, use: str) -> None:
    sharing = _other_users(context, record, choice.name)
    context.emit(record, ev.TalkgroupSet(choice.name, use, choice.plan))
    echo = f"Talkgroup {choice.name}{_for_use(use)}"
    if sharing:
        labels = ", ".join(other.label for other in sharing)
        echo += f", shared with {labels}"
    context.say(f"{echo}.")
    for other in choice.displaces:
        context.mark(other, Fact.BUMPED, choice.name)


def _other_users(context: CommandContext, record: Record, talkgroup: str) -> list[Record]:
    users = talkgroups.users(context.board).get(talkgroup, [])
    return [user for user in users if user is not record]


def _for_use(use: str) -> str:
    return "" if use == MAIN_TALKGROUP else f" for {use}"


@handles("tg")
def assign_talkgroup(context: CommandContext, command: Command) -> None:
    """Assign the talkgroup named or the next free one, or with `none` give one up.

    An incident with an emergency never leaves its main talkgroup, and nobody joins it there.
    """
    record = context.incident(command)
    use = command.options.get("for", MAIN_TALKGROUP)
    if record.emergencies and record.talkgroup and use == MAIN_TALKGROUP:
        raise Refused(
            f"The rescue stays on {record.talkgroup}. Move the others: tg {record.label} for=NAME"
        )
    if command.text.casefold() == "none":
        context.emit(record, ev.TalkgroupSet(name="", use=use))
        context.say(f"{record.label} gives up its talkgroup{_for_use(use)}.")
        return
    if command.text:
        choice = _named_talkgroup(context, record, command)
    else:
        choice = _free_talkgroup(context, record, use)
    if any(other.emergencies for other in _other_users(context, record, choice.name)):
        raise Refused(f"{choice.name} has an emergency on it, and cannot be shared.")
    if use != MAIN_TALKGROUP:
        choice = replace(choice, plan="")  # only the main talkgroup follows a plan
    _take(context, record, choice, use)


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
    plan = talkgroups.plan_for(context.board, record)
    return talkgroups.Choice(name or command.text.upper(), plan)


def _free_talkgroup(context: CommandContext, record: Record, use: str) -> talkgroups.Choice:
    """Return what the incident's own plan would give, or else any talkgroup that nobody is on."""
    board = context.board
    if use == MAIN_TALKGROUP:
        choice = talkgroups.choose(board, record)
        if choice and choice.name != record.talkgroup:
            return choice
    busy = talkgroups.users(board)
    for plan_name, plan in board.profile_of(record).talkgroups.items():
        for name in plan.use:
            if name not in busy:
                return talkgroups.Choice(name, talkgroups.plan_for(board, record) or plan_name)
    raise Refused("No talkgroup is free. Name one to share, or another channel.")


@handles("patch")
def patch(context: CommandContext, command: Command) -> None:
    """Record the patch described, or else the usual one for the incident's talkgroup."""
    record = context.incident(command)
    description = command.text or context.words("{talkgroup} to {patch}", record)
    context.mark(record, Fact.PATCH, description)
    context.say(f"{record.label} is patched: {description}.")


@handles("unpatch")
def unpatch(context: CommandContext, command: Command) -> None:
    """Record that all of an incident's patches are dropped, even after it has closed."""
    record = context.incident(command, closed_too=True)
    context.mark(record, Fact.PATCH, command.text, on=False)
    context.say(f"{record.label} has no patches.")
