"""The tables of a profile that say which sound goes on the air, and when."""

from enum import StrEnum
from typing import Annotated

from pydantic import BaseModel, ConfigDict, Field

from console.procedures.profile_values import Conditions, Template

LOWEST_TONE_HZ = 250
HIGHEST_TONE_HZ = 3500

_READ_ONLY_AND_EXACT = ConfigDict(extra="forbid", frozen=True, defer_build=True)


class PagedParty(StrEnum):
    """Whose pagers a part of a broadcast sets off."""

    NOBODY = ""
    TONED = "toned"  # the units of the tone-out or second page
    ASSIGNED = "assigned"  # every unit on the incident
    STATION = "station"  # the one that the fact names


class BroadcastScript(StrEnum):
    """The read-alouds that a broadcast can speak."""

    NOTHING = ""
    PRE_ALERT = "pre-alert"
    DISPATCH = "dispatch"


class AlertSound(BaseModel):
    """A sound that gets attention: its pitches in turn, so many times over."""

    model_config = _READ_ONLY_AND_EXACT

    hertz: Annotated[
        tuple[Annotated[float, Field(ge=LOWEST_TONE_HZ, le=HIGHEST_TONE_HZ)], ...],
        Field(min_length=1, max_length=8),
    ]
    each_s: float = Field(ge=0.02, le=10)
    gap_s: float = Field(0, ge=0, le=5)  # of silence, before it is repeated
    times: int = Field(1, ge=1, le=60)


class BroadcastPart(BaseModel):
    """One part of a broadcast: a sound, then pages, then words. Any may be left out."""

    model_config = _READ_ONLY_AND_EXACT

    sound: str = ""  # one of the profile's `sounds`
    page: PagedParty = PagedParty.NOBODY
    group: str = ""  # a name in the center's tones table
    script: BroadcastScript = BroadcastScript.NOTHING
    say: Template = ""
    when: Conditions = ()
    step: str = ""  # `rule.step`: the part is played where that is asked, and says its words
    answers: bool = False  # once the part is played, that step is done
    enabled: bool = True


class Broadcast(BaseModel):
    """What the transmitter plays each time that a fact is noted."""

    model_config = _READ_ONLY_AND_EXACT

    title: str
    anchor: str  # the fact
    source: str = ""
    cuts_in: int = Field(0, ge=0)  # it interrupts any broadcast with a lower number
    parts: dict[str, BroadcastPart] = {}
    enabled: bool = True
