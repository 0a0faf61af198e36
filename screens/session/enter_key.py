"""What Enter does with a line. The hint and the key itself share the one decision."""

from dataclasses import dataclass
from enum import Enum, auto

from console.errors import Refused
from console.language.verbs import verb_of
from console.procedures.prompts import PromptView
from console.procedures.radio_english import is_reply
from screens.session.actions import reads_as_speech, typed_action
from screens.session.answering import Answering
from screens.session.answers import AS_ANSWER, is_command, takes_free_words, understood_verb
from screens.session.buried_emergency import finishes_its_verb, is_emergency_of_its_own
from screens.session.command_line import CommandLine
from screens.session.feedback import Feedback
from screens.session.gateway import LINE_KEPT, DeskGateway
from screens.session.line_router import LineRouter
from screens.session.lost_call import NO_SUCH_CALL, LostCall, refuses_a_new_call
from screens.session.overlays import Dialog
from screens.session.prompt_queue import PromptQueue
from screens.session.sight import Sight

SHORTEST_NEW_COMMAND = 4
_ARROWS = ("up", "down")


class LineKind(Enum):
    """What the text on the main line is."""

    EMPTY = auto()
    ACTION = auto()
    COMMAND = auto()
    ANSWER = auto()
    STALE = auto()  # it would be an answer, but not to the question that is on screen now


