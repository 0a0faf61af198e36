"""Puts alerts in the log: one notice for each, and another whenever it becomes more pressing."""

from datetime import timedelta
from enum import StrEnum

from console.commands import CommandContext
from console.desk.desk import Desk
from console.log.codec import to_entry
from console.model.events import Marked
from console.model.facts import WEATHER_SOURCE, Fact
from console.model.record import Record
from console.procedures.board import Board
from console.service.weather.alerts import WeatherAlert
from console.service.weather.danger import Danger

AWAITED_IF_BEYOND_S = 3600  # a storm that begins later than this is not yet a reason to act

_REMEMBERED_S = timedelta(days=60).total_seconds()  # the service's numbers start again each year
_REMEMBERED_ENTRIES = 1500
_MOST_TEXT_IN_NOTICE = 160


class _Stage(StrEnum):
    """What an alert goes through, in order. The value ends its key in the log."""

    AWAITED = " awaited"
    IN_EFFECT = ""
    RAISED = " raised"
    EMERGENCY = " emergency"


_STAGE_OF_DANGER = {Danger.RAISED_THREAT: _Stage.RAISED, Danger.EMERGENCY: _Stage.EMERGENCY}


def unlogged_alerts(desk: Desk, alerts: list[WeatherAlert]) -> list[tuple[WeatherAlert, bool]]:
    """Return each alert that the log lacks at its present stage, and whether that is news.

    It is no news if it only updates a message that the log has at that stage.
    """
    if not alerts:
        return []
    logged_keys = _logged_keys(desk)
    unlogged = []
    for alert in alerts:
        reached = _stages_from(_stage_of(alert, desk.now()))
        if logged_keys.isdisjoint(alert.key + stage for stage in reached):
            earlier = {key + stage for key in alert.earlier_keys for stage in reached}
            unlogged.append((alert, logged_keys.isdisjoint(earlier)))
    return unlogged


def log_alert(context: CommandContext, alert: WeatherAlert, *, is_news: bool) -> None:
    """Remember an alert and its text. News also raises a notice."""
    stage = _stage_of(alert, context.now)
    record = context.desk_record(f"Weather: {alert.name}")
    context.mark(record, Fact.WEATHER_ALERT, alert.key + stage, unit=WEATHER_SOURCE)
    if not is_news:
        return
    whole_text = f"{alert.headline}. {alert.text}".strip()
    context.mark(record, Fact.WEATHER_TEXT, whole_text, unit=WEATHER_SOURCE)
    if stage is not _Stage.AWAITED:
        if alert.is_storm:
            context.mark(record, Fact.STORM_WEATHER, alert.event)
        if alert.danger >= Danger.THREAT_TO_LIFE:
            context.mark(record, Fact.DANGEROUS_WEATHER, alert.event)
        if alert.danger is Danger.EMERGENCY:
            context.mark(record, Fact.WEATHER_EMERGENCY, alert.event)
    context.mark(record, Fact.WEATHER, _notice_text(context.board, alert, context.now))


def outdated_notices(desk: Desk, alerts: list[WeatherAlert], known_until: float) -> list[Record]:
    """Return the open notices, logged before `known_until`, whose alerts are not among these."""
    keys = {key for alert in alerts for key in (alert.key, *alert.earlier_keys)}
    keys_in_force = {key + stage for key in keys for stage in _Stage}
    outdated = []
    for record in desk.state.records.values():
        if record.closed is not None or not record.holds(Fact.WEATHER):
            continue
        logged = record.first(Fact.WEATHER_ALERT)
        if logged and logged.detail not in keys_in_force and logged.at < known_until:
            outdated.append(record)
    return outdated


def describe_span(board: Board, alert: WeatherAlert, now: float) -> str:
    """Return an alert's name, with its start if that is still to come, and its end."""
    words = [alert.name]
    if alert.begins and alert.begins > now:
        words.append(f"from {board.local(alert.begins):%a %H:%M}")
    if alert.ends:
        words.append(f"until {board.local(alert.ends):%a %H:%M}")
    return " ".join(words)


def _stage_of(alert: WeatherAlert, now: float) -> _Stage:
    if alert.danger in _STAGE_OF_DANGER:
        return _STAGE_OF_DANGER[alert.danger]
    is_far_off = alert.begins is not None and alert.begins > now + AWAITED_IF_BEYOND_S
    return _Stage.AWAITED if alert.is_storm and is_far_off else _Stage.IN_EFFECT


def _stages_from(stage: _Stage) -> list[_Stage]:
    """Return a stage and the later ones, since an alert that eases is no news."""
    stages = list(_Stage)
    return stages[stages.index(stage) :]


def _notice_text(board: Board, alert: WeatherAlert, now: float) -> str:
    sentences = []
    if alert.danger >= Danger.RAISED_THREAT:
        sentences.append(f"{alert.name}.")
    sentences.append(f"{alert.headline.rstrip('.')}.")
    if alert.begins and alert.begins > now:
        sentences.append(f"It begins {board.local(alert.begins):%a %H:%M}.")
    if alert.text and alert.danger >= Danger.THREAT_TO_LIFE:
        ending = "..." if len(alert.text) > _MOST_TEXT_IN_NOTICE else ""
        sentences.append(alert.text[:_MOST_TEXT_IN_NOTICE] + ending)
    if alert.text:
        sentences.append("`weather` shows its text.")
    return " ".join(sentences)


def _logged_keys(desk: Desk) -> set[str]:
    since = desk.now() - _REMEMBERED_S
    rows = desk.store.unit_rows(WEATHER_SOURCE, _REMEMBERED_ENTRIES)
    events = [to_entry(row).event for row in rows if row.at > since]
    return {
        event.detail
        for event in events
        if isinstance(event, Marked) and event.name == Fact.WEATHER_ALERT
    }
