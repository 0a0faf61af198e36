"""One operator's console, put together from its parts."""

from collections.abc import Callable, Sequence

from console.desk.accounts import AccountBook
from console.desk.alerting import Alerting
from console.errors import FileProblems
from console.model.actor import Actor
from console.service.runner import Runner
from screens.session.action_handlers.board_actions import BoardActions
from screens.session.action_handlers.console_actions import ConsoleActions
from screens.session.action_handlers.entry_actions import EntryActions
from screens.session.action_handlers.prompt_actions import PromptActions
from screens.session.action_handlers.report_actions import ReportActions
from screens.session.alerts import AlertSource
from screens.session.answering import Answering
from screens.session.board_view import BoardView
from screens.session.command_line import CommandLine
from screens.session.dialogs import SignIn
from screens.session.enter_key import EnterKey
from screens.session.feedback import Feedback
from screens.session.gateway import DeskGateway
from screens.session.go_ahead_key import GoAheadKey
from screens.session.hint import Hint
from screens.session.hint_writer import HintWriter
from screens.session.key_repeat import KeyRepeat
from screens.session.key_router import KeyRouter
from screens.session.keystroke import Keystroke
from screens.session.line_router import LineRouter
from screens.session.new_numbers import NewNumbers
from screens.session.on_air import OnAirView
from screens.session.overlays import Overlays
from screens.session.pane_focus import PaneFocus
from screens.session.prompt_queue import PromptQueue
from screens.session.read_aloud_watch import ReadAloudWatch
from screens.session.screen_lock import ScreenLock
from screens.session.selection import Selection
from screens.session.settings import Preferences, read_settings


