"""`toneout tones` and `toneout voice`: trying pager tones, and getting and trying a voice."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from console.errors import ToneoutError
from console.text import clean
from screens.cli.wiring import CenterOption, DbOption, center_folder, open_center

if TYPE_CHECKING:
    from console.center import Center
    from console.center.tones import Pagers
    from console.service.audio.player_messages import PlayerSetup
    from console.service.audio.programme import Programme

USUAL_VOICE = "en_US-john-medium"

OutOption = Annotated[
    Path | None,
    typer.Option("--out", metavar="FILE.wav", help="Write 16-bit mono PCM, and play nothing."),
]

voice = typer.Typer(
    help="Download a voice for announcements, or hear how words will be spoken.",
    no_args_is_help=True,
    rich_markup_mode=None,
)


def tones(
    names: Annotated[
        list[str], typer.Argument(metavar="UNIT...", help="Units, stations or groups.")
    ],
    out: OutOption = None,
    air: Annotated[
        bool, typer.Option("--air", help="Play on the transmitter, and set off real pagers.")
    ] = False,
    center: CenterOption = None,
    db: DbOption = None,
) -> None:
    """Play these units' pager tones on the desk's speaker, or write them to a file."""
    from console.service.audio.pager_tones import pages_in_turn

    if air and out:
        raise ToneoutError("Give either --out or --air.")
    loaded = open_center(center, db)
    parties = {pagers.label: pagers for pagers in (_pagers_of(loaded, name) for name in names)}
    programme = pages_in_turn(code for pagers in parties.values() for code in pagers.codes)
    for pagers in parties.values():
        _say(f"{pagers.label}: {', '.join(map(str, pagers.codes))}")
    if air:
        _transmit(programme, loaded, db)
    else:
        _play_or_write(programme, loaded, out)


@voice.command()
def download(
    name: Annotated[str, typer.Argument(help="A Piper voice.")] = USUAL_VOICE,
    to: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Default: your own folder of voices."),
    ] = None,
) -> None:
    """Download one of Piper's voices, of about 63 MB, from huggingface.co."""
    from console.service.audio.voice_download import download_voice
    from console.service.audio.voices import voices_folder

    model = download_voice(name, to or voices_folder())
    _say(f"Saved {model}. Each voice has a licence of its own, on its page at huggingface.co.")
    _say(f'To use it, put voice = "{model.absolute() if to else name}" under [audio].')


@voice.command()
def say(
    words: Annotated[list[str], typer.Argument(metavar="TEXT...")],
    out: OutOption = None,
    center: CenterOption = None,
    db: DbOption = None,
) -> None:
    """Print the words as they will be spoken, and say them on the desk's speaker."""
    from console.service.audio.programme import Speech
    from console.service.audio.settings import read_audio_settings
    from console.service.audio.spoken_form import spoken_form
    from console.service.audio.voices import SYSTEM_VOICE

    loaded = open_center(center, db)
    spoken = spoken_form(" ".join(words), loaded.pronunciations)
    _say(spoken)
    speech = Speech(spoken, read_audio_settings(loaded).voice or SYSTEM_VOICE)
    _play_or_write((speech,), loaded, out)


def _pagers_of(center: "Center", name: str) -> "Pagers":
    from console.center.tones import PagerNames

    table = center.tones
    names = PagerNames(center.roster.units.values(), table.stations)
    unit = names.unit(name)
    station = names.station(name)
    pagers = table.of_unit(unit) if unit else table.stations.get(station) or table.of_group(name)
    if pagers is None and not (unit or station):
        hint = names.hint(name, [group.label for group in table.groups.values()])
        raise ToneoutError(f"'{name}' is not a unit, a station or a group in tones.csv.{hint}")
    if pagers and pagers.is_faulty:
        raise ToneoutError(f"A row of tones.csv for {name} is wrong. `toneout check` says which.")
    if pagers is None or not pagers.codes:
        raise ToneoutError(f"tones.csv has no tones for {name}.")
    return pagers


def _play_or_write(programme: "Programme", center: "Center", out: Path | None) -> None:
    from dataclasses import replace

    from console.service.audio.samples import SAMPLE_RATE, write_wav
    from console.service.audio.settings import DEFAULT_DEVICE, read_audio_settings
    from console.service.audio.voices import Renderer

    settings = read_audio_settings(center)
    setup = settings.speaker_setup(settings.position, center.folder)
    if out:
        renderer = Renderer(Path(setup.voices_folder) if setup.voices_folder else None)
        samples = renderer.whole(programme)
        with out.open("wb") as file:
            write_wav(file, samples)
        for stand_in in renderer.stand_ins.values():
            _say(stand_in)
        _say(f"Wrote {len(samples) / SAMPLE_RATE:.1f} s to {out}.")
        return
    if settings.transmitter and not setup.device:
        raise ToneoutError("Name a speaker under [audio], or give --out FILE.wav.")
    try:
        _play(programme, replace(setup, device=setup.device or DEFAULT_DEVICE))
    except ToneoutError as error:
        raise ToneoutError(f"{error} --out FILE.wav writes a file instead.") from None
    _say("Played on the speaker, and not on the air.")


def _transmit(programme: "Programme", center: "Center", db: str | None) -> None:
    from dataclasses import replace

    from console.service.audio.settings import read_audio_settings

    settings = read_audio_settings(center)
    if not settings.transmitter:
        raise ToneoutError("The center has no transmitter. Name its sound device under [audio].")
    if _is_open(settings.position, center, db):
        raise ToneoutError(f"{settings.position} is open, and has the transmitter. Quit it first.")
    _play(programme, replace(settings.transmitter_setup(center.folder), voice=""))
    _say(f"Played on the transmitter's device, {settings.transmitter}.")


def _is_open(position: str, center: "Center", db: str | None) -> bool:
    from console.service.heartbeat import GONE_AFTER_S
    from screens.cli.wiring import open_board

    desk = open_board(center_folder(center.folder), db)
    try:
        return any(
            seen.position.casefold() == position.casefold()
            and desk.now() - seen.seen < GONE_AFTER_S
            for seen in desk.store.positions()
        )
    finally:
        desk.store.close()


def _play(programme: "Programme", setup: "PlayerSetup") -> None:
    from console.service.audio.player_process import PlayerProcess

    player = PlayerProcess(setup)
    try:
        failure = player.play(programme).result().failure
    finally:
        player.close()
    if failure:
        raise ToneoutError(f"Not played. {failure}")


def _say(line: str) -> None:
    typer.echo(clean(line))


COMMANDS = {"tones": tones, "voice": voice}
