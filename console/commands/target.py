"""The one place that decides which call a line is for.

In order: the call named as `#N`; the call of a unit, sector or command that the line is about; the
call of the prompt on screen; the selected call. Where two of these disagree, or the verb makes no
sense for the call, it asks.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from console.errors import Refused
from console.language.bare_numbers import BareNumbers, bare_numbers
from console.language.call_lists import TAKE_A_LIST
from console.language.command import Command
from console.language.verbs import LOCATED_BY_UNITS, VERBS, verb_of
from console.language.words import after_words, first_word
from console.model import events as ev
from console.model.record import Record
from console.model.roster import Service, TypeFlag
from console.model.statuses import IncidentStatus
from console.procedures.board import Board
from console.procedures.profile import Rule
from console.procedures.profile_enums import Urgency
from console.procedures.triage import is_waiting

MOST_CALLS_LISTED = 3
_FIREGROUND_VERBS = ("evac", "reenter", "working", "alarm", "par", "undercontrol")
_CALL_TAKING_VERBS = ("disp", "prealert", "type", "addr", "caller")
# A number that opens the words of these is queried if it is another open call's, whatever follows.
_LASTING_VERBS = ("cancel", "close", "handoff", "caution", "hold", "secure", "reenter", "downgrade")
# With these it is queried unless it reads as a count or a house number.
_PASSING_VERBS = ("note", "unsafe", "upgrade", "dest", "patch", "caller", "notify", "noneed")
_LOUD_URGENCIES = (Urgency.EMERGENCY, Urgency.DANGER)


@dataclass(frozen=True, slots=True)
class Focus:
    """What the dispatcher had in front of them when they began the line."""

    selected: int | None = None  # a record
    prompt: int | None = None  # the ID of the prompt that was open


def choose_target(board: Board, command: Command, focus: Focus) -> int | None:
    """Return the number of the call that a command is for, or None if nothing says.

    Raises `Refused`, with the question to ask, if it could be more than one.
    """
    possible = _named_calls(board, command)
    if possible is not None and len(possible) == 1:
        named = next(iter(possible))
        _check_bare_numbers(board, command, named)
        return named
    in_view = _call_in_view(board, command, focus)
    if possible is not None and in_view not in possible:
        raise _which_call(board, possible)
    if in_view is not None:
        in_view = _fire_behind_closed_call(board, command, in_view) or in_view
        _check_bare_numbers(board, command, in_view)
        _check_mentions(board, command, in_view)
        _check_makes_sense(board, command, in_view)
    return in_view


def check_units_agree(board: Board, command: Command) -> None:
    """Ask, if a command about units puts them on a call that they are not on."""
    if command.verb not in LOCATED_BY_UNITS or VERBS[command.verb].takes_call:
        return
    if command.incident is not None:
        named = {command.incident}
    elif command.implied:
        named = set().union(*command.implied)
    else:
        return
    for unit in command.units:
        record = board.record_of(unit)
        if record and record.id not in named:
            raise Refused(
                f"{board.name_of(unit)} is on {_described(record)}, and not on the call named. "
                "Nothing has changed."
            )


def undoubted_call(board: Board, focus: Focus, described: Iterable[int]) -> int | None:
    """Return the open call in view, unless the prompt, the selection and the words disagree.

    `described` has the calls that the line's own words point to.
    """
    records = board.state.records
    in_view = {focus.selected} if focus.selected else set()
    for record in records.values():
        if focus.prompt in record.prompts and (record.is_incident or record.emergencies):
            in_view.add(record.id)
    if len(in_view) != 1 or not in_view.issuperset(described):
        return None
    call = records.get(in_view.pop())
    return call.id if call and call.is_incident and call.closed is None else None


def scene_of_emergency(command: Command) -> int | None:
    """Return the call that an emergency's line points to. A doubt never stops one, so none asks."""
    if command.incident is not None:
        return command.incident
    sure = (calls for calls in command.implied if len(calls) == 1)
    return next((min(calls) for calls in sure), None)


