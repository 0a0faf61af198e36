"""Textual's terminal driver, with an input thread that loses nothing. Not for Windows."""

import os
import re
import select
from codecs import getincrementaldecoder

from textual._xterm_parser import XTermParser
from textual.drivers.linux_driver import LinuxDriver
from textual.message import Message
from textual.messages import ExitApp

# Escape with a letter hard behind it would be read as Alt, and some of those pairs as other keys.
_LONE_ESCAPE = re.compile(r"\x1b(?=[^\[O]|O[^A-DFHMP-S])")
_ESCAPE_KEY = "\x1b[27u"
POLL_S = 0.1
ESCAPE_POLL_S = 0.01


class Keyboard(LinuxDriver):
    def run_input_thread(self) -> None:
        parser, text = XTermParser(), ""
        decode = getincrementaldecoder("utf-8")(errors="replace").decode
        while not self.exit_event.is_set():
            wait_s = ESCAPE_POLL_S if text.endswith("\x1b") else POLL_S
            if select.select([self.fileno], [], [], wait_s)[0]:
                try:
                    data = os.read(self.fileno, 4096)
                except OSError:
                    data = b""
                if not data:  # the terminal has gone
                    self.send_message(ExitApp())
                    return
                arrived, text = Message().time, _LONE_ESCAPE.sub(_ESCAPE_KEY, decode(data))
                for event in parser.feed(text) if text else ():
                    event.time = arrived
                    self.process_message(event)
            for event in parser.tick():
                text = ""
                self.process_message(event)
