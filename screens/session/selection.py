"""The selected incident, which a line means when it names none."""

from console.desk.result import Result
from console.model.record import Record
from screens.session.board_view import BoardView

_VERBS_THAT_SELECT = ("new", "mayday", "merge")
_WORDS_THAT_MAY_NAME = slice(1, 4)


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
        self.number = number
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
        """Move to the incident that a command named. A unit's status or an answer names none."""
        records = self._board.desk.state.records
        record = records.get(result.incident or 0)
        if record is None:
            return
        words = result.command.split()[_WORDS_THAT_MAY_NAME]
        is_named = result.verb in _VERBS_THAT_SELECT or f"#{result.incident}" in words
        current = self.record
        if is_named or current is None or current.closed is not None:
            self.select(records.get(record.merged_into, record))
