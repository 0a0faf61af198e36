"""The events of the shift around the calls: where units are, cautions, messages and the like.

The rules in `console.model.events` hold for these too.
"""

from enum import StrEnum

from console.model.events import Event
from console.model.roster import Place

EVERY_POSITION = ""  # the addressee of a message to all the other desks


class LocationKind(StrEnum):
    """What a unit has said of where it is. The values are stored, and printed in JSON."""

    UNREPORTED = "unreported"
    AT = "at"
    RETURNING = "returning"
    IN_QUARTERS = "in-quarters"


# On an incident


class CallLinked(Event, name="call-linked"):
    """Stored on both of two incidents: they belong together, or no longer do."""

    other: int
    number: str  # the other's permanent number
    on: bool = True


class HazardNoted(Event, name="hazard-noted"):
    """A caution from the desk became one of the incident's hazards, or stopped being one."""

    text: str
    on: bool = True


# On an incident if the unit is on one, and otherwise standing facts


class CrewMessageLogged(Event, name="crew-message-logged"):
    """The dispatcher has a message for these units. It does not say that they have heard it."""

    units: tuple[str, ...]
    addressee: str  # in words: a unit's name, a command's, or `all units`
    text: str


class CrewNamed(Event, name="crew-named"):
    """Who is on the entry's unit. It is always a standing fact, and is repeated on each call."""

    names: tuple[str, ...]  # none withdraws them


# Standing facts


class UnitLocated(Event, name="unit-located"):
    """The entry's unit said where it is. Its status is unchanged."""

    kind: LocationKind
    text: str = ""  # the place that it is at, or that it is returning from


class PremisesCautionSet(Event, name="premises-caution-set"):
    """A hazard was recorded for every call at an address, or was removed."""

    key: int
    place: Place
    text: str
    for_s: float | None = None  # None if it never expires
    on: bool = True


class DeskMessageSent(Event, name="desk-message-sent"):
    """A message was left for another position, or for `EVERY_POSITION`. Its seq is its ID."""

    slot: int  # it takes the place, in the live state, of the last message with this slot
    position: str
    text: str


class DeskMessagesRead(Event, name="desk-messages-read", undoable=False):
    """The entry's position has read its messages, as far as this ID."""

    through: int


class ShiftNoted(Event, name="shift-noted"):
    """A line was added to the shift log."""

    text: str


class OverflowSet(Event, name="overflow-set"):
    """The entry's position became an overflow workstation, or an ordinary desk again."""

    on: bool
