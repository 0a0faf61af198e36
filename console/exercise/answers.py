"""Plays Command's side of each prompt, and marks the trainee's."""

from typing import TYPE_CHECKING

from console.exercise.duties import Answering, answering
from console.exercise.replies import reply_to, scripted, steps_of
from console.model import events as ev
from console.model.events import Entry
from console.procedures.checklists import walk
from console.procedures.prompts import PromptView
from console.text import squeeze

if TYPE_CHECKING:
    from console.exercise.simulation import Simulation


class Answers:
    def __init__(self, sim: "Simulation") -> None:
        self.sim = sim
        self.duties: list[Answering] = []
        self._latest: dict[int, Answering] = {}  # by prompt

    def review(self) -> None:
        """A prompt is a duty when it is raised, and again whenever it sounds after an answer."""
        for prompt in self.sim.desk.prompts():
            duty = self._latest.get(prompt.id)
            if prompt.hushed:
                if duty and duty.open and duty.begun is None and self._in_time(duty):
                    duty.moot = True
                continue
            if not duty or duty.moot or (not duty.open and prompt.sounded > duty.sounded):
                duty = self._latest[prompt.id] = answering(self.sim.now, prompt, self.sim.hidden)
                self.duties.append(duty)
            if duty.open:
                duty.prompt, duty.sounded = prompt, prompt.sounded
                duty.asked = max(1, len(duty.answers) + len(self.unanswered(duty)))
                if prompt.current and not self.sim.hidden:
                    self._tell(duty, prompt.current.key)

    def ask(self, prompt: PromptView) -> bool:
        """Put all of a prompt's questions at once, as a trainee with hidden prompts must."""
        duty, record = self._latest.get(prompt.id), self.sim.desk.state.records[prompt.record]
        if duty is None or not duty.open:
            return False
        rule = self.sim.desk.board.profile_of(record).rules[prompt.rule]
        replies = {key: reply_to(self.sim, prompt, key).value for key in rule.steps}
        left = [key for key in walk(rule, prompt.step_keys, replies) if key not in duty.answers]
        return any([self._tell(duty, key, again=True) for key in left])  # noqa: C419

    def _tell(self, duty: Answering, key: str, again: bool = False) -> bool:
        reply = reply_to(self.sim, duty.prompt, key)
        if reply.words and (again or duty.told.get(key) != reply.value):
            duty.told[key] = reply.value
            self.sim.hear("radio", reply.words)
        return bool(reply.words)

    def unanswered(self, duty: Answering) -> list[str]:
        return [s.key for s in duty.prompt.steps if s.answer is None and s.key not in duty.answers]

    def _in_time(self, duty: Answering) -> bool:
        return self.sim.waited_s(duty.at) <= duty.allowed_s

    def note(self, entry: Entry) -> None:
        """Take in a new entry of the log."""
        event, now = entry.event, self.sim.now
        duty = self._latest.get(getattr(event, "prompt", 0))
        if duty is None or not duty.open:
            return
        waits = isinstance(event, ev.PromptHeld) and not _is_snooze(self.sim.last_line)
        if isinstance(event, ev.StepAnswered):
            self._mark(duty, event)
        if isinstance(event, ev.StepAnswered) or waits:
            duty.begun = now if duty.begun is None else duty.begun
            if waits or not getattr(event, "done", True):
                duty.done = now
        elif isinstance(event, ev.PromptClosed):
            self._close(duty, entry, event.reason == "answered")

    def _mark(self, duty: Answering, event: ev.StepAnswered) -> None:
        step, told = steps_of(self.sim, duty.prompt)[event.step], duty.told.get(event.step)
        if told is None and step.takes != "done":  # answered without waiting to hear
            told = scripted(self.sim, duty.prompt, event.step, step) or None
        duty.answers[event.step] = event.value
        duty.asked = max(duty.asked, len(duty.answers))
        if not event.value:
            if step.takes in ("done", "yes-no", "choice") or told not in (None, "no"):
                duty.faults.append(f'skipped "{event.question}"')
        elif told is not None and not self._agrees(duty, step.takes, told, event.value):
            duty.faults.append(f'answered "{event.question}" with {event.value}, not {told}')

    def _agrees(self, duty: Answering, takes: str, told: str, value: str) -> bool:
        if takes == "text":  # nobody is marked on their spelling
            return (told == "no") == (value == "no") or told == "no"
        if takes != "contacts" or "no" in (told, value):
            return told == value
        board, record = self.sim.desk.board, self.sim.desk.state.records[duty.prompt.record]
        names = (board.contact(part.strip(), record).name for part in told.split(","))
        return all(squeeze(name) in squeeze(value) for name in names)

    def _close(self, duty: Answering, entry: Entry, answered: bool) -> None:
        """A command can settle a prompt too, but a checklist that went unread is not done."""
        in_time = self._in_time(duty)
        if not self.sim.typed(entry) and in_time and duty.begun is None:
            duty.moot = True
            return
        duty.done = self.sim.now
        if answered or in_time:
            duty.begun = duty.done if duty.begun is None else duty.begun
            return
        record, left = self.sim.desk.state.records[entry.record], self.unanswered(duty)
        called = {key for key, task in record.tasks.items() if not task.open}
        steps = [s for s in duty.prompt.steps if s.key in left and s.takes == "done"]
        unread = [s for s in steps if not called & {contact.key for contact in s.contacts}]
        sticky = self.sim.desk.board.profile_of(record).rules[duty.prompt.rule].sticky
        if duty.begun is None and sticky and not unread and self.sim.typed(entry):
            duty.begun = duty.done
        duty.faults += [f'never did "{step.ask}"' for step in unread]


def _is_snooze(line: str) -> bool:
    return line.casefold().startswith("snooze")
