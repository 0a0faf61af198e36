"""The real app on a virtual clock, with keys pressed one by one and the screen read as text."""

import re
from concurrent.futures import Future
from contextlib import AsyncExitStack, suppress
from datetime import datetime
from functools import cache, partial
from pathlib import Path
from tempfile import TemporaryDirectory

from textual import events
from textual.geometry import Size
from textual.keys import _character_to_key

from console.center import load_center
from console.desk.outage.holding_writer import HoldingWriter
from console.desk.timed_script import VirtualClock
from console.language.times import following
from console.log.memory_store import MemoryStore
from console.log.workstation import Workstation
from console.service.runner import Runner
from fixtures import sample_center
from screens.app import DeskApp, open_session
from screens.session.host import ConsoleOptions
from tests.screens.compositor import paint, strips
from tests.support import StaffedDesk

_KEYS = re.compile(r"<([a-z][a-z0-9+]+)>|(.)", re.S)


def spaced(text):
    return re.sub(" +", " ", text)


@cache
def sample(profile="lancaster"):
    return load_center(sample_center(profile))


def key_events(keys):
    for name, character in _KEYS.findall(keys):
        name = name or {"\n": "enter", "\t": "tab"}.get(character)
        yield (
            events.Key(name, None) if name else events.Key(_character_to_key(character), character)
        )


class InlineWorker:
    """Runs the runner's jobs on the test's own thread, and nothing by the real clock."""

    is_running = is_current = True

    def start(self):
        pass

    def call(self, job):
        future = Future()
        future.set_result(job())
        return future

    def every(self, interval_s, job):
        pass

    def stop(self, last_job):
        self.is_running = False
        with suppress(StopIteration):
            last_job.send(None)


class Console:
    """`type("disp\\n<f3>")` presses d, i, s, p, Enter and F3."""

    def __init__(self, app, runner):
        self.app, self.runner, self.session = app, runner, app.host.session
        self.pressed, self.bells, self.pilot = 0, [], None
        app.ring = self.bells.extend

    @property
    def desk(self):
        return self.session.board.desk

    def pulse(self):
        """What the runner and the screen each do once a second."""
        self.runner.check()
        with self.app._context():
            self.app.show_snapshots()
            self.app.tick()

    async def type(self, keys):
        """Each key is pressed after the screen has answered the one before."""
        self._answer()
        for event in key_events(keys):
            await self._press(event)
            if not event.is_printable:
                self._answer()
        self.app.typing_paused()

    async def burst(self, keys):
        """Every key is pressed before the console has seen the first."""
        self._answer()
        for event in list(key_events(keys)):
            await self._press(event)
            if not event.is_printable:
                self._answer()
        self.app.typing_paused()

    async def paste(self, text):
        await self._press(events.Paste(text))
        self.app.typing_paused()

    async def resize(self, width, height):
        size = Size(width, height)
        await self.app.on_event(events.Resize(size, size))
        with self.app._context():
            self.app._check_resize()
        await self.pilot._wait_for_screen()

    async def _press(self, event):
        self.pressed += 1
        with self.app._context():
            await self.app.on_event(event)

    def _answer(self):
        with self.app._context():
            self.app.show_snapshots()
        paint(self.app)

    async def do(self, *lines):
        """Lines that must be accepted. A drastic one is confirmed."""
        for line in lines:
            await self.type(f"{line}\n")
            if self.session.feedback.echo.asks:
                await self.type("<ctrl+g>")
            echo = self.session.feedback.echo
            assert echo.ok, f"{line}: {echo.message}"

    @property
    def strips(self):
        self.pulse()
        return strips(self.app)

    @property
    def rows(self):
        return [strip.text for strip in self.strips]

    @property
    def screen(self):
        return "\n".join(row.rstrip() for row in self.rows)

    @property
    def line(self):
        return self.session.line.text

    @property
    def modal(self):
        """The kind of the prompt that is open."""
        self.pulse()
        return self.session.queue.shown and self.session.queue.shown.kind

    def text_of(self, widget):
        """What the screen shows where a widget is, with its lines run together."""
        rows, area = self.rows, widget.region
        inside = (row[area.x : area.right].strip("│┃") for row in rows[area.y : area.bottom])
        return spaced(" ".join(inside))

    def sees(self, *phrases):
        """A phrase may run over a modal's lines."""
        screen = self.screen
        text = spaced("\n".join([screen, " ".join(re.findall("┃(.*)┃", screen))]))
        for phrase in phrases:
            assert spaced(phrase) in text, f"{phrase!r} is not on the screen:\n{screen}"

    def lacks(self, *phrases):
        screen = self.screen
        for phrase in phrases:
            assert spaced(phrase) not in spaced(screen), f"{phrase!r} is on the screen:\n{screen}"

    def heard(self):
        """The bells since this was last asked."""
        self.pulse()
        bells = self.bells[:]
        self.bells.clear()
        return bells


class Room(AsyncExitStack):
    """Consoles that share a store and a clock, which starts at 16:40 on 10 June 2026."""

    def __init__(self, center=None, store=None):
        super().__init__()
        self.center, self.store, self.consoles = center or sample(), store or MemoryStore(), []
        self.clock = VirtualClock(
            datetime(2026, 6, 10, 16, 40, tzinfo=self.center.zone).timestamp()
        )

    def desk(self, position="desk 1", operator="AB", **options):
        return StaffedDesk(
            self.center, self.store, self.clock, operator=operator, position=position, **options
        )

    def holding_desk(self):
        """A desk as the live console has it, which holds commands while the store is lost."""
        workstation = Workstation(Path(self.enter_context(TemporaryDirectory())))
        self.callback(workstation.close)
        return self.desk(make_writer=partial(HoldingWriter, workstation=workstation))

    async def open(
        self, desk=None, size=(120, 35), *, director=None, sign_in=False, drafts=None, accounts=None
    ):
        desk = desk or self.desk()
        runner = Runner(desk, director=director, worker=InlineWorker())
        options = ConsoleOptions(sign_in=sign_in, drafts_path=drafts, accounts=accounts)
        console = Console(DeskApp(open_session(runner, (director or desk).actor, options)), runner)
        self.callback(runner.stop)
        console.pilot = await self.enter_async_context(console.app.run_test(size=size))
        self.consoles.append(console)
        self.at()
        return console

    def at(self, stamp=""):
        """Move the clock, and let every console see it. Those in the room stay alive."""
        if stamp:
            self.clock.now = following(stamp, self.clock.now, self.center.zone)
        alive = frozenset(console.session.gateway.actor.position for console in self.consoles)
        for console in self.consoles:
            console.runner.attend(console.session.gateway.actor)
            console.runner._heartbeat.alive = alive
            console.pulse()
