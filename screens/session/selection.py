"""The selected incident, which a line means when it names none."""

from console.desk.result import Result
from console.model.provisional import as_printed
from console.model.record import Record
from screens.session.board_view import BoardView


class Selection:
    """Only the operator moves it. It may rest on a closed incident from history."""

    def __init__(self, board: BoardView) -> None:
        self.number: int | None = None
        self._board = board
        self._last_seen: Record | None = None
        self.restore(None)

    @property
    def record(self) -> Record | None:
        """The selected incident, even after it has left the live state."""
        if live := self._board.desk.state.records.get(self.number or 0):
            self._last_seen = live
        return self._last_seen

    def restore(self, number: int | None) -> None:
        """Select this incident if the desk has it, and otherwise the first on the board."""
        if number not in self._board.desk.state.records:
            number = next((record.id for record in self._board.incidents), None)
        self.number = None if number is None else as_printed(number)
        self._last_seen = None

    def select(self, record: Record) -> None:
        """Select an incident, which is then no longer a new call."""
        self.number = record.id
        self._last_seen = record
        self._board.mark_read(record, comments=False)

    def step(self, rows: int) -> None:
        """Move down the board by so many rows, or up if that is negative."""
        incidents = self._board.incidents
        if not incidents:
            return
        numbers = [record.id for record in incidents]
        place = numbers.index(self.number) + rows if self.number in numbers else 0
        self.select(incidents[min(max(place, 0), len(incidents) - 1)])
        self._board.hold_order()

    def follow(self, result: Result) -> None:
        """Move to a call that the operator has just entered. No other command moves it.

        The first call that a command touches is selected if none ever was. A call that is merged
        into another goes on as that one, and the selection goes with it.
        """
        records = self._board.desk.state.records
        current = self.record
        if (result.verb == "new" or current is None) and result.incident in records:
            self.select(records[result.incident])
        elif current and current.merged_into in records:
            self.select(records[current.merged_into])
