"""Which prompt is open as a modal, which are parked, and which comes next."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from console.desk.alerting import LOUD, Alerting
from console.procedures.prompts import PromptView


@dataclass(frozen=True, slots=True)
class Question:
    """One step of one prompt. A line answers it only if it was begun while this was on screen."""

    desk_serial: int  # a rewind brings a new desk, which uses the same numbers again
    prompt: int
    record: int
    rule: str
    step: str


class PromptQueue:
    """One position's way through the open prompts. Methods take them most urgent first."""

    def __init__(self, alerting: Alerting) -> None:
        self._desk_serial = 0
        self.start_on(alerting)

    def start_on(self, alerting: Alerting) -> None:
        """Begin afresh, on the desk that `alerting` listens to."""
        self.alerting = alerting
        self.shown: PromptView | None = None
        self._desk_serial += 1
        self._parked_at: dict[int, float] = {}
        self._behind_page: set[int] = set()
        self._passed_over: set[int] = set()  # already open when the shown one was chosen

    @property
    def question(self) -> Question | None:
        """What the modal is asking, if one is open."""
        prompt = self.shown
        if prompt is None:
            return None
        step = prompt.current.key if prompt.current else ""
        return Question(self._desk_serial, prompt.id, prompt.record, prompt.rule, step)

    def follow(
        self, prompts: Sequence[PromptView], alive: Collection[str], *, may_open: bool
    ) -> None:
        """Keep up with the desk. `may_open` lets a prompt open by itself."""
        self._follow_shown(prompts)
        self._parked_at = {
            prompt.id: self._parked_at[prompt.id] for prompt in prompts if self._is_parked(prompt)
        }
        if may_open:
            self._open_first_that_calls(prompts, alive)
        if shown := self.shown:  # its offers and elapsed times are those of this moment
            reworded = self.alerting.desk.prompts_of(shown.record)
            self.shown = next((prompt for prompt in reworded if prompt.id == shown.id), shown)

    def open(self, prompt: PromptView, prompts: Sequence[PromptView]) -> None:
        """Show a prompt. Only a loud one that is new, or more urgent, will take its place."""
        self.shown = prompt
        self._parked_at.pop(prompt.id, None)
        self._passed_over = {
            other.id
            for other in prompts
            if other.urgency not in LOUD
            or other.urgency == prompt.urgency
            or other.order <= prompt.order
        }

    def open_next(self, prompts: Sequence[PromptView]) -> None:
        """Show the prompt after the one that is shown, or else the first."""
        ids = [prompt.id for prompt in prompts]
        place = ids.index(self.shown.id) + 1 if self.shown and self.shown.id in ids else 0
        self.open(prompts[place % len(prompts)], prompts)
        self._passed_over = set(ids)

    def park(self, prompts: Sequence[PromptView]) -> None:
        """Close the modal, and keep these prompts from opening until they next sound."""
        now = self.alerting.desk.now()
        self._parked_at |= {prompt.id: max(now, prompt.sounded) for prompt in prompts}
        self.shown = None

    def make_way_for_page(self, prompts: Sequence[PromptView]) -> None:
        """Park the prompts for a page that the operator asked for, until it is closed."""
        waiting = [prompt for prompt in prompts if prompt.id not in self._parked_at]
        self._behind_page |= {prompt.id for prompt in waiting}
        self.park(waiting)

    def page_closed(self) -> None:
        """Let the prompts that made way for a page open again."""
        for prompt_id in self._behind_page:
            self._parked_at.pop(prompt_id, None)
        self._behind_page = set()

    def _follow_shown(self, prompts: Sequence[PromptView]) -> None:
        """Close the modal if its prompt has been closed or snoozed."""
        was = self.shown
        if was is None:
            return
        same = (prompt for prompt in prompts if prompt.id == was.id and prompt.rule == was.rule)
        self.shown = next(same, None)
        if self.shown and self.shown.held_until not in (None, was.held_until):
            self.shown = None

    def _is_parked(self, prompt: PromptView) -> bool:
        parked_at = self._parked_at.get(prompt.id)
        if parked_at is None or prompt.sounded > parked_at:
            return False
        return abs(self.alerting.desk.now() - parked_at) < prompt.sound_again_s

    def _open_first_that_calls(self, prompts: Sequence[PromptView], alive: Collection[str]) -> None:
        for prompt in prompts:
            if self.shown and prompt.urgency not in LOUD:
                return
            calls = prompt.id not in self._parked_at and self.alerting.calls_here(prompt, alive)
            if calls and self._takes_over(prompt):
                self.open(prompt, prompts)
                return

    def _takes_over(self, prompt: PromptView) -> bool:
        if self.shown is None:
            return True
        return prompt.id not in self._passed_over and prompt.order[0] <= self.shown.order[0]
