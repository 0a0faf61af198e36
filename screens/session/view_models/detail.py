"""The view model of the selected incident: what is known, what to send, and its log."""

from dataclasses import dataclass
from enum import Enum, auto

from console.model import events as ev
from console.model.facts import Fact
from console.model.marks import PageProgressed
from console.model.record import Record
from console.model.roster import Service
from console.model.statuses import IncidentStatus
from console.pages.narrate import LogLine, log_lines
from console.procedures.hospitals import tally
from console.procedures.landing_zone import landing_zone
from console.procedures.recommend import recommend
from screens.session.board_view import BoardView
from screens.session.help import call_rows
from screens.session.settings import ScreenSettings
from screens.session.view_models.closer_units import closer_than
from screens.session.view_models.incidents import IncidentRow, incident_row
from screens.session.view_models.lists import TaskRow, task_row

_EXAMPLE_LINES = 7  # from the new call to its close
_TO_BE_SENT = (IncidentStatus.PENDING, IncidentStatus.STACKED)
_PROMPT_EVENTS = (
    ev.PromptRaised,
    ev.PromptUpdated,
    ev.PromptHeld,
    ev.PromptClosed,
    ev.PromptAnswered,
)


class LogRowKind(Enum):
    """The entries that stand out in a log."""

    ORDINARY = auto()
    COMMENT = auto()
    EMERGENCY = auto()
    PROMPT = auto()


_KINDS: dict[type, LogRowKind] = {
    ev.Noted: LogRowKind.COMMENT,
    ev.EmergencyRaised: LogRowKind.EMERGENCY,
    ev.PromptRaised: LogRowKind.PROMPT,
}


@dataclass(frozen=True, slots=True, kw_only=True)
class LogRow:
    """One entry of the log, in words."""

    time: str
    operator: str
    text: str
    kind: LogRowKind
    is_unread: bool
    is_struck: bool
    entered_late_at: str  # empty for an entry that was made at the time


@dataclass(frozen=True, slots=True)
class PickRow:
    """A unit that is recommended."""

    unit: str
    reason: str
    is_usual: bool


@dataclass(frozen=True, slots=True, kw_only=True)
class IncidentDetail:
    """All that the pane can show of one incident."""

    row: IncidentRow
    type_name: str
    full_number: str
    closed_as: str | None  # its disposition, once it is closed
    hazards: tuple[str, ...]
    where: tuple[str, ...]
    picks: tuple[PickRow, ...]
    gaps: tuple[str, ...]
    closer: tuple[str, ...]  # advice on free units that are closer by road than those picked
    said: tuple[str, ...]  # the comments: any that are unread, and then from the first
    landing_zone: str
    patients: tuple[str, ...]  # how many have gone to each hospital
    linked_calls: tuple[str, ...]
    command: str
    callers: tuple[str, ...]
    tasks: tuple[TaskRow, ...]
    earlier_calls: tuple[str, ...]
    log: tuple[LogRow, ...]


@dataclass(frozen=True, slots=True)
class DetailModel:
    """The selected incident, or else how to select one, or on an empty board an example."""

    incident: IncidentDetail | None
    example: tuple[tuple[str, ...], ...]  # lines to type, each with what it does
    keys: ScreenSettings


def detail_model(board: BoardView, record: Record | None, keys: ScreenSettings) -> DetailModel:
    """Return the detail pane for the selected record."""
    if record is not None:
        return DetailModel(_incident_detail(board, record), (), keys)
    if board.incidents:
        return DetailModel(None, (), keys)
    return DetailModel(None, tuple(call_rows(board.desk.center.roster)[:_EXAMPLE_LINES]), keys)


