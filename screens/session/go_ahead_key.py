"""The one key that typing never supplies. It confirms a drastic line, or takes an emergency."""

from dataclasses import dataclass

from screens.session.command_line import CommandLine
from screens.session.feedback import Feedback
from screens.session.gateway import DeskGateway
from screens.session.key_repeat import KeyRepeat
from screens.session.keystroke import Keystroke
from screens.session.overlays import Overlays
from screens.session.prompt_queue import PromptQueue
from screens.session.settings import Preferences

_NOT_CONFIRMED = "Not confirmed, so nothing has changed."


@dataclass(frozen=True, kw_only=True)
class GoAheadKey:
    """Sees every key first. It acts only on what was painted before the key was pressed."""

    gateway: DeskGateway
    queue: PromptQueue
    overlays: Overlays
    line: CommandLine
    feedback: Feedback
    preferences: Preferences
    repeat: KeyRepeat

    def takes(self, keystroke: Keystroke) -> bool:
        """Return whether the key is used up. Any other key drops a line that awaits this one."""
        is_ours = keystroke.key == self.preferences.settings.go_ahead_key
        if self.gateway.unconfirmed is None:
            return is_ours and self._take_emergency(keystroke)
        if is_ours:
            self._confirm(keystroke)
            return True
        self._drop(keystroke)
        return keystroke.key == "escape"

    def _confirm(self, keystroke: Keystroke) -> None:
        waiting = self.gateway.unconfirmed
        is_seen = keystroke.seen_echo == self.feedback.echo.serial
        if waiting is None or not is_seen or self.repeat.is_held_down:
            return
        dialog = self.overlays.dialog
        editor = dialog.editor if dialog else self.line.editor
        is_done = self.gateway.confirm(waiting)
        if editor.text.strip() != waiting.line:
            return
        if is_done:
            editor.set("")
        elif dialog is None:
            self.feedback.note_refused(editor.text)

    def _drop(self, keystroke: Keystroke) -> None:
        """Leave the line to be mended, unless the key begins another: then it is set aside."""
        self.feedback.withdraw_question(_NOT_CONFIRMED)
        begins_a_line = bool(keystroke.text.strip()) and not self.overlays.dialog
        if begins_a_line and self.line.is_just_refused:
            self.line.put_refusal_aside()

    def _take_emergency(self, keystroke: Keystroke) -> bool:
        prompt = self.queue.shown
        question = self.queue.question
        if prompt is None or question is None or not question.is_watched:
            return False
        painted = keystroke.seen_question
        if painted and painted.prompt == prompt.id and not self.repeat.is_held_down:
            self.gateway.take(prompt)
        return True
