"""Gives an exercise's terminal its voices, if it has any."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import TYPE_CHECKING, Annotated

import typer

from console.errors import ToneoutError
from screens.cli.wiring import center_folder

if TYPE_CHECKING:
    from console.center import Center
    from console.exercise.hearing.earpiece import Earpiece
    from console.exercise.hearing.voices import VoiceCast

VoiceOption = Annotated[
    bool, typer.Option("--voice/--no-voice", help="Have callers and crews speak, where they can.")
]
_SPEAKER_POSITION = "exercise"


@contextmanager
def voices_for(
    earpiece: "Earpiece", center: "Center", *, wanted: bool, required: bool
) -> Iterator[None]:
    """Have an earpiece speak meanwhile. If voices are `required`, refuse to go on without."""
    try:
        if not wanted:
            raise ToneoutError("--no-voice turns them off.")
        cast = _voice_cast(center)
    except ToneoutError as error:
        if required:
            raise ToneoutError(f"Hidden text needs voices. {error}") from None
        cast = None
    if cast is None:
        yield
        return
    with closing(cast):
        earpiece.loudspeaker = cast
        if required:
            cast.check_radio()
        yield


def _voice_cast(center: "Center") -> "VoiceCast":
    """This machine's own center names the speaker, so that an exercise never goes on the air."""
    from console.center import load_center
    from console.exercise.hearing.voices import VoiceCast, available_voices
    from console.service.audio.speaker import DeskSpeaker

    voices = available_voices()
    if not voices:
        raise ToneoutError("None is installed. Install espeak-ng, or Toneout's `voice` extra.")
    if (center_folder(None) / "center.toml").exists():
        center = load_center(center_folder(None))
    speaker = DeskSpeaker.of(center, _SPEAKER_POSITION, or_default=True)
    if speaker is None:
        raise ToneoutError(
            "This terminal has no speaker. It is a remote login, or its center has a transmitter "
            "and names no `speaker` under [audio]."
        )
    return VoiceCast(speaker, voices)
