"""Brings a record's prompts into line with what is due, and knows when to look again."""

import logging
from dataclasses import dataclass
from math import inf

from console.commands.context import CommandContext
from console.commands.scheduling import bring_due
from console.errors import Refused, StoreError, ToneoutError
from console.model import events as ev
from console.model.facts import Fact
from console.model.record import Prompt, Record
from console.procedures import prompts
from console.procedures.allotment import allotment
from console.procedures.board import Board
from console.procedures.checklists import steps_for, without_moot_steps
from console.procedures.clocks import TOLERANCE_S, Due, dues, mark_after
from console.procedures.evaluator import Case
from console.procedures.profile_enums import Urgency
from console.procedures.prompts import PromptView, Timer
from console.procedures.stored_rules import NewerRules
from console.procedures.wording import fill

MOST_MARKS_LOGGED_SINGLY = 120  # a longer run of missed marks is logged as one entry
MOST_ROUNDS = 20  # of prompts whose own commands raise further prompts

log = logging.getLogger("toneout")


@dataclass(frozen=True, slots=True)
class PromptChange:
    """A prompt was raised, updated or closed."""

    type: str  # as in JSON: "prompt", "prompt-updated" or "prompt-closed"
    at: float
    id: int
    reason: str = ""
    prompt: PromptView | None = None  # when it was raised, if the schedule `words_prompts`


