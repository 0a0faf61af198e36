"""Which prompt is open as a modal, which are parked, and which comes next."""

from collections import deque
from collections.abc import Collection, Sequence

from console.desk.alerting import LOUD, Alerting
from console.model.events import Entry
from console.procedures.profile_enums import Urgency
from console.procedures.prompt_history import author_of, last_handled_elsewhere, working_entry
from console.procedures.prompts import PromptView
from screens.session.emergency_form import has_form
from screens.session.sight import AskedPrompt, Question, Sight

NEXT_PROMPT_WAITS_S = 2  # after another position has answered the one that was on screen
_QUESTIONS_REMEMBERED = 16  # the screen may be this many behind the session


class PromptQueue:
    """One position's way through the open prompts. Methods take them most urgent first."""

    def __init__(self, alerting: Alerting) -> None:
        self._desk_serial = 0
        self.start_on(alerting)

    def start_on(self, alerting: Alerting) -> None:
        """Begin afresh, on the desk that `alerting` listens to."""
        self.alerting = alerting
        self.shown: PromptView | None = None
        self.chosen_field = ""  # the step of a form that the operator has moved to
        self.overtaken: AskedPrompt | None = None  # just answered elsewhere: the next one waits
        self._overtaken_at = 0.0
        self._desk_serial += 1
        self._prompts: Sequence[PromptView] = ()
        self._alive: Collection[str] = ()
        self._asked: deque[AskedPrompt] = deque(maxlen=_QUESTIONS_REMEMBERED)
        self._parked_at: dict[int, float] = {}
        self._behind_page: set[int] = set()
        self._passed_over: set[int] = set()  # already open when the shown one was chosen

    # What is on screen

    @property
    def question(self) -> Question | None:
        """What the modal is asking, if one is open."""
        prompt = self.shown
        if prompt is None:
            return None
        is_form = has_form(prompt)
        handled = self._handled_elsewhere(prompt)
        return Question(
            desk_serial=self._desk_serial,
            prompt=prompt.id,
            record=prompt.record,
            rule=prompt.rule,
            step=prompt.current.key if prompt.current and not is_form else "",
            units=() if is_form else prompt.units,
            handled_elsewhere=handled.seq if handled else 0,
            is_watched=self._is_watched(prompt),
        )

    @property
    def listed(self) -> list[PromptView]:
        """The shown prompt and the others of its kind that are due here, worst first."""
        shown = self.shown
        if shown is None:
            return []
        if shown.urgency in LOUD:
            return [shown]
        return [
            prompt
            for prompt in self._prompts
            if prompt.id == shown.id or self._is_listed_with(shown, prompt)
        ]

    def sight(self, painted: Question | None, selected: int | None) -> Sight:
        """Return what a key was pressed in view of, given the question that was painted then."""
        for asked in reversed(self._asked):
            if asked.question == painted:
                return Sight(selected=selected, asked=asked, was_painted=True)
        return Sight(selected=selected, asked=self._asked_now() or self.overtaken)

    def worked_by(self, prompt: PromptView) -> str:
        """Return who works an emergency, or nothing if that position has no console open."""
        entry = self._working_entry(prompt)
        return author_of(entry) if entry and entry.position in self._alive else ""

    def overtaken_by(self, asked: AskedPrompt) -> str:
        """Return, as a sentence, who has answered or taken a prompt since it was asked, if any."""
        prompt = asked.prompt
        handled = self._handled_elsewhere(prompt)
        if handled and handled.seq != asked.question.handled_elsewhere:
            return f"{author_of(handled)} has answered {_named(prompt)}."
        working = self._working_entry(prompt)
        if working and self._is_watched(prompt) and not asked.question.is_watched:
            return f"{author_of(working)} has taken {_named(prompt)}."
        return ""

    # Keeping up with the desk

    def follow(
        self, prompts: Sequence[PromptView], alive: Collection[str], *, may_open: bool
    ) -> None:
        """Keep up with the desk. `may_open` lets a prompt open by itself."""
        self._prompts = prompts
        self._alive = alive
        self._follow_shown()
        if abs(self._now() - self._overtaken_at) >= NEXT_PROMPT_WAITS_S:
            self.overtaken = None
        self._parked_at = {
            prompt.id: self._parked_at[prompt.id] for prompt in prompts if self._is_parked(prompt)
        }
        if may_open:
            self._open_first_that_calls()
        if shown := self.shown:  # its offers and elapsed times are those of this moment
            reworded = self.alerting.desk.prompts_of(shown.record)
            self.shown = next((prompt for prompt in reworded if prompt.id == shown.id), shown)
        self._remember_question()

    def renumber(self, new_ids: dict[int, int], prompts: Sequence[PromptView]) -> None:
        """Keep the open prompt open, and the parked ones parked, under their new IDs."""
        shown_id = new_ids.get(self.shown.id) if self.shown else None
        self.shown = next((prompt for prompt in prompts if prompt.id == shown_id), self.shown)
        self._parked_at = {new_ids.get(old, old): at for old, at in self._parked_at.items()}
        self._behind_page = {new_ids.get(old, old) for old in self._behind_page}
        self._passed_over = {new_ids.get(old, old) for old in self._passed_over}

    # What the operator does

    def open(self, prompt: PromptView, prompts: Sequence[PromptView]) -> None:
        """Show a prompt. Only a loud one that is new, or more urgent, will take its place."""
        self.shown = prompt
        self.chosen_field = ""
        self.overtaken = None
        self._parked_at.pop(prompt.id, None)
        self._passed_over = {
            other.id
            for other in prompts
            if other.urgency not in LOUD
            or other.urgency == prompt.urgency
            or other.order <= prompt.order
        }

    def open_next(self, prompts: Sequence[PromptView]) -> None:
        """Show the prompt after the one that is shown, or else the first. A list counts as one."""
        in_list = {prompt.id for prompt in self.listed}
        ids = [prompt.id for prompt in prompts]
        start = ids.index(self.shown.id) + 1 if self.shown and self.shown.id in ids else 0
        in_turn = [*prompts[start:], *prompts[:start]]
        beyond_list = [prompt for prompt in in_turn if prompt.id not in in_list]
        self.open((beyond_list or in_turn)[0], prompts)
        self._passed_over = set(ids)
        for prompt in self.listed:
            self._parked_at.pop(prompt.id, None)

    def step_in_list(self, rows: int) -> None:
        """Show the prompt so many rows down the list, or up it if that is negative."""
        listed = self.listed
        ids = [prompt.id for prompt in listed]
        if self.shown and self.shown.id in ids:
            self.open(listed[(ids.index(self.shown.id) + rows) % len(ids)], self._prompts)

    def park(self, prompts: Sequence[PromptView]) -> None:
        """Close the modal, and keep these prompts from opening until they next sound."""
        now = self._now()
        self._parked_at |= {prompt.id: max(now, prompt.sounded) for prompt in prompts}
        self.shown = None

    def make_way_for_new_call(self, prompts: Sequence[PromptView], number: int | None) -> None:
        """Park the prompts that would take a `disp` meant for the call just entered or picked."""
        shown = self.shown
        sending = [prompt for prompt in prompts if prompt.offer and prompt.incident != number]
        self.park(sending)
        if shown and all(prompt.id != shown.id for prompt in sending):
            self.shown = shown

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

    def _now(self) -> float:
        return self.alerting.desk.now()

    def _asked_now(self) -> AskedPrompt | None:
        question = self.question
        return AskedPrompt(question, self.shown) if question and self.shown else None

    def _remember_question(self) -> None:
        asked = self._asked_now()
        if asked is None:
            return
        if self._asked and self._asked[-1].question == asked.question:
            self._asked.pop()
        self._asked.append(asked)

    def _follow_shown(self) -> None:
        """Close the modal if its prompt has been closed, snoozed or answered elsewhere."""
        was = self.shown
        if was is None:
            return
        same = (each for each in self._prompts if each.id == was.id and each.rule == was.rule)
        self.shown = next(same, None)
        if self.shown and self.shown.held_until not in (None, was.held_until):
            self.shown = None
        if self.shown and was.urgency == Urgency.EMERGENCY:
            return
        asked = self._asked[-1] if self._asked else None
        if asked and asked.prompt.id == was.id and self.overtaken_by(asked):
            self.shown = None
            self.overtaken = asked
            self._overtaken_at = self._now()

    def _is_parked(self, prompt: PromptView) -> bool:
        parked_at = self._parked_at.get(prompt.id)
        if parked_at is None or prompt.sounded > parked_at:
            return False
        return abs(self._now() - parked_at) < prompt.sound_again_s

    def _is_listed_with(self, shown: PromptView, prompt: PromptView) -> bool:
        if prompt.kind != shown.kind or prompt.title != shown.title:
            return False
        if self.alerting.calls_here(shown, self._alive):
            return self.alerting.calls_here(prompt, self._alive)
        return (prompt.held_until or 0) <= self._now()

    def _open_first_that_calls(self) -> None:
        """Open the worst prompt that is due here. One that another desk is working comes last."""
        calling = [prompt for prompt in self._prompts if self._may_open_by_itself(prompt)]
        own = [prompt for prompt in calling if not self._is_in_other_hands(prompt)]
        for prompt in own:
            if self._takes_over(prompt):
                self.open(prompt, self._prompts)
                return
        if calling and self.shown is None:
            self.open(calling[0], self._prompts)
            self._passed_over = set()

    def _may_open_by_itself(self, prompt: PromptView) -> bool:
        if self.overtaken and prompt.urgency != Urgency.EMERGENCY:
            return False
        return prompt.id not in self._parked_at and self.alerting.calls_here(prompt, self._alive)

    def _takes_over(self, prompt: PromptView) -> bool:
        shown = self.shown
        if shown is None:
            return True
        if prompt.id == shown.id or prompt.id in self._passed_over:
            return False
        if self._is_in_other_hands(shown):
            return True
        return prompt.urgency in LOUD and not shown.urgency.outranks(prompt.urgency)

    # Other positions

    def _handled_elsewhere(self, prompt: PromptView) -> Entry | None:
        record = self.alerting.desk.state.records.get(prompt.record)
        if record is None:
            return None
        return last_handled_elsewhere(record, prompt.id, self.alerting.position)

    def _working_entry(self, prompt: PromptView) -> Entry | None:
        record = self.alerting.desk.state.records.get(prompt.record)
        if record is None or prompt.urgency != Urgency.EMERGENCY:
            return None
        return working_entry(record, prompt.id)

    def _is_watched(self, prompt: PromptView) -> bool:
        entry = self._working_entry(prompt)
        return entry is not None and entry.position != self.alerting.position

    def _is_in_other_hands(self, prompt: PromptView) -> bool:
        return self._is_watched(prompt) and bool(self.worked_by(prompt))


def _named(prompt: PromptView) -> str:
    return f"{prompt.title} on #{prompt.incident}" if prompt.incident else prompt.title