def _incident_detail(board: BoardView, record: Record) -> IncidentDetail:
    desk = board.desk
    picks: tuple[PickRow, ...] = ()
    gaps: tuple[str, ...] = ()
    closer: tuple[str, ...] = ()
    if record.status in _TO_BE_SENT or (record.needs and record.closed is None):
        found = recommend(desk.board, record)
        picks = tuple(PickRow(pick.unit.id, pick.reason, pick.usual) for pick in found.picks)
        gaps = tuple(found.gaps)
        closer = closer_than(found.picks, desk, record)
    earlier = [
        f"{other.label} {other.kind.code} {desk.board.local(other.received):%d %b %Y}"
        for other in board.earlier_calls(record)
    ]
    return IncidentDetail(
        row=incident_row(desk, record),
        type_name=record.kind.name,
        full_number=record.number,
        closed_as=None if record.closed is None else record.disposition,
        hazards=tuple(record.place.hazards),
        where=_where(record),
        picks=picks,
        gaps=gaps,
        closer=closer,
        linked_calls=_linked_calls(board, record),
        landing_zone=_landing_zone(record),
        patients=tuple(f"{each.hospital} {each.patients}" for each in tally([record])),
        said=_said(board, record),
        command=f"{record.command} ({record.commander})" if record.commander else "",
        callers=_callers(record),
        tasks=tuple(task_row(record, task) for task in record.tasks.values()),
        earlier_calls=tuple(earlier),
        log=_log(board, record),
    )


def _said(board: BoardView, record: Record) -> tuple[str, ...]:
    unread = board.unread.comments.get(record.id, [])
    notes = [note for note in record.notes if not (note.struck or note.routine)]
    return tuple(dict.fromkeys(note.text for note in unread + notes))


def _landing_zone(record: Record) -> str:
    zone = landing_zone(record)
    if zone is None:
        return ""
    return ", ".join(filter(None, (zone.place or "place not given", zone.talkgroup)))


def _linked_calls(board: BoardView, record: Record) -> tuple[str, ...]:
    """Return each linked call. One that has left the board has only its number."""
    found = []
    for number in record.linked_calls:
        other = board.desk.state.records.get(number)
        found.append(f"{other.label} {other.kind.code} {other.location}" if other else f"#{number}")
    return tuple(found)


def _where(record: Record) -> tuple[str, ...]:
    place = record.place
    municipality = record.area.municipality if record.area else ""
    box = f"Box {place.box} {municipality}".strip() if place.box else ""
    needs_water = place.hydrants and record.kind.service == Service.FIRE
    hydrant = f"Hydrant {place.hydrants[0]}" if needs_water else ""
    return tuple(filter(None, (place.name, box, place.cross_streets, hydrant)))


def _callers(record: Record) -> tuple[str, ...]:
    callers = []
    for caller in record.callers:
        apartment = f"apt {caller.apartment}" if caller.apartment else ""
        callers.append(" ".join(filter(None, (caller.name, caller.phone, apartment))))
    return tuple(callers)


def _log(board: BoardView, record: Record) -> tuple[LogRow, ...]:
    lines = [line for line in log_lines(record) if not _is_paging_chatter(line)]
    if board.hides_prompts:
        lines = [line for line in lines if not isinstance(line.entry.event, _PROMPT_EVENTS)]
    unread = {note.seq for note in board.unread.comments.get(record.id, ())}
    clock = board.desk.board.clock
    return tuple(
        LogRow(
            time=clock(line.entry.at),
            operator=line.entry.operator,
            text=line.text,
            kind=_KINDS.get(type(line.entry.event), LogRowKind.ORDINARY),
            is_unread=line.entry.seq in unread,
            is_struck=line.struck,
            entered_late_at=clock(line.entry.entered) if _is_late(record, line) else "",
        )
        for line in lines
    )


def _is_paging_chatter(line: LogLine) -> bool:
    """A page's tries would crowd the comments out of the pane. `show` has them all."""
    event = line.entry.event
    return isinstance(event, PageProgressed) and event.name != Fact.PAGE_DELIVERED


def _is_late(record: Record, line: LogLine) -> bool:
    """Return whether to mark an entry as late. A call always takes a while to type in."""
    entry = line.entry
    is_the_call = isinstance(entry.event, ev.CallReceived) or entry.batch == record.entries[0].batch
    return entry.late and not is_the_call
