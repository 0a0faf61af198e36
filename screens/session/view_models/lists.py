"""The view models of the smaller panes: people to call, talkgroups, notices and the radio."""

from dataclasses import dataclass

from console.desk.desk import Desk
from console.desk.director import Director
from console.model.facts import Fact
from console.model.record import Record, Task
from console.model.statuses import TaskStatus
from console.procedures.talkgroups import users

HOURS_AND_MINUTES = slice(5)


@dataclass(frozen=True, slots=True, kw_only=True)
class TaskRow:
    """Someone who must be phoned."""

    incident: str
    name: str
    phone: str
    status: TaskStatus
    is_open: bool
    reason: str


@dataclass(frozen=True, slots=True)
class TasksModel:
    """Everyone who has still to be reached."""

    rows: tuple[TaskRow, ...]


@dataclass(frozen=True, slots=True, kw_only=True)
class TalkgroupRow:
    """A talkgroup that is in use."""

    name: str
    incidents: tuple[str, ...]
    is_unmonitored: bool
    patches: tuple[str, ...]
    user: str  # the first incident's command, or else its address


@dataclass(frozen=True, slots=True)
class TalkgroupsModel:
    """The talkgroups that are assigned, and the names of the rest."""

    rows: tuple[TalkgroupRow, ...]
    free: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class NoticeRow:
    """A notice that has not expired."""

    key: int
    text: str
    until: str


@dataclass(frozen=True, slots=True)
class NoticesModel:
    """The notices that are up."""

    rows: tuple[NoticeRow, ...]


@dataclass(frozen=True, slots=True)
class BriefModel:
    """Three lists as one, for a screen that has no room for each."""

    tasks: tuple[TaskRow, ...]
    notices: tuple[NoticeRow, ...]
    talkgroups: tuple[TalkgroupRow, ...]


@dataclass(frozen=True, slots=True)
class RadioRow:
    """Something heard in an exercise."""

    time: str
    source: str
    text: str


@dataclass(frozen=True, slots=True)
class RadioModel:
    """All that has been heard, oldest first."""

    rows: tuple[RadioRow, ...]


def task_row(record: Record, task: Task) -> TaskRow:
    """Return what is shown of one call to make."""
    return TaskRow(
        incident=record.label,
        name=task.contact.name,
        phone=task.contact.phone,
        status=task.status,
        is_open=task.open,
        reason=task.details[-1] if task.details else "",
    )


def tasks_model(desk: Desk) -> TasksModel:
    """Return the calls to make, for every record."""
    rows = [
        task_row(record, task)
        for record in desk.state.records.values()
        for task in record.tasks.values()
        if task.open
    ]
    return TasksModel(tuple(rows))


def talkgroups_model(desk: Desk) -> TalkgroupsModel:
    """Return who has each talkgroup."""
    channels = desk.board.profile.channels
    in_use = users(desk.board)
    rows = []
    for name, records in in_use.items():
        patches = [record.last(Fact.PATCH) for record in records]
        row = TalkgroupRow(
            name=name,
            incidents=tuple(record.label for record in records),
            is_unmonitored=name in channels and not channels[name].monitored,
            patches=tuple(patch.detail for patch in patches if patch and patch.on),
            user=records[0].command or records[0].location,
        )
        rows.append(row)
    return TalkgroupsModel(tuple(rows), tuple(name for name in channels if name not in in_use))


def next_notice_expiry(desk: Desk) -> float | None:
    """Return when the next notice comes down, which happens without any entry in the log."""
    notices = desk.state.notices(desk.now())
    return min((entry.at + notice.for_s for entry, notice in notices), default=None)


def notices_model(desk: Desk) -> NoticesModel:
    """Return the notices that are up now."""
    rows = []
    for entry, notice in desk.state.notices(desk.now()):
        until = desk.board.clock(entry.at + notice.for_s)[HOURS_AND_MINUTES]
        rows.append(NoticeRow(notice.key, notice.text, until))
    return NoticesModel(tuple(rows))


def brief_model(desk: Desk) -> BriefModel:
    """Return the three lists together."""
    return BriefModel(tasks_model(desk).rows, notices_model(desk).rows, talkgroups_model(desk).rows)


def radio_model(desk: Desk, director: Director | None) -> RadioModel | None:
    """Return what has been heard, or None at a live desk."""
    if director is None:
        return None
    rows = [RadioRow(desk.board.clock(each.at), each.source, each.text) for each in director.heard]
    return RadioModel(tuple(rows))
