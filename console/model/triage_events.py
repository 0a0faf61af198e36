"""The events that say how urgent a call is, when it is for, and what it is still owed.

They follow the rules of `console.model.events`: a released name or field never changes.
"""

from console.model.events import Event


class PrioritySet(Event, name="priority-set"):
    """The call was given a priority other than its type's."""

    priority: int


class NeedRaised(Event, name="need-raised"):
    """The call is owed one more unit. The entry's seq is the need's ID."""

    unit_type: str
    reason: str = ""
    in_place_of: str = ""  # the unit that has left, or that is silent and still on the call
    queued_for: str = ""  # the one unit that the call is waiting for


class NeedMet(Event, name="need-met"):
    """The entry's unit was sent, and can do the work that was owed."""

    need: int
    unit_type: str


class NeedWaived(Event, name="need-waived"):
    """A unit that was owed is no longer wanted."""

    need: int
    unit_type: str
    reason: str = ""


class CallScheduled(Event, name="call-scheduled"):
    """The call was booked for later, or put off."""

    in_s: float


class CallCameDue(Event, name="call-came-due", undoable=False):
    """A scheduled call's time came, and it began to wait for a unit."""


class DestinationSet(Event, name="destination-set"):
    """The call is a transfer, and this is where the patient is to go."""

    destination: str
