"""The pages that send a unit to cover a station, and that release it.

A cover is a standing fact, so each page gets a desk record of its own. What a unit was last told is
compared with how it now stands, so an `avail` and an `undo` are paged alike.
"""

from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

from console.model import events as ev
from console.model.facts import Fact
from console.model.marks import TextOrdered
from console.model.roster import Unit
from console.model.state import State
from console.model.statuses import UnitStatus
from console.model.text_pages import TextPageKind
from console.procedures.board import Board
from console.service.paging.routes import PagingRoute

_CAUSE = "cover:"  # and then the station, or nothing for a release


class _Told(NamedTuple):
    """The station that a unit's crew knows it is to cover, as of an entry."""

    seq: int
    station: str


_NOTHING = _Told(0, "")


def move_up_orders(
    board: Board, routes: Mapping[str, PagingRoute], busy_units: Collection[str], *, since: float
) -> Iterator[TextOrdered]:
    """Yield a page for each unit whose cover has changed since a time, if it has an address.

    A unit waits while it is on a call or has such a page under way, so none overtakes another.
    """
    paged = _last_paged(board.state)
    posted = [entry.unit for entry, _ in board.state.all_latest(ev.UnitSet) if entry.at >= since]
    for unit_id in dict.fromkeys([*paged, *posted]):
        unit = board.fleet.units.get(unit_id)
        if unit is None or unit_id in busy_units or board.record_of(unit_id):
            continue
        told = max(_known_without_a_page(board.state, unit_id, since), paged.get(unit_id, _NOTHING))
        station = _station_in(board.posting(unit_id))
        if station != told.station and any(route.units_among([unit]) for route in routes.values()):
            yield _order(unit, station, told.station)


def is_about_cover(order: TextOrdered | None) -> bool:
    """Return whether an order is for a move-up or for its release."""
    return order is not None and order.cause.startswith(_CAUSE)


def is_outdated_cover(board: Board, order: TextOrdered | None) -> bool:
    """Return whether an order is for a move-up or a release that is no longer true."""
    if order is None or not is_about_cover(order):
        return False
    [unit] = order.units
    return bool(board.record_of(unit)) or order.cause != _CAUSE + _station_in(board.posting(unit))


def _last_paged(state: State) -> dict[str, _Told]:
    moments = [
        moment
        for record in state.records.values()
        if not record.is_incident
        for moment in record.moments.get(Fact.TEXT_ORDERED, ())
    ]
    paged = {}
    for moment in sorted(moments, key=lambda moment: moment.seq):
        order = moment.event
        if isinstance(order, TextOrdered) and is_about_cover(order):
            paged[order.units[0]] = _Told(moment.seq, order.cause.removeprefix(_CAUSE))
    return paged


def _known_without_a_page(state: State, unit: str, since: float) -> _Told:
    """Return a unit's last posting that is history: too old to be paged now, or entered late."""
    for entry, posting in reversed(state.history(ev.UnitSet, unit)):
        if entry.late or entry.at < since:
            return _Told(entry.seq, _station_in(posting))
    return _NOTHING


def _station_in(posting: ev.UnitSet | None) -> str:
    return posting.detail if posting and posting.status == UnitStatus.COVERING else ""


def _order(unit: Unit, station: str, earlier_station: str) -> TextOrdered:
    if not station:
        title = "RELEASED"
        text = f"{unit.name} is no longer to {_duty(unit, earlier_station)}"
    else:
        title = "STAND BY" if station == unit.station else "MOVE UP"
        instead = f", and no longer to {_duty(unit, earlier_station)}" if earlier_station else ""
        text = f"{unit.name} is to {_duty(unit, station)}{instead}"
    order = TextOrdered.saying(TextPageKind.MESSAGE, title=title, text=text, units=[unit.id])
    order.cause = _CAUSE + station
    return order


def _duty(unit: Unit, station: str) -> str:
    verb = "stand by at" if station == unit.station else "cover"
    return f"{verb} Station {station}"