class Session:
    """What one operator is doing on screen. It lives on the runner's thread.

    No part is given the session: each is given the few other parts that it needs.
    """

    def __init__(
        self,
        runner: Runner,
        actor: Actor,
        preferences: Preferences,
        warnings: Callable[[], Sequence[str]],
        dismiss_faults: Callable[[], None],
        accounts: AccountBook | None = None,
    ) -> None:
        """`warnings` returns the faults and other standing warnings, for the alert bar.

        `dismiss_faults` takes down those that only tell of a past fault in the program.
        """
        self._dismiss_faults = dismiss_faults
        desk = runner.desk
        self.runner = runner
        self.preferences = preferences
        self.is_wall = desk.read_only and runner.director is None  # a replay's watcher types
        self.is_finished = False
        self.version = 0  # goes up when anything but the text being typed may have changed
        self.hint = Hint()
        self.board = BoardView(desk, actor.position, runner.director)
        self.selection = Selection(self.board)
        self.queue = PromptQueue(Alerting(desk, actor.position))
        self.overlays = Overlays(self.board, self.queue, runner.director)
        self.focus = PaneFocus(self._now)
        self.feedback = Feedback(self._now)
        self.line = CommandLine(self.feedback)
        self.gateway = DeskGateway(
            actor=actor,
            runner=runner,
            board=self.board,
            selection=self.selection,
            queue=self.queue,
            overlays=self.overlays,
            feedback=self.feedback,
        )
        self.on_air = OnAirView(self.board, self.gateway, self.feedback)
        self.alerts = AlertSource(
            on_air=self.on_air,
            board=self.board,
            overlays=self.overlays,
            queue=self.queue,
            line=self.line,
            runner=runner,
            warnings=warnings,
        )
        self.reports = ReportActions(
            runner=runner, overlays=self.overlays, feedback=self.feedback, gateway=self.gateway
        )
        self._read_aloud_watch = ReadAloudWatch(self.board, self.feedback)
        self.lock = ScreenLock(
            accounts=accounts,
            gateway=self.gateway,
            overlays=self.overlays,
            line=self.line,
            feedback=self.feedback,
            preferences=preferences,
        )
        self.gateway.on_supervisor_needed = self.lock.ask_for_supervisor
        self.router = LineRouter(self.gateway, self.feedback, self.lock.check_action)
        self._new_numbers = NewNumbers(
            board=self.board, selection=self.selection, queue=self.queue, line=self.line
        )
        self._repeat = KeyRepeat()
        self._settled_second: int | None = None
        self._hinted_for: object = None
        self._settings_of = desk.center
        self._add_actions()
        self._add_keys()

    @property
    def alive(self) -> frozenset[str]:
        """The positions that have a console open, this one included."""
        return self.runner.alive | {self.gateway.actor.position}

    def ask_to_sign_in(self) -> None:
        """Open the dialog that asks for initials."""
        self.overlays.open_dialog(SignIn(self.gateway, self.overlays, self.feedback))

    def press(self, keystroke: Keystroke) -> bool:
        """Handle a key. Returns True if nothing changed but the text on the main line."""
        only_typed = False
        try:
            if not self.lock.takes(keystroke):
                only_typed = self.keys.press(keystroke)
            if self.lock.follow_typing():
                only_typed = False
        finally:
            if not only_typed:
                self._settle()
        return only_typed

    def catch_up(self) -> None:
        """Take in what time and the other positions have brought. It is nearly free if nothing."""
        has_results = self.gateway.take_in_results()
        has_changed = self.board.refresh()
        has_reports = self.reports.take_in_finished()
        if has_results or has_changed or has_reports or int(self._now()) != self._settled_second:
            self._settle()

    def update_hint(self) -> None:
        """Work out what Enter would do, unless that is already known."""
        inputs = (self.keys.editor.text, self.version)
        if inputs == self._hinted_for:
            return
        self._hinted_for = inputs
        self.hint = Hint()  # a stale hint must not outlive a fault in the new one
        dialog = self.overlays.dialog
        self.hint = self._hints.for_dialog(dialog) if dialog else self._hints.for_line()

    def _settle(self) -> None:
        """Open, close and sound the prompts as things now stand."""
        self.version += 1
        self._settled_second = int(self._now())
        self.board.refresh()
        self._new_numbers.follow()
        self._follow_center()
        self.feedback.expire()
        self._read_aloud_watch.review()
        self.gateway.withdraw_stale_offer()
        self.focus.expire()
        if self.board.desk.read_only:
            return
        self.lock.review()
        is_typing = bool(self.line.text or self.overlays.dialog)
        is_free = not is_typing or self.lock.has_the_line
        self.queue.follow(self.board.prompts, self.alive, may_open=is_free)
        if sound := self.queue.alerting.sound(self.board.prompts, self.alive):
            self.feedback.ring(sound)

    def _follow_center(self) -> None:
        """Take the keys and the theme of a center that any position has put in force."""
        center = self.board.desk.center
        if center is self._settings_of or self.runner.director:
            return
        self._settings_of = center
        try:
            self.preferences.adopt(read_settings(center))
        except FileProblems as error:  # a newer Toneout may have stored them
            self.feedback.say(f"The keys and the theme stay as they were. {error.problems[0]}")

    def _now(self) -> float:
        return self.board.desk.now()

    def _finish(self) -> None:
        self.is_finished = True

    def _add_actions(self) -> None:
        board_actions = BoardActions(
            gateway=self.gateway,
            board=self.board,
            alerts=self.alerts,
            selection=self.selection,
            overlays=self.overlays,
            focus=self.focus,
            feedback=self.feedback,
            preferences=self.preferences,
        )
        prompt_actions = PromptActions(
            gateway=self.gateway,
            board=self.board,
            queue=self.queue,
            overlays=self.overlays,
            focus=self.focus,
            line=self.line,
            feedback=self.feedback,
            repeat=self._repeat,
            dismiss_faults=self._dismiss_faults,
        )
        entry_actions = EntryActions(
            gateway=self.gateway,
            router=self.router,
            overlays=self.overlays,
            line=self.line,
            feedback=self.feedback,
            preferences=self.preferences,
            leave=self._finish,
        )
        console_actions = ConsoleActions(
            gateway=self.gateway,
            board=self.board,
            overlays=self.overlays,
            feedback=self.feedback,
            preferences=self.preferences,
            reloader=self.runner.reloader,
            director=self.runner.director,
            reports=self.reports,
        )
        for group in (self.reports, board_actions, prompt_actions, entry_actions, console_actions):
            self.router.handlers.update(group.handlers())
        self.router.handlers["lock"] = self.lock.lock
        self.router.handlers.update(self.on_air.handlers())

    def _add_keys(self) -> None:
        answering = Answering(gateway=self.gateway, queue=self.queue)
        go_ahead = GoAheadKey(
            gateway=self.gateway,
            queue=self.queue,
            overlays=self.overlays,
            line=self.line,
            feedback=self.feedback,
            preferences=self.preferences,
            repeat=self._repeat,
        )
        enter_key = EnterKey(
            gateway=self.gateway,
            router=self.router,
            answering=answering,
            queue=self.queue,
            line=self.line,
            feedback=self.feedback,
        )
        self._hints = HintWriter(
            gateway=self.gateway,
            enter_key=enter_key,
            answering=answering,
            queue=self.queue,
            line=self.line,
        )
        self.keys = KeyRouter(
            gateway=self.gateway,
            router=self.router,
            enter_key=enter_key,
            go_ahead=go_ahead,
            hints=self._hints,
            queue=self.queue,
            overlays=self.overlays,
            focus=self.focus,
            line=self.line,
            feedback=self.feedback,
            preferences=self.preferences,
            repeat=self._repeat,
            is_wall=self.is_wall,
        )
