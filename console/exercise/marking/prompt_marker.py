"""Lets the trainee hear the replies to each prompt, and marks what they enter against them."""

from itertools import count

from console.desk.desk import Desk
from console.exercise.cast import ScenarioCast
from console.exercise.clock import ExerciseClock
from console.exercise.exercise_desk import is_by_trainee
from console.exercise.headset import Headset
from console.exercise.marking.answers import StepTruth, judge_answer, judge_unanswered
from console.exercise.marking.duties import PromptDuty
from console.exercise.marking.entered_words import words_in
from console.exercise.marking.findings import Finding
from console.exercise.replies import ChecklistResponder, rule_of
from console.exercise.scenario import Voice
from console.exercise.story import StoryState
from console.language.verbs import verb_of
from console.model import events as ev
from console.model.events import Entry
from console.procedures.checklists import NO, walk
from console.procedures.profile_enums import AnswerKind
from console.procedures.prompts import PromptView, StepView

PROMPT_LINGERS_S = 120  # after it is answered, for which its commands may still be typed by hand
_KINDS_OF_REQUEST = (AnswerKind.YES_NO, AnswerKind.NUMBER, AnswerKind.CONTACTS)


class PromptMarker:
    """Keeps the duties to answer prompts, and notes each step that is skipped or wrong."""

    def __init__(
        self,
        *,
        desk: Desk,
        clock: ExerciseClock,
        cast: ScenarioCast,
        story: StoryState,
        responder: ChecklistResponder,
        headset: Headset,
        prompts_hidden: bool,
    ) -> None:
        self.duties: list[PromptDuty] = []
        self._desk = desk
        self._clock = clock
        self._cast = cast
        self._story = story
        self._responder = responder
        self._headset = headset
        self._prompts_hidden = prompts_hidden
        self._duty_numbers = count(1)
        self._latest_duty: dict[int, PromptDuty] = {}  # by prompt
        self._hushed: dict[int, PromptView] = {}  # by ID, as of the last review
        # By prompt and step: the words that the scenario gives, until the step is answered.
        self._words_owed: dict[int, dict[str, StepTruth]] = {}
        self._latest_line = ""  # the command that made the entries now being taken in

    def review(self) -> None:
        """Open a duty for each prompt that needs one, and play the reply to its current step."""
        self._hushed = {}
        for prompt in self._desk.prompts():
            if prompt.hushed:
                self._hushed[prompt.id] = prompt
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
        if isinstance(event, ev.StepAnswered) and self._amend(entry, event):
            return
        duty = self._latest_duty.get(event.prompt)
        if duty is None or not duty.is_open:
            if isinstance(event, ev.StepAnswered) and is_by_trainee(entry):
                self._mark_if_hushed(entry, event)
            return
        now = self._clock.now
        if is_by_trainee(entry):
            duty.entered_by = duty.entered_by or entry.position
        if isinstance(event, ev.PromptClosed):
            self._close(duty, entry, answered=event.reason == ev.PROMPT_ANSWERED)
        elif isinstance(event, ev.StepAnswered):
            self._mark_step(duty, entry, event)
            duty.begin(now)
            if not event.done:  # the step will be asked again, which is a new duty
                duty.done = now
        elif not _is_snooze(self._latest_line):  # the procedure itself says to wait
            duty.begin(now)
            duty.done = now

    def verbs_prompted(self, entry: Entry) -> set[str]:
        """Return the verbs that a right answer to a prompt about an entry's subject would run."""
        verbs = set()
        for duty in self._latest_duty.values():
            prompt = duty.prompt
            is_related = prompt.record == entry.record or entry.unit in prompt.units + prompt.offer
            is_recent = duty.done is None or self._clock.now - duty.done <= PROMPT_LINGERS_S
            if is_related and is_recent and prompt.record in self._desk.state.records:
                commands = self._responder.commands_called_for(prompt)
                verbs |= {verb.name for verb in map(verb_of, commands) if verb}
        return verbs

    def omissions(self, duty: PromptDuty, *, finished: bool) -> list[Finding]:
        """Return a finding for the steps that were left, and for words that never got logged."""
        findings = []
        unanswered = duty.unanswered_steps if duty.is_open else []
        if unanswered:
            listed = ", ".join(unanswered)
            findings.append(Finding.faulty(f"left {listed} unanswered", cost=len(unanswered)))
        record = self._desk.record(duty.prompt.record)
        is_over = record is None or finished or duty.prompt.id not in record.prompts
        if record is None or not is_over or duty is not self._latest_duty[duty.prompt.id]:
            return findings
        logged = [words_in(entry) for entry in record.entries if entry.seq >= duty.prompt.id - 1]
        is_safety = duty.safety and not duty.house
        for truth in self._words_owed[duty.prompt.id].values():
            findings += judge_unanswered(self._desk, record, truth, logged, is_safety=is_safety)
        return findings

    def _excuse(self, prompt: PromptView) -> None:
        """Drop the duty of a prompt that fell silent before the trainee was late with it."""
        duty = self._latest_duty.get(prompt.id)
        if duty and duty.is_open and duty.begun is None and duty.is_in_time(self._clock):
            duty.moot = True

    def _mark_if_hushed(self, entry: Entry, answer: ev.StepAnswered) -> None:
        """A prompt that has fallen silent is not owed, but an answer to it must still be true."""
        prompt = self._hushed.get(answer.prompt)
        if prompt is None:
            return
        duty = self._latest_duty.get(prompt.id)
        if duty is None or not duty.moot:
            duty = self._open_duty(prompt)
            duty.moot = True
        duty.entered_by = duty.entered_by or entry.position
        self._mark_step(duty, entry, answer)

    def _duty_for(self, prompt: PromptView) -> PromptDuty:
        """Return a prompt's duty. It gets a new one whenever it sounds after an answer."""
        duty = self._latest_duty.get(prompt.id)
        if duty and not duty.moot and (duty.is_open or prompt.sounded <= duty.prompt.sounded):
            return duty
        return self._open_duty(prompt)

    def _open_duty(self, prompt: PromptView) -> PromptDuty:
        duty = PromptDuty.arising(self._clock.now, prompt, prompts_hidden=self._prompts_hidden)
        duty.id = f"prompt-{next(self._duty_numbers)}"
        if prompt.id not in self._latest_duty:
            self._words_owed[prompt.id] = self._scripted_words(duty)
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

    def _scripted_words(self, duty: PromptDuty) -> dict[str, StepTruth]:
        """Return each step of a prompt that takes words, and for which the scenario has some."""
        steps = [step for step in duty.prompt.steps if step.takes == AnswerKind.TEXT]
        truths = {step.key: self._truth_of(duty, step.key, step.ask) for step in steps}
        return {key: truth for key, truth in truths.items() if truth.told not in (None, NO)}

    def _truth_of(self, duty: PromptDuty, key: str, question: str) -> StepTruth:
        prompt = duty.prompt
        step = rule_of(self._desk, prompt).steps[key]
        told = duty.told.get(key)
        if told is None and step.takes != AnswerKind.DONE:  # answered without waiting to hear
            told = self._responder.unheard_answer(prompt, key) or None
        others = [
            self._responder.scenario_answer(prompt, other.key)
            for other in prompt.steps
            if other.key != key and other.takes == AnswerKind.TEXT
        ]
        return StepTruth(
            step=step,
            question=question,
            told=told,
            facts=self._responder.facts_for(prompt, key),
            said=self._story.said_about(self._cast.call_of(prompt.record)),
            others_told=tuple(filter(None, others)),
        )

    def _amend(self, entry: Entry, answer: ev.StepAnswered) -> bool:
        """Mark an answer that corrects an earlier one, and return whether this was one."""
        for duty in reversed(self.duties if answer.amends and answer.done else []):
            if duty.prompt.id == answer.prompt and answer.step in duty.answers:
                if rule_of(self._desk, duty.prompt).steps[answer.step].takes == AnswerKind.CHOICE:
                    return False  # such a step is asked again, and its answer may have changed
                self._mark_step(duty, entry, answer)
                return True
        return False

    def _mark_step(self, duty: PromptDuty, entry: Entry, answer: ev.StepAnswered) -> None:
        key = answer.step
        duty.answers[key] = answer.value
        duty.step_count = max(duty.step_count, len(duty.answers))
        self._words_owed[duty.prompt.id].pop(key, None)
        if earlier := duty.finding_at.pop(key, None):
            duty.findings.remove(earlier)
        record = self._desk.state.records[entry.record]
        truth = self._truth_of(duty, key, answer.question)
        is_safety = duty.is_about_safety and bool(answer.value or not duty.house)
        if finding := judge_answer(self._desk, record, truth, answer.value, is_safety=is_safety):
            duty.finding_at[key] = finding
            duty.findings.append(finding)

    def _close(self, duty: PromptDuty, entry: Entry, *, answered: bool) -> None:
        """Settle a closed prompt. A command can close one, but an unread checklist is not done."""
        now = self._clock.now
        in_time = duty.is_in_time(self._clock)
        if not is_by_trainee(entry) and in_time and duty.begun is None:
            duty.moot = True
            return
        duty.done = now
        if not answered and (duty.begun is not None or not in_time):
            duty.findings += self._requests_left_unlogged(duty, entry.record)
        if answered or in_time:
            duty.begin(now)
            return
        undone = self._actions_left_undone(duty, entry.record)
        if rule_of(self._desk, duty.prompt).sticky and not undone and is_by_trainee(entry):
            duty.begin(now)
        duty.findings += [Finding.faulty(f'never did "{step.ask}"', cost=1) for step in undone]

    def _requests_left_unlogged(self, duty: PromptDuty, record_id: int) -> list[Finding]:
        """Return a fault for each step that was left though the story had something to tell.

        A request for a phone call is met by listing that call in any way.
        """
        record = self._desk.state.records[record_id]
        unanswered = duty.unanswered_steps
        if duty.is_in_time(self._clock):  # there was no time to ask what has not been heard
            unanswered = [key for key in unanswered if key in duty.told]
        findings = []
        for step in duty.prompt.steps:
            if step.key not in unanswered or step.takes not in _KINDS_OF_REQUEST:
                continue
            told = self._responder.scenario_answer(duty.prompt, step.key)
            if not told or told == NO:
                continue
            contacts = step.contacts
            if step.takes == AnswerKind.CONTACTS:
                names = told.split(",")
                contacts = tuple(self._desk.board.contact(name.strip(), record) for name in names)
            if not contacts or any(contact.key not in record.tasks for contact in contacts):
                findings.append(Finding.faulty(f'never logged "{told}", for "{step.ask}"', cost=1))
        return findings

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
