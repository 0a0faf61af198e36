"""Works out the hint: what Enter would do with the text so far, and what Tab could add."""

from dataclasses import dataclass, replace

from console.desk.result import Result
from console.errors import Refused
from console.language.completion import Completion
from console.language.verbs import verb_of
from console.procedures.profile_enums import Urgency
from console.procedures.prompts import PromptView
from screens.session.actions import ACTIONS, typed_action
from screens.session.answering import Answering
from screens.session.answers import AS_ANSWER, how_to_answer, takes_free_words, understood_verb
from screens.session.command_line import CommandLine
from screens.session.enter_key import EnterKey, LineKind
from screens.session.gateway import DeskGateway, with_target_first
from screens.session.hint import Hint, HintTone
from screens.session.lost_call import NO_SUCH_CALL
from screens.session.overlays import Dialog
from screens.session.prompt_queue import PromptQueue

_RUNS_A_COMMAND = "Enter runs a command"
_NOT_AN_ANSWER = "Not an answer"
_NEW_CALL = "A new call"
_WHILE_ASKING = "Nothing has changed yet. Any other key leaves the call as it is."


@dataclass(frozen=True, kw_only=True)
class HintWriter:
    """Changes nothing. A hint costs a trial run of the command, so it follows the key's echo."""

    gateway: DeskGateway
    enter_key: EnterKey
    answering: Answering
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
        return _for_result(_RUNS_A_COMMAND, self.gateway.preview(dialog.editor.text))

    def for_line(self) -> Hint:
        """Return the hint for the main line, with the call that the line is for."""
        hint = self._for_text(self.line.text.strip())
        return hint if hint.call else replace(hint, call=self._call_in_view())

    def _for_text(self, text: str) -> Hint:
        first_word = text.partition(" ")[0].casefold()
        for control in self.gateway.controls:
            if control.command.split()[0] == first_word:
                return Hint("Enter", control.help, HintTone.PLAIN)
        if self.gateway.unconfirmed:
            return Hint("", _WHILE_ASKING, HintTone.WARN, call=self._call_asked_about())
        rest = self.enter_key.command_past_refusal()
        if self.enter_key.is_for_lost_call(rest or text):
            return Hint("", NO_SUCH_CALL, HintTone.WARN)
        if rest:
            will_run = self.gateway.preview(rest, ask_first=False).ok
            tone = HintTone.GOOD if will_run else HintTone.WARN
            return Hint("Enter", f"{rest} (the refused line is set aside)", tone)
        kind = self.enter_key.kind_of_line()
        prompt = self.queue.shown
        if kind is LineKind.EMPTY:
            return self._for_empty_line()
        if kind is LineKind.STALE:
            return Hint(_NOT_AN_ANSWER, self.enter_key.why_not_an_answer(), HintTone.WARN)
        if kind is LineKind.ANSWER and prompt:
            return self._for_answer(text, prompt)
        return self._for_command(text, self.enter_key.sight.to_answer)

    def _for_empty_line(self) -> Hint:
        prompt = self.queue.shown
        question = self.queue.question
        if overtaken := self.queue.overtaken:
            return Hint("", self.queue.overtaken_by(overtaken), HintTone.WARN)
        if prompt is None or question is None:
            return Hint()
        if question.is_watched:
            return Hint("", "You are watching. What you type is a command, and never an answer.")
        if form := self.answering.form:
            what = "it" if form.cursor in form.fields else how_to_answer(form.cursor)
            return Hint("", f"Type {what}, then Enter. Tab moves on; L: N: A: or R: picks a field.")
        return Hint("", f"Type {how_to_answer(prompt.current)}, then Enter. Commands still work.")

    def _for_answer(self, text: str, prompt: PromptView) -> Hint:
        try:
            answer = self.answering.describe(prompt, text)
        except Refused:
            form = self.answering.form
            step = form.cursor if form else prompt.current
            advice = f"Type {how_to_answer(step)}, or a command."
            return Hint(_NOT_AN_ANSWER, advice, HintTone.FAINT, self.complete(self.line.text))
        if prompt.incident and understood_verb(self.gateway.desk, text) == "send":
            answer += f" (no unit is sent: `send #{prompt.incident} ...` does that)"
        return Hint("Enter answers", answer, HintTone.GOOD)

    def _for_command(self, text: str, prompt: PromptView | None) -> Hint:
        lead = _RUNS_A_COMMAND if self.queue.shown else "Enter"
        if action := typed_action(text):
            return Hint(lead, action[0].help, HintTone.PLAIN)
        found = self.complete(self.line.text)
        result = self.gateway.preview(text, self.enter_key.sight)
        if result.ok or result.needs_confirmation:
            return replace(
                _for_result(lead, result), completion=found, call=self._call_of(text, result)
            )
        lead = "A command" if prompt else ""
        if prompt and takes_free_words(prompt) and not understood_verb(self.gateway.desk, text):
            advice = f"To answer with these words, start with {AS_ANSWER}"
            return Hint(lead, advice, HintTone.WARN, found)
        verb = verb_of(text)
        is_unfinished = found.choices or (verb and found.hint and self.line.text.endswith(" "))
        if is_unfinished:
            usage = f"{verb.synopsis}: {verb.help}" if verb else ""
            return Hint(lead, usage, HintTone.FAINT, found)
        return Hint(lead, result.message, HintTone.WARN, found)

    # The call that the line is for

    def _call_of(self, text: str, result: Result) -> str:
        if result.needs_confirmation:
            result = self.gateway.preview(text, self.enter_key.sight, ask_first=False)
        return _NEW_CALL if result.verb == "new" else self._described(result.incident)

    def _call_asked_about(self) -> str:
        waiting = self.gateway.unconfirmed
        return self._described(next(iter(waiting.last_changes), None)) if waiting else ""

    def _call_in_view(self) -> str:
        """Return the prompt's call, or else the selected one."""
        sight = self.enter_key.sight
        if not self.line.text:
            sight = self.queue.sight(self.queue.question, self.gateway.selection.number)
        prompt = sight.to_answer if sight.was_painted else None
        if prompt and prompt.incident is None and prompt.urgency == Urgency.EMERGENCY:
            return f"{prompt.title}, call not known"
        return self._described(prompt.incident if prompt else None) or self._described(
            sight.selected
        )

    def _described(self, number: int | None) -> str:
        record = self.gateway.desk.state.records.get(number or 0)
        if number and number == self.gateway.selection.number:
            record = self.gateway.selection.record
        if record is None or not record.is_incident:
            return ""
        if record.closed is not None:
            return f"{record.label} (closed) {record.kind.code} {record.location}"
        return f"{record.label} {record.kind.code} {record.location}"


def _for_result(lead: str, result: Result) -> Hint:
    """Return the hint for a line that has been tried out."""
    if result.needs_confirmation:
        return Hint("Enter asks first", result.message, HintTone.WARN)
    tone = HintTone.GOOD if result.ok and not result.warns else HintTone.WARN
    text = with_target_first(result)
    if result.doubt:  # a narrow screen shows only the start
        text = f"{result.doubt} {text.replace(f' {result.doubt}', '', 1)}"
    return Hint(lead, text, tone)
