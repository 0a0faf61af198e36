"""What a console and its player's process tell each other, as one line of JSON each."""

from dataclasses import dataclass

from pydantic import TypeAdapter

from console.service.audio.programme import Programme

STOPPED = "It was stopped."  # the failure of a programme that was told to stop


@dataclass(frozen=True, slots=True, kw_only=True)
class PlayerSetup:
    """The first line that a player reads."""

    device: str
    never_device: str = ""  # the transmitter's, which a speaker must keep off
    key_port: str = ""
    lead_in_s: float = 0.0
    time_limit_s: float = 120.0
    voice: str = ""  # loaded at once, so that the first words do not wait for it
    voices_folder: str = ""


@dataclass(frozen=True, slots=True, kw_only=True)
class PlayerRequest:
    """Play a programme after those already given, or stop them all."""

    number: int = 0
    programme: Programme = ()
    stop: bool = False


@dataclass(frozen=True, slots=True, kw_only=True)
class PlayerReport:
    """How the programme of a number went. With no number, how the device stands."""

    number: int = 0
    failure: str = ""
    warning: str = ""  # it can play, but not with the voice that was asked for
    first_sound_at: float | None = None
    waited_s: float = 0.0
    devices: tuple[str, ...] = ()  # all of this machine's outputs


SETUPS = TypeAdapter(PlayerSetup)
REQUESTS = TypeAdapter(PlayerRequest)
REPORTS = TypeAdapter(PlayerReport)
