"""The console as a Textual app: keys go to the position, and its frame goes to the glass."""

import asyncio
import gc
import logging
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from textual import events
from textual.message import Message

from console.desk.desk import Desk
from console.desk.director import Director
from console.errors import ToneoutError
from console.model.actor import Actor
from console.service.background import Service
from screens.fault_log import fault_log
from screens.session.drafts import DraftFile
from screens.session.keys import Keys
from screens.session.session import Session
from screens.terminal.glass import GlassApp
from screens.views.frame import Frame

if TYPE_CHECKING:
    from console.service.pacemaker import Pacemaker

PULSE_S = 0.05
HINT_AFTER_S = 0.03
# When each stroke of a bell falls, in seconds.
BELLS = {"call": (0.0,), "timer": (0.0, 0.45), "emergency": (0.0, 0.16, 0.32, 0.8, 0.96, 1.12)}
BETWEEN_BELLS_S = 1.5
log = logging.getLogger("toneout")


class DeskApp(GlassApp, inherit_bindings=False):
    """With a `director` the desk is simulated. Without one it is live, and has a pacemaker."""

    TITLE = "Toneout"

    def __init__(
        self,
        desk: Desk,
        actor: Actor,
        *,
        director: Director | None = None,
        services: Sequence[Service] = (),
        sign_in: bool = False,
        drafts: Path | None = None,
        shares_clock: bool = True,
        on_beat: Callable[[], None] | None = None,
        log_file: Path | None = None,
    ) -> None:
        position = Session(desk, actor, director, sign_in)
        super().__init__(position.theme)
        self.position, position.theme = position, self.look
        self.keys, self.frame = Keys(position), Frame(position)
        self.drafts = DraftFile(drafts) if drafts else None
        if self.drafts:
            self.drafts.restore(position)
        self.pacemaker: Pacemaker | None = None
        self.fault = ""
        self._services, self._shares_clock, self._on_beat = services, shares_clock, on_beat
        self._log_file = log_file
        self._later: dict[str, asyncio.TimerHandle] = {}
        self._painted: object = None

    def on_mount(self) -> None:
        self.pulse()
        self._after("beat", 0, self.beat)

    async def on_unmount(self) -> None:
        for handle in self._later.values():
            handle.cancel()
        if self.drafts:
            self.drafts.save(self.position)
        if self.pacemaker:
            await self.pacemaker.stop()

    async def on_event(self, event: events.Event) -> None:
        """Keys are taken here, before any widget or binding, so that their order is kept."""
        if not isinstance(event, events.Key | events.Paste):
            await super().on_event(event)
            if isinstance(event, events.Resize):
                self._paint()
            return
        with self._guarded():
            if isinstance(event, events.Paste):
                self.keys.paste(event.text, event.time)
            elif event.key.startswith("alt+"):  # Escape, with a key hard behind it
                self.keys.press("escape", None, event.time)
                self.keys.press(event.key.removeprefix("alt+"), event.character, event.time)
            else:
                held = event.key.startswith(("ctrl+", "super+", "meta+"))
                self.keys.press(event.key, None if held else event.character, event.time)
        if self._painted != self.position.version:
            self.think()  # at once, since a stored line must not come back as a draft
        else:
            self._paint()
            self._after("hint", HINT_AFTER_S, self.think)
        if self.position.finished:
            self.exit()

    def think(self) -> None:
        """What can wait until a letter is on the screen: the hint, and the drafts."""
        with self._guarded():
            self.keys.think()
        self._paint()
        if self.drafts:
            self.drafts.save(self.position)

    def pulse(self) -> None:
        self._after("pulse", PULSE_S, self.pulse)
        with self._guarded():
            self.position.pulse()
        if self._painted != self.position.version or self.position.director:
            self.think()

    def beat(self) -> None:
        """Once a second: the heartbeat, and the warnings from outside the desk."""
        self._after("beat", 1, self.beat)
        position, warnings = self.position, [self.fault, self.drafts.fault if self.drafts else ""]
        with self._guarded():
            if position.director is None:
                pacemaker = self.pacemaker or self._start_pacemaker()
                pacemaker.actor = position.actor
                pacemaker.beat()
                position.alive = pacemaker.alive
                warnings += pacemaker.banners()
            if self._on_beat:
                self._on_beat()
        if (shown := [warning for warning in warnings if warning]) != position.warnings:
            position.warnings = shown
            position.version += 1

    def _start_pacemaker(self) -> "Pacemaker":
        from console.service.pacemaker import Pacemaker

        desk = self.position.desk
        self.pacemaker = Pacemaker(
            desk, self.position.actor, self.pulse, self._services, shares_clock=self._shares_clock
        )
        self.pacemaker.start()
        return self.pacemaker

    def _after(self, name: str, delay_s: float, call: Callable[[], None]) -> None:
        if name in self._later:
            self._later[name].cancel()
        self._later[name] = asyncio.get_running_loop().call_later(delay_s, call)

    def _paint(self) -> None:
        position = self.position
        with self._guarded():
            changed, self._painted = self._painted != position.version, position.version
            output = self.glass.show(self.frame.rows(*self.size), position.theme)
            if self.is_headless:
                self.glass.refresh()
            elif output and self._driver:
                self._driver.write(output)
            self.keys.painted(Message().time)
            if changed and self.pacemaker:
                self.pacemaker.arm()
        for place, sound in enumerate(position.bells):
            for stroke, at_s in enumerate(BELLS[sound]):
                self._after(f"{sound} {stroke}", place * BETWEEN_BELLS_S + at_s, self.bell)
        position.bells = []

    @contextmanager
    def _guarded(self) -> Iterator[None]:
        """A fault in the program leaves the board up and the typed text where it is."""
        try:
            yield
        except Exception as error:
            self._note_fault(error)

    def _note_fault(self, error: Exception) -> None:
        where = f" Details: {self._log_file}" if self._log_file else ""
        fault = f"The program had a fault ({type(error).__name__}). Check your last entry.{where}"
        log.error("A fault in the console", exc_info=error)
        if fault != self.fault:
            self.position.warnings = [
                fault,
                *(w for w in self.position.warnings if w != self.fault),
            ]
            self.fault = fault
            self.position.version += 1

    def _handle_exception(self, error: Exception) -> None:
        """A fault inside Textual itself. Its own report would print callers' details."""
        self._note_fault(error)
        self._exception = self._exception or error
        self._exception_event.set()
        self.exit(return_code=1)

    def panic(self, *renderables: Any) -> None:
        self._handle_exception(RuntimeError("The terminal could not be read"))


def run_console(
    desk: Desk,
    actor: Actor,
    *,
    director: Director | None = None,
    services: Sequence[Service] = (),
    **options: Any,
) -> None:
    """Show the console until the operator quits. `options` are those of `DeskApp`."""
    if not (sys.stdin.isatty() and sys.stdout.isatty()):
        raise ToneoutError(
            "The console needs a terminal. In a script, use `toneout send`, `board` or `run`."
        )
    with fault_log() as path:
        app = DeskApp(desk, actor, director=director, services=services, log_file=path, **options)
        gc.freeze()  # or a full collection walks all that start-up made, in the middle of a word
        app.run(mouse=False)
    if app.return_code or not app.position.finished:
        details = f" Details are in {path}." if app.fault and path else ""
        raise ToneoutError(f"The console stopped. All that it confirmed is stored.{details}")
