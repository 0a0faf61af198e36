"""The bridge between the screen's thread and the session, which is on the runner's thread."""

import logging
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from time import monotonic
from typing import TYPE_CHECKING

from console.desk.accounts import AccountBook
from console.model.actor import Actor
from console.service.runner import Runner
from screens.session.desk_alarms import DeskAlarms
from screens.session.drafts import DraftFile
from screens.session.keystroke import Keystroke
from screens.session.model_builder import ModelBuilder
from screens.session.session import Session
from screens.session.settings import Preferences
from screens.session.snapshot import Snapshot

if TYPE_CHECKING:
    from screens.session.report_jobs import LogOpener

STALLED_AFTER_S = 3  # the runner reports at least once a second, unless something holds it up

log = logging.getLogger("toneout")


@dataclass(frozen=True, slots=True, kw_only=True)
class ConsoleOptions:
    """What only some consoles have."""

    sign_in: bool = False  # open with the question of who is there
    accounts: AccountBook | None = None  # if it has any, the console opens locked
    drafts_path: Path | None = None
    renew_lease: Callable[[], None] | None = None  # called once a second, on the runner's thread
    log_path: Path | None = None  # to name in the warning of a fault
    open_log: "LogOpener | None" = None  # by which reports read the database for themselves


class SessionHost:
    """Keys go in, in order, and snapshots come out. No method waits for the runner.

    Make it before the runner is started. It has a first snapshot once `opened` is done.
    """

    def __init__(
        self, runner: Runner, actor: Actor, preferences: Preferences, options: ConsoleOptions
    ) -> None:
        self.theme_at_start = preferences.theme
        self.is_simulated = runner.director is not None
        self.is_wall = runner.desk.read_only and not self.is_simulated
        self.fault = ""  # the warning of the last fault in the program
        self.on_snapshot: Callable[[], object] = lambda: None  # called on the runner's thread
        self.alarms = DeskAlarms()
        self._runner = runner
        self._preferences = preferences
        self._options = options
        self._snapshots: deque[Snapshot] = deque()
        self._last_sent: Snapshot | None = None
        self._reported_at = monotonic()
        self._keys_handled = 0
        self._is_typing = False
        self._drafts: DraftFile | None = None
        runner.attend(actor)  # first, to learn whose prompts are being heard elsewhere
        self.opened = runner.call(lambda: self._open(actor, preferences))

    # On the screen's thread

    def press(self, keystroke: Keystroke) -> None:
        """Give the session a key, after all that it was given before."""
        self._runner.call(lambda: self._press(keystroke))

    def raises_mayday(self, key: str) -> bool:
        """Return whether a key is the one that raises a Mayday at this console."""
        return self._preferences.settings.actions.get(key) == "mayday" and not self.is_wall

    def typing_paused(self) -> None:
        """Have the work done that waits for a gap between letters: the hint, and the drafts."""
        self._runner.call(self._stop_typing)

    def set_panes(self, names: tuple[str, ...]) -> None:
        """Tell the session which panes are on screen, and so can take the focus."""
        self._runner.call(lambda: self.session.focus.set_panes(names))

    def attend(self, actor: Actor) -> None:
        """Say that the screen is working. Call it once a second."""
        self._runner.attend(actor)
        if self._options.renew_lease:
            self._runner.call(self._options.renew_lease)

    def take_snapshots(self) -> list[Snapshot]:
        """Return, once, the snapshots made since the last call, oldest first."""
        return [self._snapshots.popleft() for _ in range(len(self._snapshots))]

    @property
    def is_stalled(self) -> bool:
        """Whether the runner has been silent for so long that the board may be out of date."""
        return monotonic() - self._reported_at > STALLED_AFTER_S

    # On either thread

    @contextmanager
    def guard(self) -> Iterator[None]:
        """Turn a fault in the program into a warning, leaving the board up and the text intact."""
        try:
            yield
        except Exception as error:
            self.note_fault(error)

    def note_fault(self, error: Exception) -> None:
        """Log a fault, and keep a warning of it on screen."""
        log.error("A fault in the console", exc_info=error)
        fault = f"The program had a fault ({type(error).__name__}). Check your last entry."
        fault += " Esc dismisses this."
        if self._options.log_path:
            fault += f" Details: {self._options.log_path}"
        self.fault = fault

    # On the runner's thread

    def _open(self, actor: Actor, preferences: Preferences) -> None:
        self.session = Session(
            self._runner,
            actor,
            preferences,
            self._warnings,
            self._dismiss_faults,
            self._options.accounts,
        )
        self.session.reports.open_log = self._options.open_log
        self._builder = ModelBuilder(self.session)
        if self.session.lock.is_on:
            self.session.lock.start(tests_bell=self._options.sign_in)
        elif self._options.sign_in:
            self.session.ask_to_sign_in()
        if self._options.drafts_path:
            self._drafts = DraftFile(
                path=self._options.drafts_path,
                line=self.session.line,
                overlays=self.session.overlays,
                selection=self.session.selection,
                board=self.session.board,
            )
            self._drafts.restore(self.session.feedback)
        self._runner.subscribe(self._publish)

    def _press(self, keystroke: Keystroke) -> None:
        self._keys_handled += 1
        self._is_typing = False
        if self.session.is_finished:
            return
        with self.guard():
            self._is_typing = self.session.press(keystroke)

    def _stop_typing(self) -> None:
        self._is_typing = False

    def _dismiss_faults(self) -> None:
        self.fault = ""
        self._runner.dismiss_fault()

    def _warnings(self) -> list[str]:
        drafts_fault = self._drafts.fault if self._drafts else ""
        lines = (self.fault, drafts_fault, *self._runner.banners(), self.alarms.warning())
        return [line for line in lines if line]

    def _publish(self) -> None:
        """Bring the session up to date, and send a snapshot if it differs from the last."""
        self._reported_at = monotonic()
        with self.guard():
            self.session.catch_up()
        if not self.is_wall:
            with self.guard():
                self.alarms.follow(self._runner.desk.center, self.session.gateway.actor.position)
        if not self._is_typing:
            with self.guard():
                self.session.update_hint()
            if self._drafts:
                with self.guard():
                    self._drafts.save()  # first, so that a stored line never returns as a draft
        snapshot = self._snapshot()
        bells = self.session.feedback.take_bells()
        scrolls = self.session.focus.take_requests()
        if bells or scrolls or snapshot != self._last_sent:
            self._last_sent = snapshot
            self._snapshots.append(replace(snapshot, bells=bells, scrolls=scrolls))
            self.on_snapshot()

    def _snapshot(self) -> Snapshot:
        session = self.session
        desk = session.board.desk
        return Snapshot(
            models=self._builder.models(),
            keys_handled=self._keys_handled,
            clock=desk.clock,
            simulated_second=int(desk.now()) if self.is_simulated else None,
            actor=session.gateway.actor,
            theme=session.preferences.theme,
            focused_pane=session.focus.pane,
            is_finished=session.is_finished,
        )
