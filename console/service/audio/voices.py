"""Turns words into samples, with a Piper voice or with the system's own."""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import wave
from array import array
from collections.abc import Iterator
from pathlib import Path
from typing import Any, Protocol

from console.service.audio.accent import phonemes_with_r
from console.service.audio.programme import AudioError, Segment, Speech, Tone, silence
from console.service.audio.samples import (
    SAMPLE_RATE,
    Samples,
    at_peak,
    read_wav,
    resampled,
    through_radio,
    tone_samples,
)

SYSTEM_VOICE = "system"  # or `system:NAME`, for one of the system's other voices
MODEL_SUFFIX = ".onnx"

_BETWEEN_PHRASES = re.compile(r"(?<=[.:;!?])\s+")
_HANGING_END = re.compile(r"[:;,]$")
_PAUSE_AFTER_PHRASE = silence(0.35)
_SYSTEM_VOICE_WITHIN_S = 10
_SYSTEM_WORDS_PER_MINUTE = "150"
_PIPER_VARIATION = 0.0  # a steady voice is easier to copy, and always says a name the same way
_PIPER_SLOWING = 1.1
_WINDOWS_SCRIPT = (
    "Add-Type -AssemblyName System.Speech;"
    "$voice = New-Object System.Speech.Synthesis.SpeechSynthesizer;"
    "$voice.SetOutputToWaveFile($env:TONEOUT_WAV);"
    "$voice.Speak([Console]::In.ReadToEnd()); $voice.Dispose()"
)


class Voice(Protocol):
    """Something that can speak."""

    def speak(self, text: str) -> Samples:
        """Return the words as sound, or raise `AudioError`."""


def voices_folder() -> Path:
    """Return where downloaded voices are kept, unless a center names another folder."""
    from platformdirs import user_data_path

    return user_data_path("toneout") / "voices"


def installed_voices(folder: Path | None = None) -> list[str]:
    """Return the names of the Piper voices in a folder."""
    return sorted(path.stem for path in (folder or voices_folder()).glob(f"*{MODEL_SUFFIX}"))


def load_voice(name: str, folder: Path | None = None) -> Voice:
    """Return the voice of a name, or raise `AudioError`. A Piper voice takes a second or two."""
    kind, _, variant = name.partition(":")
    if kind == SYSTEM_VOICE:
        return SystemVoice(variant)
    file_name = name.removesuffix(MODEL_SUFFIX) + MODEL_SUFFIX
    return PiperVoice((folder or voices_folder()) / Path(file_name).expanduser())


class PiperVoice:
    """A neural voice, which needs the `voice` extra."""

    def __init__(self, model: Path) -> None:
        if not model.is_file():
            cure = f"`toneout voice download {model.stem}` fetches it."
            raise AudioError(f"There is no voice {model.stem} in {model.parent}. {cure}")
        try:
            import onnxruntime
            import piper
        except ImportError:
            raise AudioError("Piper is not installed. Install Toneout's `voice` extra.") from None
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = 1  # so that the keys and the tones keep a processor
        try:
            description = json.loads(Path(f"{model}.json").read_bytes())
            self._piper = piper.PiperVoice(
                config=piper.PiperConfig.from_dict(description),
                session=onnxruntime.InferenceSession(str(model), options),
            )
        except Exception as error:  # the model's runtime has no one class for a damaged file
            cause = f"{type(error).__name__}. It needs its .onnx.json file beside it"
            raise AudioError(f"The voice {model} cannot be loaded ({cause}).") from None
        self._manner = piper.SynthesisConfig(
            length_scale=_PIPER_SLOWING,
            noise_scale=_PIPER_VARIATION,
            noise_w_scale=_PIPER_VARIATION,
        )
        language = description.get("language", {}).get("code")
        self._drops_r = language == "en_US" and self._piper.config.espeak_voice == "en"

    def speak(self, text: str) -> Samples:
        """Return the words as sound."""
        phonemes = phonemes_with_r(text, self._phonemes) if self._drops_r else self._phonemes(text)
        phoneme_ids = self._piper.phonemes_to_ids(list(phonemes))
        levels: Any = self._piper.phoneme_ids_to_audio(phoneme_ids, self._manner)
        return resampled(at_peak(levels.tolist()), self._piper.config.sample_rate)

    def _phonemes(self, text: str) -> str:
        return " ".join("".join(sentence) for sentence in self._piper.phonemize(text))


