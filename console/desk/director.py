"""What drives a simulated desk: the demo, an exercise, or a replay being watched."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

from console.desk.desk import Desk
from console.desk.result import Result
from console.model.actor import Actor


@dataclass(frozen=True, slots=True)
class Control:
    """One of a director's own commands. It works under any modal."""

    command: str  # as typed
    help: str
    key: str = ""  # `f9` to `f12`, which the console leaves free for directors
    is_locked: bool = False  # its key only says why, and the footer leaves it out


@dataclass(frozen=True, slots=True)
class Heard:
    """Something that the person at the desk would hear, or a word from their coach."""

    at: float
    source: str  # "radio", "phone" or "coach"
    text: str
    speaker: str = ""  # tells one voice from another, where the text does not begin with a name
    is_repeat: bool = False  # it answers a "say again"


class Director(Protocol):
    """Drives a desk that is not live: the demo, an exercise, or a replay being watched."""

    @property
    def desk(self) -> Desk:
        """The desk to show. A rewind replaces it."""

    @property
    def actor(self) -> Actor:
        """Who the person at the keyboard is."""

    @property
    def banner(self) -> str:
        """Always on screen: `EXERCISE`, the speed, whether it is paused."""

    @property
    def controls(self) -> Sequence[Control]:
        """The director's own commands, for the keys, the help and the palette."""

    @property
    def heard(self) -> Sequence[Heard]:
        """All so far, oldest first."""

    @property
    def positions(self) -> frozenset[str]:
        """The positions at which a team's people are sitting. One person alone has none."""

    @property
    def hides_prompts(self) -> bool:
        """A test of the trainee: no prompt or timer is shown, and none sounds."""

    def advance(self) -> Result | None:
        """Move the clock, and play what is due. It is called many times a second.

        It may return a page to open, such as the debrief.
        """

    def command(self, line: str) -> Result | None:
        """Carry out one of `controls`, or return None if the line is the desk's."""

    def observe(self, result: Result) -> None:
        """Take note of each command and answer that the person gave, refused ones too."""