@dataclass(frozen=True, kw_only=True)
class EnterKey:
    """Decides what the line is, and carries it out. A refused line stays, to be mended."""

    gateway: DeskGateway
    router: LineRouter
    answering: Answering
    queue: PromptQueue
    line: CommandLine
    feedback: Feedback

    @property
    def sight(self) -> Sight:
        """What was on screen when the line was begun. A restored line answers no prompt."""
        return self.line.sight or Sight(selected=self.gateway.selection.number)

    def kind_of_line(self) -> LineKind:
        """Return how Enter would take the main line."""
        text = self.line.text.strip()
        sight = self.sight
        prompt = sight.to_answer
        if not text:
            return LineKind.EMPTY
        if typed_action(text) and not self._fills_the_form(text):
            return LineKind.ACTION
        if prompt is None:
            return LineKind.STALE if self._is_early_answer(text) else LineKind.COMMAND
        if is_command(self.gateway.desk, prompt, text):
            return LineKind.COMMAND
        return LineKind.ANSWER if sight.saw(self.queue.question) else LineKind.STALE

    def why_not_an_answer(self) -> str:
        """Return why a line that reads as an answer cannot be taken for one."""
        asked = self.sight.asked
        if asked and (who := self.queue.overtaken_by(asked)):
            return who
        if self.queue.shown is None:
            return "That question is no longer open."
        return "The line was begun before this question appeared."

    def _fills_the_form(self, text: str) -> bool:
        """Return whether words that name an action, as `help needed` does, are for the form."""
        form = self.answering.form
        if form is None or self.sight.to_answer is None:
            return False
        return bool(form.scene_chosen(text)) or reads_as_speech(text)

    def _is_early_answer(self, text: str) -> bool:
        """Return whether a line begun under no question is no command, and one is asked now."""
        question = self.queue.question
        if question is None or question.is_watched:
            return False
        return not verb_of(text) and not understood_verb(self.gateway.desk, text)

    def command_past_refusal(self) -> str:
        """Return a whole command typed after a refused line by someone who never looked up.

        It is never an answer or a short word, which may as well be the end of the refused line.
        An emergency is a line of its own, unless a space joins it to words that are then accepted.
        """
        text = self.line.text
        refused = self.feedback.refusal.refused
        rest = text.removeprefix(refused)
        if rest == text or len(rest) < SHORTEST_NEW_COMMAND:
            return ""
        is_continued = rest.startswith(" ")
        if is_emergency_of_its_own(self.gateway.desk, refused, rest):
            is_mended = is_continued and self.gateway.preview(text, self.sight, ask_first=False).ok
            return "" if is_mended else rest
        if is_continued or not self._is_a_line_of_its_own(refused, rest):
            return ""
        return rest

    def _is_a_line_of_its_own(self, refused: str, rest: str) -> bool:
        """Return whether what was typed straight after a refused line is another command.

        Several words that run on from the last refused one may be any radio traffic, and are not
        buried in a comment. A command that will itself be refused still counts, so that its refusal
        and its correction are about it alone.
        """
        runs_on = _runs_on(refused, rest)
        if not runs_on and not verb_of(rest):
            return False
        alone = self.gateway.preview(rest, ask_first=False)
        together = self.gateway.preview(self.line.text, self.sight, ask_first=False)
        if not alone.ok:
            is_a_command = bool(verb_of(rest) or alone.fix)
            return is_a_command and not together.ok and self._stands_apart(refused, rest)
        if not together.ok:
            return True
        is_buried = runs_on and together.verb == "note" and not finishes_its_verb(refused, rest)
        is_held_back = self.feedback.refusal.message.startswith(NO_SUCH_CALL)
        return is_buried or (is_held_back and runs_on)

    def _stands_apart(self, refused: str, rest: str) -> bool:
        """Return whether words can be neither an answer nor the end of the refused line."""
        prompt = self.queue.shown
        if prompt and not is_command(self.gateway.desk, prompt, rest):
            return False
        if " " not in refused:
            return not finishes_its_verb(refused, rest)
        return _runs_on(refused, rest)

    def is_for_lost_call(self, text: str) -> bool:
        """Return whether a command may be meant for a new call whose refusal went unnoticed."""
        lost = self._lost_call()
        selected = self.gateway.selection.number
        return lost is not None and lost.may_be_meant_by(self.gateway.desk, text, selected)

    def _lost_call(self) -> LostCall | None:
        """Return the new call that is being typed past, or that still shows as not entered."""
        if refuses_a_new_call(self.feedback.refusal) and self.command_past_refusal():
            return LostCall(at=self.gateway.desk.now(), selected=self.gateway.selection.number)
        return self.line.lost_call if self.line.set_aside else None

    def press(self) -> None:
        """Carry out the main line."""
        self.line.lost_call = self._lost_call()
        if self.command_past_refusal():
            self.line.put_refusal_aside()
            self.line.begun = self.gateway.desk.now()
            self.line.sight = self.gateway.sight
        kind = self.kind_of_line()
        typed = self.line.text
        if kind is not LineKind.EMPTY and not self._carry_out(typed.strip(), kind):
            self.feedback.note_refused(self.line.text, self._advice(kind))
        elif self.line.text == typed:  # an action may have put other text there
            self.line.editor.set("")

    def move(self, key: str, rows: int) -> bool:
        """Give Up, Down or Tab to the form or the list on screen. Returns whether one took it."""
        if self.answering.form is None:
            is_for_list = not self.line.text and key in _ARROWS and len(self.queue.listed) > 1
            if is_for_list:
                self.queue.step_in_list(rows)
            return is_for_list
        kind = self.kind_of_line()
        if kind is LineKind.ANSWER and key == "tab" and not self._can_be_completed():
            self.press()
            return True
        is_for_form = kind is LineKind.EMPTY or (kind is LineKind.ANSWER and key != "tab")
        return is_for_form and self.answering.move(rows)

    def _can_be_completed(self) -> bool:
        """Return whether the line is one word that may yet become a unit, as `e5` may."""
        text = self.line.text
        is_like_a_unit = " " not in text and any(letter.isdigit() for letter in text)
        return is_like_a_unit and bool(self.gateway.desk.complete(text).choices)

    def press_in(self, dialog: Dialog) -> None:
        """Give Enter to a dialog, unless its text is radio traffic."""
        self._free_emergency_in(dialog)
        if not dialog.holds_command(self.gateway.desk):
            dialog.enter()
            return
        # Cleared first: an emergency closes the form, and its draft must not keep this line.
        text = dialog.editor.text
        dialog.editor.set("")
        dialog.text_changed()
        if not self.router.run(text.strip()):
            dialog.editor.set(text)
            dialog.refused = text

    def _free_emergency_in(self, dialog: Dialog) -> None:
        """Set refused radio traffic aside, if an emergency has been typed on after it."""
        refused = dialog.refused
        dialog.refused = ""
        rest = dialog.editor.text.removeprefix(refused)
        if rest != dialog.editor.text and is_emergency_of_its_own(self.gateway.desk, refused, rest):
            self.line.set_aside.append(f"{refused} (It was refused.)")
            dialog.editor.set(rest)

    def _carry_out(self, text: str, kind: LineKind) -> bool:
        if kind in (LineKind.ACTION, LineKind.COMMAND):
            self.line.history.add(text)
            if self.is_for_lost_call(text):
                self.feedback.say(NO_SUCH_CALL, ok=False)
                return False
            return self.router.run(text, self.line.begun, self.sight)
        if not text.startswith(AS_ANSWER) and self.gateway.offer_to_director(text):
            return self.feedback.echo.ok
        if kind is LineKind.ANSWER and self.queue.shown:
            return self._answer(self.queue.shown, text)
        self.line.history.add(text)
        self.feedback.say(f"{self.why_not_an_answer()} {LINE_KEPT}", ok=False)
        return False

    def _answer(self, prompt: PromptView, text: str) -> bool:
        try:
            self.answering.describe(prompt, text)
        except Refused as refusal:
            self.line.history.add(text)
            self._explain_wrong_answer(prompt, text, refusal)
            return False
        return self.answering.give(prompt, text, self.sight)

    def _explain_wrong_answer(self, prompt: PromptView, text: str, refusal: Refused) -> None:
        """Say why the text is no answer. Several words are more likely a mistyped command."""
        may_be_a_command = " " in text and not is_reply(text) and not takes_free_words(prompt)
        as_command = self.gateway.preview(text, self.sight) if may_be_a_command else None
        if as_command and not as_command.ok:
            self.gateway.explain(as_command, self.sight)
        else:
            self.feedback.say(str(refusal), ok=False)

    def _advice(self, kind: LineKind) -> str:
        prompt = self.sight.to_answer
        is_refused_command = kind is LineKind.COMMAND and not self.feedback.echo.asks
        if is_refused_command and prompt and takes_free_words(prompt):
            return f" To answer with these words, start the line with {AS_ANSWER}"
        return ""


def _runs_on(refused: str, rest: str) -> bool:
    """Return whether several words were typed hard against the end of a refused line."""
    return not refused.endswith(" ") and len(rest.split()) > 1
