"""Times on a page about one call, which have dates if the call outlasts a day."""

from collections.abc import Callable

from console.model.record import Record
from console.procedures.board import Board

TimeTeller = Callable[[float], str]


def time_teller(board: Board, record: Record) -> TimeTeller:
    """Return what writes a call's times: `17:03:20`, or `06-10 17:03:20` if its days differ."""

    def with_date(at: float) -> str:
        return f"{board.local(at):%m-%d %H:%M:%S}"

    is_one_day = board.local(record.received).date() == board.local(record.latest).date()
    return board.clock if is_one_day else with_date
