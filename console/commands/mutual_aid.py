"""Work with other centers: their calls that we go to, and their units that come to ours."""

from collections.abc import Iterable

from console.commands.context import CommandContext, handles
from console.errors import Refused
from console.language.command import Command
from console.model import events as ev
from console.model.facts import Fact
from console.model.record import Record
from console.model.roster import Contact, Service, Unit
from console.model.statuses import ON_THE_WAY, TaskStatus
from console.procedures.board import POLICE_CONTACT
from console.procedures.mutual_aid import home_center
from console.procedures.phrases import with_number

_MINUTE_S = 60
_LONGEST_ETA_MINUTES = 12 * 60
_OUR_OWN = ("off", "no", "none")


# Aid given


@handles("aidfor")
def set_host(context: CommandContext, command: Command) -> None:
    """Record that a call is another center's, or with `off` that it is our own."""
    record = context.incident(command)
    name_host(context, record, command.word)
    say_whose_call(context, record)
    if not record.aid_for:
        context.say(f"{record.label} is our own call, with all its prompts.")


def name_host(context: CommandContext, record: Record, typed: str) -> None:
    """Record whose call it is, whatever its area says."""
    if not typed:
        raise Refused("Name the center whose call it is, as aid=CONTACT.")
    if typed.casefold() in _OUR_OWN:
        context.mark(record, Fact.AID_GIVEN, on=False)
        return
    host = context.board.contact(typed)
    context.mark(record, Fact.AID_GIVEN, host.key)
    if host.key not in context.board.contacts():
        context.warn(f"'{typed}' is not in the contacts. `aidfor {record.label} off` undoes this.")


def say_whose_call(context: CommandContext, record: Record) -> None:
    """Say so, if the call is another center's."""
    if record.aid_for:
        host = context.board.contact(record.aid_for)
        context.say(f"Mutual aid to {host.name}, which times {record.label} and its command.")


# Aid received


def arrange_by_phone(context: CommandContext, record: Record, units: Iterable[Unit]) -> None:
    """Bring the call's tasks up to date with the units that have just been sent.

    Our tones do not reach another center's units, so each such center must be phoned. A police
    unit that we send ourselves is the answer to a task to phone the police.
    """
    wanted: dict[Contact, list[str]] = {}
    for unit in units:
        if unit.mutual_aid:
            wanted.setdefault(home_center(context.board, unit), []).append(unit.id)
        elif unit.service == Service.POLICE:
            police = context.board.contact(POLICE_CONTACT, record)
            _settle_task(context, record, police, f"{unit.name} was dispatched")
    for center, unit_ids in wanted.items():
        request = f"ask for {context.names(unit_ids)}"
        context.emit(record, ev.TaskSet(center, TaskStatus.NEEDED, request))
        context.say(f"To call: {with_number(center)}, to {request}.")


def _settle_task(context: CommandContext, record: Record, contact: Contact, detail: str) -> None:
    task = record.tasks.get(contact.key)
    if task and task.open:
        context.emit(record, ev.TaskSet(contact, TaskStatus.REACHED, detail))


@handles("eta")
def give_eta(context: CommandContext, command: Command) -> None:
    """Record in how many minutes units are expected. Their center has then been reached."""
    minutes = command.number or 0
    for unit in command.units:
        record = context.board.record_of(unit)
        if record is None or record.units[unit].status not in ON_THE_WAY:
            raise Refused(f"{context.board.name_of(unit)} is not on its way to a call.")
        expect(context, record, [unit], minutes)
        _settle_request(context, record, record.units[unit].unit)


def _settle_request(context: CommandContext, record: Record, unit: Unit) -> None:
    """End the task to phone a unit's center, once every unit asked of it has an ETA."""
    if not unit.mutual_aid:
        return
    center = home_center(context.board, unit)
    awaited = _awaited_from(context, record, center)
    if all(record.units[other].eta is not None for other in awaited):
        _settle_task(context, record, center, "gave an ETA")


def take_answer_of_center(
    context: CommandContext, command: Command, record: Record, center: Contact
) -> None:
    """Act on what a center said of the units that it was asked for: an ETA, or a refusal."""
    awaited = _awaited_from(context, record, center)
    if not awaited:
        return
    if command.verb == "declined":
        listed = " ".join(awaited)
        context.warn(f"Still on {record.label}: {listed}. `replace` or `release` takes them off.")
    elif "eta" in command.options:
        without_eta = [unit for unit in awaited if record.units[unit].eta is None]
        expect(context, record, without_eta or awaited, int(command.options["eta"]))


def _awaited_from(context: CommandContext, record: Record, center: Contact) -> list[str]:
    return [
        unit
        for unit, assignment in record.units.items()
        if assignment.unit.mutual_aid
        and assignment.status in ON_THE_WAY
        and home_center(context.board, assignment.unit).key == center.key
    ]


def expect(context: CommandContext, record: Record, units: list[str], minutes: float) -> None:
    """Give units on a call an ETA, counted from the time of the command."""
    if not 0 < minutes <= _LONGEST_ETA_MINUTES:
        raise Refused(f"An ETA is in minutes from now, from 1 to {_LONGEST_ETA_MINUTES}.")
    delay_s = minutes * _MINUTE_S
    for unit in units:
        context.emit(record, ev.Marked(Fact.ETA, f"{minutes:g} min", delay_s=delay_s), unit)
    expected = context.board.local(context.at + delay_s)
    context.say(f"{context.names(units)}: ETA {expected:%H:%M}, {record.label}.")
