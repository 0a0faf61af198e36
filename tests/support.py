"""A desk on a virtual clock, over the invented test center."""

import shutil
import tempfile
from contextlib import contextmanager
from datetime import datetime
from functools import cache
from pathlib import Path

from console.center import load_center
from console.desk.desk import Desk
from console.desk.timed_script import VirtualClock
from console.errors import StoreError
from console.language.times import following
from console.log.memory_store import MemoryStore
from console.model.actor import Actor

CENTER = Path(__file__).parent / "timelines" / "center"


def write_center(folder, profile="lancaster", settings="", nets=False):
    """The test center in `folder`. `settings` is more TOML for center.toml."""
    shutil.copytree(CENTER, folder, dirs_exist_ok=True)
    (Path(folder) / "center.toml").write_text(
        f'name = "Test Center"\nprofile = "{profile}"\ntimezone = "America/New_York"\n'
        f"safety_nets = {str(nets).lower()}\n{settings}\n"
    )
    return Path(folder)


@cache
def center_for(profile="lancaster", settings="", nets=False):
    with tempfile.TemporaryDirectory() as folder:
        return load_center(write_center(folder, profile, settings, nets))


class FailingStore(MemoryStore):
    failing = False

    @contextmanager
    def writing(self):
        if self.failing:
            raise StoreError("The disk is full.")
        with super().writing():
            yield


class StaffedDesk(Desk):
    """A desk at which one actor gives every command, unless another is named."""

    def __init__(self, center, store, clock, operator="", position="", **options):
        super().__init__(center, store, clock, **options)
        self.actor = Actor.at(position, operator=operator)

    def submit(self, line, actor=None, **options):
        result = super().submit(line, actor or self.actor, **options)
        self.actor = result.signed_in or self.actor
        return result

    def preview(self, line, actor=None, **options):
        return super().preview(line, actor or self.actor, **options)

    def answer(self, prompt, step, text, actor=None):
        return super().answer(prompt, step, text, actor or self.actor)


class Shift:
    """Types timed lines at a desk. It starts at midnight on 10 June 2026."""

    def __init__(self, center=None, store=None, clock=None, operator="AB", position="desk 1"):
        center = center or center_for()
        self.clock = clock or VirtualClock(datetime(2026, 6, 10, tzinfo=center.zone).timestamp())
        self.desk = StaffedDesk(
            center, store or MemoryStore(), self.clock, operator=operator, position=position
        )

    def at(self, stamp):
        """Move the clock to the next such time, and raise what is due."""
        self.clock.now = following(stamp, self.clock.now, self.desk.center.zone)
        return self.desk.tick()

    def do(self, *lines):
        """Lines that must be accepted, each after its time if it has one. Gives the last result."""
        for line in lines:
            result = self.attempt(line)
            assert result.ok, f"{line}: {result.message}"
        return result

    def refused(self, line):
        result = self.attempt(line)
        assert not result.ok, f"{line}: {result.message}"
        return result

    def attempt(self, line):
        if line[:1].isdigit():
            stamp, _, line = line.partition(" ")
            self.at(stamp)
        return self.desk.submit(line)

    def incident(self, number=1):
        return self.desk.record(number)

    def status(self, unit):
        return self.desk.board.status_of(unit).status

    def prompt(self, kind):
        """The one open prompt of a kind."""
        [found] = [prompt for prompt in self.desk.prompts() if prompt.kind == kind]
        return found

    def kinds(self):
        return [prompt.kind for prompt in self.desk.prompts()]

    def timers(self):
        return [(self.desk.board.clock(t.due), t.kind, *t.units) for t in self.desk.timers()]
