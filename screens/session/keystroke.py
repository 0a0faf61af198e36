"""A key or a paste, with what the operator could see when it was pressed."""

import re
from dataclasses import dataclass

from console.language.command import MAX_LINE_CHARS
from console.text import clean
from screens.session.editor import Editor
from screens.session.sight import Question

PASTE = "paste"
MOST_PASTED_CHARS = 5 * MAX_LINE_CHARS
_TERMINAL_CODES = re.compile(r"\x1b\[[0-9;?]*[A-Za-z~]")


@dataclass(frozen=True, slots=True)
class Keystroke:
    """One key press or one paste, on its way from the screen to the session."""

    key: str  # such as `enter`, `ctrl+u` or `PASTE`
    text: str  # the printable character, or all that was pasted
    at: float  # by the desk's clock
    seen_question: Question | None = None  # the one that was painted before the key was pressed
    seen_echo: int | None = None  # likewise, the serial number of the echo

    def edit(self, editor: Editor) -> bool:
        """Type, paste or edit in the editor. Returns False for a key that does none of those.

        Pasted lines become one line, which waits for Enter like any other.
        """
        if self.key == PASTE:
            if len(self.text) + len(editor.text) > MOST_PASTED_CHARS:
                return False
            lines = _TERMINAL_CODES.sub("", self.text).splitlines()
            editor.insert(clean(" ".join(filter(None, lines))))
            return True
        if self.text:
            editor.insert(self.text)
            return True
        return editor.edit(self.key)
