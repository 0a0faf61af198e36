"""A program in a pseudo-terminal, and what a terminal would show of it."""

import fcntl
import os
import pty
import re
import select
import signal
import struct
import subprocess
import termios
import time

import pyte

MAIN = "from screens.cli import main; main()"  # the real program, for `python -c`
PATIENCE_S = 30
_KEYBOARD_MODES = re.compile(rb"\x1b\[[<>]\d*u")  # pyte would print these


class Terminal:
    def __init__(self, command, env, size=(120, 35), answers=False):
        """With `answers`, it replies to the program's questions, as a real terminal does."""
        self.screen, self.bells = pyte.Screen(*size), 0
        self.screen.bell = self._ring
        if answers:
            self.screen.write_process_input = self.send
        self._stream = pyte.ByteStream(self.screen)
        self._fd, theirs = pty.openpty()
        self._set_size(*size)
        env = {
            k: v for k, v in os.environ.items() if k not in ("COLUMNS", "LINES", "NO_COLOR")
        } | env
        self.process = subprocess.Popen(
            command,
            env=env | {"TERM": "xterm-256color"},
            stdin=theirs,
            stdout=theirs,
            stderr=theirs,
            start_new_session=True,
        )
        os.close(theirs)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.kill()
        if self._fd is not None:
            os.close(self._fd)

    def _ring(self):
        self.bells += 1

    def _set_size(self, width, height):
        fcntl.ioctl(self._fd, termios.TIOCSWINSZ, struct.pack("4H", height, width, 0, 0))

    def resize(self, width, height):
        self.screen.resize(height, width)
        self.screen.erase_in_display(2)
        self._set_size(width, height)
        self.process.send_signal(signal.SIGWINCH)

    def kill(self):
        self.process.kill()
        self.process.wait()

    def modes(self):
        return termios.tcgetattr(self._fd)[3]

    def hang_up(self):
        os.close(self._fd)
        self._fd = None

    def send(self, keys):
        os.write(self._fd, keys if isinstance(keys, bytes) else keys.encode())

    @property
    def text(self):
        return "\n".join(re.sub(" +", " ", row) for row in self.screen.display)

    @property
    def last_line(self):
        return self.screen.display[self.screen.cursor.y]

    def _read(self):
        """False once the program has gone."""
        try:
            while select.select([self._fd], [], [], 0.02)[0]:
                if not (data := os.read(self._fd, 65536)):
                    return False
                self._stream.feed(_KEYBOARD_MODES.sub(b"", data))
        except OSError:
            return False
        return True

    def until(self, happened, what):
        deadline = time.monotonic() + PATIENCE_S
        while True:
            running = self._read()
            if happened():
                return
            assert running and time.monotonic() < deadline, f"Never saw {what}:\n{self.text}"

    def sees(self, *phrases):
        self.until(lambda: all(phrase in self.text for phrase in phrases), phrases)

    def ends(self):
        self.until(lambda: not self._read(), "the end")
        return self.process.wait(PATIENCE_S)
