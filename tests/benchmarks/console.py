"""The real console, in a pseudo-terminal, on the full board."""

import os
import select
import sys
import time
from contextlib import ExitStack
from random import Random
from statistics import median

from console.center import load_center
from storage import open_store
from tests.benchmarks.boards import do, fill_board, full_board, write_center
from tests.benchmarks.figures import against, at_most, percentile
from tests.benchmarks.terminal import Terminal, console_on, five_packages_ms, start_ms
from tests.support import StaffedDesk

BARE_APP = """
from textual.app import App
from textual.widgets import Input
class Bare(App):
    def compose(self):
        yield Input(placeholder="Benchmark")
Bare().run()
"""
LETTERS = "".join(map(chr, range(0x430, 0x44E)))  # on no screen until they are typed


def ready(terminal):
    terminal.until("Benchmark")
    terminal.drain(1)
    return terminal


def key_echo(folder):
    """600 keys each, in alternating lines of 30, with a typist's uneven pauses."""
    full_board(folder)
    draw = Random(1)
    with console_on(folder) as ours, Terminal(sys.executable, "-c", BARE_APP) as bare:
        times = {ready(ours): [], ready(bare): []}
        for _ in range(20):
            for terminal, taken in times.items():
                terminal.type("note ")
                terminal.drain(0.2)
                for letter in LETTERS:
                    began = time.perf_counter()
                    terminal.type(letter)
                    taken.append((terminal.until(letter) - began) * 1000)
                    terminal.drain(draw.uniform(0.03, 0.15))
                terminal.type("\x15")
                terminal.drain(0.2)
    for rank, limit in ((50, 1), (95, 1), (99, 2)):
        ranked = (percentile(taken, rank) for taken in times.values())
        yield against(f"Key to echo, p{rank}, against a bare Textual `Input`", *ranked, limit)


def enter_to_repaint(folder):
    full_board(folder)
    draw, taken = Random(1), []
    with console_on(folder) as terminal:
        ready(terminal)
        for n in range(200):
            verb, shown = ("trans", "transporting") if n < 100 else ("avail", "is available from")
            terminal.type(f"{verb} A{n % 100}{' ECH' * (n < 100)}")
            terminal.drain(draw.uniform(0.2, 0.3))
            began = time.perf_counter()
            terminal.type("\r")
            taken.append((terminal.until(f"Ambulance A{n % 100} {shown}") - began) * 1000)
    yield at_most("Enter to repainted board, p99", percentile(taken, 99), 50)


def due_to_alert(folder):
    desk, draw, taken = full_board(folder), Random(1), []
    with console_on(folder) as terminal:
        ready(terminal)
        for _ in range(100):
            due = do(desk, "remind 0:01 look").at + 1
            terminal.drain(0.8)
            terminal.until("a free timer")
            taken.append((time.time() - due) * 1000)
            terminal.type("answer reminder\r")  # here, or the next prompt would wait a moment
            terminal.drain(draw.uniform(0.1, 0.2))
    yield at_most("Due time to alert on screen, p99", percentile(taken, 99), 100)


def start(folder):
    full_board(folder)
    ours, floor = [], []
    for _ in range(8):
        ours.append(start_ms(folder))
        floor.append(five_packages_ms())
    what = "Start to a usable board, against importing the five packages"
    yield against(what, median(ours[1:]), median(floor[1:]), 2)


def idle(folder):
    full_board(folder)
    start_ms(folder)  # the first start compiles every module, which an installer has done
    with console_on(folder) as terminal:
        ready(terminal).drain(2)
        cpu_s, written = terminal.cpu_s(), terminal.drain(30)
        yield at_most("Idle processor", (terminal.cpu_s() - cpu_s) / 30 * 100, 2, "% of a core")
        yield at_most("Idle memory", terminal.memory_mb(), 100, "MB")
        yield at_most("Idle output", written / 30_000, 20, "kB/s")


def positions(folder):
    """From before a command is stored until it is on each of eight consoles."""
    center = load_center(write_center(folder))
    databases = {"SQLite": str(folder / "toneout.db")}
    if server := os.environ.get("TONEOUT_TEST_POSTGRES"):
        databases["PostgreSQL"] = server
    for name, database in databases.items():
        desk, draw, taken = StaffedDesk(center, open_store(database), time.time), Random(1), []
        fill_board(desk)
        with ExitStack() as stack:
            consoles = [
                ready(
                    stack.enter_context(console_on(folder, "--db", database, "--position", f"p{n}"))
                )
                for n in range(8)
            ]
            for n in range(100):
                began, word = time.perf_counter(), f"Ω{n}Ω"
                do(desk, f"notice 5 {word}")
                taken += [(at - began) * 1000 for at in _seen_on_all(consoles, word)]
                do(desk, "unnotice 1")
                for terminal in consoles:
                    terminal.drain(draw.uniform(0.02, 0.05))
        yield at_most(f"A change at each of 8 positions, p99, {name}", percentile(taken, 99), 150)


def _seen_on_all(consoles, word):
    waiting = dict.fromkeys(consoles, b"")
    while waiting:
        assert select.select([terminal.fd for terminal in waiting], [], [], 30)[0]
        for terminal in list(waiting):
            waiting[terminal] += terminal.read(0)
            if word.encode() in waiting[terminal]:
                del waiting[terminal]
                yield time.perf_counter()
