"""The actions that raise, open, silence and put away prompts."""

from collections.abc import Callable
from dataclasses import dataclass

from screens.session.board_view import BoardView
from screens.session.command_line import CommandLine
from screens.session.dialogs import SignIn
from screens.session.feedback import Feedback
from screens.session.gateway import DeskGateway
from screens.session.key_repeat import KeyRepeat
from screens.session.line_router import ActionHandler
from screens.session.overlays import Overlays
from screens.session.pane_focus import PaneFocus
from screens.session.prompt_queue import PromptQueue


@dataclass(frozen=True, kw_only=True)
class PromptActions:
    """The Mayday key, the prompt keys, and Escape."""

    gateway: DeskGateway
    board: BoardView
    queue: PromptQueue
    overlays: Overlays
    focus: PaneFocus
    line: CommandLine
    feedback: Feedback
    repeat: KeyRepeat
    dismiss_faults: Callable[[], None]

    def handlers(self) -> dict[str, ActionHandler]:
        """Return this group's handlers, by the name of the action."""
        return {
            "mayday": self._mayday,
            "prompts": self._open_next,
            "snooze": self._snooze,
            "back": self._back,
        }

    def _mayday(self, _: str) -> None:
        if self.repeat.is_held_down:
            return
        if self.line.is_just_refused:
            self.line.put_refusal_aside()  # or it would spoil the first answer
        self.gateway.raise_mayday()

    def _open_next(self, _: str) -> None:
        if not self.board.prompts:
            self.feedback.say("No prompt is open.")
            return
        self.overlays.close_dialog()
        self.queue.open_next(self.board.prompts)

    def _snooze(self, _: str) -> None:
        """Silence the prompt that was on screen, and never one that has just taken its place."""
        sight = self.gateway.sight
        if sight.asked is None:
            self.gateway.submit("snooze")
        elif sight.saw(self.queue.question):
            self.gateway.submit(f"snooze id={sight.asked.prompt.id}")
        else:
            why = self.queue.overtaken_by(sight.asked) or "The prompt has just changed."
            self.feedback.say(f"{why} Nothing was snoozed.", ok=False)

    def _back(self, _: str) -> None:
        """Put away whatever is on top."""
        if isinstance(self.overlays.dialog, SignIn) and not self.gateway.actor.operator:
            reminder = "Nobody is signed in. Type `signin` and your initials when you can."
            self.feedback.say(reminder, ok=False)
        if self.overlays.dialog:
            self.overlays.close_dialog()
        elif self.queue.shown:
            parks_all = self.repeat.is_second_press
            self.queue.park(self.board.prompts if parks_all else self.queue.listed)
        elif self.overlays.page:
            self.overlays.close_page()
        elif self.focus.pane:
            self.focus.release()
        elif self.board.shows_queue:
            self.board.show_queue(is_shown=False)
        else:
            self.feedback.read_aloud = ""
            self.line.set_aside = []
            self.dismiss_faults()