class SystemVoice:
    """eSpeak on Linux, `say` on macOS, or the speech of Windows. Words go on standard input."""

    def __init__(self, variant: str = "") -> None:
        self._variant = variant
        programs = {"darwin": ["say"], "win32": ["powershell"]}.get(sys.platform, [])
        found = filter(None, map(shutil.which, [*programs, "espeak-ng", "espeak"]))
        self._program = next(found, "")
        if not self._program:
            raise AudioError("This system has no voice of its own. Install espeak-ng.")

    def speak(self, text: str) -> Samples:
        """Return the words as sound."""
        with tempfile.TemporaryDirectory(prefix="toneout-speech-") as folder:
            path = Path(folder) / "speech.wav"
            try:
                subprocess.run(
                    [self._program, *self._arguments(path)],
                    input=text.encode(),
                    env=os.environ | {"TONEOUT_WAV": str(path)},
                    capture_output=True,
                    check=True,
                    timeout=_SYSTEM_VOICE_WITHIN_S,
                )
                with path.open("rb") as file:
                    return at_peak(read_wav(file))
            except (OSError, EOFError, subprocess.SubprocessError, wave.Error) as error:
                raise AudioError(f"The system's voice failed ({type(error).__name__}).") from None

    def _arguments(self, path: Path) -> list[str]:
        program = Path(self._program).stem.casefold()
        if program == "powershell":
            return ["-NoProfile", "-Command", _WINDOWS_SCRIPT]
        if program == "say":
            variant = ["-v", self._variant] if self._variant else []
            return [*variant, f"--data-format=LEI16@{SAMPLE_RATE}", "-o", str(path)]
        variant = ["-v", self._variant or "en-us"]
        return [*variant, "-s", _SYSTEM_WORDS_PER_MINUTE, "-w", str(path), "--stdin"]


class Renderer:
    """Turns a programme's segments into samples, and keeps each voice once it is loaded."""

    def __init__(self, folder: Path | None = None) -> None:
        self._folder = folder
        self._voices: dict[str, Voice] = {}
        self.stand_ins: dict[str, str] = {}  # why the system's voice speaks for each of these

    def voice(self, name: str) -> Voice:
        """Return a voice, or else the system's own. Raises `AudioError` if there is neither."""
        if name not in self._voices:
            try:
                self._voices[name] = load_voice(name, self._folder)
            except AudioError as error:
                try:
                    self._voices[name] = SystemVoice()
                except AudioError:
                    raise error from None
                self.stand_ins[name] = f"{error} The system's own voice speaks instead."
        return self._voices[name]

    def pieces(self, segment: Segment) -> Iterator[Samples]:
        """Yield a segment's sound. Speech comes a phrase at a time, so that it starts sooner."""
        if isinstance(segment, Tone):
            yield tone_samples(segment)
            return
        for phrase in _BETWEEN_PHRASES.split(segment.text):
            if any(letter.isalnum() for letter in phrase):
                # Left hanging on a colon, a voice adds a stray syllable.
                yield self._spoken(_HANGING_END.sub(".", phrase), segment)

    def whole(self, programme: tuple[Segment, ...]) -> Samples:
        """Return all of a programme's sound at once."""
        samples = array("h")
        for segment in programme:
            for piece in self.pieces(segment):
                samples += piece
        return samples

    def _spoken(self, phrase: str, speech: Speech) -> Samples:
        samples = self.voice(speech.voice).speak(phrase) + tone_samples(_PAUSE_AFTER_PHRASE)
        if speech.radio_noise is None:
            return samples
        return through_radio(samples, noise=speech.radio_noise)
