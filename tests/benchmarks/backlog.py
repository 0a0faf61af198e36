"""Twenty fires left open for 90 days, with no console running."""

import os
import time

from console.center import load_center
from console.desk.timed_script import VirtualClock
from storage import open_store
from tests.benchmarks.boards import DAY_S, STREETS, do, write_center
from tests.benchmarks.figures import at_most
from tests.benchmarks.outage import database_on
from tests.support import StaffedDesk

FIRES, DAYS = 20, 90


def backlog(folder):
    center = load_center(write_center(folder))
    what = f"Catching up {DAYS} days on {FIRES} open fires"
    yield at_most(f"{what}, SQLite", _catch_up_s(center, folder / "toneout.db"), 2, "s")
    if server := os.environ.get("TONEOUT_TEST_POSTGRES"):
        with database_on(server) as url:
            yield at_most(f"{what}, PostgreSQL", _catch_up_s(center, url), 2, "s")


def _catch_up_s(center, database):
    with open_store(database) as store:
        desk = StaffedDesk(center, store, VirtualClock(time.time() - DAYS * DAY_S))
        for n in range(FIRES):
            number = do(desk, f"new STRUCT {n} {STREETS[n]} St box={n}").incident
            do(desk, f"disp #{number} E{n} T{n} A{n}")
            do(desk, f"onscene E{n} A{n}")
    began = time.perf_counter()
    with open_store(database) as store:
        desk = StaffedDesk(center, store, time.time)
        desk.tick()
        taken_s = time.perf_counter() - began
        assert not desk.store_fault
        assert desk.next_deadline() > desk.now()
    return taken_s
