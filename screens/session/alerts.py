"""Everything that asks for one operator's attention, in one order: the worst first."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum, auto

from console.model import events as ev
from console.model.facts import Fact
from console.model.priority import HIGHEST_PRIORITY, MINOR_PRIORITY
from console.model.provisional import NOT_YET_STORED, is_provisional
from console.model.record import Record
from console.model.statuses import NORMAL_MODE, EmergencyKind, IncidentStatus
from console.procedures.profile_enums import Urgency
from console.procedures.prompts import PromptView
from console.procedures.recommend import recommend
from console.procedures.triage import TriageGroup, needs_in_words, triage_group
from console.service.runner import Runner
from screens.session.board_view import BoardView
from screens.session.call_form import CallForm
from screens.session.command_line import CommandLine
from screens.session.on_air import STOP_ACTION, OnAirView
from screens.session.overlays import Overlays
from screens.session.prompt_queue import PromptQueue

MOST_CALLS_WITH_UNITS_NAMED = 2  # no more are ever on the bar, and each costs a recommendation


class AlertLevel(IntEnum):
    """What an alert is about, from the worst."""

    EMERGENCY = auto()
    DANGER = auto()  # a prompt that sounds as an emergency does
    PRIORITY_CALL = auto()  # a priority 1 call that is waiting for a unit
    NOT_PLAYED = auto()  # a crew has not been toned out, though the board shows it as sent
    NOT_ENTERED = auto()
    TIMER_FAULT = auto()  # a call has to be timed by hand
    URGENT_PROMPT = auto()
    NEW_CALL = auto()
    ON_AIR = auto()
    UNREAD = auto()
    HEARD = auto()  # in an exercise, while a page covers the radio
    WARNING = auto()
    ROUTINE_PROMPT = auto()
    MINOR_CALL = auto()
    DRAFT = auto()
    MODE = auto()


@dataclass(frozen=True, slots=True, kw_only=True)
class Alert:
    """One thing that is owed, in words."""

    level: AlertLevel
    tag: str  # a word or two in capitals, by which alerts are also counted
    text: str
    advice: str = ""  # what to send
    hazards: tuple[str, ...] = ()
    details: tuple[str, ...] = ()
    since: float | None = None  # if set, a clock runs from it
    action: str = ""  # the name of the console's action that deals with it
    incident: int | None = None


@dataclass(kw_only=True)
class AlertSource:
    """Gathers the alerts from the parts of a session."""

    board: BoardView
    overlays: Overlays
    queue: PromptQueue
    line: CommandLine
    on_air: OnAirView
    runner: Runner
    warnings: Callable[[], Sequence[str]]
    _calls: tuple[int, list[Alert]] | None = None  # with the board's version when they were made

    def worst_first(self, *, in_full: bool = False) -> list[Alert]:
        """Return every alert. Those of one level keep the order of their own list.

        `in_full` adds what the screen shows elsewhere: the open prompt, and the waiting calls.
        """
        alerts = [
            *self._emergencies(),
            *self._prompts(() if in_full else self.queue.listed),
            *(self._waiting_calls() if in_full else ()),
            *self._call_alerts(),
            *self._transmitter(),
            *self._unread(),
            *self._heard_under_page(),
            *self._reminders(),
            *self._mode(),
        ]
        return sorted(alerts, key=lambda alert: alert.level)

    def _emergencies(self) -> list[Alert]:
        desk = self.board.desk
        shown = self.queue.shown
        is_open = shown is not None and shown.urgency == Urgency.EMERGENCY
        action = "prompts" if self._can_open_prompts and not is_open else ""
        alerts = []
        for record in desk.state.records.values():
            for emergency in record.emergencies.values():
                alert = Alert(
                    level=AlertLevel.EMERGENCY,
                    tag="EMERGENCY BUTTON" if emergency.kind == EmergencyKind.BUTTON else "MAYDAY",
                    text=emergency.unit or "unit not known",
                    details=_held_mark(emergency.seq) + _scene_of(record),
                    since=emergency.at,
                    action=action,
                )
                alerts.append(alert)
        return alerts

    @property
    def _can_open_prompts(self) -> bool:
        return bool(self.board.prompts) and not self.board.desk.read_only

    def _prompts(self, in_modal: Sequence[PromptView]) -> list[Alert]:
        """Return the prompts that are sounding, but for emergencies and those `in_modal`."""
        open_ids = {prompt.id for prompt in in_modal}
        now = self.board.desk.now()
        alerts = []
        for prompt in self.board.prompts:
            is_silent = prompt.hushed or (prompt.held_until or 0) > now
            is_open = prompt.id in open_ids
            if prompt.urgency == Urgency.EMERGENCY or is_silent or is_open:
                continue
            alert = Alert(
                level=_level_of(prompt),
                tag="DUE",
                text=subject_words(prompt.incident, prompt.units, prompt.title),
                since=prompt.due,
                action="prompts" if self._can_open_prompts else "",
            )
            alerts.append(alert)
        return alerts

    def _call_alerts(self) -> list[Alert]:
        """Return the priority 1 calls that are waiting, and the calls not yet looked at here."""
        board = self.board
        if self._calls is None or self._calls[0] != board.version:
            unread = {record.id for record in board.unread.calls}
            alerts: list[Alert] = []
            for record in board.worst_first:
                if record.id in unread or _is_waiting_priority_call(record):
                    alert = self._call_alert(
                        record,
                        is_unread=record.id in unread,
                        names_units=len(alerts) < MOST_CALLS_WITH_UNITS_NAMED,
                    )
                    alerts.append(alert)
            self._calls = (board.version, alerts)
        return self._calls[1]

    def _waiting_calls(self) -> list[Alert]:
        """Return the calls that wait for a unit and have no other alert, but for minor ones."""
        listed = {alert.incident for alert in self._call_alerts()}
        alerts = []
        for record in self.board.worst_first:
            is_owed = triage_group(record) == TriageGroup.OWED
            if is_owed and record.priority < MINOR_PRIORITY and record.id not in listed:
                alert = self._call_alert(record, is_unread=False, names_units=False)
                alerts.append(replace(alert, tag="WAITING"))
        return alerts

    def _call_alert(self, record: Record, *, is_unread: bool, names_units: bool) -> Alert:
        level = AlertLevel.MINOR_CALL if record.priority >= MINOR_PRIORITY else AlertLevel.NEW_CALL
        is_priority_call = _is_waiting_priority_call(record)
        advice = ""
        if record.needs:
            advice = f"needs {needs_in_words(record)}"
        elif names_units and record.status == IncidentStatus.PENDING:
            units = " ".join(recommend(self.board.desk.board, record).units)
            advice = f"send {units}" if units else "nothing is free"
        details = []
        if record.place.box:
            details.append(f"box {record.place.box}")
        if record.place.cross_streets:
            details.append(record.place.cross_streets)
        return Alert(
            level=AlertLevel.PRIORITY_CALL if is_priority_call else level,
            tag="PRIORITY 1" if is_priority_call else "NEW CALL",
            text=f"{record.label} {record.kind.name}, {record.location}",
            advice=advice,
            details=tuple(details),
            hazards=tuple(record.place.hazards),
            action="read" if is_unread else "",
            incident=record.id,
        )

    def _transmitter(self) -> list[Alert]:
        """Return one alert for the head of the transmitter's queue, which counts the rest."""
        if not self.on_air.queue:
            return []
        head, *waiting = self.on_air.queue
        call = f"{head.record.label} " if head.record.is_incident else ""
        alert = Alert(
            level=AlertLevel.ON_AIR,
            tag="ON AIR" if head.start else "NOT YET PLAYED",
            text=f"{call}{head.label}",
            advice=f"{len(waiting)} more to play" if waiting else "",
            details=("a voice gives the words",) if self.on_air.has_voice else (),
            since=(head.start or head.order).at,
            action="" if self.board.desk.read_only else STOP_ACTION,
        )
        return [alert]

    def _unread(self) -> list[Alert]:
        """Return the comments on calls, the worst call's first, and then the messages."""
        alerts = []
        for incident, notes in self.board.unread.comments.items():
            for note in reversed(notes):
                alert = Alert(
                    level=AlertLevel.UNREAD,
                    tag="UNREAD",
                    text=f"#{incident} {note.operator} {note.text}",
                    action="read",
                    incident=incident,
                )
                alerts.append(alert)
        for message in self.board.unread.messages:
            words = f"{message.author}: {message.text}"
            alerts.append(Alert(level=AlertLevel.UNREAD, tag="MESSAGE", text=words, action="read"))
        return alerts

    def _heard_under_page(self) -> list[Alert]:
        director = self.runner.director
        page = self.overlays.page
        if director is None or page is None:
            return []
        return [
            Alert(level=AlertLevel.HEARD, tag=heard.source.upper(), text=heard.text, action="back")
            for heard in reversed(director.heard[page.heard_before :])
        ]

    def _reminders(self) -> list[Alert]:
        """Return the lines that were refused unseen, the warnings, and the half-typed calls."""
        alerts = [
            Alert(level=AlertLevel.NOT_ENTERED, tag="NOT ENTERED", text=line, action="back")
            for line in reversed(self.line.set_aside)
        ]
        timer_faults = self.board.desk.timer_faults()
        for warning in self.warnings():
            level = AlertLevel.TIMER_FAULT if warning in timer_faults else AlertLevel.WARNING
            alerts.append(Alert(level=level, tag="WARNING", text=warning))
        dialog = self.overlays.dialog
        editing = dialog.draft if isinstance(dialog, CallForm) else None
        drafts = [draft.summary for draft in self.overlays.call_drafts if draft is not editing]
        if drafts:
            alert = Alert(
                level=AlertLevel.DRAFT,
                tag="DRAFT",
                text=" │ ".join(drafts),
                details=("not entered",),
                action="form",
            )
            alerts.append(alert)
        return alerts

    def _mode(self) -> list[Alert]:
        desk = self.board.desk
        found = desk.state.latest(ev.ModeSet)
        label = self.board.mode_label
        if found is None or not label:
            return []
        entry, _ = found
        advice = "announce it" if desk.state.mode == NORMAL_MODE else "`mode normal` lifts it"
        since = f"since {desk.board.local(entry.at):%H:%M}"
        return [Alert(level=AlertLevel.MODE, tag=label, text=since, details=(advice,))]