def _named_calls(board: Board, command: Command) -> set[int] | None:
    """Return the calls that fit all that the line names, or None if it names nothing."""
    namings = list(command.implied)
    if command.incident is not None:
        namings.append(frozenset({command.incident}))
    elif command.verb in LOCATED_BY_UNITS:
        incident_of = board.state.incident_of
        namings += [frozenset({incident_of[unit]}) for unit in command.units if unit in incident_of]
    if not namings:
        return None
    possible = set(namings[0]).intersection(*namings)
    if not possible:
        raise _which_call(board, set().union(*namings))
    return possible


def _call_in_view(board: Board, command: Command, focus: Focus) -> int | None:
    """Return the prompt's call, or else the selected one."""
    prompted = _prompt_on_screen(board, focus.prompt)
    if prompted is None:
        return focus.selected
    record, rule = prompted
    selected = board.state.records.get(focus.selected or 0)
    if selected is None or selected is record or selected.closed is not None:
        return record.id
    if _is_dispatch_of_selected(command, rule, record, selected):
        return selected.id
    if _is_prompts_business(command, rule, selected):
        return record.id
    raise _which_call(board, [selected.id, record.id], _fix_for(command, selected.id))


def _prompt_on_screen(board: Board, prompt_id: int | None) -> tuple[Record, Rule] | None:
    """Return the prompt's incident and rule. One that has just closed still says what was meant."""
    if prompt_id is None:
        return None
    incidents = [record for record in board.state.records.values() if record.is_incident]
    asking = [record for record in incidents if prompt_id in record.prompts]
    for record in asking or incidents:
        for entry in record.entries:
            if entry.seq == prompt_id and isinstance(entry.event, ev.PromptRaised):
                rule = board.profile_of(record).rules.get(entry.event.rule)
                return (record, rule) if rule else None
    return None


def _is_dispatch_of_selected(
    command: Command, rule: Rule, prompted: Record, selected: Record
) -> bool:
    """Return whether it is a bare `disp`, and only the selected call is waiting for a unit."""
    if command.verb != "disp" or command.units or "disp" in _verbs_of(rule):
        return False
    return is_waiting(selected) and not is_waiting(prompted)


def _is_prompts_business(command: Command, rule: Rule, selected: Record) -> bool:
    """Return whether the command is what the prompt calls for, and so plainly for its call."""
    if VERBS[command.verb].is_drastic:
        return False
    if rule.urgency in _LOUD_URGENCIES:
        is_taking_a_call = selected.status == IncidentStatus.PENDING
        return not (is_taking_a_call and command.verb in (*_CALL_TAKING_VERBS, "note"))
    return command.verb in _verbs_of(rule) - {"note"}


def _verbs_of(rule: Rule) -> set[str]:
    """Return the verbs that a rule's checklist can run."""
    lines: list[str] = []
    for step in rule.steps.values():
        lines += step.run
        for option in step.options.values():
            lines += option.run
    verbs = {first_word(line) for line in lines}
    if rule.offer:
        verbs |= {"disp", "send"}
    return verbs


def other_calls_numbered(board: Board, command: Command, target: int) -> list[int]:
    """Return the other open calls whose numbers, with no `#`, begin a command's words."""
    bare = bare_numbers(command)
    if bare is None:
        return []
    open_calls = {record.id for record in board.state.open_incidents()}
    return [number for number in bare.numbers if number in open_calls and number != target]


def _check_bare_numbers(board: Board, command: Command, target: int) -> None:
    """Ask, if the words begin with what may be the number of the call that is really meant."""
    is_checked = command.verb in (*_LASTING_VERBS, *_PASSING_VERBS)
    bare = bare_numbers(command) if is_checked else None
    if bare is None:
        return
    others = other_calls_numbered(board, command, target)
    is_named = after_words(command.line).startswith("#")
    if command.verb in TAKE_A_LIST and not bare.is_quantity:
        is_longer_list = is_named and bool(others)
        is_list = len(bare.numbers) > 1 and (bool(others) or target in bare.numbers)
        if is_longer_list or is_list:
            raise _list_without_marks(command, bare, target, is_named=is_named)
    if command.incident is not None:
        return
    if bare.is_quantity and command.verb in _PASSING_VERBS:
        return
    would_be_read_aloud = command.verb == "caution" and not bare.is_quantity
    if others or (would_be_read_aloud and target in bare.numbers):
        raise _number_without_mark(board, command, bare, [*others, target])


