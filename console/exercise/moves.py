"""What comes into a simulation from outside. A run is replayed from its moves."""

from dataclasses import dataclass
from enum import StrEnum

from console.language.command import Command
from console.model.actor import Actor


class ExerciseMoveKind(StrEnum):
    """What a move was, and so what its text is. The values are stored in saved runs."""

    TYPED = "typed"  # the trainee's command line
    INJECT = "inject"  # an inject's name, or the words of one that the trainer made up
    ASK = "ask"  # whom the trainee called for their answers
    PACE = "pace"  # the clock's new speed
    AGAIN = "again"  # the words that a trainee had repeated
    TAKE_CREW = "take crew"  # the units that a person plays from now on
    CREW = "crew"  # a command from that person's crew page


@dataclass(slots=True)
class ExerciseMove:
    """One thing that the trainee or the trainer did."""

    at: float
    kind: ExerciseMoveKind
    text: str
    selected: int | None = None  # the incident that was selected
    begun: float | None = None  # the line's first keystroke
    command: Command | None = None  # given through a prompt, and not as a line
    refusal: str = ""  # why the desk refused it, if it did
    prompt: int | None = None  # the prompt that was open when the line was begun
    actor: Actor | None = None  # who made it, unless that was a lone trainee or the trainer

    @property
    def is_typed(self) -> bool:
        """Whether it was a command from the trainee to the desk."""
        return self.kind is ExerciseMoveKind.TYPED
