"""The session's one way to the desk: it gives commands as its operator, and shows the results."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

from console.desk.alerting import LOUD, Alerting
from console.desk.desk import Desk, step_command
from console.desk.director import Control
from console.desk.result import Result
from console.errors import NeedsConfirmation, Refused
from console.language.command import Command
from console.model.actor import Actor, Role
from console.procedures.prompts import PromptView
from console.service.runner import Runner
from screens.session.board_view import BoardView
from screens.session.emergency_form import has_form
from screens.session.feedback import Feedback
from screens.session.overlays import Overlays
from screens.session.prompt_queue import PromptQueue
from screens.session.proposal import Proposal, drastic_verbs_in, is_safe_to_offer, last_changes
from screens.session.selection import Selection
from screens.session.sight import Sight

LINE_KEPT = "Your line was not entered: Ctrl+U clears it."
_CHANGED_MEANWHILE = "The call has changed since you were asked."
_CHARS_ALWAYS_SEEN = 30  # of a message, on the narrowest screen
_ROLES_WITH_NO_APPROVAL = (Role.LOCKED, Role.VIEWER)  # no supervisor is asked on their behalf


@dataclass(kw_only=True)
class DeskGateway:
    """Each method that gives a command returns whether it was accepted: stored, or held."""

    actor: Actor
    runner: Runner
    board: BoardView
    selection: Selection
    queue: PromptQueue
    overlays: Overlays
    feedback: Feedback
    sight: Sight = field(default_factory=Sight)  # what was on screen at the latest key
    on_supervisor_needed: Callable[[Result, Sight], None] = lambda refusal, sight: None
    _proposal: Proposal | None = None

    @property
    def desk(self) -> Desk:
        """The desk that is on screen."""
        return self.board.desk

    @property
    def controls(self) -> Sequence[Control]:
        """The director's own commands. A live desk has none."""
        director = self.runner.director
        return director.controls if director else ()

    @property
    def unconfirmed(self) -> Proposal | None:
        """The drastic line that the echo is asking about."""
        return self._proposal_in_echo() if self.feedback.echo.asks else None

    @property
    def offered(self) -> Proposal | None:
        """The line that the echo offers."""
        echo = self.feedback.echo
        if not echo.offer:
            return None
        return self._proposal_in_echo() or Proposal(  # an action's own offer is about no call
            line=echo.offer,
            sight=self.sight,
            echo_serial=echo.serial,
            made_at=self.desk.now(),
            last_changes={},
        )

    def preview(self, line: str, sight: Sight | None = None, *, ask_first: bool = True) -> Result:
        """Return what a line would do, and change nothing."""
        sight = sight or self.sight
        return self.desk.preview(
            line, self.actor, selected=sight.selected, prompt=sight.prompt_id, ask_first=ask_first
        )

    def submit(self, line: str, begun: float | None = None, sight: Sight | None = None) -> bool:
        """Give the desk a line. `begun` and `sight` are those of its first keystroke."""
        sight = sight or self.sight
        result = self.desk.submit(
            line,
            self.actor,
            selected=sight.selected,
            prompt=sight.prompt_id,
            begun=begun,
            ask_first=True,
        )
        return self._report(result, sight)

    def submit_as(self, supervisor: Actor, line: str, sight: Sight) -> bool:
        """Give the desk a line that a supervisor has approved, in the supervisor's name."""
        result = self.desk.submit(line, supervisor, selected=sight.selected, prompt=sight.prompt_id)
        return self._report(result, sight)

    def confirm(self, waiting: Proposal) -> bool:
        """Carry out a drastic line, or ask about it afresh if its call has changed meanwhile."""

        def refuse_if_changed() -> None:
            if waiting.has_changed(self.desk):
                raise NeedsConfirmation(_CHANGED_MEANWHILE)

        sight = waiting.sight
        result = self.desk.submit(
            waiting.line,
            self.actor,
            selected=sight.selected,
            prompt=sight.prompt_id,
            guard=refuse_if_changed,
        )
        if result.needs_confirmation:
            afresh = self.preview(waiting.line, sight)
            result.message = f"{afresh.message} {_CHANGED_MEANWHILE}"
            result.needs_confirmation = afresh.ok or afresh.needs_confirmation
        return self._report(result, sight)

    def perform(self, command: Command) -> bool:
        """Give the desk a command that needs no parsing, and no selected incident."""
        return self._report(self.desk.perform(command, self.actor))

    def answer(self, prompt: PromptView, step: str, text: str, sight: Sight) -> bool:
        """Answer a step, unless another position has got there since the line was begun."""

        def refuse_if_overtaken() -> None:
            if sight.asked and (who := self.queue.overtaken_by(sight.asked)):
                raise Refused(f"{who} {LINE_KEPT}")

        command = step_command(prompt.id, step, text)
        command.anyway = has_form(prompt)  # a field of a form can be corrected
        return self._report(self.desk.perform(command, self.actor, guard=refuse_if_overtaken))

    def take(self, prompt: PromptView) -> bool:
        """Work an emergency at this position, unless another has only just taken it."""
        worker_shown = self.queue.worked_by(prompt)

        def refuse_if_taken() -> None:
            worker = self.queue.worked_by(prompt)
            if worker and worker != worker_shown:
                raise Refused(f"{worker} has just taken it.")

        command = Command("take", "take", incident=prompt.record)
        return self._report(self.desk.perform(command, self.actor, guard=refuse_if_taken))

    def explain(self, refusal: Result, sight: Sight) -> None:
        """Show why a line that was only tried out would be refused, and offer its fix."""
        self._show(refusal)
        self._propose(refusal, sight)

    def withdraw_stale_offer(self) -> None:
        """Take the offer off the screen once it is old, or someone has changed its call."""
        offered = self.offered
        if offered and (offered.is_old(self.desk.now()) or offered.has_changed(self.desk)):
            self.feedback.withdraw_offer()

    def raise_mayday(self) -> None:
        """Raise a Mayday, on the only scene that it can be from."""
        command = Command("mayday", "mayday")
        self._report(self.desk.perform(command, self.actor, selected=self.selection.number))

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
                self._report(result)  # the operator's own held work, stored at last
                continue
            if self.overlays.page and self.overlays.page.unasked:
                self.overlays.close_page()  # as when someone else has started the clocks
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

    def _report(self, result: Result, sight: Sight | None = None) -> bool:
        """Show the result of the operator's own command or answer."""
        self.actor = result.signed_in or self.actor
        if self.runner.director:
            self.runner.director.observe(result)
        self._show(result)
        self._propose(result, sight or self.sight)
        self.board.refresh()
        if result.not_allowed and self.actor.role is Role.DISPATCHER:
            self.on_supervisor_needed(result, sight or self.sight)
        if not result.ok:
            return False
        self.selection.follow(result)
        if result.verb == "new":
            self.queue.make_way_for_new_call(self.board.prompts, result.incident)
        self._open_loud_prompt(result)
        return True

    def _propose(self, result: Result, sight: Sight) -> None:
        """Remember the line that one more key would run, and how its calls stand now."""
        echo = self.feedback.echo
        line = result.command if echo.asks else echo.offer
        if not line or result.page:
            return
        if not is_safe_to_offer(self.desk, line, result.command):
            self.feedback.withdraw_offer()
            return
        effect = self.preview(line, sight, ask_first=False)
        if effect.not_allowed and self.actor.role in _ROLES_WITH_NO_APPROVAL:
            self.feedback.withdraw_offer()
            return
        is_correction = not result.ok and not echo.asks
        heeds_chatter = not is_correction or bool(drastic_verbs_in(self.desk, line))
        self._proposal = Proposal(
            line=line,
            sight=sight,
            echo_serial=echo.serial,
            made_at=result.at,
            last_changes=last_changes(self.desk, effect.touched, heeds_chatter=heeds_chatter),
            heeds_chatter=heeds_chatter,
        )

    def _proposal_in_echo(self) -> Proposal | None:
        proposal = self._proposal
        return proposal if proposal and proposal.echo_serial == self.feedback.echo.serial else None

    def _show(self, result: Result) -> None:
        self.feedback.show(replace(result, message=with_target_first(result)))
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


def with_target_first(result: Result) -> str:
    """Return a result's message, starting with its call unless it names that early anyway."""
    if not result.ok or not result.incident or result.page:
        return result.message
    label = f"#{result.incident}"
    if re.search(rf"{label}\b", result.message[:_CHARS_ALWAYS_SEEN]):
        return result.message
    effect = result.message.replace(f", {label}.", ".")  # or it would be said twice
    return f"{label} · {effect}"
