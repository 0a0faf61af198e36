"""How positions know which of them have a console open, and so whose prompts to take over."""

from collections.abc import Iterable
from math import inf

from console.commands import CommandContext
from console.desk.desk import Desk
from console.errors import StoreError
from console.log.access import Account
from console.log.store import Presence
from console.model.actor import Actor, Role
from console.model.facts import Fact

BEAT_EVERY_S = 3
GONE_AFTER_S = 10  # a position that has been silent this long has no console


def seconds_unattended(desk: Desk, accounts: Iterable[Account]) -> float | None:
    """Return how long there has been no console, or None if one is open. Raises `StoreError`.

    A viewer's console does not count, since it can answer nothing.
    """
    positions = _positions_without_viewers(desk, accounts)
    shortest_silence = min((abs(desk.now() - each.seen) for each in positions), default=inf)
    return shortest_silence - GONE_AFTER_S if shortest_silence >= GONE_AFTER_S else None


def is_dispatcher_signed_in(desk: Desk, accounts: Iterable[Account]) -> bool:
    """Return whether someone who can answer is signed in at a console. Raises `StoreError`."""
    return any(
        each.operator and abs(desk.now() - each.seen) < GONE_AFTER_S
        for each in _positions_without_viewers(desk, accounts)
    )


def _positions_without_viewers(desk: Desk, accounts: Iterable[Account]) -> list[Presence]:
    viewers = {each.initials for each in accounts if each.role is Role.VIEWER}
    return [each for each in desk.store.positions() if each.operator not in viewers]


class Heartbeat:
    """Tells the store that a position is attended, and reads which others are."""

    def __init__(self, desk: Desk) -> None:
        self.alive: frozenset[str] = frozenset()  # the attended positions, this one included
        self._desk = desk
        self._actor: Actor | None = None
        self._beaten_at = -inf

    def beat(self, actor: Actor) -> None:
        """Note that the actor's console is working. The store is told every few seconds."""
        if self._actor is None:
            self._log_gap()
        self._actor = actor
        now = self._desk.now()
        if abs(now - self._beaten_at) >= BEAT_EVERY_S:
            self._beaten_at = now
            self._exchange(Presence(actor.position, actor.operator, now))

    def leave(self) -> None:
        """Hand this position's prompts to the others now, without their waiting to miss it."""
        if actor := self._actor:
            long_ago = self._desk.now() - GONE_AFTER_S
            self._exchange(Presence(actor.position, actor.operator, long_ago))

    def _exchange(self, presence: Presence) -> None:
        others = {
            other.position
            for other in self._tell_and_read(presence)
            if abs(self._desk.now() - other.seen) < GONE_AFTER_S
        }
        self.alive = frozenset({presence.position, *others})

    def _tell_and_read(self, presence: Presence) -> list[Presence]:
        desk = self._desk
        if desk.store_fault:
            return []
        try:
            if not desk.read_only:
                desk.store.beat(presence)
            return desk.store.positions()
        except StoreError as error:
            desk.writer.lose_store(error)  # on a quiet desk, nothing else would find it out
            return []

    def _log_gap(self) -> None:
        """If no console was watching the timers, say so in the log of each open incident."""
        desk = self._desk
        try:
            last_seen = max((presence.seen for presence in desk.store.positions()), default=None)
        except StoreError:
            return  # the desk's own next call will say so
        if last_seen is None or desk.now() - last_seen < GONE_AFTER_S or desk.read_only:
            return
        since = f"since {desk.board.local(last_seen):%d %b %H:%M:%S}"

        def note_gap(context: CommandContext) -> None:
            for record in desk.state.open_incidents():
                context.mark(record, Fact.UNATTENDED, since)

        desk.act("no console was running", note_gap)
