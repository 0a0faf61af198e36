"""What Enter does with a line. The hint and the key itself share the one decision."""

from dataclasses import dataclass
from enum import Enum, auto

from console.errors import Refused
from console.language.parser import verb_of
from console.procedures.prompts import PromptView
from screens.session.actions import typed_action
from screens.session.answers import AS_ANSWER, answer_in, is_command, meaning
from screens.session.command_line import CommandLine
from screens.session.feedback import Feedback
from screens.session.gateway import DeskGateway
from screens.session.line_router import LineRouter
from screens.session.overlays import Dialog
from screens.session.prompt_queue import PromptQueue

SHORTEST_NEW_COMMAND = 4
_BEGUN_TOO_EARLY = (
    "Not taken as an answer: the line was begun before this question appeared. Ctrl+U clears it."
)


class LineKind(Enum):
    """What the text on the main line is."""

    EMPTY = auto()
    ACTION = auto()
    COMMAND = auto()
    ANSWER = auto()
    TOO_EARLY = auto()  # it would be an answer, but was begun before the question was on screen


@dataclass(frozen=True, kw_only=True)
class EnterKey:
    """Decides what the line is, and carries it out. A refused line stays, to be mended."""

    gateway: DeskGateway
    router: LineRouter
    queue: PromptQueue
    line: CommandLine
    feedback: Feedback

    def kind_of_line(self) -> LineKind:
        """Return how Enter would take the main line."""
        text = self.line.text.strip()
        prompt = self.queue.shown
        if not text:
            return LineKind.EMPTY
        if typed_action(text):
            return LineKind.ACTION
        if prompt is None or is_command(self.gateway.desk, prompt, text):
            return LineKind.COMMAND
        if self.line.begun_under == self.queue.question:
            return LineKind.ANSWER
        return LineKind.TOO_EARLY

    def command_past_refusal(self) -> str:
        """Return a whole command typed after a refused line by someone who never looked up.

        It is never an answer or a short word, which may as well be the end of the refused line.
        """
        text = self.line.text
        rest = text.removeprefix(self.feedback.echo.refused)
        if rest == text or len(rest) < SHORTEST_NEW_COMMAND or rest[0] == " " or not verb_of(rest):
            return ""
        stands_alone = self.gateway.preview(rest).ok and not self.gateway.preview(text).ok
        return rest if stands_alone else ""

    def press(self) -> None:
        """Carry out the main line."""
        if self.command_past_refusal():
            self.line.put_refusal_aside()
            self.line.begun = self.gateway.desk.now()
        kind = self.kind_of_line()
        typed = self.line.text
        if kind is not LineKind.EMPTY and not self._carry_out(typed.strip(), kind):
            self.feedback.note_refused(self.line.text, self._advice(kind))
        elif self.line.text == typed:  # an action may have put other text there
            self.line.editor.set("")

    def press_in(self, dialog: Dialog) -> None:
        """Give Enter to a dialog, unless its text is radio traffic."""
        if not dialog.holds_command(self.gateway.desk):
            dialog.enter()
            return
        # Cleared first: an emergency closes the form, and its draft must not keep this line.
        text = dialog.editor.text
        dialog.editor.set("")
        dialog.text_changed()
        if not self.router.run(text.strip()):
            dialog.editor.set(text)

    def _carry_out(self, text: str, kind: LineKind) -> bool:
        if kind in (LineKind.ACTION, LineKind.COMMAND):
            self.line.history.add(text)
            return self.router.run(text, self.line.begun)
        if not text.startswith(AS_ANSWER) and self.gateway.offer_to_director(text):
            return self.feedback.echo.ok
        if kind is LineKind.ANSWER and self.queue.shown:
            return self._answer(self.queue.shown, text)
        self.line.history.add(text)
        self.feedback.say(_BEGUN_TOO_EARLY, ok=False)
        return False

    def _answer(self, prompt: PromptView, text: str) -> bool:
        try:
            meaning(self.gateway.desk, prompt, answer_in(text))
        except Refused as refusal:
            self.line.history.add(text)
            self._explain_wrong_answer(text, refusal)
            return False
        return self.gateway.answer(prompt, answer_in(text))

    def _explain_wrong_answer(self, text: str, refusal: Refused) -> None:
        """Say why the text is no answer. Several words are more likely a mistyped command."""
        as_command = self.gateway.preview(text) if " " in text else None
        if as_command and not as_command.ok:
            self.feedback.say(as_command.message, ok=False, offer=as_command.fix)
        else:
            self.feedback.say(str(refusal), ok=False)

    def _advice(self, kind: LineKind) -> str:
        step = self.queue.shown.current if self.queue.shown else None
        if kind is LineKind.COMMAND and step and step.takes == "text":
            return f" To answer with these words, start the line with {AS_ANSWER}"
        return ""
