"""Sends a line to whoever it is for: the director, one of the console's actions, or the desk."""

from collections.abc import Callable
from dataclasses import dataclass, field

from console.errors import ToneoutError
from screens.session.actions import typed_action
from screens.session.feedback import Feedback
from screens.session.gateway import DeskGateway
from screens.session.sight import Sight

ActionHandler = Callable[[str], None]  # given the words typed after the action's name


@dataclass
class LineRouter:
    """Carries out lines that are not answers. `handlers` has one for each action."""

    gateway: DeskGateway
    feedback: Feedback
    check_action: Callable[[str], None]  # raises `Refused` if the action may not run now
    handlers: dict[str, ActionHandler] = field(default_factory=dict)

    def run(self, line: str, begun: float | None = None, sight: Sight | None = None) -> bool:
        """Carry out a line, and return whether it was accepted. `sight` is from its first key."""
        if self.gateway.offer_to_director(line):
            return self.feedback.echo.ok
        if found := typed_action(line):
            action, words = found
            return self.act(action.name, words)
        return self.gateway.submit(line, begun, sight)

    def act(self, name: str, words: str = "") -> bool:
        """Carry out one of the console's actions, and return whether it was accepted."""
        before = self.feedback.echo.serial
        try:
            self.check_action(name)
            self.handlers[name](words)
        except ToneoutError as error:
            self.feedback.say(str(error), ok=False)
        return self.feedback.echo.ok or self.feedback.echo.serial == before
