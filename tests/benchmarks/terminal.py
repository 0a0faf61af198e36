"""A program in a real pseudo-terminal of 200 by 50."""

import fcntl
import os
import pty
import select
import struct
import subprocess
import sys
import termios
import time
from pathlib import Path

TONEOUT = str(Path(sys.executable).with_name("toneout"))
FIVE_PACKAGES = "import textual.app, rich.console, sqlmodel, apscheduler.schedulers.asyncio, httpx"


class Terminal:
    def __init__(self, *command):
        self.fd, theirs = pty.openpty()
        fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("HHHH", 50, 200, 0, 0))
        environment = os.environ | {"TERM": "xterm-256color", "COLORTERM": "truecolor"}
        self.began = time.perf_counter()
        self.process = subprocess.Popen(
            command, stdin=theirs, stdout=theirs, stderr=theirs, env=environment
        )
        os.close(theirs)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        os.close(self.fd)

    def type(self, keys):
        os.write(self.fd, keys.encode())

    def read(self, wait_s):
        return os.read(self.fd, 1 << 20) if select.select([self.fd], [], [], wait_s)[0] else b""

    def until(self, text):
        """When this text is next written."""
        seen, deadline = b"", time.perf_counter() + 60
        while text.encode() not in seen:
            assert time.perf_counter() < deadline, f"{text!r} never came: {seen[-400:]!r}"
            seen = seen[-400:] + self.read(1)
        return time.perf_counter()

    def drain(self, for_s):
        """Read for this long. Gives the number of bytes."""
        count, end = 0, time.perf_counter() + for_s
        while (left := end - time.perf_counter()) > 0:
            count += len(self.read(left))
        return count

    def cpu_s(self):
        fields = Path(f"/proc/{self.process.pid}/stat").read_text().rpartition(")")[2].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")

    def memory_mb(self):
        pages = int(Path(f"/proc/{self.process.pid}/statm").read_text().split()[1])
        return pages * os.sysconf("SC_PAGE_SIZE") / 1e6


def console_on(folder, *more):
    return Terminal(TONEOUT, "desk", "--center", str(folder), "--operator", "AB", *more)


def five_packages_ms():
    """The floor for any program built on them: starting Python and importing them."""
    began = time.perf_counter()
    subprocess.run([sys.executable, "-c", f"{FIVE_PACKAGES}, os; os._exit(0)"], check=True)
    return (time.perf_counter() - began) * 1000


def start_ms(folder):
    """From launch until a key, typed at once, has been echoed on the board."""
    with console_on(folder) as terminal:
        terminal.until("Benchmark")
        terminal.type("Ω")
        elapsed_ms = (terminal.until("Ω") - terminal.began) * 1000
        terminal.type("\x15")  # leave no draft for the next start
        terminal.drain(0.7)
    return elapsed_ms
