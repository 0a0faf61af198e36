"""The National Weather Service's list of active alerts, reduced to what is in force."""

import re
from dataclasses import dataclass, replace
from datetime import datetime
from math import inf
from typing import Any, NamedTuple, get_args

from pydantic import AwareDatetime, BaseModel, Field, ValidationError

from console.service.http_client import HttpError
from console.service.weather.danger import Danger, danger_of
from console.service.weather.settings import AlertSeverity
from console.text import clean

MAX_TEXT_CHARS = 300
MAX_WHOLE_TEXT_CHARS = 3000

_SEVERITIES: tuple[str, ...] = get_args(AlertSeverity)
# /O.CON.KCTP.SV.W.0005.…/ is class, action, and then office, hazard, significance and number.
_VTEC = re.compile(r"/([OTEX])\.([A-Z]{3})\.(\w{4}\.\w\w\.\w\.\d{4})\.")
_TEST_CLASS = "T"
_ENDING_ACTIONS = ("CAN", "EXP", "UPG")  # cancelled, expired, upgraded
_STANDING_MESSAGE_TYPES = ("Alert", "Update")
_STORM_WARNING = re.compile(
    r"(tornado|storm|wind|flood|blizzard|snow|squall|hurricane|typhoon|surge).* warning",
    re.IGNORECASE,
)


@dataclass(frozen=True, slots=True, kw_only=True)
class WeatherAlert:
    """One alert, as its latest message has it."""

    key: str  # stays the same through its updates, where the service gives one that does
    earlier_keys: tuple[str, ...]  # of the messages that it updates
    event: str
    headline: str
    text: str  # what is happening, and what to do
    rank: int  # from `severity_rank`
    danger: Danger
    begins: float | None  # when the hazard does
    ends: float | None
    lapses: float | None  # when it is no longer shown, even with no word from the service

    @property
    def name(self) -> str:
        """Its event, in words that tell an emergency or a raised threat from a plain warning."""
        if self.danger is Danger.EMERGENCY:
            return self.event.upper().removesuffix(" WARNING") + " EMERGENCY"
        if self.danger is Danger.RAISED_THREAT:
            return f"{self.event}, RAISED THREAT"
        return self.event

    @property
    def is_storm(self) -> bool:
        """Whether it warns of weather that brings many calls at once."""
        return bool(_STORM_WARNING.search(self.event))


class ActiveAlerts(NamedTuple):
    """What one reply of the service comes to."""

    alerts: list[WeatherAlert]  # gravest first
    unreadable: int  # how many of its messages could not be read


class _VtecCode(NamedTuple):
    """The service's code for what a message does to one hazard."""

    product_class: str
    action: str
    hazard: str  # the same in every message about it

    @property
    def is_ending(self) -> bool:
        """Whether it says that the hazard is over, or is replaced by a graver one."""
        return self.action in _ENDING_ACTIONS


class _FeedReference(BaseModel):
    identifier: str


class _FeedMessage(BaseModel):
    id: str
    status: str
    message_type: str = Field(alias="messageType")
    event: str
    sent: AwareDatetime
    headline: str | None = None
    description: str | None = None
    instruction: str | None = None
    severity: str | None = None
    onset: AwareDatetime | None = None
    expires: AwareDatetime | None = None
    ends: AwareDatetime | None = None
    references: list[_FeedReference] | None = None
    parameters: dict[str, list[Any]] | None = None
    geocode: dict[str, list[str]] | None = None

    @property
    def codes(self) -> list[_VtecCode]:
        """Its VTEC codes. Some kinds of alert have none."""
        parameters = self.parameters or {}
        text = " ".join(str(value) for value in parameters.get("VTEC", ()))
        return [_VtecCode._make(groups) for groups in _VTEC.findall(text)]

    @property
    def places(self) -> set[str]:
        """The codes of the counties and zones that it covers."""
        geocode = self.geocode or {}
        return set(geocode.get("UGC", ()))

    @property
    def earlier_ids(self) -> list[str]:
        """The IDs of the messages that it updates or cancels."""
        return [reference.identifier for reference in self.references or ()]

    def is_ended_by(self, other: "_FeedMessage") -> bool:
        """Return whether a later message ends this one's hazard in every place that it covers."""
        ended_hazards = {code.hazard for code in other.codes if code.is_ending}
        same_hazard = any(code.hazard in ended_hazards for code in self.codes)
        return same_hazard and other.sent > self.sent and self.places <= other.places