class Schedule:
    """A cache of each live record's running clocks. It holds no truth, and can be rebuilt.

    A fault in one record's clocks or wording is kept as a warning, and stops no other record's.
    """

    def __init__(self, board: Board) -> None:
        self.board = board
        self.words_prompts = True  # false if nobody reads the words of the prompts that it raises
        self.horizon = -inf  # while a backlog is caught up: the time that it runs to
        self.running: dict[int, list[Due]] = {}  # by record
        self.faults: dict[int, str] = {}  # records whose clocks could not be worked out
        self._wording_faults: dict[int, str] = {}  # records whose prompts could not be worded
        self._changes: list[PromptChange] = []
        self._wake: dict[int, float] = {}  # when each record next needs attention
        self._watching: set[int] = set()  # records whose prompts depend on the rest of the board
        self.review(set(board.state.records))

    # Asking

    def next_wake(self) -> float:
        """Return when some record next needs attention, or infinity."""
        return min(self._wake.values()) if self._wake else inf

    def waking(self, at: float) -> list[int]:
        """Return the records that need attention by this time."""
        latest = at + TOLERANCE_S
        return sorted([record for record, wake in self._wake.items() if wake <= latest])

    def may_ring(self, record: Record) -> bool:
        """Return whether it has a clock running, or one that another record could start."""
        return record.id in self.running or record.id in self._watching

    def take_changes(self) -> list[PromptChange]:
        """Return what has been raised, updated and closed since the last call."""
        changes = self._changes
        self._changes = []
        return changes

    def warnings(self) -> list[str]:
        """Return a line for each record that the dispatcher must time by hand."""
        records = self.board.state.records
        unworded = {
            record_id: warning
            for record_id, warning in self._wording_faults.items()
            if record_id in records and records[record_id].prompts
        }
        untimed = {
            record.id: _fault_warning(record, NewerRules())
            for record in records.values()
            if record.closed is None and self.board.has_newer_rules(record)
        }
        return list((untimed | unworded | self.faults).values())

    def views(self, now: float) -> list[PromptView]:
        """Return the open prompts, most urgent first."""
        found = [view for record_id in self.running for view in self.views_of(record_id, now)]
        return sorted(found, key=lambda view: view.order)

    def views_of(self, record_id: int, now: float) -> list[PromptView]:
        """Return a record's open prompts in words, less any that cannot be worded."""
        if record_id not in self.running:
            return []
        record = self.board.state.records[record_id]
        views = []
        fault = None
        for prompt in record.prompts.values():
            due = next((due for due in self.running[record_id] if due.key in prompt.keys), None)
            try:
                if due:
                    views.append(prompts.view(self.board, record, prompt, due, now))
            except Exception as error:
                fault = error
        if fault:
            _note_fault(self._wording_faults, record, fault)
        else:
            self._wording_faults.pop(record_id, None)
        return views

    def timers(self) -> list[Timer]:
        """Return the clocks that have yet to fall due, soonest first."""
        found: list[Timer] = []
        for record_id, running in self.running.items():
            found += prompts.timers(self.board.state.records[record_id], running)
        return sorted(found, key=lambda timer: (timer.due, timer.record, timer.rule))

    # Planning

    def review(self, changed: set[int]) -> None:
        """Work out again when these records next need attention."""
        for record_id in changed | self._watching:
            record = self.board.state.records.get(record_id) or Record(id=record_id)
            try:
                running, watching = dues(self.board, record)
                self._plan(record, running, watching=watching)
            except Exception as error:
                self._stop_timing(record, error)

    def _stop_timing(self, record: Record, error: Exception) -> None:
        _note_fault(self.faults, record, error)
        self._wake.pop(record.id, None)

    def _plan(self, record: Record, running: list[Due], *, watching: bool) -> None:
        wake = self._next_attention(record, running)
        record_id = record.id
        self.faults.pop(record_id, None)
        self.running.pop(record_id, None)
        if running:
            self.running[record_id] = running
        if wake < inf:
            self._wake[record_id] = wake
        else:
            self._wake.pop(record_id, None)
        if watching:
            self._watching.add(record_id)
        else:
            self._watching.discard(record_id)

    def _next_attention(self, record: Record, running: list[Due]) -> float:
        """Return when a record next needs attention, or infinity."""
        wake = inf
        if record.closed is None and record.scheduled_for is not None:
            wake = record.scheduled_for
        if record.prompts:
            return min([wake, *self._times_needing_attention(record, running)])
        for due in running:
            if due.at < wake:
                wake = due.at
        return wake

    def _times_needing_attention(self, record: Record, running: list[Due]) -> list[float]:
        unraised = {due.key: due for due in running}
        times = []
        for prompt in record.prompts.values():
            own = _take(unraised, prompt)
            if not own:
                times.append(record.latest)  # its rule has gone: close it at once
            elif (mark := self._next_mark(record, prompt, own[0])) is not None:
                times.append(mark)
            if prompt.held_until is not None:
                times.append(prompt.held_until)
        return times + [due.at for due in unraised.values()]

    def _next_mark(self, record: Record, prompt: Prompt, due: Due) -> float | None:
        return mark_after(due.case(self.board, record), due, prompt.marked)

    # Raising, updating and closing

    def settle(self, context: CommandContext, record_ids: list[int]) -> None:
        """Close what is finished, and raise, update and close prompts, as of `context.now`."""
        for _ in range(MOST_ROUNDS):
            context.touched = {}
            again: set[int] = set()
            offers_before = self._offers_for_needs()
            if self._watching:
                record_ids = list(dict.fromkeys([*record_ids, *sorted(self._watching)]))
            for record_id in record_ids:
                again |= self._settle_guarded(context, record_id)
            if self._offers_for_needs() != offers_before:
                again |= self._watching
            if not again:
                return
            record_ids = sorted(again)

    def _offers_for_needs(self) -> dict[str, int]:
        """Return the call to which each unit is offered. Settling one call can change another's."""
        if not self._watching:
            return {}
        try:
            offers = allotment(self.board).by_unit
        except Exception:
            return {}  # each record that depends on it reports the fault as its own
        return {unit: allotted.record.id for unit, allotted in offers.items()}

    def _settle_guarded(self, context: CommandContext, record_id: int) -> set[int]:
        record = self.board.state.records.get(record_id)
        if record is None:
            return set()
        try:
            return self._settle_record(context, record)
        except StoreError:
            raise
        except Exception as error:
            self._stop_timing(record, error)
            return set()

    def _settle_record(self, context: CommandContext, record: Record) -> set[int]:
        """Return the records to settle again, because this changed more than prompts."""
        again = set()
        if _has_come_due(record, context.now):
            bring_due(context, record)
            again = set(self._watching)
        running, watching = dues(self.board, record)
        if record.closed is None and _is_finished(self.board, record, running):
            _close(context, record)
            running, watching = dues(self.board, record)
            again = set(self._watching)
        fallen_due = {}
        for due in running:
            if due.at <= context.now + TOLERANCE_S:
                fallen_due[due.key] = due
        for prompt in list(record.prompts.values()):
            self._keep_true(context, record, prompt, _take(fallen_due, prompt))
        if fallen_due:
            for group in _grouped_by_prompt(fallen_due):
                again |= self._raise(context, record, group)
        self._plan(record, running, watching=watching)
        return again

    def _keep_true(
        self, context: CommandContext, record: Record, prompt: Prompt, still_due: list[Due]
    ) -> None:
        """Close an open prompt that is no longer due, or update it as its clocks now stand."""
        if not still_due:
            reason = _reason_for_closing(context, record, prompt)
            self._note(context, record, ev.PromptClosed(prompt.id, reason))
            return
        keys = {due.key: due.unit for due in still_due}
        if keys != prompt.keys:
            reason = f"now for {', '.join(keys.values())}"
            self._note(context, record, ev.PromptUpdated(prompt.id, reason, keys))
        due = still_due[0]
        steps = without_moot_steps(due.rule, prompt, due.case(self.board, record))
        if steps != prompt.steps:
            shortened = ev.PromptUpdated(prompt.id, "a step is no longer needed", steps=steps)
            self._note(context, record, shortened)
        mark = self._next_mark(record, prompt, due)
        if mark is not None and mark <= context.now + TOLERANCE_S:
            self._note(context, record, self._missed(record, prompt, due, mark, context.now))
        if prompt.held_until is not None and prompt.held_until <= context.now + TOLERANCE_S:
            self._note(context, record, ev.PromptUpdated(prompt.id, "due again", sounds=True))

    def _missed(
        self, record: Record, prompt: Prompt, due: Due, mark: float, now: float
    ) -> ev.PromptUpdated:
        """Return the update for a mark that found a prompt unanswered, or for a run of them."""
        case = due.case(self.board, record)
        more, last_mark = _marks_after(case, due, mark, self.horizon)
        reason = f"the mark at {self.board.clock(mark)} fell with this one unanswered"
        if more < MOST_MARKS_LOGGED_SINGLY:
            more = 0
            last_mark = now
        else:
            reason += (
                f", and so did {more} more, up to {self.board.local(last_mark):%d %b %H:%M:%S}"
            )
        return ev.PromptUpdated(
            prompt.id,
            reason,
            steps=steps_for(due.name, due.rule, case, prompt.missed + 1 + more),
            missed=True,
            sounds=True,
            also_missed=more,
            through_s=last_mark - now,
        )

    def _note(
        self, context: CommandContext, record: Record, event: ev.PromptClosed | ev.PromptUpdated
    ) -> None:
        context.emit(record, event, at=context.now)
        self._changes.append(PromptChange(event.type, context.now, event.prompt, event.reason))

    def _raise(self, context: CommandContext, record: Record, group: list[Due]) -> set[int]:
        """Raise one prompt for these clocks. Returns the records that its own commands touched."""
        due = group[0]
        rule = due.rule
        keys = {each.key: each.unit for each in group}
        offered = prompts.offers(self.board, record, rule, list(keys.values()))
        event = ev.PromptRaised(
            rule=due.name,
            kind=rule.kind or due.name,
            title=rule.title,
            keys=keys,
            steps=steps_for(due.name, rule, due.case(self.board, record)),
            overdue_s=_overdue_s(group, context.now),
            offer=tuple(offered[0]),
        )
        entry = context.emit(record, event, at=context.now)
        prompt = record.prompts[entry.seq]
        view = None
        if self.words_prompts:
            view = prompts.view(self.board, record, prompt, due, context.now, offered)
        self._changes.append(PromptChange("prompt", context.now, prompt.id, prompt=view))
        for template in rule.on_raise:
            line = fill(template, prompts.subject_of(self.board, record, prompt, due, context.now))
            try:
                context.run(line, record, due.moment)
            except Refused as refusal:  # a faulty profile must never stop a prompt
                context.emit(record, ev.Noted(f"Could not do '{line}': {refusal}"))
        return set(context.touched) if rule.on_raise else set()


