"""The `[audio]` table of center.toml: which devices play, at which position, in which voice."""

from pathlib import Path
from typing import Self

from pydantic import BaseModel, ConfigDict, Field, model_validator

from console.center import Center
from console.service.audio.player_messages import PlayerSetup

AUDIO_TABLE = "audio"
DEFAULT_DEVICE = "default"  # whichever the system plays on
NULL_DEVICE = "null"  # takes sound at the true speed and plays it nowhere, for trying things out
KEYED_LEAD_IN_S = 0.5


class AudioSettings(BaseModel):
    """The table. A device is given by its name, or by any part that only its name has."""

    model_config = ConfigDict(extra="forbid", frozen=True, str_strip_whitespace=True)

    transmitter: str = ""  # the device that is wired to the radio
    position: str = Field(default="desk 1", min_length=1)  # the one that has that device
    key_port: str = ""  # the serial port whose RTS line keys the radio
    lead_in_s: float | None = Field(default=None, ge=0, le=5)
    time_limit_s: float = Field(default=120, ge=10, le=300)
    voice: str = ""  # with none, the dispatcher reads the words
    voices: str = ""  # the folder of Piper voices, if it is not the usual one
    speaker: str = ""  # the device for the desk's alarms
    speakers: dict[str, str] = {}  # by position, where it is another device

    @model_validator(mode="after")
    def _keep_the_devices_apart(self) -> Self:
        if not self.transmitter:
            if self.key_port:
                raise ValueError("key_port needs a transmitter: name its sound device")
            return self
        if self.transmitter == DEFAULT_DEVICE:
            raise ValueError(
                "the transmitter cannot be the default device, on which every program plays. "
                "`toneout doctor` lists the devices' names"
            )
        for speaker in (self.speaker, self.speaker_at(self.position)):
            is_same = speaker.casefold() == self.transmitter.casefold() != NULL_DEVICE
            if is_same or speaker == DEFAULT_DEVICE:
                raise ValueError(
                    "the desk's alarms could go out on the air. Name a speaker that is neither "
                    "the transmitter's device nor the default one"
                )
        return self

    def plays_at(self, position: str) -> bool:
        """Return whether a position is the one with the transmitter."""
        return bool(self.transmitter) and position.casefold() == self.position.casefold()

    def speaker_at(self, position: str) -> str:
        """Return the device for a position's alarms, or nothing if it has only the bell."""
        by_position = {name.casefold(): device for name, device in self.speakers.items()}
        return by_position.get(position.casefold(), self.speaker)

    def transmitter_setup(self, center_folder: Path | None) -> PlayerSetup:
        """Return how to start the transmitter's player."""
        usual_lead_in_s = KEYED_LEAD_IN_S if self.key_port else 0.0
        return PlayerSetup(
            device=self.transmitter,
            key_port=self.key_port,
            lead_in_s=usual_lead_in_s if self.lead_in_s is None else self.lead_in_s,
            time_limit_s=self.time_limit_s,
            voice=self.voice,
            voices_folder=self.voices_folder(center_folder),
        )

    def speaker_setup(self, position: str, center_folder: Path | None) -> PlayerSetup:
        """Return how to start the player of a position's speaker."""
        return PlayerSetup(
            device=self.speaker_at(position),
            never_device=self.transmitter,
            voices_folder=self.voices_folder(center_folder),
        )

    def voices_folder(self, center_folder: Path | None) -> str:
        """Return the folder that `voices` names, or nothing if it is the usual one."""
        if not self.voices:
            return ""
        return str((center_folder or Path()).absolute() / Path(self.voices).expanduser())


def read_audio_settings(center: Center) -> AudioSettings:
    """Return the center's audio settings, or raise `FileProblems`."""
    return center.section(AUDIO_TABLE, AudioSettings)
