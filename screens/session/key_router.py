"""Every key and paste, in the order typed, in one place."""

from dataclasses import dataclass

from console.language.command import MAX_LINE_CHARS
from screens.session.command_line import CommandLine
from screens.session.editor import Editor
from screens.session.enter_key import EnterKey
from screens.session.feedback import Feedback
from screens.session.gateway import DeskGateway
from screens.session.go_ahead_key import GoAheadKey
from screens.session.hint_writer import HintWriter
from screens.session.key_repeat import KeyRepeat
from screens.session.keystroke import PASTE, Keystroke
from screens.session.line_router import LineRouter
from screens.session.map_keys import pan_map
from screens.session.overlays import Overlays
from screens.session.pane_focus import PaneFocus
from screens.session.prompt_queue import PromptQueue
from screens.session.settings import Preferences

_HARMLESS = {
    "ctrl+c": "Ctrl+C does nothing here. Ctrl+U clears the line, and `quit` leaves.",
    "ctrl+s": "There is nothing to save: each command is stored as you enter it.",
    "ctrl+z": "Ctrl+Z does nothing here. `undo` takes back your last command.",
}
_MOVES = {"up": -1, "down": 1, "shift+tab": -1, "tab": 1}
_PASTE_TOO_LONG = f"That paste is too long: a line holds {MAX_LINE_CHARS:,} characters."


@dataclass(frozen=True, kw_only=True)
class KeyRouter:
    """Gives each key to the line, the dialog, an action or the director."""

    gateway: DeskGateway
    router: LineRouter
    enter_key: EnterKey
    go_ahead: GoAheadKey
    hints: HintWriter
    queue: PromptQueue
    overlays: Overlays
    focus: PaneFocus
    line: CommandLine
    feedback: Feedback
    preferences: Preferences
    repeat: KeyRepeat
    is_wall: bool

    @property
    def editor(self) -> Editor:
        """The text that typing goes to: the dialog's, or else the main line's."""
        dialog = self.overlays.dialog
        return dialog.editor if dialog else self.line.editor

    def press(self, keystroke: Keystroke) -> bool:
        """Handle a key. Returns True if it did nothing but edit the main line and leave text."""
        self.repeat.note(keystroke)
        if self.is_wall and not self.overlays.dialog:
            self._press_on_wall(keystroke.key)
            return False
        self.gateway.sight = self.queue.sight(
            keystroke.seen_question, self.gateway.selection.number
        )
        was_asking = self.feedback.echo.asks
        if self.go_ahead.takes(keystroke):
            return False
        made_room = was_asking or self._make_room(keystroke)
        was_empty = not self.line.text
        if was_empty and pan_map(self.overlays, keystroke.key):
            return False
        has_edited = keystroke.edit(self.editor)
        if not has_edited:
            self._press_special(keystroke)
        elif was_empty and self.line.text:
            self._begin_line(keystroke)
        if dialog := self.overlays.dialog:
            dialog.text_changed()
            return False
        return has_edited and not made_room and bool(self.line.text)

    def _press_on_wall(self, key: str) -> None:
        if self.preferences.settings.actions.get(key) == "quit" or key == "ctrl+c":
            self.router.act("quit")
        else:
            self.feedback.say("This display is read-only. Nothing was entered.", ok=False)

    def _make_room(self, keystroke: Keystroke) -> bool:
        """Set a refused line aside if typing went on before the refusal could be seen."""
        is_typing = bool(keystroke.text) and keystroke.key != PASTE and not self.overlays.dialog
        is_unseen = keystroke.seen_echo != self.feedback.echo.serial
        if not (is_typing and is_unseen and self.line.is_just_refused):
            return False
        self.line.put_refusal_aside()
        return True

    def _begin_line(self, keystroke: Keystroke) -> None:
        self.line.begun = keystroke.at
        self.line.sight = self.gateway.sight
        self.feedback.forget_refusal()

    def _press_special(self, keystroke: Keystroke) -> None:
        key = keystroke.key
        control = next((each for each in self.gateway.controls if each.key == key), None)
        if key == PASTE:
            self.feedback.say(_PASTE_TOO_LONG, ok=False)
        elif key == "enter" and self.overlays.dialog:
            self.enter_key.press_in(self.overlays.dialog)
        elif key == "enter":
            self.enter_key.press()
        elif action := self.preferences.settings.actions.get(key):
            self.router.act(action)
        elif control:
            self.gateway.offer_to_director(control.command.split()[0])
        elif key in _HARMLESS:
            self.feedback.say(_HARMLESS[key])
        elif key in _MOVES:
            self._move(keystroke)

    def _move(self, keystroke: Keystroke) -> None:
        step = _MOVES[keystroke.key]
        text = self.line.text
        if self.overlays.dialog:
            self.overlays.dialog.move(keystroke.key)
        elif self.enter_key.move(keystroke.key, step):
            return
        elif "tab" in keystroke.key:
            self.line.editor.complete(self.hints.complete, step)
        elif self.overlays.page_is_on_top and not text:
            self.focus.scroll_page(rows=step)
        else:
            self.line.history.step(self.line.editor, -step)
            if self.line.text != text:
                self._begin_line(keystroke)
