"""Remembers when something was first painted, to tell whether a key was pressed in sight of it."""

from typing import Generic, TypeVar

from textual.message import Message

T = TypeVar("T")


class PaintRecord(Generic[T]):
    """What a widget is to show, and since when it has been on the terminal."""

    def __init__(self) -> None:
        self._subject: T | None = None
        self._painted_at: float | None = None

    def expect(self, subject: T | None) -> bool:
        """Note what the widget is to show now. Returns whether that is something new."""
        is_new = subject != self._subject
        if is_new:
            self._subject = subject
            self._painted_at = None
        return is_new

    def painted(self) -> None:
        """Note that the widget is being painted."""
        if self._painted_at is None:
            self._painted_at = Message().time  # the clock that stamps key events

    def seen_at(self, key_time: float) -> T | None:
        """Return the subject if it had been painted when a key was pressed, and otherwise None."""
        if self._painted_at is None or key_time < self._painted_at:
            return None
        return self._subject
