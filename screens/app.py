"""The console as a Textual app. Keys go to the session, and its snapshots go to the widgets."""

import asyncio
import gc
import sys
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from functools import partial

from textual import events
from textual.message import Message

from console.desk.alerting import Sound
from console.desk.desk import Desk
from console.desk.director import Director
from console.errors import ToneoutError
from console.model.actor import Actor
from console.service.background import BackgroundService
from console.service.runner import Runner
from console.text import clean
from screens.fault_log import fault_log
from screens.session.host import ConsoleOptions, SessionHost
from screens.session.keystroke import PASTE, Keystroke
from screens.session.settings import Preferences, read_settings
from screens.session.snapshot import Snapshot
from screens.widgets.desk_screen import DeskScreen
from screens.widgets.theming import ThemedApp, theme_for_terminal

TYPING_PAUSE_S = 0.03
JUST_PAST_THE_SECOND_S = 0.002
THREAD_TURN_S = 0.001  # the longest that a busy runner keeps a key waiting for the interpreter
# Each line that Textual draws is left in a cycle, so collect in small, frequent rounds.
GC_THRESHOLDS_ON_SCREEN = (700, 3, 5)
BETWEEN_BELLS_S = 1.5
MAYDAY_RINGS_WITHIN_S = 0.1  # even if the store is keeping the session waiting
STROKES_AT_S = {
    Sound.CALL: (0.0,),
    Sound.TIMER: (0.0, 0.45),
    Sound.PRIORITY_CALL: (0.0, 0.3, 0.6),
    Sound.EMERGENCY: (0.0, 0.16, 0.32, 0.8, 0.96, 1.12),
}
_SAME_AS = {"ctrl+j": "enter", "ctrl+m": "enter", "ctrl+h": "backspace", "ctrl+i": "tab"}
_HELD_KEYS = ("ctrl+", "super+", "meta+")


class SnapshotsReady(Message):
    """The session has made a snapshot."""


class DeskApp(ThemedApp, inherit_bindings=False):
    """Draws a session that runs on another thread. It never touches the desk or the store."""

    TITLE = "Toneout"

    def __init__(self, host: SessionHost, when_ready: Callable[[], None] | None = None) -> None:
        """`when_ready` is called once the first frame is on the terminal."""
        super().__init__(host.theme_at_start)
        self._when_ready = when_ready
        self.host = host
        self.has_quit = False  # the operator asked to, as against the terminal going away
        self._unsent: deque[Keystroke] = deque()
        self._keys_taken = 0
        self._alarms: dict[str, asyncio.TimerHandle] = {}

    def get_default_screen(self) -> DeskScreen:
        """Return the one screen, with the session's first snapshot waiting in it."""
        self.desk_screen = DeskScreen(
            is_wall=self.host.is_wall,
            is_simulated=self.host.is_simulated,
            on_panes=self.host.set_panes,
        )
        self.host.on_snapshot = lambda: self.post_message(SnapshotsReady())
        self.show_snapshots()
        return self.desk_screen

    def on_mount(self) -> None:
        """Start the clocks and the heartbeat."""
        self._each_second()

    def on_ready(self) -> None:
        """Tell whoever asked that the board is up."""
        if self._when_ready:
            self._when_ready()

    def on_unmount(self) -> None:
        """Stop the clocks, the heartbeat and any bell."""
        self.host.on_snapshot = lambda: None
        self.typing_paused()  # so that the last letters reach the drafts
        for alarm in self._alarms.values():
            alarm.cancel()
        self.host.alarms.close()

    async def on_event(self, event: events.Event) -> None:
        """Take keys here, before any widget or binding, so that their order is kept."""
        if not isinstance(event, events.Key | events.Paste):
            await super().on_event(event)
            return
        with self.host.guard():
            for key, text in _keys_in(event):
                self._take_key(key, text, event.time)

    def post_display_hook(self) -> None:
        """Send the session the letters that have just been echoed."""
        self._send_keys()

    def typing_paused(self) -> None:
        """Have the session catch up, and do the work that waits for a gap between letters."""
        self._send_keys()
        self.host.typing_paused()

    def on_snapshots_ready(self) -> None:
        """Draw what the session has made."""
        self.show_snapshots()

    def show_snapshots(self) -> None:
        """Draw the latest snapshot, and any before it that rings a bell or scrolls."""
        snapshots = self.host.take_snapshots()
        for snapshot in snapshots:
            if snapshot is snapshots[-1] or snapshot.bells or snapshot.scrolls:
                with self.host.guard():
                    self._show(snapshot)

    def tick(self) -> None:
        """Move the clocks on screen to the present."""
        with self.host.guard():
            self.desk_screen.tick(is_stalled=self.host.is_stalled)

    def ring(self, bells: Sequence[Sound]) -> None:
        """Sound these alarms on the speaker, or failing that on the terminal's bell."""
        if not bells:
            return
        ring_later = partial(asyncio.get_running_loop().call_soon_threadsafe, self._strike, bells)
        if not self.host.alarms.ring(bells, ring_later):
            self._strike(bells)

    def _strike(self, bells: Sequence[Sound]) -> None:
        """Ring these bells, one after another, on the terminal's one bell."""
        for place, sound in enumerate(bells):
            for stroke, at_s in enumerate(STROKES_AT_S[sound]):
                self._set_alarm(f"{sound} {stroke}", place * BETWEEN_BELLS_S + at_s, self.bell)

    def _show(self, snapshot: Snapshot) -> None:
        screen = self.desk_screen
        before = screen.snapshot
        self.ring(snapshot.bells)
        self.use_theme(snapshot.theme)
        screen.show(snapshot)
        if screen.is_stalled or (before and before.simulated_second != snapshot.simulated_second):
            self.tick()
        if snapshot.is_finished:
            self.has_quit = True
            self.exit()

    def _take_key(self, key: str, text: str, pressed_at: float) -> None:
        screen = self.desk_screen
        keystroke = Keystroke(
            key=_SAME_AS.get(key, key),
            text=text,
            at=self._desk_time(),
            seen_question=screen.prompt_modal.paint_record.seen_at(pressed_at),
            seen_echo=screen.echo_bar.paint_record.seen_at(pressed_at),
        )
        screen.type_ahead.add(keystroke)
        self._unsent.append(keystroke)
        self._keys_taken += 1
        if self.host.raises_mayday(keystroke.key):
            ring = partial(self._ring_unless_handled, self._keys_taken)
            self._set_alarm("mayday", MAYDAY_RINGS_WITHIN_S, ring)
        self._set_alarm("typing", TYPING_PAUSE_S, self.typing_paused)
        if not text:  # a letter waits for its echo, which the runner's work would only slow
            self._send_keys()
        screen.echo_typing()

    def _ring_unless_handled(self, key_count: int) -> None:
        snapshot = self.desk_screen.snapshot
        if snapshot is None or snapshot.keys_handled < key_count:
            self.ring([Sound.EMERGENCY])

    def _send_keys(self) -> None:
        while self._unsent:
            self.host.press(self._unsent.popleft())

    def _each_second(self) -> None:
        """Tick just as the desk's clock does, and tell the runner that this screen is working."""
        wait_s = 1.0 if self.host.is_simulated else 1 - self._desk_time() % 1
        self._set_alarm("second", wait_s + JUST_PAST_THE_SECOND_S, self._each_second)
        self.tick()
        snapshot = self.desk_screen.snapshot
        if snapshot and self.terminal_is_reading():
            self.host.attend(snapshot.actor)

    def _desk_time(self) -> float:
        snapshot = self.desk_screen.snapshot
        return snapshot.clock() if snapshot else 0.0

    def _set_alarm(self, name: str, delay_s: float, call: Callable[[], None]) -> None:
        """Have something called later, in place of the alarm of the same name."""
        if name in self._alarms:
            self._alarms[name].cancel()
        self._alarms[name] = asyncio.get_running_loop().call_later(delay_s, call)


