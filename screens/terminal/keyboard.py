"""Textual's terminal driver, with an input thread that loses nothing. Not for Windows.

Textual's own input thread ends the app on one invalid byte, and reads Escape with a letter hard
behind it as another key. It has no hook for either, so the thread is replaced. That takes its
`textual.drivers.linux_driver` to subclass, and its `textual._xterm_parser` to read the keys.

Textual also cannot tell whether anything is reading its output, so this driver looks at its
`_file`, and asks the terminal.
"""

import os
import re
import select
from codecs import getincrementaldecoder
from time import monotonic

from textual import events
from textual._xterm_parser import XTermParser
from textual.drivers.linux_driver import LinuxDriver
from textual.message import Message
from textual.messages import ExitApp

POLL_S = 0.1
ESCAPE_POLL_S = 0.01
MOST_BYTES_AT_ONCE = 4096
SILENT_AFTER_S = 4
_LONE_ESCAPE = re.compile(r"\x1b(?=[^\[O]|O[^A-DFHMP-S])")
_WHERE_IS_THE_CURSOR = "\x1b[6n"
_ESCAPE_KEY = "\x1b[27u"


class KeyboardDriver(LinuxDriver):
    """Stamps each key with the time that it arrived, however long the app takes to reach it."""

    _has_ever_answered = False
    _asked_at: float | None = None  # when the first question that is unanswered was put

    def is_being_read(self) -> bool:
        """Return whether the terminal is taking output. Call it once a second.

        A stalled connection goes on buffering for a long while, so the terminal is also asked
        where its cursor is. One that has never answered is judged by its buffer alone.
        """
        if self._file is None or not select.select([], [self._file], [], 0)[1]:
            return False
        asked_at = monotonic() if self._asked_at is None else self._asked_at
        if self._has_ever_answered or self._asked_at is None:
            self._asked_at = asked_at
            self.write(_WHERE_IS_THE_CURSOR)
        return not self._has_ever_answered or monotonic() - asked_at < SILENT_AFTER_S

    def process_message(self, message: Message) -> None:
        """Pass an event on to the app, unless it is the terminal's answer to this driver."""
        if isinstance(message, events.CursorPosition):
            self._has_ever_answered = True
            self._asked_at = None
        else:
            super().process_message(message)

    def run_input_thread(self) -> None:
        """Turn the terminal's bytes into events until the app ends or the terminal goes."""
        parser = XTermParser()
        decode = getincrementaldecoder("utf-8")(errors="replace").decode
        text = ""
        while not self.exit_event.is_set():
            wait_s = ESCAPE_POLL_S if text.endswith("\x1b") else POLL_S
            if select.select([self.fileno], [], [], wait_s)[0]:
                data = self._read_terminal()
                if not data:
                    self.send_message(ExitApp())
                    return
                arrived = Message().time
                text = _LONE_ESCAPE.sub(_ESCAPE_KEY, decode(data))
                for event in parser.feed(text) if text else ():
                    event.time = arrived
                    self.process_message(event)
            for event in parser.tick():
                text = ""
                self.process_message(event)

    def _read_terminal(self) -> bytes:
        """Return what has been typed, or nothing if the terminal has gone."""
        try:
            return os.read(self.fileno, MOST_BYTES_AT_ONCE)
        except OSError:
            return b""
