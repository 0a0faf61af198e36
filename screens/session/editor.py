"""A line being typed: its text, its cursor, and the keys that edit it."""

import re
from collections.abc import Callable
from itertools import takewhile

from console.language.completion import Completion

_WORD_BEFORE = re.compile(r"\S*\s*\Z")
_WORD_AFTER = re.compile(r"\s*\S*")
MOST_HISTORY = 500


def _shared_start(choices: tuple[str, ...]) -> str:
    agreed = takewhile(lambda letters: len(set(letters)) == 1, zip(*choices, strict=False))
    return "".join(letters[0] for letters in agreed)


class Editor:
    def __init__(self, text: str = "") -> None:
        self.text, self.cursor = text, len(text)
        self.cycle: tuple[Completion, int] | None = None  # while Tab steps through choices
        self._cut = ""

    def set(self, text: str) -> None:
        self.text, self.cursor, self.cycle = text, len(text), None

    def insert(self, text: str) -> None:
        self._replace(self.cursor, self.cursor, text)

    def _replace(self, start: int, end: int, text: str = "") -> None:
        self.text = self.text[:start] + text + self.text[end:]
        self.cursor, self.cycle = start + len(text), None

    def edit(self, key: str) -> bool:
        """Carry out an editing key. False if the key is not one."""
        here, end = self.cursor, len(self.text)
        before = _WORD_BEFORE.search(self.text, max(0, here - 200), here)
        after = _WORD_AFTER.match(self.text, here)
        word_start, word_end = before.start() if before else 0, after.end() if after else end
        left, right = max(0, here - 1), min(end, here + 1)
        moves = {"left": left, "right": right, "ctrl+left": word_start, "ctrl+right": word_end}
        moves |= {"home": 0, "ctrl+a": 0, "end": end, "ctrl+e": end}
        erases = {"backspace": (left, here), "delete": (here, right), "ctrl+d": (here, right)}
        cuts = {"ctrl+w": (word_start, here), "ctrl+u": (0, end), "ctrl+k": (here, end)}
        if key in moves:
            self.cursor, self.cycle = moves[key], None
        elif key in erases:
            self._replace(*erases[key])
        elif key in cuts:
            self._cut = self.text[slice(*cuts[key])] or self._cut
            self._replace(*cuts[key])
        elif key == "ctrl+y":
            self.insert(self._cut)
        else:
            return False
        return True

    def complete(self, find: Callable[[str], Completion], step: int = 1) -> bool:
        """Finish the word as far as the choices agree, and after that step through them."""
        found, place = self.cycle or (find(self.text[: self.cursor]), -1 if step > 0 else 0)
        if not found.choices:
            return False
        typed, shared = self.text[found.start : self.cursor], _shared_start(found.choices)
        if len(found.choices) == 1:
            self._replace(found.start, self.cursor, f"{shared} ")
        elif not self.cycle and len(shared) > len(typed):
            self._replace(found.start, self.cursor, shared)
        else:
            place = (place + step) % len(found.choices)
            self._replace(found.start, self.cursor, found.choices[place])
            self.cycle = found, place
        return True


class History:
    """Lines entered before. Going back keeps the half-typed line, and going forward returns it."""

    def __init__(self) -> None:
        self.lines: list[str] = []
        self._back = 0
        self.unfinished = ""

    def add(self, line: str) -> None:
        if line and self.lines[-1:] != [line]:
            self.lines = [*self.lines[1 - MOST_HISTORY :], line]
        self._back = 0

    def step(self, editor: Editor, back: int) -> None:
        if not self._back:
            self.unfinished = editor.text
        was, self._back = self._back, min(max(self._back + back, 0), len(self.lines))
        if self._back != was:
            editor.set(self.lines[-self._back] if self._back else self.unfinished)
