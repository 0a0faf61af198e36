"""Machines whose clocks can be wrong, be set, and sleep, in a world that knows the true time."""

from datetime import datetime

from console.desk.center_clock import CenterClock, MachineTime, ServerTime
from console.errors import StoreError
from console.log.memory_store import MemoryStore
from tests.support import StaffedDesk, center_for


class World:
    """It starts at 10:00 on 10 June 2026. The database server's clock is the true one."""

    def __init__(self, center=None):
        self.center, self.store = center or center_for(), MemoryStore()
        self.now = datetime(2026, 6, 10, 10, tzinfo=self.center.zone).timestamp()
        self.server_error_s, self.server_answers = 0, True

    def ask_server(self):
        if not self.server_answers:
            raise StoreError("The server is not answering.")
        return self.now + self.server_error_s


class Machine:
    def __init__(self, world, error_s=0, on_server=False, counts_sleep=True):
        self.world, self.error_s, self.on_server = world, error_s, on_server
        self.counts_sleep, self.slept_s = counts_sleep, 0

    def wall(self):
        return self.world.now + self.error_s

    def elapsed(self):
        return self.world.now - 1_700_000_000 - (0 if self.counts_sleep else self.slept_s)

    def sleep(self, for_s):
        self.world.now += for_s
        self.slept_s += for_s

    def open(self, position="desk 1"):
        sleeps = {"counts_sleep": self.counts_sleep}
        source = MachineTime(self.wall)
        if self.on_server:
            source = ServerTime(self.world.ask_server, self.wall, self.elapsed, **sleeps)
        clock = CenterClock(source, self.elapsed, **sleeps)
        return StaffedDesk(self.world.center, self.world.store, clock, "AB", position)
