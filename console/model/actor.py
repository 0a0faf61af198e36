"""Who gives a command."""

from dataclasses import dataclass, replace
from enum import StrEnum

from console.text import clean

CREW_OPERATOR = "CREW"  # in the log, where a dispatcher's initials would be
DEFAULT_POSITION = "desk"
LONGEST_INITIALS = 8


class Role(StrEnum):
    """What an actor may do. `console.commands.authorization` holds the rules."""

    # People at a console
    DISPATCHER = "dispatcher"
    SUPERVISOR = "supervisor"  # a dispatcher, with authority where the procedures ask for it
    VIEWER = "viewer"  # may look, and may change nothing
    LOCKED = "locked"  # whoever is at a locked console, who may raise an emergency
    # Holders of a token
    CREW = "crew"  # reports on its own units, and sees their calls
    OFFICER = "officer"  # a crew, which may also replace the tokens of its own units
    STATION = "station"  # a display of its own units' calls, which changes nothing
    RADIO = "radio"  # a radio system, which posts emergency buttons
    ALARM = "alarm"  # an alarm company, which posts pending calls


@dataclass(frozen=True, slots=True)
class Actor:
    """The person behind a command. Both names are stored with each entry that it makes."""

    operator: str  # initials, or empty while nobody is signed in
    position: str  # the workstation or program, such as `desk 1`
    role: Role = Role.DISPATCHER
    units: frozenset[str] = frozenset()  # those that a token acts for
    under_accounts: bool = False  # the center has accounts, so initials and roles must be proved

    @classmethod
    def at(cls, position: str = "", *, operator: str = "", role: Role = Role.DISPATCHER) -> "Actor":
        """Return an actor from names as a person typed them, cleaned for the log."""
        return cls(clean(operator).upper(), clean(position) or DEFAULT_POSITION, role)

    def signed_in_as(self, operator: str) -> "Actor":
        """Return the actor at the same position after another operator has taken it over."""
        return replace(self, operator=clean(operator).upper())


# The author of entries that nobody typed, such as a prompt falling due. They cannot be undone.
THE_DESK = Actor(operator="", position="")
