"""What a template is filled in from."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from console.model.record import Record
from console.model.roster import Unit
from console.procedures.board import Board
from console.text import spoken_list


@dataclass(slots=True)
class Subject:
    """What a template speaks of: a record, and the units and prompt that are in question."""

    board: Board
    record: Record
    now: float
    units: Sequence[str] = ()
    since: float | None = None  # when the clock started
    detail: str = ""  # of the moment that started it
    offer: Sequence[str] = ()
    value: str = ""  # the answer just given
    answers: Mapping[str, str] = field(default_factory=dict)  # by step
    toned: Sequence[str] = ()  # the units of that moment, if it is about several

    @property
    def first_unit_id(self) -> str:
        """The ID of the first unit in question, or nothing if there is none."""
        return self.units[0] if self.units else ""

    @property
    def first_unit(self) -> Unit | None:
        """The first unit in question, if the roster knows it."""
        return self.board.fleet.units.get(self.first_unit_id)

    def names(self, units: Iterable[str]) -> str:
        """Return these units' spoken names, as a list in a sentence."""
        return spoken_list(map(self.board.name_of, units))


# Given a subject and the name that follows the field's colon, returns the field's words.
Filler = Callable[[Subject, str], str]
