"""Who gives a command."""

from dataclasses import dataclass, replace
from enum import StrEnum

from console.text import clean

DEFAULT_POSITION = "desk"


class Role(StrEnum):
    """What an actor may do. `console.commands.authorization` holds the rules."""

    DISPATCHER = "dispatcher"
    VIEWER = "viewer"  # may look, and may change nothing


@dataclass(frozen=True, slots=True)
class Actor:
    """The person behind a command. Both names are stored with each entry that it makes."""

    operator: str  # initials, or empty while nobody is signed in
    position: str  # the workstation or program, such as `desk 1`
    role: Role = Role.DISPATCHER

    @classmethod
    def at(cls, position: str = "", *, operator: str = "", role: Role = Role.DISPATCHER) -> "Actor":
        """Return an actor from names as a person typed them, cleaned for the log."""
        return cls(clean(operator).upper(), clean(position) or DEFAULT_POSITION, role)

    def signed_in_as(self, operator: str) -> "Actor":
        """Return the actor at the same position after another operator has taken it over."""
        return replace(self, operator=clean(operator).upper())


# The author of entries that nobody typed, such as a prompt falling due. They cannot be undone.
THE_DESK = Actor(operator="", position="")
