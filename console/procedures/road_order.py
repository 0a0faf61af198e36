"""The order by road of the units, for a call whose box has no run card to give one."""

from collections.abc import Mapping
from dataclasses import dataclass

from console.model.record import Record
from console.model.roster import Roster


@dataclass(frozen=True, slots=True)
class RoadOrder:
    """It is worked out between commands, so deciding or previewing one only looks it up."""

    location: str  # of the call, when it was worked out
    ranks: Mapping[str, int]  # by unit, from 0 for the closest


def road_ranks(
    orders: Mapping[int, RoadOrder], roster: Roster, record: Record
) -> Mapping[str, int]:
    """Return a call's ranks by unit. There are none if it has moved or got a run card since."""
    order = orders.get(record.id)
    if order and order.location == record.location and lacks_due_order(roster, record):
        return order.ranks
    return {}


def lacks_due_order(roster: Roster, record: Record) -> bool:
    """Return whether neither a run card nor a list of stations says who is due on a call."""
    if record.area and record.area.stations:
        return False
    box = record.place.box
    return roster.carded.isdisjoint([(box, ""), (box, record.kind.code.upper())])
