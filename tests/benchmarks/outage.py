"""Typing while the store is slow or silent, and what an outage costs as it goes on."""

import os
import time
import uuid
from contextlib import ExitStack, contextmanager
from random import Random

from console.center import load_center
from console.desk.timed_script import VirtualClock
from console.log.memory_store import MemoryStore
from storage import open_store
from tests.benchmarks.boards import STREETS, fill_board, full_board, write_center
from tests.benchmarks.console import LETTERS, ready
from tests.benchmarks.figures import against, percentile
from tests.benchmarks.terminal import console_on
from tests.outage.consoles import Seat
from tests.storage.proxy import Proxy
from tests.support import StaffedDesk

ROUNDS = 5
LIMIT = 1.25
HOUR_S = 3600


def echo_in_trouble(folder):
    """Each console types a line in turn, just after the command that sets its store to work."""
    server = os.environ.get("TONEOUT_TEST_POSTGRES")
    if server:
        yield from _echo_on_bad_links(folder / "links", server)
    yield from _echo_during_reload(folder / "reload")


def _echo_on_bad_links(folder, server):
    center = load_center(write_center(folder))
    with database_on(server) as url, ExitStack() as stack:
        with open_store(url) as store:
            fill_board(StaffedDesk(center, store, time.time))
        proxies = [stack.enter_context(Proxy(url)) for _ in range(3)]
        consoles = [
            ready(stack.enter_context(console_on(folder, "--db", proxy.url, "--position", f"p{n}")))
            for n, proxy in enumerate(proxies)
        ]
        times, draw = [[], [], []], Random(1)
        for _ in range(ROUNDS):
            troubles = (proxies[0].mend, lambda: proxies[1].delay(0.3), proxies[2].blackhole)
            for terminal, proxy, trouble, taken in zip(
                consoles, proxies, troubles, times, strict=True
            ):
                trouble()
                taken += _echo_times(terminal, "note #1 stored first\r", draw)
                proxy.mend()
    normal, slow, silent = times
    yield from _rows("on a link with 300 ms of delay", slow, normal)
    yield from _rows("on a blackholed link", silent, normal)


def _echo_during_reload(folder):
    """The center has 20,000 street segments, so that reading it lasts for several keys."""
    full_board(folder)
    segments = [
        f"{street} St,{block * 100},{block * 100 + 99},{block}"
        for street in STREETS
        for block in range(50)
    ]
    (folder / "streets.csv").write_text("\n".join(["street,from,to,box", *segments]))
    normal, reloading, draw = [], [], Random(1)
    with console_on(folder) as terminal:
        ready(terminal)
        for _ in range(ROUNDS):
            normal += _echo_times(terminal, "note #1 stored first\r", draw)
            reloading += _echo_times(terminal, "reload\r", draw)
    yield from _rows("during a `reload`", reloading, normal)


def _echo_times(terminal, first, draw):
    terminal.drain(0.3)
    terminal.type(f"{first}note ")
    terminal.drain(0.1)
    taken = []
    for letter in LETTERS:
        began = time.perf_counter()
        terminal.type(letter)
        taken.append((terminal.until(letter) - began) * 1000)
        terminal.drain(draw.uniform(0.03, 0.15))
    terminal.type("\x15")
    terminal.drain(0.2)
    return taken


def _rows(trouble, taken, normal):
    for rank in (50, 95):
        what = f"Key to echo, p{rank}, {trouble}, against normal"
        yield against(what, percentile(taken, rank), percentile(normal, rank), LIMIT)


@contextmanager
def database_on(server):
    import psycopg

    name = f"benchmark_{uuid.uuid4().hex}"
    with psycopg.connect(server, autocommit=True) as admin:
        admin.execute(f"CREATE DATABASE {name}")
        try:
            yield f"{server.rpartition('/')[0]}/{name}"
        finally:
            admin.execute(f"DROP DATABASE {name} WITH (FORCE)")


def outage_cost(folder):
    """200 open calls, a tick each second, and a held note each minute. Hours are compared whole."""
    center, clock = load_center(write_center(folder)), VirtualClock(time.time())
    seat = Seat(folder / "workstation", MemoryStore(), clock, center)
    fill_board(seat.desk)
    seat.link.is_down = True
    costs_ms = []
    for _ in range(8):
        began = time.process_time()
        for second in range(HOUR_S):
            clock.now += 1
            seat.desk.tick()
            if second % 60 == 0:
                assert seat.submit("note #1 still working").is_held
        costs_ms.append((time.process_time() - began) * 1000 / HOUR_S)
    what = "An outage's processor time each second, in its eighth hour against its first"
    yield against(what, costs_ms[-1], costs_ms[0], LIMIT)
    seat.close()
