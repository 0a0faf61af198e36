"""Which prompt is open as a modal, which are parked, and which comes next."""

from collections.abc import Collection, Sequence

from console.desk.alerting import Alerting
from console.procedures.prompts import PromptView

LOUD = ("emergency", "danger")
Question = tuple[int, int, str, str]


class PromptQueue:
    def __init__(self, alerting: Alerting) -> None:
        self.alerting = alerting
        self.shown: PromptView | None = None
        self._parked: dict[int, float] = {}  # when
        self._behind_page: set[int] = set()
        self._passed_over: set[int] = set()  # already open when the shown one was chosen

    @property
    def question(self) -> Question | None:
        """What is being asked. A line answers it only if it was begun while this was on screen."""
        if (prompt := self.shown) is None:
            return None
        return prompt.id, prompt.record, prompt.rule, prompt.current.key if prompt.current else ""

    def follow(self, prompts: Sequence[PromptView], alive: Collection[str], free: bool) -> None:
        """Keep up with the desk. A prompt opens by itself only if the operator is `free`."""
        now = self.alerting.desk.now()
        if was := self.shown:
            self.shown = next((p for p in prompts if (p.id, p.rule) == (was.id, was.rule)), None)
            if self.shown and self.shown.held_until not in (None, was.held_until):
                self.shown = None
        self._parked = {
            p.id: at
            for p in prompts
            if (at := self._parked.get(p.id)) is not None
            and p.sounded <= at
            and abs(now - at) < p.sound_again_s
        }
        for prompt in prompts if free else ():
            if self.shown and prompt.urgency not in LOUD:
                break
            waits = prompt.id in self._parked or not self.alerting.calls_here(prompt, alive)
            if not waits and self._takes_over(prompt):
                self.open(prompt, prompts)
                break

    def _takes_over(self, prompt: PromptView) -> bool:
        if self.shown is None:
            return True
        return prompt.id not in self._passed_over and prompt.order[0] <= self.shown.order[0]

    def open(self, prompt: PromptView, prompts: Sequence[PromptView]) -> None:
        self.shown = prompt
        self._parked.pop(prompt.id, None)
        self._passed_over = {
            p.id for p in prompts if p.urgency not in LOUD or p.order <= prompt.order
        }
        self._passed_over |= {p.id for p in prompts if p.urgency == prompt.urgency}

    def open_next(self, prompts: Sequence[PromptView]) -> None:
        ids = [prompt.id for prompt in prompts]
        place = ids.index(self.shown.id) + 1 if self.shown and self.shown.id in ids else 0
        self.open(prompts[place % len(prompts)], prompts)
        self._passed_over = set(ids)

    def park(self, prompts: Sequence[PromptView]) -> None:
        """They come back by themselves when they next sound."""
        now = self.alerting.desk.now()
        self._parked |= {prompt.id: max(now, prompt.sounded) for prompt in prompts}
        self.shown = None

    def make_way(self, prompts: Sequence[PromptView]) -> None:
        """Park for a page that the operator asked for, until it is closed."""
        waiting = [prompt for prompt in prompts if prompt.id not in self._parked]
        self._behind_page |= {prompt.id for prompt in waiting}
        self.park(waiting)

    def page_closed(self) -> None:
        self._parked = {id_: at for id_, at in self._parked.items() if id_ not in self._behind_page}
        self._behind_page = set()
