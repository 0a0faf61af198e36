"""`toneout practice`: a made-up shift on the center's own streets, types and units."""

import sys
from pathlib import Path
from random import randrange
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from console.errors import ToneoutError
from console.text import clean, did_you_mean
from screens.cli.exercise_opening import new_practice, runs_folder
from screens.cli.exercise_voices import VoiceOption
from screens.cli.training import ReportOption, play_alone, trainee_name
from screens.cli.wiring import CenterOption, JsonOption, center_folder

if TYPE_CHECKING:
    from console.exercise.practice.order import ShiftOrder
    from console.exercise.score_sheet import Skill

USUAL_LOAD = 10
MOST_LOAD = 120
MOST_SEEDS = 10_000  # so that the seed of a shift is easy to copy from its debrief
MOST_MINUTES = 1260
MOST_WEAK_POINTS = 3


def practice(
    center: CenterOption = None,
    load: Annotated[
        int, typer.Option(metavar="N", min=1, max=MOST_LOAD, help="Calls an hour.")
    ] = USUAL_LOAD,
    seed: Annotated[
        int | None, typer.Option(metavar="N", help="The same seed gives the same shift.")
    ] = None,
    trainee: Annotated[
        str, typer.Option(metavar="NAME", help="The shift leans on this trainee's weak points.")
    ] = "",
    runs: Annotated[
        list[Path] | None,
        typer.Option(metavar="PATH", exists=True, help="More of their runs: a file or a folder."),
    ] = None,
    lean: Annotated[
        list[str] | None, typer.Option(metavar="SKILL", help="Lean on this, such as location.")
    ] = None,
    minutes: Annotated[
        int | None,
        typer.Option(metavar="N", min=1, max=MOST_MINUTES, help="Stop the calls after this."),
    ] = None,
    write: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write it as a scenario, and do not play.")
    ] = None,
    auto: Annotated[
        Literal["perfect", "idle"] | None, typer.Option(help="Play it unseen, as for an exercise.")
    ] = None,
    voice: VoiceOption = True,
    save: Annotated[Path | None, typer.Option(metavar="FILE", help="Keep the run here.")] = None,
    report: ReportOption = None,
    as_json: JsonOption = False,
) -> None:
    """Practice on your own center, with calls that keep coming. It touches no live data."""
    from console.exercise.practice.order import ShiftOrder

    folder = center_folder(center)
    skills = [_skill_named(name) for name in lean] if lean else _weak_points_of(trainee, runs)
    if minutes is None and auto:
        minutes = MOST_MINUTES  # nobody is there to quit
    order = ShiftOrder(
        seed=randrange(MOST_SEEDS) if seed is None else seed,
        calls_an_hour=load,
        length_s=minutes * 60 if minutes else None,
        weak_points=tuple(skills),
    )
    if write:
        _write_shift(folder, order, write)
        return
    director = new_practice(folder, order, trainee_name(trainee, auto))
    play_alone(director, auto=auto, voice=voice, save=save, report=report, as_json=as_json)


def _write_shift(folder: Path, order: "ShiftOrder", path: Path) -> None:
    from console.center import load_center
    from console.exercise.practice.shift import practice_scenario
    from console.exercise.safe_writing import refuse_to_overwrite, write_whole

    text = practice_scenario(load_center(folder), order)
    refuse_to_overwrite(path)
    write_whole(path, text.encode())
    print(clean(f"To play it: toneout exercise {path} --center {folder} --seed {order.seed}"))


def _skill_named(name: str) -> "Skill":
    from console.exercise.score_sheet import Skill

    try:
        return Skill(name.casefold().replace("-", " "))
    except ValueError:
        raise ToneoutError(f"'{clean(name)}' is not a skill.{did_you_mean(name, Skill)}") from None


def _weak_points_of(trainee: str, more_runs: list[Path] | None) -> "list[Skill]":
    """Return the skills to lean on, and say so if the trainee's runs cannot be found."""
    from console.exercise.review.progress import runs_of, weak_points

    places = [runs_folder(), *(more_runs or [])]
    shares = runs_of(trainee, places)
    if trainee and not shares:
        advice = "If their runs were kept with --save, name those with --runs."
        notice = f"No run of {trainee} was found, so the shift leans on nothing. {advice}"
        print(clean(notice), file=sys.stderr)
    return [point.skill for point in weak_points(shares)[:MOST_WEAK_POINTS]]


COMMANDS = {"practice": practice}
