"""Brings a record's prompts into line with what is due, and knows when to look again."""

import logging
from dataclasses import dataclass
from math import inf

from console.commands.context import CommandContext
from console.errors import Refused, StoreError
from console.model import events as ev
from console.model.record import Prompt, Record
from console.procedures import prompts
from console.procedures.board import Board
from console.procedures.checklists import steps_for
from console.procedures.clocks import TOLERANCE_S, Due, dues, mark_after
from console.procedures.profile import URGENCIES
from console.procedures.prompts import PromptView
from console.procedures.wording import fill

MOST_ROUNDS = 20  # of prompts whose own commands raise further prompts


@dataclass(frozen=True, slots=True)
class Notice:
    """A prompt was raised, updated or closed."""

    type: str  # "prompt", "prompt-updated" or "prompt-closed"
    at: float
    id: int
    reason: str = ""
    prompt: PromptView | None = None


class Schedule:
    """A cache of `dues` for each live record. It holds no truth, and can be rebuilt at any time."""

    def __init__(self, board: Board) -> None:
        self.board = board
        self.running: dict[int, list[Due]] = {}
        self.notices: list[Notice] = []
        self.faults: dict[int, str] = {}  # records whose clocks could not be worked out
        self._wake: dict[int, float] = {}
        self._watching: set[int] = set()  # records whose prompts depend on the rest of the board
        self.review(set(board.state.records))

    def next_wake(self) -> float:
        return min(self._wake.values(), default=inf)

    def may_ring(self, record: Record) -> bool:
        """Has it a clock running, or one that a change to another record could start?"""
        return record.id in self.running or record.id in self._watching

    def drain(self) -> list[Notice]:
        """What has been raised, updated and closed since the last call."""
        notices, self.notices = self.notices, []
        return notices

    def waking(self, at: float) -> list[int]:
        return sorted(record for record, wake in self._wake.items() if wake <= at + TOLERANCE_S)

    def review(self, changed: set[int]) -> None:
        """Work out again when these records next need attention."""
        for record_id in changed | self._watching:
            record = self.board.state.records.get(record_id) or Record(id=record_id)
            try:
                self._plan(record, *dues(self.board, record))
            except Exception:
                self._fail(record)

    def _fail(self, record: Record) -> None:
        """A fault in one record's clocks must not stop the others', nor pass unseen."""
        if record.id not in self.faults:
            logging.getLogger("toneout").exception("The clocks of record %s failed", record.id)
        self.faults[record.id] = f"FAULT: the timers of {record.label} failed. Time it by hand."
        self._wake.pop(record.id, None)

    def _plan(self, record: Record, found: list[Due], watching: bool) -> None:
        waiting = {due.key: due for due in found}
        times = []
        for prompt in record.prompts.values():
            own = [waiting.pop(key) for key in prompt.keys if key in waiting]
            if not own:
                times.append(record.latest)  # its rule has gone: close it at once
            elif (mark := self._next_mark(record, prompt, own[0])) is not None:
                times.append(mark)
            if prompt.held_until is not None:
                times.append(prompt.held_until)
        times += [due.at for due in waiting.values()]
        self.faults.pop(record.id, None)
        self.running.pop(record.id, None)
        self._wake.pop(record.id, None)
        if found:
            self.running[record.id] = found
        if times:
            self._wake[record.id] = min(times)
        (self._watching.add if watching else self._watching.discard)(record.id)

    def _next_mark(self, record: Record, prompt: Prompt, due: Due) -> float | None:
        return mark_after(due.case(self.board, record), due, prompt.marked)

    def settle(self, context: CommandContext, records: list[int]) -> None:
        """Close what is finished, and raise, update and close prompts, as of `context.now`."""
        for _ in range(MOST_ROUNDS):
            context.touched = {}
            again: set[int] = set()
            if self._watching:
                records = [*dict.fromkeys([*records, *sorted(self._watching)])]
            for record_id in records:
                if record := self.board.state.records.get(record_id):
                    try:
                        again |= self._settle_record(context, record)
                    except StoreError:
                        raise
                    except Exception:
                        self._fail(record)
            if not again:
                return
            records = sorted(again)

    def _settle_record(self, context: CommandContext, record: Record) -> set[int]:
        """Gives the records to settle again, because this changed more than prompts."""
        found, watching = dues(self.board, record)
        again = set()
        if record.closed is None and _finished(self.board, record, found):
            at = max(context.at, record.moments["cleared"][-1].at) if record.id > 0 else context.now
            context.emit(record, ev.Closed(), at=at)
            if record.is_incident:
                context.say(f"{record.label} is closed.")
            found, watching = dues(self.board, record)
            again = set(self._watching)
        ripe = {due.key: due for due in found if due.at <= context.now + TOLERANCE_S}
        for prompt in list(record.prompts.values()):
            self._follow(context, record, prompt, [ripe.pop(k) for k in prompt.keys if k in ripe])
        groups: dict[str, list[Due]] = {}
        for due in ripe.values():
            groups.setdefault(due.name if due.rule.group else due.key, []).append(due)
        for group in sorted(groups.values(), key=_first_due):
            again |= self._raise(context, record, group)
        self._plan(record, found, watching)
        return again

    def _follow(
        self, context: CommandContext, record: Record, prompt: Prompt, still_due: list[Due]
    ) -> None:
        """Keep an open prompt true."""
        keys = {due.key: due.unit for due in still_due}
        if not keys:
            reason = f"ended by `{context.line}`" if context.line else "no longer due"
            if context.verb in ("step", "answer") or any(k in record.answered for k in prompt.keys):
                reason = "answered"
            self._note(context, record, ev.PromptClosed(prompt.id, reason))
            return
        if keys != prompt.keys:
            reason = f"now for {', '.join(keys.values())}"
            self._note(context, record, ev.PromptUpdated(prompt.id, reason, keys))
        due = still_due[0]
        mark = self._next_mark(record, prompt, due)
        if mark is not None and mark <= context.now + TOLERANCE_S:
            steps = steps_for(due.name, due.rule, due.case(self.board, record), prompt.missed + 1)
            reason = f"the mark at {self.board.clock(mark)} fell with this one unanswered"
            self._note(
                context, record, ev.PromptUpdated(prompt.id, reason, None, steps, True, True)
            )
        if prompt.held_until is not None and prompt.held_until <= context.now + TOLERANCE_S:
            self._note(context, record, ev.PromptUpdated(prompt.id, "due again", sounds=True))

    def _note(
        self, context: CommandContext, record: Record, event: ev.PromptClosed | ev.PromptUpdated
    ) -> None:
        context.emit(record, event, at=context.now)
        self.notices.append(Notice(event.type, context.now, event.prompt, event.reason))

    def _raise(self, context: CommandContext, record: Record, group: list[Due]) -> set[int]:
        due, rule = group[0], group[0].rule
        keys = {each.key: each.unit for each in group}
        steps = steps_for(due.name, rule, due.case(self.board, record))
        timed = due.at > due.moment.at or rule.urgency == "emergency"
        overdue_s = round(max(0.0, context.now - min(each.at for each in group)), 3) if timed else 0
        offered = prompts.offers(self.board, record, rule, list(keys.values()))
        event = ev.PromptRaised(
            due.name, rule.kind or due.name, rule.title, keys, steps, overdue_s, tuple(offered[0])
        )
        prompt = record.prompts[context.emit(record, event, at=context.now).seq]
        view = prompts.view(self.board, record, prompt, due, context.now, offered)
        self.notices.append(Notice("prompt", context.now, prompt.id, prompt=view))
        for template in rule.on_raise:
            line = fill(template, prompts.subject_of(self.board, record, prompt, due, context.now))
            try:
                context.run(line, record, due.moment)
            except Refused as refusal:  # a faulty profile must never stop a prompt
                context.emit(record, ev.Noted(f"Could not do '{line}': {refusal}"))
        return set(context.touched) if rule.on_raise else set()

    def views(self, now: float) -> list[PromptView]:
        """The open prompts, most urgent first."""
        found = []
        for record_id, running in self.running.items():
            record = self.board.state.records[record_id]
            for prompt in record.prompts.values():
                if due := next((d for d in running if d.key in prompt.keys), None):
                    try:
                        found.append(prompts.view(self.board, record, prompt, due, now))
                    except Exception:
                        self._fail(record)
        return sorted(found, key=lambda view: view.order)

    def timers(self) -> list[prompts.Timer]:
        records = self.board.state.records
        found = (
            t for r, running in self.running.items() for t in prompts.timers(records[r], running)
        )
        return sorted(found, key=lambda timer: (timer.due, timer.record, timer.rule))


def _first_due(group: list[Due]) -> tuple[int, float]:
    return URGENCIES.index(group[0].rule.urgency), group[0].at


def _finished(board: Board, record: Record, running: list[Due]) -> bool:
    if record.units or record.emergencies:
        return False
    if not record.is_incident:
        busy = running or any(task.open for task in record.tasks.values())
        return not busy and record is not board.state.mode_record
    cleared, reopened = record.moments.get("cleared"), record.last("reopened")
    if not cleared or (reopened and reopened.seq > max(moment.seq for moment in cleared)):
        return False
    return record.reached and not record.vacated and not any(d.rule.keeps_open for d in running)
