"""The desk's own speaker: its four alarms, and speech. It never plays on the transmitter."""

import os
from collections.abc import Sequence
from concurrent.futures import Future
from dataclasses import replace
from typing import Self

from console.center import Center
from console.desk.alerting import Sound
from console.service.audio.player_messages import PlayerReport, PlayerSetup
from console.service.audio.player_process import PlayerProcess
from console.service.audio.programme import Programme, Speech, Tone, silence
from console.service.audio.settings import DEFAULT_DEVICE, read_audio_settings
from console.service.audio.spoken_form import spoken_form
from console.service.audio.voices import SYSTEM_VOICE

# They differ in rhythm as well as in pitch, and each has as many strokes as its terminal bell.
ALARMS: dict[Sound, Programme] = {
    Sound.CALL: (Tone((660, 990), 0.45),),
    Sound.TIMER: (Tone((880,), 0.15), silence(0.25), Tone((880,), 0.15)),
    Sound.PRIORITY_CALL: (
        Tone((784,), 0.2),
        silence(0.05),
        Tone((988,), 0.2),
        silence(0.05),
        Tone((1319,), 0.4),
    ),
    Sound.EMERGENCY: (Tone((1900, 2400), 0.14), Tone((1200, 1500), 0.14)) * 6,
}
_BETWEEN_ALARMS = silence(0.7)
_REMOTE_LOGIN_VARIABLES = ("SSH_CONNECTION", "SSH_TTY")


def is_remote_login() -> bool:
    """Return whether the operator is at another machine, and would not hear this one's speaker."""
    return any(os.environ.get(name) for name in _REMOTE_LOGIN_VARIABLES)


class DeskSpeaker:
    """Plays one thing after another. Each future gets a report, with a `failure` if not heard.

    Two speakers on one device are mixed, so alarms need not wait behind speech.
    """

    def __init__(self, setup: PlayerSetup) -> None:
        self.player = PlayerProcess(setup)

    @classmethod
    def of(cls, center: Center, position: str, *, or_default: bool = False) -> Self | None:
        """Return a position's speaker, if it has one that can be heard. Raises `FileProblems`.

        With `or_default`, a center with no transmitter need not have named a speaker.
        """
        settings = read_audio_settings(center)
        setup = settings.speaker_setup(position, center.folder)
        if or_default and not setup.device and not settings.transmitter:
            setup = replace(setup, device=DEFAULT_DEVICE)
        return cls(setup) if setup.device and not is_remote_login() else None

    def ring(self, sounds: Sequence[Sound]) -> Future[PlayerReport]:
        """Sound these alarms. An emergency does not wait for a lesser one."""
        if sounds[0] == Sound.EMERGENCY:
            self.player.stop()
        programme: Programme = ()
        for sound in sounds:
            programme += (_BETWEEN_ALARMS, *ALARMS[sound])
        return self.player.play(programme[1:])

    def say(
        self, text: str, *, voice: str = SYSTEM_VOICE, radio_noise: float | None = None
    ) -> Future[PlayerReport]:
        """Speak as a dispatcher would. With `radio_noise`, 0 to 1, it sounds as by radio."""
        return self.player.play((Speech(spoken_form(text), voice, radio_noise),))

    def stop(self) -> None:
        """Stop what is playing, and drop what is queued."""
        self.player.stop()

    def close(self) -> None:
        """Stop, and let the device go."""
        self.player.close()
