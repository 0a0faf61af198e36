"""Tells a key that is held down, or pressed twice, from a fresh press."""

from screens.session.keystroke import Keystroke

HELD_WITHIN_S = 1.5


class KeyRepeat:
    """The key that is being handled, and the one before it."""

    def __init__(self) -> None:
        self._current: Keystroke | None = None
        self._previous: Keystroke | None = None

    def note(self, keystroke: Keystroke) -> None:
        """Take the next key."""
        self._previous = self._current
        self._current = keystroke

    @property
    def is_second_press(self) -> bool:
        """Whether this key is the same as the one before."""
        if self._current is None or self._previous is None:
            return False
        return self._current.key == self._previous.key != "enter"

    @property
    def is_held_down(self) -> bool:
        """Whether this key follows itself so soon that it was probably never let go."""
        if self._current is None or self._previous is None:
            return False
        return self.is_second_press and abs(self._current.at - self._previous.at) < HELD_WITHIN_S
