"""Echoes typing at once, without waiting for the session to have handled it."""

import re
from collections import deque
from dataclasses import replace

from screens.session.editor import Editor
from screens.session.keystroke import Keystroke
from screens.session.view_models.entry import HIDDEN_LETTER, InputModel

_SIGN_IN = re.compile(r"\s*signin\b", re.IGNORECASE)
_AFTER_INITIALS = re.compile(r"(\s*signin\s+\S+\s)(.*)", re.IGNORECASE)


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
        Whatever may turn out to be a password is hidden.
        """
        if not self._unhandled:
            return model
        editor = Editor(model.text)
        editor.cursor = model.cursor
        editor.cut_text = model.cut_text
        waiting = []
        is_secret = model.hides_text
        for keystroke in self._unhandled:
            if keystroke.key == "enter" and editor.text:
                waiting.append(_as_shown(editor.text, is_secret=is_secret))
                is_secret = is_secret or model.asks_initials or bool(_SIGN_IN.match(editor.text))
                editor.set("")
            else:
                keystroke.edit(editor)
        text = _as_shown(editor.text, is_secret=is_secret)
        return replace(model, text=text, cursor=editor.cursor, waiting=tuple(waiting))


def _as_shown(text: str, *, is_secret: bool) -> str:
    if is_secret:
        return HIDDEN_LETTER * len(text)
    if sign_in := _AFTER_INITIALS.fullmatch(text):
        return sign_in[1] + HIDDEN_LETTER * len(sign_in[2])
    return text