def _marks_after(case: Case, due: Due, mark: float, horizon: float) -> tuple[int, float]:
    """Return how many further marks of a repeating clock fall by the horizon, and the last."""
    if horizon <= mark:
        return 0, mark
    if due.rule.every and not due.rule.skip_while:
        count = int((horizon + TOLERANCE_S - mark) // due.rule.every)
        return count, mark + count * due.rule.every
    count = 0
    while (following := mark_after(case, due, mark)) is not None and following <= horizon:
        count += 1
        mark = following
    return count, mark


def _note_fault(faults: dict[int, str], record: Record, error: Exception) -> None:
    if record.id not in faults:
        log.error("The clocks of record %s failed", record.id, exc_info=error)
    faults[record.id] = _fault_warning(record, error)


def _fault_warning(record: Record, error: Exception) -> str:
    cause = f" {error}" if isinstance(error, ToneoutError) else ""
    return f"FAULT: the timers of {record.label} failed. Time it by hand.{cause}"


def _take(by_key: dict[str, Due], prompt: Prompt) -> list[Due]:
    """Remove and return the clocks that a prompt stands for."""
    return [by_key.pop(key) for key in prompt.keys if key in by_key]


def _grouped_by_prompt(fallen_due: dict[str, Due]) -> list[list[Due]]:
    """Return the clocks in groups that share a prompt, the most urgent group first."""
    groups: dict[str, list[Due]] = {}
    for due in fallen_due.values():
        groups.setdefault(due.name if due.rule.group else due.key, []).append(due)
    return sorted(groups.values(), key=_urgency_then_time)


def _urgency_then_time(group: list[Due]) -> tuple[int, float]:
    return group[0].rule.urgency.rank, group[0].at


def _overdue_s(group: list[Due], now: float) -> float:
    """Return how late a prompt is. A trigger that follows from a late entry is not late itself."""
    due = group[0]
    if due.at <= due.moment.at and due.rule.urgency != Urgency.EMERGENCY:
        return 0
    earliest = min(each.at for each in group)
    return round(max(0.0, now - earliest), 3)


def _reason_for_closing(context: CommandContext, record: Record, prompt: Prompt) -> str:
    was_answered = any(key in record.answered for key in prompt.keys)
    if was_answered or context.verb in ("step", "answer"):
        return ev.PROMPT_ANSWERED
    return f"ended by `{context.line}`" if context.line else "no longer due"


def _close(context: CommandContext, record: Record) -> None:
    if not record.is_incident:
        context.emit(record, ev.Closed(), at=context.now)
        return
    last_cleared = record.moments[Fact.CLEARED][-1]
    context.emit(record, ev.Closed(), at=max(context.at, last_cleared.at))
    context.say(f"{record.label} is closed.")


def _has_come_due(record: Record, now: float) -> bool:
    if record.scheduled_for is None or record.closed is not None:
        return False
    return record.scheduled_for <= now + TOLERANCE_S


def _is_finished(board: Board, record: Record, running: list[Due]) -> bool:
    """Return whether a record has nothing left to wait for, and so closes by itself."""
    if record.units or record.emergencies or record.needs:
        return False
    if not record.is_incident:
        return not (running or record.has_open_tasks or record is board.state.mode_record)
    cleared = record.moments.get(Fact.CLEARED)
    if not cleared:
        return False
    reopened = record.last(Fact.REOPENED)
    if reopened and reopened.seq > max(moment.seq for moment in cleared):
        return False
    kept_open = any(due.rule.keeps_open for due in running)
    return record.reached and not record.vacated and not kept_open
