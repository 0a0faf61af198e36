"""Works out what an answer does to the prompt on screen, and gives it to the desk."""

from dataclasses import dataclass

from console.errors import Refused
from console.language.command import Command
from console.procedures.profile_enums import AnswerKind
from console.procedures.prompts import PromptView
from console.procedures.radio_english import is_reply
from console.text import clean
from screens.session.answers import answer_in, meaning
from screens.session.emergency_form import EmergencyForm, FormReply, field_name, has_form
from screens.session.gateway import DeskGateway
from screens.session.prompt_queue import PromptQueue
from screens.session.sight import Sight


@dataclass(frozen=True, kw_only=True)
class Answering:
    """Serves the hint and Enter alike, so that the one always says what the other does."""

    gateway: DeskGateway
    queue: PromptQueue

    @property
    def form(self) -> EmergencyForm | None:
        """The form on screen, if this position is the one to fill it in."""
        prompt = self.queue.shown
        question = self.queue.question
        if prompt is None or question is None or question.is_watched or not has_form(prompt):
            return None
        return EmergencyForm(self.gateway.desk, prompt, self.queue.chosen_field)

    def describe(self, prompt: PromptView, line: str) -> str:
        """Return what a line would answer. Raises `Refused` if it is no answer."""
        desk = self.gateway.desk
        form = self.form
        if form is None:
            return meaning(desk, prompt, prompt.current, answer_in(line))
        reply = form.read(answer_in(line))
        name = field_name(reply.step).replace("-", " ").capitalize()
        if reply.scene:
            return f"It is on {reply.scene.label}, {reply.scene.location}"
        if not reply.text:
            return f"Go to {name}"
        if self._is_comment(prompt, reply):
            return f"Comment, and the emergency stays open: {answer_in(line)}"
        if reply.step in form.endings and not reply.step.options:
            name = f"{name}, which ENDS THE EMERGENCY"
        return f"{name}: {meaning(desk, prompt, reply.step, reply.text)}"

    def give(self, prompt: PromptView, line: str, sight: Sight) -> bool:
        """Carry out a line that `describe` takes, and return whether it was accepted."""
        form = self.form
        if form is None:
            step = prompt.current.key if prompt.current else ""
            return self.gateway.answer(prompt, step, answer_in(line), sight)
        reply = form.read(answer_in(line))
        if reply.scene:
            return self.gateway.submit(f"identify {reply.scene.label}", sight=sight)
        if not reply.text:
            self.queue.chosen_field = reply.step.key
            return True
        if self._is_comment(prompt, reply):
            return self.gateway.perform(_comment_on(prompt, answer_in(line)))
        onward = form.next_after(reply.step)
        if self._takes_back_choice(prompt, reply):
            onward = reply.step.key  # and not the question that followed from the earlier choice
        is_accepted = self.gateway.answer(prompt, reply.step.key, reply.text, sight)
        if is_accepted and self.queue.shown and self.queue.shown.id == prompt.id:
            self.queue.chosen_field = onward
        return is_accepted

    def move(self, rows: int) -> bool:
        """Move to another field of the form. Returns whether there is a form to move in."""
        form = self.form
        if form is not None:
            self.queue.chosen_field = form.moved(rows)
        return form is not None

    def _is_comment(self, prompt: PromptView, reply: FormReply) -> bool:
        """Return whether words fit no field, and are more than a mistaken try at a choice."""
        text = reply.text
        if reply.step.takes == AnswerKind.TEXT or text.isdecimal() or is_reply(text):
            return False
        try:
            meaning(self.gateway.desk, prompt, reply.step, text)
        except Refused:
            return True
        return False

    def _takes_back_choice(self, prompt: PromptView, reply: FormReply) -> bool:
        step = reply.step
        if step.takes != AnswerKind.CHOICE or not step.answer:
            return False
        earlier = dict(step.options).get(step.answer)
        return meaning(self.gateway.desk, prompt, step, reply.text) != earlier


def _comment_on(prompt: PromptView, words: str) -> Command:
    """Return the command that keeps these words, exactly as typed, on a prompt's record."""
    text = clean(words)
    return Command("note", f"note {text}", incident=prompt.record, text=text, by_radio=True)
