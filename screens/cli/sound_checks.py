"""What `toneout doctor` says of the sound devices, the keying port and the voice."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from console.errors import ToneoutError
from screens.cli.wiring import open_center

if TYPE_CHECKING:
    from console.center import Center
    from console.service.audio.player_messages import PlayerReport, PlayerSetup
    from console.service.audio.settings import AudioSettings
    from storage.health import HealthFinding

_REPORTS_WITHIN_S = 30


def check_sound(folder: Path | None) -> "Iterator[HealthFinding]":
    """List the outputs, and try those that the center names. Nothing is played or keyed."""
    from console.service.audio.player_messages import PlayerSetup
    from console.service.audio.settings import NULL_DEVICE, read_audio_settings
    from storage.health import HealthFinding, HealthVerdict

    devices = "; ".join(_standing_of(PlayerSetup(device=NULL_DEVICE)).devices)
    listed = f"Outputs: {devices}." if devices else "This machine has no sound device."
    yield HealthFinding("Sound", HealthVerdict.NOTE, listed)
    try:
        center = open_center(folder)
    except ToneoutError:
        return  # the center's own finding says why
    try:
        settings = read_audio_settings(center)
    except ToneoutError as error:
        yield HealthFinding("Sound", HealthVerdict.FAIL, str(error).partition("\n")[0])
        return
    if settings.transmitter:
        yield from _check_transmitter(center, settings)
    yield from _check_speakers(center, settings)


def _check_transmitter(center: "Center", settings: "AudioSettings") -> "Iterator[HealthFinding]":
    from dataclasses import replace

    from console.service.audio.settings import NULL_DEVICE
    from storage.health import HealthFinding, HealthVerdict

    # Merely opening a serial port can key a radio, so the port is only looked for.
    standing = _standing_of(replace(settings.transmitter_setup(center.folder), key_port=""))
    trouble = standing.failure or _missing_port(settings.key_port)
    if trouble:
        text = f"{trouble} The workstation of {settings.position} needs it."
        yield HealthFinding("Radio", HealthVerdict.FAIL, text)
    elif settings.transmitter == NULL_DEVICE:
        yield HealthFinding("Radio", HealthVerdict.WARN, "The null device: nobody hears it.")
    else:
        keying = f", and {settings.key_port} is there" if settings.key_port else ""
        text = f"'{settings.transmitter}' opens{keying}. {settings.position} plays on it."
        yield HealthFinding("Radio", HealthVerdict.OK, text)
    if standing.warning:
        yield HealthFinding("Voice", HealthVerdict.WARN, standing.warning)
    elif settings.voice:
        yield HealthFinding("Voice", HealthVerdict.OK, f"{settings.voice} speaks.")


def _check_speakers(center: "Center", settings: "AudioSettings") -> "Iterator[HealthFinding]":
    from console.service.audio.speaker import is_remote_login
    from storage.health import HealthFinding, HealthVerdict

    setups = (
        settings.speaker_setup(position, center.folder) for position in ["", *settings.speakers]
    )
    for setup in dict.fromkeys(setup for setup in setups if setup.device):
        if is_remote_login():
            text = "Over SSH, only the terminal's bell rings."
            yield HealthFinding("Speaker", HealthVerdict.NOTE, text)
        elif failure := _standing_of(setup).failure:
            text = f"{failure} The terminal's bell rings instead."
            yield HealthFinding("Speaker", HealthVerdict.WARN, text)
        else:
            text = f"'{setup.device}' opens. Type `bell` at the desk to hear it."
            yield HealthFinding("Speaker", HealthVerdict.OK, text)


def _missing_port(port: str) -> str:
    from serial.tools.list_ports import comports

    if not port or Path(port).is_char_device() or port in [each.device for each in comports()]:
        return ""
    return f"There is no serial port {port}."


def _standing_of(setup: "PlayerSetup") -> "PlayerReport":
    from console.service.audio.player_messages import PlayerReport
    from console.service.audio.player_process import PlayerProcess

    player = PlayerProcess(setup)
    player.keep_running()
    player.has_reported.wait(_REPORTS_WITHIN_S)
    standing = player.standing or PlayerReport(failure="The sound device does not answer.")
    player.close()
    return standing
