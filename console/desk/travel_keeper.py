"""Gives a desk its navigator, and chooses the moments at which routing is done.

Routing is never done in a preview or under the store's lock. An order by road never changes
between a preview and the command that follows it, so Enter sends what the hint promised.
"""

import logging
from math import inf
from typing import TYPE_CHECKING

from console.desk.log_writer import LogWriter
from console.procedures.road_order import lacks_due_order

if TYPE_CHECKING:
    from console.travel.navigator import Navigator
    from console.travel.road_orders import RoadOrderKeeper

PROMISE_LASTS_S = 30  # a console previews its line every second, for as long as it is there
RANK_AGAIN_AFTER_S = 10
MOST_RANKED_FOR_A_SCRIPT = 4

log = logging.getLogger("toneout")


class TravelKeeper:
    """It loads nothing until the map is needed, and nothing at all for a center without one."""

    def __init__(self, writer: LogWriter) -> None:
        self.fault = ""  # a warning, while the orders cannot be worked out
        self._writer = writer
        self._navigator: Navigator | None = None
        self._orders: RoadOrderKeeper | None = None
        self._previewed_at = -inf
        self._carded_through: object = None

    @property
    def navigator(self) -> "Navigator | None":
        """The navigator for the center in force, unless that has no map."""
        center = self._writer.center
        if self._navigator is None or self._navigator.center is not center:
            self._navigator = None
            self._orders = None
            if ground := center.places.map:
                from console.travel.navigator import Navigator
                from console.travel.road_orders import RoadOrderKeeper

                self._navigator = Navigator(self._writer, ground)
                self._orders = RoadOrderKeeper(self._navigator)
        return self._navigator

    def note_preview(self) -> None:
        """Hold the orders as they are, for the command that has just been previewed."""
        self._previewed_at = self._writer.now()

    def before_command(self) -> None:
        """Bring the orders up to date for a command that nobody has seen the effect of."""
        if self._has_map and not self._is_promised():
            self._update(most=MOST_RANKED_FOR_A_SCRIPT, older_than_s=0)

    def after_command(self) -> None:
        """Give an order to the call that the command may have made or moved."""
        self._previewed_at = -inf
        self._update(most=0, older_than_s=0)

    def tick(self) -> None:
        """Give orders to other positions' calls, and follow the units for one call."""
        self._update(most=0 if self._is_promised() else 1, older_than_s=RANK_AGAIN_AFTER_S)

    @property
    def _has_map(self) -> bool:
        return self._writer.center.places.map_source is not None

    def _is_promised(self) -> bool:
        return abs(self._writer.now() - self._previewed_at) < PROMISE_LASTS_S

    def _update(self, *, most: int, older_than_s: float) -> None:
        writer = self._writer
        if not self._has_map or self._has_only_carded_calls():
            return
        try:
            if self.navigator is None or self._orders is None:
                return
            now = writer.now()
            has_changed = self._orders.add_missing(writer.board, now)
            if most:
                has_changed |= self._orders.follow_units(
                    writer.board, now, most=most, older_than_s=older_than_s
                )
        except Exception as error:  # a damaged map must stop no command and no timer
            if not self.fault:
                log.exception("The units could not be ranked by road")
            self.fault = f"The units cannot be ranked by road ({type(error).__name__})."
            return
        self.fault = ""
        writer.revision += has_changed

    def _has_only_carded_calls(self) -> bool:
        board = self._writer.board
        if board.road_orders:
            return False
        if self._carded_through != (board, board.state.seq):
            calls = board.state.open_incidents()
            if any(lacks_due_order(board.roster, record) for record in calls):
                return False
            self._carded_through = (board, board.state.seq)
        return True
