"""Decides when a broadcast will not be played, so that the dispatcher is asked to do it by hand.

Every console does this, since the position with the transmitter may be the one that has gone.
"""

from dataclasses import dataclass

from console.desk.desk import Desk
from console.errors import StoreError
from console.model.record import Moment
from console.model.transmissions import transmission_in
from console.service.audio.owed import OwedBroadcast, last_transmitted_at
from console.service.heartbeat import GONE_AFTER_S

STARTS_WITHIN_S = 5  # of its order, or of the end of the one before it
LONGEST_WAIT_MINUTES = 3


@dataclass(frozen=True, kw_only=True)
class Watchdog:
    """One position's judgement of the queue."""

    desk: Desk
    position: str
    transmitter_position: str
    has_transmitter: bool
    first_seq: int  # the log's last entry when this console began to watch

    def lapses(
        self, queue: list[OwedBroadcast], playing: tuple[int, str] | None
    ) -> list[tuple[OwedBroadcast, str]]:
        """Return each broadcast that is to be given up, and why. `playing` is on the air here."""
        if not queue:
            return []
        is_busy = playing is not None or any(owed.start for owed in queue)
        free_since = self.desk.now() if is_busy else last_transmitted_at(self.desk.state)
        lapses = []
        for owed in filter(self._is_ours_to_judge, queue):
            if owed.start:
                cause = self._why_unfinished(owed.start, is_playing_here=owed.key == playing)
            else:
                cause = self._why_unplayed(owed, free_since)
            if cause:
                lapses.append((owed, cause))
        return lapses

    def _is_ours_to_judge(self, owed: OwedBroadcast) -> bool:
        """Without the store, a position can speak only for its transmitter and its own commands."""
        is_ours = self.has_transmitter or owed.ordered_at_position == self.position
        return is_ours or not self.desk.store_fault

    def _why_unfinished(self, start: Moment, *, is_playing_here: bool) -> str:
        started = transmission_in(start)
        is_overdue = abs(self.desk.now() - start.at) > started.within_s
        is_from_before_a_restart = started.transmitter == self.position and not is_playing_here
        if is_overdue or is_from_before_a_restart or self._has_lost_its_console(start):
            return f"{started.transmitter} began it, and never said that it had finished."
        return ""

    def _has_lost_its_console(self, start: Moment) -> bool:
        """Return whether another position's heartbeat has stopped since it began a broadcast."""
        position = transmission_in(start).transmitter
        if position == self.position or self.desk.store_fault:
            return False
        try:
            presences = self.desk.store.positions()
        except StoreError:
            return False  # the desk's own next call will say so
        for presence in presences:
            was_beating = presence.seen > start.at - GONE_AFTER_S
            if presence.position == position and was_beating:
                return self.desk.now() - presence.seen >= GONE_AFTER_S
        return False  # a server has no heartbeat

    def _why_unplayed(self, owed: OwedBroadcast, free_since: float) -> str:
        now = self.desk.now()
        if self.desk.store_fault:
            return "Nothing is played while the store is lost."
        if self.has_transmitter and owed.order.seq <= self.first_seq:
            return "It was ordered before the transmitter was running."
        if abs(now - max(owed.order.at, free_since)) > STARTS_WITHIN_S:
            return f"The transmitter, at {self.transmitter_position}, did not take it."
        if now - owed.order.at > LONGEST_WAIT_MINUTES * 60:
            return f"It has waited {LONGEST_WAIT_MINUTES} minutes for the transmitter."
        return ""
