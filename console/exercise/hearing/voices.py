"""Gives each caller and each crew a voice, and speaks through the desk's speaker."""

import re
import sys
from collections.abc import Sequence
from concurrent.futures import Future
from importlib.util import find_spec
from pathlib import Path

from console.desk.director import Heard
from console.exercise.scenario import Voice
from console.service.audio.player_messages import PlayerReport
from console.service.audio.programme import AudioError
from console.service.audio.speaker import DeskSpeaker
from console.service.audio.voices import SYSTEM_VOICE, SystemVoice, installed_voices

RADIO_NOISE = 0.3
PHONE_NOISE = 0.0  # a telephone has the same narrow band, and no hiss
ENOUGH_VOICES = 2  # with fewer of Piper's, the system's own join in, though they are less clear
RADIO_CHECK = "Radio check."
MOST_CHECKED = 3
MOST_WAITING = 3  # with the text on screen, speech that falls further behind is left out

_SYSTEM_VARIANTS = {
    "linux": ("en-us+m3", "en-us+f3", "en-us+m1", "en-us+f2", "en-us+m7", "en-us+f4", "en-us+m2"),
    "darwin": ("Samantha", "Fred", "Karen", "Daniel"),
}
# Such as `Engine 50-1` or `Command 50`: words that start with a capital or a digit.
_OPENING_NAME = re.compile(r"[A-Z][\w-]*(?: [A-Z0-9][\w-]*)*")
# The rest of a label is spoken, since `again from 12 Oak Street` says which call it is.
_CALLER_LABEL = re.compile(r"^(?:Caller:|9-1-1[:,]) ")
_PHONE_NUMBER = re.compile(r"\b(?:\d{3}-){1,2}\d{4}\b")


def available_voices(folder: Path | None = None) -> list[str]:
    """Return the voices that this machine can speak in. There may be none."""
    voices = installed_voices(folder) if find_spec("piper") else []
    if len(voices) >= ENOUGH_VOICES:
        return voices
    try:
        SystemVoice()
    except AudioError:
        return voices
    variants = [f"{SYSTEM_VOICE}:{name}" for name in _SYSTEM_VARIANTS.get(sys.platform, ())]
    return voices + (variants or [SYSTEM_VOICE])


def speaker_of(heard: Heard) -> str:
    """Return who is speaking: a caller, or the name with which a message opens."""
    name = _OPENING_NAME.match(heard.text)
    return heard.speaker or (name[0] if name else "")


def _words_to_say(text: str) -> str:
    """Return a message without its caller's label, and with phone numbers digit by digit."""
    words = _CALLER_LABEL.sub("", text)
    return _PHONE_NUMBER.sub(lambda number: " ".join(number[0].replace("-", "")), words)


class VoiceCast:
    """The `Loudspeaker` of an exercise. Voices are dealt out in turn, and each keeps theirs."""

    def __init__(self, speaker: DeskSpeaker, voices: Sequence[str]) -> None:
        self.fault = ""  # once set it stays, since something went unheard
        self._speaker = speaker
        self._voices = voices
        self._voice_of: dict[str, str] = {}
        self._waiting: dict[Future[PlayerReport], Heard | None] = {}  # none for a radio check

    @property
    def unfinished(self) -> list[Heard]:
        """The message that is being spoken, and then those that wait their turn."""
        return [heard for spoken, heard in self._waiting.items() if heard and not spoken.done()]

    def check_radio(self) -> None:
        """Have each voice that is slow to load speak now, or else the first of the system's.

        The trainee then knows that they can hear, and the first caller is not kept waiting.
        """
        slow = [voice for voice in self._voices if not voice.startswith(SYSTEM_VOICE)]
        for voice in slow[:MOST_CHECKED] or self._voices[:1]:
            self._await(self._speaker.say(RADIO_CHECK, voice=voice, radio_noise=RADIO_NOISE), None)

    def say(self, heard: Heard, *, may_skip: bool) -> None:
        """Queue a message in its speaker's voice, as a radio or a telephone would carry it."""
        if self.fault or (may_skip and len(self.unfinished) >= MOST_WAITING):
            return
        next_voice = self._voices[len(self._voice_of) % len(self._voices)]
        voice = self._voice_of.setdefault(speaker_of(heard), next_voice)
        noise = RADIO_NOISE if heard.source == Voice.RADIO else PHONE_NOISE
        words = _words_to_say(heard.text)
        self._await(self._speaker.say(words, voice=voice, radio_noise=noise), heard)

    def hush(self) -> None:
        """Stop, and forget whatever has yet to be said."""
        self._waiting = {}
        self._speaker.stop()

    def close(self) -> None:
        """Stop, and let the speaker go."""
        self._waiting = {}
        self._speaker.close()

    def _await(self, spoken: Future[PlayerReport], heard: Heard | None) -> None:
        still_waiting = {each: said for each, said in self._waiting.items() if not each.done()}
        self._waiting = still_waiting | {spoken: heard}
        spoken.add_done_callback(self._note_outcome)

    def _note_outcome(self, spoken: Future[PlayerReport]) -> None:
        if spoken in self._waiting:  # one that was hushed has not failed
            self.fault = self.fault or spoken.result().failure
