"""What a console shows of the transmitter, and the key that stops it."""

from typing import TYPE_CHECKING

from console.desk.desk import Desk
from console.desk.result import Result
from console.errors import Refused
from console.model.actor import Role
from console.model.facts import Fact
from console.model.record import Record
from console.model.transmissions import TransmissionStage, latest_transmission, transmission_in
from screens.session.board_view import BoardView
from screens.session.feedback import Feedback
from screens.session.gateway import DeskGateway
from screens.session.line_router import ActionHandler

if TYPE_CHECKING:
    from console.service.audio.owed import OwedBroadcast

STOP_ACTION = "stoptones"


class OnAirView:
    """The transmitter's queue, read again only when the board changes."""

    def __init__(self, board: BoardView, gateway: DeskGateway, feedback: Feedback) -> None:
        self._board = board
        self._gateway = gateway
        self._feedback = feedback
        self._read_at: tuple[int, int] | None = None
        self._queue: list[OwedBroadcast] = []

    @property
    def queue(self) -> "list[OwedBroadcast]":
        """What is on the air, and then what waits. It is empty with no transmitter."""
        desk = self._board.desk
        if not desk.center.has_transmitter or not _is_live(desk):
            return []
        from console.service.audio.owed import owed_broadcasts

        revision_and_minute = (desk.revision, int(desk.now()) // 60)
        if self._read_at != revision_and_minute:
            self._read_at = revision_and_minute
            self._queue = owed_broadcasts(desk.board, desk.now())
        return self._queue

    @property
    def is_transmitting(self) -> bool:
        """Whether something is on the air."""
        return any(owed.start for owed in self.queue)

    @property
    def has_voice(self) -> bool:
        """Whether the transmitter speaks, so that the dispatcher need not."""
        return bool(self._board.desk.center.settings["audio"].get("voice"))

    def voices(self, result: Result | None) -> bool:
        """Return whether the voice has the words of a command's tone-out, and has not failed."""
        desk = self._board.desk
        if not (result and desk.center.has_transmitter and self.has_voice):
            return False
        record = desk.state.records.get(result.incident or 0)
        if record is None:
            return False
        orders = [order for order in record.moments.get(Fact.TONED, ()) if order.at == result.at]
        return bool(orders) and self._is_queued_or_played(record, orders[-1].seq)

    def _is_queued_or_played(self, record: Record, order: int) -> bool:
        if any(owed.order.seq == order for owed in self.queue):
            return True
        latest = latest_transmission(record, order)
        return latest is not None and transmission_in(latest).stage == TransmissionStage.PLAYED

    def handlers(self) -> dict[str, ActionHandler]:
        """Return the handler of the action that stops the transmitter."""
        return {STOP_ACTION: self._stop}

    def _stop(self, _: str) -> None:
        """Stop the transmitter, at whichever position it is, and empty its queue."""
        if not self.queue:
            raise Refused("Nothing is on the air.")
        from console.service.audio.owed import stop_all

        actor = self._gateway.actor
        if actor.role == Role.VIEWER:
            raise Refused("A viewer cannot stop the transmitter.")
        result = self._board.desk.writer.commit(STOP_ACTION, actor, stop_all)
        self._feedback.say(result.message or "It had just ended.", ok=result.ok)


def _is_live(desk: Desk) -> bool:
    return getattr(desk.store, "purpose", "") == "live"
