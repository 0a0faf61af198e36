"""Lets the trainee hear the replies to each prompt, and marks what they enter against them."""

from console.desk.desk import Desk
from console.exercise.clock import ExerciseClock
from console.exercise.duties import PromptDuty
from console.exercise.exercise_desk import is_by_trainee
from console.exercise.headset import Headset
from console.exercise.replies import ChecklistResponder, rule_of
from console.exercise.scenario import Voice
from console.language.verbs import verb_of
from console.model import events as ev
from console.model.events import Entry
from console.procedures.checklists import NO, walk
from console.procedures.profile import Step
from console.procedures.profile_enums import AnswerKind
from console.procedures.prompts import PromptView, StepView
from console.text import squeeze

NOTHING_WANTED = NO  # the answer to a text or contacts step when there is nothing to enter
_NEVER_SKIPPED = (AnswerKind.DONE, AnswerKind.YES_NO, AnswerKind.CHOICE)


class PromptMarker:
    """Keeps the duties to answer prompts, and notes each step that is skipped or wrong."""

    def __init__(
        self,
        *,
        desk: Desk,
        clock: ExerciseClock,
        responder: ChecklistResponder,
        headset: Headset,
        prompts_hidden: bool,
    ) -> None:
        self.duties: list[PromptDuty] = []
        self._desk = desk
        self._clock = clock
        self._responder = responder
        self._headset = headset
        self._prompts_hidden = prompts_hidden
        self._latest_duty: dict[int, PromptDuty] = {}  # by prompt
        self._latest_line = ""  # the command that made the entries now being taken in

    def review(self) -> None:
        """Open a duty for each prompt that needs one, and play the reply to its current step."""
        for prompt in self._desk.prompts():
            if prompt.hushed:
                self._excuse(prompt)
                continue
            duty = self._duty_for(prompt)
            if not duty.is_open:
                continue
            duty.prompt = prompt
            duty.step_count = max(1, len(duty.answers) + len(duty.unanswered_steps))
            if prompt.current and not self._prompts_hidden:
                self._play_reply(duty, prompt.current.key)

    def ask(self, prompt: PromptView) -> bool:
        """Put all of a prompt's questions at once, and return whether anything was said.

        This is how a trainee with hidden prompts hears the replies.
        """
        duty = self._latest_duty.get(prompt.id)
        if duty is None or not duty.is_open:
            return False
        rule = rule_of(self._desk, prompt)
        replies = {key: self._responder.reply_to(prompt, key).value for key in rule.steps}
        anything_said = False
        for key in walk(rule, prompt.step_keys, replies):
            if key not in duty.answers and self._play_reply(duty, key, again=True):
                anything_said = True
        return anything_said

    def take_in(self, entry: Entry) -> None:
        """Take in a new entry of the log."""
        self._latest_line = entry.command or self._latest_line
        event = entry.event
        if not isinstance(event, ev.StepAnswered | ev.PromptHeld | ev.PromptClosed):
            return
        duty = self._latest_duty.get(event.prompt)
        if duty is None or not duty.is_open:
            return
        now = self._clock.now
        if isinstance(event, ev.PromptClosed):
            self._close(duty, entry, answered=event.reason == ev.PROMPT_ANSWERED)
        elif isinstance(event, ev.StepAnswered):
            self._mark_step(duty, event)
            duty.begin(now)
            if not event.done:  # the step will be asked again, which is a new duty
                duty.done = now
        elif not _is_snooze(self._latest_line):  # the procedure itself says to wait
            duty.begin(now)
            duty.done = now

    def _excuse(self, prompt: PromptView) -> None:
        """Drop the duty of a prompt that fell silent before the trainee was late with it."""
        duty = self._latest_duty.get(prompt.id)
        if duty and duty.is_open and duty.begun is None and duty.is_in_time(self._clock):
            duty.moot = True

    def _duty_for(self, prompt: PromptView) -> PromptDuty:
        """Return a prompt's duty. It gets a new one whenever it sounds after an answer."""
        duty = self._latest_duty.get(prompt.id)
        if duty and not duty.moot and (duty.is_open or prompt.sounded <= duty.prompt.sounded):
            return duty
        duty = PromptDuty.arising(self._clock.now, prompt, prompts_hidden=self._prompts_hidden)
        self._latest_duty[prompt.id] = duty
        self.duties.append(duty)
        return duty

    def _play_reply(self, duty: PromptDuty, key: str, *, again: bool = False) -> bool:
        """Play a step's reply unless it has been heard, and return whether it has any words."""
        reply = self._responder.reply_to(duty.prompt, key)
        if not reply.words:
            return False
        if again or duty.told.get(key) != reply.value:
            duty.told[key] = reply.value
            self._headset.play(Voice.RADIO, reply.words)
        return True

    def _mark_step(self, duty: PromptDuty, answer: ev.StepAnswered) -> None:
        step = rule_of(self._desk, duty.prompt).steps[answer.step]
        told = duty.told.get(answer.step)
        if told is None and step.takes != AnswerKind.DONE:  # answered without waiting to hear
            told = self._responder.scenario_answer(duty.prompt, answer.step) or None
        duty.answers[answer.step] = answer.value
        duty.step_count = max(duty.step_count, len(duty.answers))
        if not answer.value:
            if step.takes in _NEVER_SKIPPED or told not in (None, NOTHING_WANTED):
                duty.faults.append(f'skipped "{answer.question}"')
        elif told is not None and not self._agrees(duty, step, told, answer.value):
            duty.faults.append(f'answered "{answer.question}" with {answer.value}, not {told}')

    def _agrees(self, duty: PromptDuty, step: Step, told: str, entered: str) -> bool:
        """Return whether what was entered for a step is a fair record of what was said."""
        if step.takes == AnswerKind.TEXT:  # nobody is marked on their spelling
            return told == NOTHING_WANTED or entered != NOTHING_WANTED
        if step.takes != AnswerKind.CONTACTS or NOTHING_WANTED in (told, entered):
            return told == entered
        record = self._desk.state.records[duty.prompt.record]
        contacts = (self._desk.board.contact(name.strip(), record) for name in told.split(","))
        return all(squeeze(contact.name) in squeeze(entered) for contact in contacts)

    def _close(self, duty: PromptDuty, entry: Entry, *, answered: bool) -> None:
        """Settle a closed prompt. A command can close one, but an unread checklist is not done."""
        now = self._clock.now
        in_time = duty.is_in_time(self._clock)
        if not is_by_trainee(entry) and in_time and duty.begun is None:
            duty.moot = True
            return
        duty.done = now
        if answered or in_time:
            duty.begin(now)
            return
        undone = self._actions_left_undone(duty, entry.record)
        if rule_of(self._desk, duty.prompt).sticky and not undone and is_by_trainee(entry):
            duty.begin(now)
        duty.faults += [f'never did "{step.ask}"' for step in undone]

    def _actions_left_undone(self, duty: PromptDuty, record_id: int) -> list[StepView]:
        """Return the things to do that were neither ticked off nor shown by a phone call."""
        tasks = self._desk.state.records[record_id].tasks
        called = {key for key, task in tasks.items() if not task.open}
        unanswered = duty.unanswered_steps
        undone = []
        for step in duty.prompt.steps:
            was_called = any(contact.key in called for contact in step.contacts)
            if step.key in unanswered and step.takes == AnswerKind.DONE and not was_called:
                undone.append(step)
        return undone


def _is_snooze(line: str) -> bool:
    verb = verb_of(line)
    return verb is not None and verb.name == "snooze"
