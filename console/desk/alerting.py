"""Which prompts are a position's to hear, and when its bell rings."""

from collections.abc import Collection, Sequence
from enum import StrEnum

from console.desk.desk import Desk
from console.model import events as ev
from console.model.priority import HIGHEST_PRIORITY
from console.model.record import Record
from console.model.statuses import IncidentStatus
from console.model.triage_events import CallCameDue, CallScheduled, PrioritySet
from console.procedures import overflow
from console.procedures.profile_enums import Urgency
from console.procedures.prompts import PromptView

IGNORED_AFTER_S = 60  # a prompt left this long sounds at every position
LOUD = (Urgency.EMERGENCY, Urgency.DANGER)  # the urgencies that sound at every position at once

_CHANGES_OF_STANDING = (
    ev.CallReceived,
    ev.Retyped,
    ev.Reopened,
    ev.Undone,
    PrioritySet,
    CallScheduled,
)

# Not the prompt's ID, which changes if the prompt was first raised without the store.
_PromptIdentity = tuple[int, str, tuple[str, ...], float]


class Sound(StrEnum):
    """The bells, which a dispatcher tells apart without looking."""

    EMERGENCY = "emergency"
    TIMER = "timer"
    CALL = "call"
    PRIORITY_CALL = "priority-call"  # a priority 1 call has come in


class Alerting:
    """Decides what one position hears. `alive` names the positions that have a console open."""

    def __init__(self, desk: Desk, position: str) -> None:
        self.desk = desk
        self.position = position
        self._last_rung: dict[_PromptIdentity, float] = {}
        self._last_worked: dict[str, float] = {}  # on the queue of calls to phone, by position
        self._worked_as_of: int | None = None  # the desk's revision
        self._calls_heard = self._live_calls()
        self._heard_at_revision = desk.revision

    def calls_here(self, prompt: PromptView, alive: Collection[str]) -> bool:
        """Return whether a prompt should open and sound here. Every position lists it anyway."""
        now = self.desk.now()
        is_held = prompt.held_until is not None and prompt.held_until > now
        if prompt.hushed or is_held:
            return False
        if prompt.urgency not in LOUD and overflow.overflow_positions(self.desk.state):
            verdict = self._verdict_with_overflow(prompt, alive)
            if verdict is not None:
                return verdict
        is_ours = prompt.owner == self.position or prompt.owner not in alive
        is_ignored = now - prompt.sounded >= IGNORED_AFTER_S
        return is_ours or is_ignored or prompt.urgency in LOUD

    def _verdict_with_overflow(self, prompt: PromptView, alive: Collection[str]) -> bool | None:
        """Return whether a prompt calls here, or None if overflow positions make no difference."""
        state = self.desk.state
        extras = overflow.overflow_positions(state)
        worker = ""
        if overflow.is_queue_prompt(self.desk.board, prompt):
            worker = overflow.worker_of(state, state.records[prompt.record], alive)
        if worker == self.position:
            return True
        if self.position in extras:
            has_ordinary_desk = any(position not in extras for position in alive)
            return not worker and not has_ordinary_desk  # no timer goes unheard
        if worker in extras:
            return self._is_ignored_by(worker, prompt)
        return True if prompt.owner in extras else None

    def _is_ignored_by(self, worker: str, prompt: PromptView) -> bool:
        """A backlog is not ignored while the position is working its way through it."""
        if self._worked_as_of != self.desk.revision:
            self._worked_as_of = self.desk.revision
            self._last_worked = overflow.last_worked(self.desk.state)
        waiting_since = max(prompt.sounded, self._last_worked.get(worker, 0))
        return self.desk.now() - waiting_since >= IGNORED_AFTER_S

    def sound(self, prompts: Sequence[PromptView], alive: Collection[str]) -> Sound | None:
        """Return the bell that is due now, if any. Call it at least once a second."""
        calling = [prompt for prompt in prompts if self.calls_here(prompt, alive)]
        ringing = self._due_to_ring(calling)
        news = self._new_or_graver_calls()
        if overflow.is_overflow(self.desk.state, self.position):
            news = []
        if any(prompt.urgency in LOUD for prompt in ringing):
            return Sound.EMERGENCY
        if any(record.priority == HIGHEST_PRIORITY for record in news):
            return Sound.PRIORITY_CALL
        if ringing:
            return Sound.TIMER
        return Sound.CALL if news else None

    def _due_to_ring(self, prompts: list[PromptView]) -> list[PromptView]:
        """Return the prompts that are new, have sounded anew, or have waited long enough."""
        now = self.desk.now()
        previous = self._last_rung
        self._last_rung = {}
        ringing = []
        for prompt in prompts:
            identity = (prompt.record, prompt.rule, prompt.units, prompt.raised)
            rung = previous.get(identity)
            if rung is None or prompt.sounded > rung or abs(now - rung) >= prompt.sound_again_s:
                rung = max(now, prompt.sounded)
                ringing.append(prompt)
            self._last_rung[identity] = rung
        return ringing

    def _live_calls(self) -> dict[int, int]:
        """Return the priority of each call that is open, and is not for later."""
        return {
            record.id: record.priority
            for record in self.desk.state.open_incidents()
            if record.status != IncidentStatus.SCHEDULED
        }

    def _new_or_graver_calls(self) -> list[Record]:
        """Return the calls that came in, came due or became priority 1 since this was last asked.

        What this position did itself is no news to it.
        """
        if self.desk.revision == self._heard_at_revision:
            return []
        self._heard_at_revision = self.desk.revision
        heard = self._calls_heard
        self._calls_heard = self._live_calls()
        news = []
        for number, priority in self._calls_heard.items():
            record = self.desk.state.records[number]
            is_graver = priority == HIGHEST_PRIORITY and heard.get(number) != priority
            if (number not in heard or is_graver) and not self._was_done_here(record):
                news.append(record)
        return news

    def _was_done_here(self, record: Record) -> bool:
        """Return whether the latest change to a call's standing was typed at this position."""
        for entry in reversed(record.entries):
            if isinstance(entry.event, CallCameDue):
                return False
            if isinstance(entry.event, _CHANGES_OF_STANDING):
                return entry.position == self.position
        return False
