"""Consoles without screens, each with a workstation's folder and a link that can fail."""

from contextlib import contextmanager
from functools import partial

from console.desk.outage.holding_writer import HoldingWriter
from console.errors import StoreError
from console.log.workstation import Workstation
from tests.support import Shift, StaffedDesk

NO_ANSWER = "The server does not answer."


class Killed(BaseException):
    """Stands for `kill -9`: nothing in the program catches it."""


class FailingLink:
    """One workstation's way to a shared store."""

    def __init__(self, store):
        self.store, self.is_down, self.calls = store, False, 0
        self.failure, self._commits_left = "", 0

    def fail(self, failure, commits_from_now=1):
        """Go down `before` a commit lands or `after`. With `kill` in front, end the console."""
        self.failure, self._commits_left = failure, commits_from_now

    def __getattr__(self, name):
        method = getattr(self.store, name)

        def call(*arguments):
            self._pass()
            return method(*arguments)

        return call if callable(method) else method

    def _pass(self):
        self.calls += 1
        if self.is_down:
            raise StoreError(NO_ANSWER)

    @contextmanager
    def writing(self):
        self._pass()
        self._commits_left -= 1
        failure = self.failure if self._commits_left == 0 else ""
        with self.store.writing():
            yield
            if failure.endswith("before"):
                self._fail()
        if failure.endswith("after"):
            self._fail()

    def _fail(self):
        failure, self.failure = self.failure, ""
        if failure.startswith("kill"):
            raise Killed
        self.is_down = True
        raise StoreError(NO_ANSWER)


class Seat(Shift):
    """A position whose console holds its work, and can be killed and started again."""

    def __init__(self, folder, store, clock, center, position="desk 1", operator="AB"):
        self.folder, self.link, self.clock, self.center = folder, FailingLink(store), clock, center
        self._start(position, operator)

    def _start(self, position, operator):
        self.workstation = Workstation(self.folder)
        lost = StoreError(NO_ANSWER) if self.link.is_down else None
        writer = partial(HoldingWriter, workstation=self.workstation, lost=lost)
        self.desk = StaffedDesk(
            self.center, self.link, self.clock, operator, position, make_writer=writer
        )
        self.desk.tick()

    def submit(self, line):
        return self.desk.submit(line)

    def close(self):
        """Nothing is written on the way out, so this is also what a kill does."""
        self.workstation.close()

    def restart(self, position=""):
        self.close()
        self._start(position or self.desk.actor.position, self.desk.actor.operator)

    def come_back(self):
        """Mend the link, let the desk find that out, and give what it then says."""
        self.link.is_down = False
        self.clock.now += 30
        self.desk.tick()
        return " ".join(news.message for news in self.desk.writer.take_news())