def subject_words(incident: int | None, units: Sequence[str], title: str) -> str:
    """Return what a prompt or a timer is about. A lone unit comes before the title."""
    words = [*units, title] if len(units) == 1 else [title, *units]
    if incident:
        words.insert(0, f"#{incident}")
    return " ".join(words)


def _held_mark(seq: int) -> tuple[str, ...]:
    return (NOT_YET_STORED,) if is_provisional(seq) else ()


def _scene_of(record: Record) -> tuple[str, ...]:
    if not record.is_incident:
        return ()
    return (" ".join(filter(None, (record.label, record.location, record.talkgroup))),)


def _is_waiting_priority_call(record: Record) -> bool:
    return record.priority == HIGHEST_PRIORITY and triage_group(record) == TriageGroup.OWED


def _level_of(prompt: PromptView) -> AlertLevel:
    """Return a prompt's level. Only a failed tone-out stands above its place in their order."""
    if prompt.urgency == Urgency.DANGER:
        return AlertLevel.DANGER
    if prompt.rule == Fact.NOT_PLAYED:
        return AlertLevel.NOT_PLAYED
    is_urgent = prompt.order[0] < Urgency.ROUTINE.rank
    return AlertLevel.URGENT_PROMPT if is_urgent else AlertLevel.ROUTINE_PROMPT
