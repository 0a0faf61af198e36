"""The National Weather Service's list of active alerts, reduced to what is in force."""

import re
from dataclasses import dataclass
from typing import Any

from pydantic import AwareDatetime, BaseModel, Field, ValidationError

from console.service.http_client import LinkError
from console.text import clean

SEVERITIES = ("extreme", "severe", "moderate", "minor", "unknown")
MAX_TEXT_CHARS = 300
# /O.CON.KCTP.SV.W.0005.…/ is class, action, and then office, hazard, significance and number.
_VTEC = re.compile(r"/([OTEX])\.([A-Z]{3})\.(\w{4}\.\w\w\.\w\.\d{4})\.")
_OVER = ("CAN", "EXP", "UPG")
_STORM = re.compile(
    r"(tornado|storm|wind|flood|blizzard|snow|squall|hurricane|typhoon|surge).* warning", re.I
)


class _Reference(BaseModel):
    identifier: str


class _Message(BaseModel):
    id: str
    status: str
    kind: str = Field(alias="messageType")
    event: str
    sent: AwareDatetime
    headline: str | None = None
    severity: str | None = None
    expires: AwareDatetime | None = None
    ends: AwareDatetime | None = None
    references: list[_Reference] | None = None
    parameters: dict[str, list[Any]] | None = None
    geocode: dict[str, list[str]] | None = None

    @property
    def codes(self) -> list[tuple[str, str, str]]:
        return _VTEC.findall(" ".join(map(str, (self.parameters or {}).get("VTEC", ()))))

    @property
    def places(self) -> set[str]:
        return set((self.geocode or {}).get("UGC", ()))

    def is_ended_by(self, other: "_Message") -> bool:
        """A cancellation for one county leaves the same alert standing in the next."""
        over = {name for _, action, name in other.codes if action in _OVER}
        same = any(name in over for _, _, name in self.codes)
        return same and other.sent > self.sent and self.places <= other.places


class _Feature(BaseModel):
    properties: dict[str, Any]


class _Feed(BaseModel):
    features: list[_Feature]


@dataclass(frozen=True, slots=True)
class Alert:
    key: str  # stays the same through its updates, where the service gives one that does
    earlier: tuple[str, ...]  # the messages that it updates
    event: str
    headline: str
    rank: int  # in SEVERITIES
    ends: float | None  # the hazard
    lapses: float | None  # when it is no longer shown, even with no word from the service

    @property
    def storm(self) -> bool:
        return bool(_STORM.search(self.event))


def read_alerts(body: bytes) -> tuple[list[Alert], int]:
    """The alerts in force, gravest first, and how many messages could not be read."""
    try:
        features = _Feed.model_validate_json(body).features
    except ValidationError:
        raise LinkError("the reply is not a list of alerts") from None
    messages = []
    for feature in features:
        try:
            messages.append(_Message.model_validate(feature.properties))
        except ValidationError:
            continue
    actual = sorted((m for m in messages if m.status == "Actual"), key=lambda m: m.sent)
    replaced = {earlier.identifier for m in actual for earlier in m.references or ()}
    endings = [m for m in actual if any(action in _OVER for _, action, _ in m.codes)]
    replaced |= {m.id for m in actual if any(map(m.is_ended_by, endings))}
    standing = (_alert(m) for m in actual if m.id not in replaced and m.kind in ("Alert", "Update"))
    latest = {alert.key: alert for alert in standing if alert}
    alerts = sorted(latest.values(), key=lambda alert: (alert.rank, not alert.storm, alert.event))
    return alerts, len(features) - len(messages)


def _alert(message: _Message) -> Alert | None:
    codes = message.codes
    running = [name for grade, action, name in codes if grade != "T" and action not in _OVER]
    if codes and not running:
        return None
    severity = (message.severity or "").lower()
    ends, expires = (at.timestamp() if at else None for at in (message.ends, message.expires))
    return Alert(
        key=running[0] if running else _short(message.id),
        earlier=tuple(_short(earlier.identifier) for earlier in message.references or ()),
        event=_short(message.event),
        headline=_short(message.headline or message.event),
        rank=SEVERITIES.index(severity if severity in SEVERITIES else "unknown"),
        ends=ends,
        lapses=ends or expires,  # a message often expires before its hazard ends
    )


def _short(text: str) -> str:
    return clean(text[:MAX_TEXT_CHARS])