def _keys_in(event: events.Key | events.Paste) -> list[tuple[str, str]]:
    """Return the name and the printable text of each key that an event stands for."""
    if isinstance(event, events.Paste):
        return [(PASTE, event.text)]
    text = event.character or ""
    if clean(text) != text or event.key.startswith(_HELD_KEYS):
        text = ""
    if event.key.startswith("alt+"):  # Escape, with a key hard behind it
        return [("escape", ""), (event.key.removeprefix("alt+"), text)]
    return [(event.key, text)]


def _tune_for_typing() -> None:
    """Keep the interpreter from pausing in the middle of a word."""
    gc.freeze()  # or each full collection walks all that start-up made
    gc.set_threshold(*GC_THRESHOLDS_ON_SCREEN)
    sys.setswitchinterval(THREAD_TURN_S)


def open_session(runner: Runner, actor: Actor, options: ConsoleOptions) -> SessionHost:
    """Start a runner with a session on it, and wait for the first snapshot. Stop it when done."""
    settings = read_settings(runner.desk.center)
    preferences = Preferences(settings, theme_for_terminal(settings.theme))
    host = SessionHost(runner, actor, preferences, options)
    runner.start()
    host.opened.result()
    return host


def run_console(
    desk: Desk,
    actor: Actor,
    *,
    director: Director | None = None,
    services: Sequence[BackgroundService] = (),
    options: ConsoleOptions | None = None,
    beside: Callable[[Runner], AbstractContextManager[object]] = nullcontext,
) -> None:
    """Show the console until the operator quits. The desk is the caller's again afterwards.

    With a `director` the desk is simulated. `services` are the runner's. `beside` is entered once
    the runner has started, and is left before it stops.
    """
    if not (sys.stdin.isatty() and sys.stdout.isatty()):
        raise ToneoutError(
            "The console needs a terminal. In a script, use `toneout send`, `board` or `run`."
        )
    runner = Runner(desk, director=director, services=services)
    with fault_log() as log_path:
        options = replace(options or ConsoleOptions(), log_path=log_path)
        try:
            app = DeskApp(open_session(runner, actor, options), when_ready=_tune_for_typing)
            with beside(runner):
                app.run(mouse=False)
        finally:
            runner.stop()
    if app.return_code or not app.has_quit:
        details = f" Details are in {log_path}." if app.return_code and log_path else ""
        kept = "stored, or held on this workstation" if desk.held_count else "stored"
        raise ToneoutError(f"The console stopped. All that it confirmed is {kept}.{details}")
