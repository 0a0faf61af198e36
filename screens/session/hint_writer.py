"""Works out the hint: what Enter would do with the text so far, and what Tab could add."""

from dataclasses import dataclass

from console.errors import Refused
from console.language.completion import Completion
from console.language.parser import verb_of
from console.procedures.prompts import PromptView
from screens.session.actions import ACTIONS, typed_action
from screens.session.answers import AS_ANSWER, answer_in, how_to_answer, meaning
from screens.session.command_line import CommandLine
from screens.session.enter_key import EnterKey, LineKind
from screens.session.gateway import DeskGateway
from screens.session.hint import Hint, HintTone
from screens.session.overlays import Dialog
from screens.session.prompt_queue import PromptQueue

_RUNS_A_COMMAND = "Enter runs a command"
_NOT_AN_ANSWER = "Not an answer"


@dataclass(frozen=True, kw_only=True)
class HintWriter:
    """Changes nothing. A hint costs a trial run of the command, so it follows the key's echo."""

    gateway: DeskGateway
    enter_key: EnterKey
    queue: PromptQueue
    line: CommandLine

    def complete(self, text: str) -> Completion:
        """Return what could come next, among the desk's words and the console's own."""
        found = self.gateway.desk.complete(text)
        if not text or " " in text:
            return found
        words = [*ACTIONS, *(control.command.split()[0] for control in self.gateway.controls)]
        ours = [word for word in words if word.startswith(text.casefold())]
        return Completion(0, tuple(dict.fromkeys([*found.choices, *ours])))

    def for_dialog(self, dialog: Dialog) -> Hint:
        """Return the hint while a dialog has the input line."""
        if not dialog.holds_command(self.gateway.desk):
            return dialog.hint()
        result = self.gateway.preview(dialog.editor.text)
        return Hint(_RUNS_A_COMMAND, result.message, HintTone.GOOD if result.ok else HintTone.WARN)

    def for_line(self) -> Hint:
        """Return the hint for the main line."""
        text = self.line.text.strip()
        prompt = self.queue.shown
        first_word = text.partition(" ")[0].casefold()
        for control in self.gateway.controls:
            if control.command.split()[0] == first_word:
                return Hint("Enter", control.help, HintTone.PLAIN)
        if rest := self.enter_key.command_past_refusal():
            return Hint("Enter", f"{rest} (the refused line is set aside)", HintTone.GOOD)
        kind = self.enter_key.kind_of_line()
        if kind in (LineKind.ACTION, LineKind.COMMAND):
            return self._for_command(text, prompt)
        if prompt is None:
            return Hint()
        if kind is LineKind.EMPTY:
            return Hint("", f"Type {how_to_answer(prompt)}, then Enter. Commands still work.")
        if kind is LineKind.TOO_EARLY:
            why = "The line was begun before this question appeared."
            return Hint(_NOT_AN_ANSWER, why, HintTone.WARN)
        return self._for_answer(text, prompt)

    def _for_answer(self, text: str, prompt: PromptView) -> Hint:
        try:
            answer = meaning(self.gateway.desk, prompt, answer_in(text))
        except Refused:
            advice = f"Type {how_to_answer(prompt)}, or a command."
            return Hint(_NOT_AN_ANSWER, advice, HintTone.FAINT, self.complete(self.line.text))
        return Hint("Enter answers", answer, HintTone.GOOD)

    def _for_command(self, text: str, prompt: PromptView | None) -> Hint:
        lead = _RUNS_A_COMMAND if prompt else "Enter"
        if action := typed_action(text):
            return Hint(lead, action[0].help, HintTone.PLAIN)
        found = self.complete(self.line.text)
        result = self.gateway.preview(text)
        if result.ok:
            return Hint(lead, result.message, HintTone.GOOD, found)
        lead = "A command" if prompt else ""
        if prompt and prompt.current and prompt.current.takes in ("text", "contacts"):
            advice = f"To answer with these words, start with {AS_ANSWER}"
            return Hint(lead, advice, HintTone.WARN, found)
        verb = verb_of(text)
        is_unfinished = found.choices or (verb and found.hint and self.line.text.endswith(" "))
        if is_unfinished:
            usage = f"{verb.synopsis}: {verb.help}" if verb else ""
            return Hint(lead, usage, HintTone.FAINT, found)
        return Hint(lead, result.message, HintTone.WARN, found)
