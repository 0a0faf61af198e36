"""Saying that a call needs a unit, that it no longer does, or that it waits for a certain one."""

import re

from console.commands.context import CommandContext, handles
from console.commands.owing import owe, waive
from console.errors import Refused
from console.language.command import Command
from console.language.words import after_words, first_word
from console.model.record import Need, Record
from console.model.triage_events import NeedRaised, NeedWaived
from console.procedures.allotment import allotted_to
from console.procedures.profile_enums import OfferKind
from console.procedures.triage import needs_in_words
from console.text import nearest, squeeze

MOST_NEEDED_AT_ONCE = 20
EVERY_NEED = "all"
_CLOSE_TYPE_PERCENT = 70
_SOURCE = re.compile(r"\b(?:per|by|from) .*", re.I)  # who said so, which is often a unit


@handles("need")
def add_need(context: CommandContext, command: Command) -> None:
    """Owe the call more units of a type. Nothing is sent until someone says so."""
    record = context.incident(command)
    count = 1 if command.number is None else int(command.number)
    if not 1 <= count <= MOST_NEEDED_AT_ONCE:
        raise Refused(f"Ask for 1 to {MOST_NEEDED_AT_ONCE} units at a time. `noneed` waives them.")
    owe(context, record, [command.word] * count, "asked for")


@handles("noneed")
def waive_needs(context: CommandContext, command: Command) -> None:
    """Waive the call's needs of one type, or all of them."""
    record = context.incident(command)
    if not record.needs and context.cause:
        return
    if not record.needs:
        raise Refused(f"{record.label} is owed nothing. `release` calls off a unit that was sent.")
    reason = command.text
    if command.word:
        needs = _needs_of_type(record, command.word)
    elif first_word(reason) == EVERY_NEED:
        needs = record.needs
        reason = after_words(reason)
    elif context.cause:
        needs = _needs_asked_about(context, record, context.cause.unit)
    else:
        _refuse_a_mistyped_type(context, record, reason)
        needs = record.needs
    waive(context, record, needs, reason)
    if record.needs:
        context.say(f"It is still owed: {needs_in_words(record)}.")


def _needs_of_type(record: Record, unit_type: str) -> list[Need]:
    needs = [need for need in record.needs if squeeze(need.unit_type) == squeeze(unit_type)]
    if not needs:
        raise Refused(f"{record.label} is owed no {unit_type}, only: {needs_in_words(record)}.")
    return needs


def _needs_asked_about(context: CommandContext, record: Record, unit: str) -> list[Need]:
    """Return what a prompt is about: the place of the unit that it names, or else its offer."""
    if unit:
        return [need for need in record.needs if need.in_place_of == unit]
    return [allotted.need for allotted in allotted_to(context.board, record, OfferKind.NEEDED)]


def _refuse_a_mistyped_type(context: CommandContext, record: Record, reason: str) -> None:
    """A type that is misspelled, or not the first word, must not pass for a reason to waive all."""
    unit_types = context.lexicon.names("UNIT_TYPE")
    if len(set(record.needed_types)) == 1:
        unit_types = {name: name for name in unit_types if name not in record.needed_types}
    before_the_source = _SOURCE.sub("", reason)
    for word in before_the_source.split():
        if meant := nearest(word, unit_types, cutoff=_CLOSE_TYPE_PERCENT):
            raise Refused(
                f"Is it only the {meant} that is not needed? {record.label} is owed: "
                f"{needs_in_words(record)}. Put the type first, or `{EVERY_NEED}`."
            )


@handles("queue")
def queue_for_unit(context: CommandContext, command: Command) -> None:
    """Have the call wait for one unit, to which it is offered when that unit is free."""
    record = context.incident(command)
    unit = context.board.fleet.units[command.units[0]]
    if unit.id in record.units:
        raise Refused(f"{unit.name} is already on {record.label}.")
    if any(need.queued_for == unit.id for need in record.needs):
        raise Refused(f"{record.label} is already queued for {unit.name}.")
    same_type = [need for need in record.needs if squeeze(need.unit_type) == squeeze(unit.type)]
    in_place_of = ""
    if same_type:
        superseded = same_type[0]
        in_place_of = superseded.in_place_of
        waived = NeedWaived(superseded.id, superseded.unit_type, f"queued for {unit.id}")
        context.emit(record, waived)
    context.emit(record, NeedRaised(unit.type, in_place_of=in_place_of, queued_for=unit.id))
    state = context.board.status_of(unit.id)
    doing = state.status.spoken
    if state.incident:
        doing += f" on #{state.incident}"
    context.say(f"{record.label} is queued for {unit.name}, which is {doing}.")
