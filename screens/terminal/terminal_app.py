"""A Textual app that reads the keyboard safely, and never prints a crash report.

Textual's crash report prints every local variable, and so callers' details, to the terminal. It has
no public way to turn that off, so `_handle_exception` is replaced. The replacement sets
`_exception` and `_exception_event` as the original does, since Textual's test pilot waits on them.
The app's `_driver` is read to ask our own driver whether the terminal is still there.
"""

import asyncio
import logging
import signal
import sys
from contextlib import suppress
from typing import Any

from textual.app import App
from textual.driver import Driver

log = logging.getLogger("toneout")


class TerminalApp(App[None], inherit_bindings=False):
    """The base of both of Toneout's apps. It has none of Textual's own keys."""

    ENABLE_COMMAND_PALETTE = False

    def get_driver_class(self) -> type[Driver]:
        """Return our own keyboard driver, where it can run."""
        if sys.platform == "win32":
            return super().get_driver_class()
        from screens.terminal.keyboard import KeyboardDriver  # it needs termios

        return KeyboardDriver

    def on_load(self) -> None:
        """Leave in good order when told to by the system, so that the terminal is not left raw."""
        if self.is_headless:
            return
        with suppress(NotImplementedError):  # on Windows
            asyncio.get_running_loop().add_signal_handler(signal.SIGTERM, self.exit)

    def terminal_is_reading(self) -> bool:
        """Return whether anyone could be seeing the screen. Call it once a second."""
        is_being_read = getattr(self._driver, "is_being_read", None)
        return is_being_read is None or bool(is_being_read())

    def panic(self, *renderables: Any) -> None:
        """End the app because the terminal cannot be read, and print nothing."""
        self._handle_exception(RuntimeError("The terminal could not be read"))

    def _handle_exception(self, error: Exception) -> None:
        log.error("A fault in the screen", exc_info=error)
        self._exception = self._exception or error
        self._exception_event.set()
        self.exit(return_code=1)