class _FeedFeature(BaseModel):
    properties: dict[str, Any]  # read apart, so that one bad message does not hide the rest


class _Feed(BaseModel):
    features: list[_FeedFeature]


def severity_rank(severity: str | None) -> int:
    """Return 0 for the gravest severity, and more for each lesser. An unknown one is the least."""
    name = (severity or "").lower()
    if name not in _SEVERITIES:
        name = "unknown"
    return _SEVERITIES.index(name)


def read_alerts(body: bytes) -> ActiveAlerts:
    """Return the alerts that a reply has in force. Raises `HttpError` if it is no such list."""
    try:
        features = _Feed.model_validate_json(body).features
    except ValidationError:
        raise HttpError("the reply is not a list of alerts") from None
    messages = []
    unreadable = 0
    for feature in features:
        try:
            messages.append(_FeedMessage.model_validate(feature.properties))
        except ValidationError:
            unreadable += 1
    alerts: dict[str, WeatherAlert] = {}
    for message in _standing_messages(messages):
        if alert := _alert_from(message):
            alerts[alert.key] = _combined(alerts.get(alert.key, alert), alert)
    return ActiveAlerts(sorted(alerts.values(), key=_gravest_first), unreadable)


def _combined(earlier: WeatherAlert, later: WeatherAlert) -> WeatherAlert:
    """One warning can come as a message for each group of zones. It is as bad as their worst."""
    graver = max(later, earlier, key=lambda alert: (alert.danger, alert.lapses or inf))
    return replace(
        graver,
        earlier_keys=tuple(dict.fromkeys(earlier.earlier_keys + later.earlier_keys)),
        begins=min(earlier.begins, later.begins, key=lambda begins: begins or -inf),
        ends=max(earlier.ends, later.ends, key=lambda ends: ends or inf),
        lapses=max(earlier.lapses, later.lapses, key=lambda lapses: lapses or inf),
    )


def _standing_messages(messages: list[_FeedMessage]) -> list[_FeedMessage]:
    """Return the real alerts and updates that no other message replaces or ends, oldest first."""
    actual = [message for message in messages if message.status == "Actual"]
    actual.sort(key=lambda message: message.sent)
    replaced_ids = set()
    endings = []
    for message in actual:
        replaced_ids.update(message.earlier_ids)
        if any(code.is_ending for code in message.codes):
            endings.append(message)
    for message in actual:
        if any(message.is_ended_by(ending) for ending in endings):
            replaced_ids.add(message.id)
    return [
        message
        for message in actual
        if message.message_type in _STANDING_MESSAGE_TYPES and message.id not in replaced_ids
    ]


def _alert_from(message: _FeedMessage) -> WeatherAlert | None:
    """Return the message's alert, or None if its codes say that it is a test or is over."""
    codes = message.codes
    running = [code for code in codes if code.product_class != _TEST_CLASS and not code.is_ending]
    if codes and not running:
        return None
    key = running[0].hazard if running else _shorten(message.id)
    danger = danger_of(message.event, message.parameters or {})
    text = f"{message.description or ''} {message.instruction or ''}"
    return WeatherAlert(
        key=key,
        earlier_keys=tuple(_shorten(earlier_id) for earlier_id in message.earlier_ids),
        event=_shorten(message.event),
        headline=_shorten(message.headline or message.event),
        text=clean(" ".join(text.split()))[:MAX_WHOLE_TEXT_CHARS],
        rank=_rank_of(message.severity, danger),
        danger=danger,
        begins=_timestamp(message.onset),
        ends=_timestamp(message.ends),
        lapses=_timestamp(message.ends or message.expires),  # it often expires before it ends
    )


def _rank_of(severity: str | None, danger: Danger) -> int:
    """No choice of `notice_from` silences a threat to life, whatever severity it was given."""
    if danger >= Danger.THREAT_TO_LIFE:
        return severity_rank("extreme")
    rank = severity_rank(severity)
    is_unrated_warning = danger is Danger.WARNING and rank == severity_rank(None)
    return severity_rank("severe") if is_unrated_warning else rank


def _gravest_first(alert: WeatherAlert) -> tuple[int, int, bool, str]:
    return -alert.danger, alert.rank, not alert.is_storm, alert.event


def _timestamp(time: datetime | None) -> float | None:
    return time.timestamp() if time else None


def _shorten(text: str) -> str:
    return clean(text[:MAX_TEXT_CHARS])