def _list_without_marks(
    command: Command, bare: BareNumbers, target: int, *, is_named: bool
) -> Refused:
    named = (command.calls or (target,)) if is_named else ()
    labels = " ".join(f"#{number}" for number in dict.fromkeys(named + bare.numbers))
    return Refused(
        f"Write each call with #: `{command.verb} {labels}: {bare.rest or 'REASON'}`. "
        "Nothing has changed. If the numbers are part of the reason, put a word before them."
    )


def _number_without_mark(
    board: Board, command: Command, bare: BareNumbers, calls: list[int]
) -> Refused:
    question = str(_which_call(board, calls))
    if len(calls) == 1:
        question = f"Write the call's number with #, as #{calls[0]}."
    is_sure = len(bare.numbers) == 1 and bool(bare.rest) and not bare.is_quantity
    if not is_sure or VERBS[command.verb].is_drastic:
        return Refused(question)
    return Refused(question, f"{command.verb} #{calls[0]} {bare.rest}")


def _check_mentions(board: Board, command: Command, in_view: int) -> None:
    if others := command.mentioned - {in_view}:
        fix = _fix_for(command, in_view) if command.verb == "note" else ""
        raise _which_call(board, [in_view, *sorted(others)], fix)


def _fire_behind_closed_call(board: Board, command: Command, in_view: int) -> int | None:
    """Return the only open call, if it is a fire and the order cannot be for the one in view."""
    record = board.state.records.get(in_view)
    if command.verb not in _FIREGROUND_VERBS or record is None or record.closed is None:
        return None
    if _could_be_a_fireground(record) or _has_unplaced_emergency(board):
        return None
    open_calls = board.state.open_incidents()
    is_one_fire = len(open_calls) == 1 and _is_structure_fire(open_calls[0])
    return open_calls[0].id if is_one_fire else None


def _check_makes_sense(board: Board, command: Command, in_view: int) -> None:
    """Ask, if a fireground order would land on a lesser call while a fire is being fought."""
    record = board.state.records.get(in_view)
    if command.verb not in _FIREGROUND_VERBS or record is None or not record.is_incident:
        return
    others = [other for other in board.state.open_incidents() if other is not record]
    likelier = []
    if command.verb == "evac" and not record.emergencies:
        likelier = [other for other in others if other.emergencies]
        if not likelier and _has_unplaced_emergency(board):
            likelier = [other for other in others if _is_structure_fire(other)]
    if not likelier and not _could_be_a_fireground(record):
        likelier = [other for other in others if _is_structure_fire(other)]
    if likelier:
        is_a_guess = command.verb == "evac" and _has_unplaced_emergency(board)
        fix = _fix_for(command, likelier[0].id) if len(likelier) == 1 and not is_a_guess else ""
        raise _which_call(board, [*(other.id for other in likelier), in_view], fix)


def _has_unplaced_emergency(board: Board) -> bool:
    records = board.state.records.values()
    return any(record.emergencies for record in records if not record.is_incident)


def _could_be_a_fireground(record: Record) -> bool:
    is_minor = record.kind.flags & {TypeFlag.NON_EMERGENCY, TypeFlag.LOW_PRIORITY}
    return record.kind.service == Service.FIRE and not is_minor


def _is_structure_fire(record: Record) -> bool:
    return TypeFlag.STRUCTURE_FIRE in record.past_flags


def _fix_for(command: Command, number: int) -> str:
    """Return the line with its call named, unless accepting that unread could do harm."""
    if VERBS[command.verb].is_drastic or command.verb == "addr" or command.then:
        return ""
    if command.by_radio or not verb_of(command.line):
        return "" if re.search(r"[#@=]", command.line) else f"{command.line} #{number}"
    return f"{first_word(command.line)} #{number} {after_words(command.line)}".strip()


def _which_call(board: Board, numbers: Iterable[int], fix: str = "") -> Refused:
    records = board.state.records
    listed = [_described(records[number]) for number in numbers if number in records]
    if not listed:
        return Refused("No open call goes by that name. Name the call as #N.")
    choices = ", or ".join(listed[:MOST_CALLS_LISTED])
    return Refused(f"Which call: {choices}? Name it as #N, after the verb.", fix)


def _described(record: Record) -> str:
    return f"{record.label} {record.kind.name} at {record.location}"
