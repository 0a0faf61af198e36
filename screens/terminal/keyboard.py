"""Textual's terminal driver, with an input thread that loses nothing. Not for Windows.

Textual's own input thread ends the app on one invalid byte, and reads Escape with a letter hard
behind it as another key. It has no hook for either, so the thread is replaced. That takes its
`textual.drivers.linux_driver` to subclass, and its `textual._xterm_parser` to read the keys.
"""

import os
import re
import select
from codecs import getincrementaldecoder

from textual._xterm_parser import XTermParser
from textual.drivers.linux_driver import LinuxDriver
from textual.message import Message
from textual.messages import ExitApp

POLL_S = 0.1
ESCAPE_POLL_S = 0.01
MOST_BYTES_AT_ONCE = 4096
_LONE_ESCAPE = re.compile(r"\x1b(?=[^\[O]|O[^A-DFHMP-S])")
_ESCAPE_KEY = "\x1b[27u"


class KeyboardDriver(LinuxDriver):
    """Stamps each key with the time that it arrived, however long the app takes to reach it."""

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
