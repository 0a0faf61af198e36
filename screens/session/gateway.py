"""The session's one way to the desk: it gives commands as its operator, and shows the results."""

from collections.abc import Sequence
from dataclasses import dataclass

from console.desk.alerting import LOUD, Alerting, Sound
from console.desk.desk import Desk
from console.desk.director import Control
from console.desk.result import Result
from console.language.command import Command
from console.model.actor import Actor
from console.procedures.prompts import PromptView
from console.service.runner import Runner
from screens.session.board_view import BoardView
from screens.session.feedback import Feedback
from screens.session.overlays import Overlays
from screens.session.prompt_queue import PromptQueue
from screens.session.selection import Selection


@dataclass(kw_only=True)
class DeskGateway:
    """Each method that gives a command returns whether it was accepted, and so is stored."""

    actor: Actor
    runner: Runner
    board: BoardView
    selection: Selection
    queue: PromptQueue
    overlays: Overlays
    feedback: Feedback

    @property
    def desk(self) -> Desk:
        """The desk that is on screen."""
        return self.board.desk

    @property
    def controls(self) -> Sequence[Control]:
        """The director's own commands. A live desk has none."""
        director = self.runner.director
        return director.controls if director else ()

    def preview(self, line: str) -> Result:
        """Return what a line would do, and change nothing."""
        return self.desk.preview(line, self.actor, selected=self.selection.number)

    def submit(self, line: str, begun: float | None = None) -> bool:
        """Give the desk a typed line. `begun` is the time of its first keystroke."""
        selected = self.selection.number
        return self._report(self.desk.submit(line, self.actor, selected=selected, begun=begun))

    def submit_without_selection(self, line: str) -> bool:
        """Give the desk a line that must not fall back on the selected incident."""
        return self._report(self.desk.submit(line, self.actor))

    def perform(self, command: Command) -> bool:
        """Give the desk a command that needs no parsing, and no selected incident."""
        return self._report(self.desk.perform(command, self.actor))

    def answer(self, prompt: PromptView, text: str) -> bool:
        """Answer the step that a prompt is at."""
        step = prompt.current.key if prompt.current else ""
        return self._report(self.desk.answer(prompt.id, step, text, self.actor))

    def raise_mayday(self) -> None:
        """Raise a Mayday. It rings even if the store is lost, and the runner then holds it."""
        result = self.runner.raise_mayday(self.actor, self.selection.number)
        if not self._report(result) and self.desk.store_fault:
            self.feedback.ring(Sound.EMERGENCY)

    def offer_to_director(self, line: str) -> bool:
        """Have the director carry out a line. Returns whether it was one of its controls."""
        director = self.runner.director
        result = director.command(line) if director else None
        if result is None:
            return False
        self._follow_director()
        if result.ok and self.overlays.page and self.overlays.page.unasked:
            self.overlays.close_page()
        self._show(result)
        return True

    def take_in_results(self) -> bool:
        """Show what the runner did unasked. Returns whether there was anything."""
        results = self.runner.take_results()
        for result in results:
            if self.runner.director is None:
                self._report(result)  # the operator's own Mayday, stored at last
                continue
            self._show(result)
            if result.page and self.overlays.page:
                self.overlays.page.unasked = True
        return self._follow_director() or bool(results)

    def _follow_director(self) -> bool:
        """Start afresh if the director has replaced the desk. Returns whether it had."""
        desk = self.runner.desk
        if desk is self.board.desk:
            return False
        self.board.start_on(desk)
        self.queue.start_on(Alerting(desk, self.actor.position))
        self.selection.restore(self.selection.number)
        self.feedback.read_aloud = ""
        return True

    def _report(self, result: Result) -> bool:
        """Show the result of the operator's own command or answer."""
        self.actor = result.signed_in or self.actor
        if self.runner.director:
            self.runner.director.observe(result)
        self._show(result)
        self.board.refresh()
        if result.ok:
            self.selection.follow(result)
            self._open_loud_prompt(result)
        return result.ok

    def _show(self, result: Result) -> None:
        self.feedback.show(result)
        if result.page:
            self.overlays.open_page(result.page)

    def _open_loud_prompt(self, result: Result) -> None:
        """Open at once, over anything, an emergency that the operator has just raised."""
        raised = {change.id for change in result.changes if change.prompt}
        for prompt in self.board.prompts:
            if prompt.id in raised and prompt.urgency in LOUD:
                self.overlays.close_dialog()
                self.queue.open(prompt, self.board.prompts)
                return
