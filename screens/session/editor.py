"""A line being typed: its text, its cursor, and the keys that edit it."""

import re
from collections.abc import Callable
from itertools import takewhile

from console.language.completion import Completion

MOST_HISTORY = 500
_LONGEST_WORD = 200
_WORD_BEFORE = re.compile(r"\S*\s*\Z")
_WORD_AFTER = re.compile(r"\s*\S*")


def _shared_start(choices: tuple[str, ...]) -> str:
    agreed = takewhile(lambda letters: len(set(letters)) == 1, zip(*choices, strict=False))
    return "".join(letters[0] for letters in agreed)


class Editor:
    """One line of text with a cursor."""

    def __init__(self, text: str = "") -> None:
        self.text = text
        self.cursor = len(text)
        self.cut_text = ""  # what Ctrl+Y puts back
        self.cycle: tuple[Completion, int] | None = None  # while Tab steps through choices

    def set(self, text: str) -> None:
        """Replace the whole line, and put the cursor at its end."""
        self._replace(0, len(self.text), text)

    def insert(self, text: str) -> None:
        """Add text at the cursor."""
        self._replace(self.cursor, self.cursor, text)

    def edit(self, key: str) -> bool:
        """Carry out an editing key. Returns whether the key is one."""
        here = self.cursor
        end = len(self.text)
        left = max(0, here - 1)
        right = min(end, here + 1)
        word_start = self._word_start()
        moves = {"left": left, "right": right, "home": 0, "ctrl+a": 0, "end": end, "ctrl+e": end}
        moves |= {"ctrl+left": word_start, "ctrl+right": self._word_end()}
        erases = {"backspace": (left, here), "delete": (here, right), "ctrl+d": (here, right)}
        cuts = {"ctrl+w": (word_start, here), "ctrl+u": (0, end), "ctrl+k": (here, end)}
        if key in moves:
            self.cursor = moves[key]
            self.cycle = None
        elif key in erases:
            self._replace(*erases[key])
        elif key in cuts:
            self.cut_text = self.text[slice(*cuts[key])] or self.cut_text
            self._replace(*cuts[key])
        elif key == "ctrl+y":
            self.insert(self.cut_text)
        else:
            return False
        return True

    def complete(self, find: Callable[[str], Completion], step: int = 1) -> bool:
        """Finish the word as far as the choices agree, and after that step through them.

        Returns whether there was any choice.
        """
        before_first = -1 if step > 0 else 0
        found, place = self.cycle or (find(self.text[: self.cursor]), before_first)
        if not found.choices:
            return False
        typed = self.text[found.start : self.cursor]
        shared = _shared_start(found.choices)
        if len(found.choices) == 1:
            self._replace(found.start, self.cursor, f"{shared} ")
        elif not self.cycle and len(shared) > len(typed):
            self._replace(found.start, self.cursor, shared)
        else:
            place = (place + step) % len(found.choices)
            self._replace(found.start, self.cursor, found.choices[place])
            self.cycle = (found, place)
        return True

    def _word_start(self) -> int:
        found = _WORD_BEFORE.search(self.text, max(0, self.cursor - _LONGEST_WORD), self.cursor)
        return found.start() if found else 0

    def _word_end(self) -> int:
        found = _WORD_AFTER.match(self.text, self.cursor)
        return found.end() if found else len(self.text)

    def _replace(self, start: int, end: int, text: str = "") -> None:
        self.text = self.text[:start] + text + self.text[end:]
        self.cursor = start + len(text)
        self.cycle = None


class History:
    """Lines entered before. Going back keeps the half-typed line, and going forward returns it."""

    def __init__(self) -> None:
        self._lines: list[str] = []
        self._steps_back = 0
        self._unfinished = ""

    def add(self, line: str) -> None:
        """Remember a line, unless it is empty or repeats the last."""
        if line and self._lines[-1:] != [line]:
            self._lines = [*self._lines[1 - MOST_HISTORY :], line]
        self._steps_back = 0

    def step(self, editor: Editor, back: int) -> None:
        """Put an earlier line in the editor, or a later one if `back` is negative."""
        if not self._steps_back:
            self._unfinished = editor.text
        steps_back = min(max(self._steps_back + back, 0), len(self._lines))
        if steps_back != self._steps_back:
            self._steps_back = steps_back
            editor.set(self._lines[-steps_back] if steps_back else self._unfinished)
