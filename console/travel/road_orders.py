"""Keeps the board's road orders up to date, for the calls whose boxes have no run card."""

from math import inf
from typing import NamedTuple

from console.model.record import Record
from console.procedures.board import Board
from console.procedures.road_order import RoadOrder, lacks_due_order
from console.travel.navigator import Navigator
from console.travel.origins import Origin


class _Basis(NamedTuple):
    """What a call's order was worked out from, and when."""

    at: float
    origins: dict[str, Origin]


class RoadOrderKeeper:
    """Each method returns whether any order changed. Call none of them during a command."""

    def __init__(self, navigator: Navigator) -> None:
        self._navigator = navigator
        self._bases: dict[int, _Basis] = {}
        self._surveyed: tuple[Board, int] | None = None

    def add_missing(self, board: Board, now: float) -> bool:
        """Give an order to each call that is new or has moved, and drop those no longer needed."""
        if self._surveyed == (board, board.state.seq):
            return False
        self._surveyed = (board, board.state.seq)
        calls = board.state.open_incidents()
        uncarded = {record.id: record for record in calls if lacks_due_order(board.roster, record)}
        before = board.road_orders
        orders = {}
        for number, record in uncarded.items():
            order = before.get(number)
            is_current = order is not None and order.location == record.location
            orders[number] = order if order and is_current else self._order_for(record, now)
        self._bases = {number: self._bases[number] for number in orders if number in self._bases}
        return board.adopt_road_orders(orders)

    def follow_units(self, board: Board, now: float, *, most: int, older_than_s: float) -> bool:
        """Rank again a few calls whose units have moved: the waiting first, then the stalest."""
        if not board.road_orders:
            return False
        origins = self._navigator.origins()
        stale = []
        for number in board.road_orders:
            record = board.state.records.get(number)
            basis = self._bases.get(number, _Basis(-inf, {}))
            if record and basis.origins is not origins and abs(now - basis.at) >= older_than_s:
                is_owed = record.awaits_dispatch or bool(record.needs)
                stale.append((not is_owed, basis.at, number))
        renewed = {
            number: self._order_for(board.state.records[number], now)
            for _, _, number in sorted(stale)[:most]
        }
        return board.adopt_road_orders({**board.road_orders, **renewed})

    def _order_for(self, record: Record, now: float) -> RoadOrder:
        navigator = self._navigator
        self._bases[record.id] = _Basis(now, navigator.origins())
        goal = navigator.places.call(record)
        approaches = navigator.rank(goal) if goal else []
        ranks = {approach.unit: rank for rank, approach in enumerate(approaches)}
        return RoadOrder(record.location, ranks)
