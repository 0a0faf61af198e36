"""Echoes typing at once, without waiting for the session to have handled it."""

from collections import deque
from dataclasses import replace

from screens.session.editor import Editor
from screens.session.keystroke import Keystroke
from screens.session.view_models.entry import InputModel


class TypeAhead:
    """The keys that the session has yet to handle. It belongs to the screen's thread."""

    def __init__(self) -> None:
        self._unhandled: deque[Keystroke] = deque()
        self._handled = 0

    def add(self, keystroke: Keystroke) -> None:
        """Note a key that is on its way to the session."""
        self._unhandled.append(keystroke)

    def acknowledge(self, handled: int) -> None:
        """Take the count of all keys that the session has handled so far."""
        while self._handled < handled:
            self._unhandled.popleft()
            self._handled += 1

    def applied_to(self, model: InputModel) -> InputModel:
        """Return the input line as it will probably be once the session has caught up.

        A line that has had its Enter is shown as waiting, since it may yet be refused.
        """
        if not self._unhandled:
            return model
        editor = Editor(model.text)
        editor.cursor = model.cursor
        editor.cut_text = model.cut_text
        waiting = []
        for keystroke in self._unhandled:
            if keystroke.key == "enter" and editor.text:
                waiting.append(editor.text)
                editor.set("")
            else:
                keystroke.edit(editor)
        return replace(model, text=editor.text, cursor=editor.cursor, waiting=tuple(waiting))
