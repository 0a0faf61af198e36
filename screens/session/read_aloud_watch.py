"""Takes down the words to read aloud once they are stale."""

from dataclasses import dataclass

from console.model.facts import Fact
from console.model.record import Record
from console.model.statuses import UnitStatus
from screens.session.board_view import BoardView
from screens.session.feedback import Feedback

_DANGERS = (Fact.UNSAFE, Fact.EVACUATION)


@dataclass(frozen=True, slots=True)
class _Basis:
    """How things stood when the words were put up."""

    calls: dict[int, tuple[object, ...]]  # what was true of each call that they are about
    called_units: frozenset[str]
    emergencies: frozenset[tuple[int, float]]


class ReadAloudWatch:
    """Words go under a new emergency, when their call changes, or when all their units answer.

    It makes no difference at which position that happened.
    """

    def __init__(self, board: BoardView, feedback: Feedback) -> None:
        self._board = board
        self._feedback = feedback
        self._watched: object = None
        self._basis = _Basis({}, frozenset(), frozenset())

    def review(self) -> None:
        """Note new words, or take down the old if the board has moved on."""
        result = self._feedback.read_aloud_result
        if result is None or not self._feedback.read_aloud:
            return
        if result is not self._watched:
            self._watched = result
            self._basis = self._basis_now(result.incident, result.at)
        elif self._is_stale():
            self._feedback.read_aloud = ""

    def _basis_now(self, incident: int | None, entered: float) -> _Basis:
        sent = self._just_sent(entered)
        calls = {
            record.id: _facts_of(record)
            for record in self._board.incidents
            if record.id == incident or not sent.isdisjoint(record.units)
        }
        return _Basis(calls, frozenset(filter(self._is_silent, sent)), self._emergencies())

    def _just_sent(self, entered: float) -> set[str]:
        """Return the units that the command entered at this time sent, to however many calls."""
        by_batch: dict[int, set[str]] = {}
        for record in self._board.incidents:
            unit_sent_by = {each.seq: unit for unit, each in record.units.items()}
            for entry in record.entries:
                if entry.entered >= entered and entry.seq in unit_sent_by:
                    by_batch.setdefault(entry.batch, set()).add(unit_sent_by[entry.seq])
        return by_batch[max(by_batch)] if by_batch else set()

    def _is_stale(self) -> bool:
        basis = self._basis
        if not self._emergencies() <= basis.emergencies:
            return True
        if basis.called_units and not any(map(self._is_silent, basis.called_units)):
            return True
        records = self._board.desk.state.records
        return any(
            number not in records or _facts_of(records[number]) != facts
            for number, facts in basis.calls.items()
        )

    def _is_silent(self, unit: str) -> bool:
        state = self._board.units.get(unit)
        return state is not None and state.status == UnitStatus.DISPATCHED

    def _emergencies(self) -> frozenset[tuple[int, float]]:
        records = self._board.desk.state.records.values()
        return frozenset(
            (record.id, each.at) for record in records for each in record.emergencies.values()
        )


def _facts_of(record: Record) -> tuple[object, ...]:
    """Return what words about a call depend on."""
    call = (record.location, record.kind.code, record.alarm, record.closed, bool(record.units))
    return *call, *map(record.holds, _DANGERS)
