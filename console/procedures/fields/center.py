"""The fields that speak of the rest of the board: the mode, other calls, and empty stations."""

from console.model.facts import Fact
from console.model.record import Record
from console.model.statuses import TaskStatus
from console.procedures.coverage import empty_stations
from console.procedures.fields.subject import Filler, Subject
from console.procedures.readiness import is_untracked
from console.procedures.registry import Registry

FILLERS: Registry[Filler] = Registry()


@FILLERS.named("mode")
def mode_label(subject: Subject, _: str) -> str:
    """Return the name of the mode that the record logs, or else of the one in force."""
    declared = subject.record.first(Fact.MODE_DECLARED)
    name = declared.detail if declared else subject.board.state.mode
    mode = subject.board.profile.modes.get(name)
    return mode.label if mode else "normal operations"


@FILLERS.named("calls")
def calls_with_status(subject: Subject, status: str) -> str:
    """Return the open incidents that have this status, by station."""
    calls = [record for record in subject.board.state.open_incidents() if record.status == status]
    return _by_station(calls)


@FILLERS.named("untracked")
def untracked_calls(subject: Subject, _: str) -> str:
    """Return the calls that are with their stations or whose units do not report, by station."""
    return _by_station(list(filter(is_untracked, subject.board.state.open_incidents())))


def _by_station(calls: list[Record]) -> str:
    lines = []
    for record in sorted(calls, key=lambda record: record.first_due):
        station = record.first_due or "?"
        lines.append(f"station {station}: {record.label} {record.location}")
    return "; ".join(lines) or "none"


@FILLERS.named("listed")
def listed_tasks(subject: Subject, _: str) -> str:
    """Return the phone calls that are waiting on the storm list, each with its address."""
    lines = [
        f"{task.contact.name}: {record.location}"
        for record in subject.board.state.records.values()
        for task in record.tasks.values()
        if task.status == TaskStatus.LISTED
    ]
    return "; ".join(lines) or "none"


@FILLERS.named("cover")
def proposed_cover(subject: Subject, _: str) -> str:
    """Return who could move up to each station that the incident has left uncovered."""
    moves = []
    for empty in empty_stations(subject.board, subject.record):
        if empty.move_up:
            moves.append(f"{empty.move_up.name} to station {empty.station} ({empty.reason})")
        elif not empty.covered_by:
            moves.append(f"station {empty.station}: {empty.reason}")
    return "; ".join(moves) or "every station has an engine"
