"""The real app on a virtual clock, with keys pressed one by one and the screen read as text."""

import re
from contextlib import AsyncExitStack
from datetime import datetime
from functools import cache

from textual import events
from textual.keys import _character_to_key

from console.center import load_center
from console.desk.timed_script import VirtualClock
from console.language.times import following
from console.log.memory_store import MemoryStore
from fixtures import sample_center
from screens.app import DeskApp
from tests.support import StaffedDesk

_KEYS = re.compile(r"<([a-z][a-z0-9+]+)>|(.)", re.S)


def _spaced(text):
    return re.sub(" +", " ", text)


@cache
def sample(profile="lancaster"):
    return load_center(sample_center(profile))


class Console:
    """`type("disp\\n<f3>")` presses d, i, s, p, Enter and F3."""

    def __init__(self, app, pilot):
        self.app, self.pilot, self.position = app, pilot, app.position
        self.pressed, self.bells = 0, []
        ring = self.position.ring
        self.position.ring = lambda *sounds: (self.bells.extend(sounds), ring(*sounds))

    @property
    def desk(self):
        return self.position.desk

    def events_for(self, keys):
        for name, character in _KEYS.findall(keys):
            name = name or {"\n": "enter", "\t": "tab"}.get(character)
            yield (
                events.Key(name, None)
                if name
                else events.Key(_character_to_key(character), character)
            )

    async def type(self, keys):
        """Each key is pressed after the screen has answered the one before."""
        await self._send(self.events_for(keys))

    async def burst(self, keys):
        """Every key is pressed before the console has seen the first."""
        await self._send(list(self.events_for(keys)))

    async def paste(self, text):
        await self._send([events.Paste(text)])

    async def _send(self, pressed):
        for event in pressed:
            self.pressed += 1
            await self.app.on_event(event)
        self.app.think()

    async def do(self, *lines):
        for line in lines:
            await self.type(f"{line}\n")
            assert self.position.echo.ok, f"{line}: {self.position.echo.message}"

    @property
    def rows(self):
        self.app.pulse()
        return [self.app.glass.render_line(y).text for y in range(self.app.size.height)]

    @property
    def screen(self):
        return "\n".join(row.rstrip() for row in self.rows)

    @property
    def line(self):
        return self.position.line.text

    @property
    def modal(self):
        """The kind of the prompt that is open."""
        self.app.pulse()
        return self.position.queue.shown and self.position.queue.shown.kind

    def sees(self, *phrases):
        """A phrase may run over a modal's lines."""
        screen = self.screen
        text = _spaced("\n".join([screen, " ".join(re.findall("┃(.*)┃", screen))]))
        for phrase in phrases:
            assert _spaced(phrase) in text, f"{phrase!r} is not on the screen:\n{screen}"

    def lacks(self, *phrases):
        screen = self.screen
        for phrase in phrases:
            assert _spaced(phrase) not in _spaced(screen), f"{phrase!r} is on the screen:\n{screen}"

    def heard(self):
        """The bells since this was last asked."""
        self.app.pulse()
        bells, self.bells = self.bells, []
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

    async def open(self, desk=None, size=(120, 35), **options):
        desk = desk or self.desk()
        app = DeskApp(desk, (options.get("director") or desk).actor, **options)
        console = Console(app, await self.enter_async_context(app.run_test(size=size)))
        self.consoles.append(console)
        self.at()
        return console

    def at(self, stamp=""):
        """Move the clock, and let every console see it. Those in the room stay alive."""
        if stamp:
            self.clock.now = following(stamp, self.clock.now, self.center.zone)
        for console in self.consoles:
            console.app.beat()
            alive = {other.position.actor.position for other in self.consoles}
            console.position.alive = alive
            if console.app.pacemaker:
                console.app.pacemaker.alive = alive
            console.app.pulse()
