"""Every key and paste, in the order typed, in one place."""

import re
from dataclasses import replace
from math import inf

from console.errors import Refused
from console.language.command import MAX_LINE_CHARS
from console.text import clean
from screens.session.enter_key import (
    AS_ANSWER,
    Hint,
    answer_in,
    complete,
    hint_for,
    intent_of,
    meaning,
    typed_past_refusal,
)
from screens.session.form import CallForm
from screens.session.prompt_queue import Question
from screens.session.session import Echo, Session

_TERMINAL_CODES = re.compile(r"\x1b\[[0-9;?]*[A-Za-z~]")
_SAME_AS = {"ctrl+j": "enter", "ctrl+m": "enter", "ctrl+h": "backspace", "ctrl+i": "tab"}
_HARMLESS = {
    "ctrl+c": "Ctrl+C does nothing here. Ctrl+U clears the line, and `quit` leaves.",
    "ctrl+s": "There is nothing to save: each command is stored as you enter it.",
    "ctrl+z": "Ctrl+Z does nothing here. `undo` takes back your last command.",
}
MOST_PASTED_CHARS = 5 * MAX_LINE_CHARS


class Keys:
    """Times here are the keyboard's own, which tell whether a key came before a repaint."""

    def __init__(self, position: Session) -> None:
        self.position = position
        self._question: tuple[Question | None, float] = None, -inf  # and when it was painted
        self._echo: tuple[Echo | None, float] = None, -inf
        self._hinted: object = None

    def painted(self, at: float) -> None:
        position = self.position
        if self._question[0] != position.queue.question:
            self._question = position.queue.question, at
        if self._echo[0] is not position.echo:
            self._echo = position.echo, at

    def press(self, key: str, character: str | None, at: float) -> None:
        position, key = self.position, _SAME_AS.get(key, key)
        editor = position.editor
        was = editor.text
        if position.is_wall and not position.dialog:
            if position.settings.actions.get(key) == "quit" or key == "ctrl+c":
                position.act("quit")
            else:
                position.say("This display is read-only. Nothing was entered.", ok=False)
        elif character and character.isprintable():
            was = self._make_room(at)
            editor.insert(character)
        elif not editor.edit(key):
            self._special(key)
            position.settle()
            was = "" if key in ("up", "down") and editor.text != was else was
        position.last_key = key
        self._typed(was if editor is position.editor else position.editor.text, at)

    def paste(self, text: str, at: float) -> None:
        """Pasted lines become one line, which waits for Enter like any other."""
        position = self.position
        if len(text) + len(position.editor.text) > MOST_PASTED_CHARS:
            position.say(
                f"That paste is too long: a line holds {MAX_LINE_CHARS:,} characters.", False
            )
        elif not position.is_wall:
            was = position.editor.text
            lines = _TERMINAL_CODES.sub("", text).splitlines()
            position.editor.insert(clean(" ".join(filter(None, lines))))
            self._typed(was, at)

    def _make_room(self, at: float) -> str:
        """Keys typed before a refusal could be seen are the next command, not more of that one."""
        position, (echo, shown_at) = self.position, self._echo
        unseen = echo is not position.echo or at < shown_at
        if unseen and not position.dialog and position.echo.refused == position.line.text:
            position.put_refusal_aside()
        return position.editor.text

    def _typed(self, was: str, at: float) -> None:
        position = self.position
        if position.dialog:
            if isinstance(position.dialog, CallForm):
                position.dialog.keep()
            position.version += 1
        elif position.line.text and not was:
            question, shown_at = self._question
            position.begun = position.desk.now()
            position.begun_under = question if at >= shown_at else None
        elif was and not position.line.text:
            position.settle()

    def _special(self, key: str) -> None:
        position = self.position
        control = next((c for c in position.controls if c.key == key), None)
        if key == "enter":
            self._enter()
        elif action := position.settings.actions.get(key):
            position.act(action)
        elif control:
            position.direct(control.command.split()[0])
        elif key in _HARMLESS:
            position.say(_HARMLESS[key])
        elif key in ("up", "down", "tab", "shift+tab"):
            self._move(key)

    def _move(self, key: str) -> None:
        position, step = self.position, -1 if key in ("up", "shift+tab") else 1
        if position.dialog:
            position.dialog.move(key)
        elif "tab" in key:
            position.line.complete(lambda line: complete(position, line), step)
        elif position.page and not position.line.text and not position.queue.shown:
            position.page.top += step
        else:
            position.history.step(position.line, -step)

    def _enter(self) -> None:
        position = self.position
        if dialog := position.dialog:
            if not dialog.holds_command():
                dialog.enter()
                return
            # Cleared first: an emergency closes the form, and its draft must not keep this line.
            text = dialog.editor.text
            self._set_field("")
            if not position.run(text.strip()):
                self._set_field(text)
            return
        if typed_past_refusal(position):
            position.put_refusal_aside()
            position.begun = position.desk.now()
        line = position.line.text.strip()
        intent = intent_of(position, line)
        if intent == "nothing":
            position.line.set("")
            return
        typed = position.line.text
        if intent in ("action", "command"):
            position.history.add(line)
            accepted = position.run(line, position.begun)
        elif not line.startswith(AS_ANSWER) and position.direct(line):
            accepted = position.echo.ok
        else:
            accepted = self._answer(line, intent == "answer")
        if accepted and position.line.text == typed:
            position.line.set("")
        elif not accepted:
            self._keep_refused(intent == "command")

    def _set_field(self, text: str) -> None:
        self.position.editor.set(text)
        if isinstance(self.position.dialog, CallForm):
            self.position.dialog.keep()

    def _answer(self, line: str, in_time: bool) -> bool:
        position, text = self.position, answer_in(line)
        prompt = position.queue.shown
        if prompt is None or not in_time:
            position.history.add(line)
            position.say(
                "Not taken as an answer: the line was begun before this question appeared. "
                "Ctrl+U clears it.",
                ok=False,
            )
            return False
        try:
            meaning(position.desk, prompt, text)
        except Refused as refusal:
            position.history.add(line)
            mistyped = (
                position.desk.preview(line, position.actor, selected=position.selected)
                if " " in line
                else None
            )
            said = mistyped.message if mistyped and not mistyped.ok else str(refusal)
            position.say(said, ok=False, offer=mistyped.fix if mistyped else "")
            return False
        step = prompt.current.key if prompt.current else ""
        return position.report(position.desk.answer(prompt.id, step, text, position.actor))

    def _keep_refused(self, was_command: bool) -> None:
        position = self.position
        message, prompt = position.echo.message, position.queue.shown
        if was_command and prompt and prompt.current and prompt.current.takes == "text":
            message += f" To answer with these words, start the line with {AS_ANSWER}"
        position.echo = replace(position.echo, message=message, refused=position.line.text)

    def think(self) -> None:
        """Work out what Enter would do. It costs a trial run, so it follows the key's echo."""
        position = self.position
        state = position.editor.text, position.version
        if state == self._hinted:
            return
        self._hinted, dialog = state, position.dialog
        if dialog and dialog.holds_command():
            result = position.desk.preview(
                dialog.editor.text, position.actor, selected=position.selected
            )
            position.hint = Hint(
                "Enter runs a command", result.message, "good" if result.ok else "warn"
            )
        else:
            position.hint = dialog.hint() if dialog else hint_for(position)
