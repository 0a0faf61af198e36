"""How dangerous an alert is. The service's own severity does not say: a frost can be `Severe`."""

import re
from collections.abc import Mapping, Sequence
from enum import IntEnum

# The events that give people minutes to act. Several come from civil authorities, with no severity.
_THREATS_TO_LIFE = re.compile(
    r"(?:tornado|flash flood|extreme wind|tsunami|storm surge|snow squall|dust storm|fire|volcano"
    r"|earthquake|civil danger|shelter in place|hazardous materials|radiological hazard"
    r"|nuclear power plant|law enforcement) warning"
    r"|evacuation immediate|civil emergency message|local area emergency",
    re.IGNORECASE,
)
_EMERGENCY_HEADLINE = re.compile(r"\b(?:tornado|flash flood) emergency\b", re.IGNORECASE)
_THREAT_PARAMETERS = ("flashFloodDamageThreat", "tornadoDamageThreat", "thunderstormDamageThreat")
_RAISED_THREATS = ("CONSIDERABLE", "DESTRUCTIVE")


class Danger(IntEnum):
    """The kinds of alert, from the least dangerous."""

    ADVISORY = 0
    WATCH = 1
    WARNING = 2
    THREAT_TO_LIFE = 3
    RAISED_THREAT = 4  # the service has tagged the warning as worse than usual
    EMERGENCY = 5


def danger_of(event: str, parameters: Mapping[str, Sequence[object]]) -> Danger:
    """Return an alert's danger, from the name of its event and its message's parameters."""
    threats = {str(tag).upper() for name in _THREAT_PARAMETERS for tag in parameters.get(name, ())}
    headline = " ".join(map(str, parameters.get("NWSheadline", ())))
    if "CATASTROPHIC" in threats or _EMERGENCY_HEADLINE.search(headline):
        return Danger.EMERGENCY
    if threats.intersection(_RAISED_THREATS):
        return Danger.RAISED_THREAT
    if _THREATS_TO_LIFE.fullmatch(event):
        return Danger.THREAT_TO_LIFE
    if event.casefold().endswith("warning"):
        return Danger.WARNING
    if event.casefold().endswith("watch"):
        return Danger.WATCH
    return Danger.ADVISORY
