"""`toneout practice`: a made-up shift on the center's own streets, types and units."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from random import randrange
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from console.errors import ToneoutError
from console.text import clean, did_you_mean
from screens.cli.exercise_opening import runs_folder, unused_run_path
from screens.cli.exercise_voices import VoiceOption
from screens.cli.training import ReportOption, exercise
from screens.cli.wiring import CenterOption, JsonOption, center_folder

if TYPE_CHECKING:
    from console.exercise.score_sheet import Skill

SCENARIO_NAME = "practice"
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
    from console.center import load_center
    from console.exercise.practice.shift import LONGEST_SHIFT_S, ShiftOrder, practice_scenario
    from console.exercise.safe_writing import refuse_to_overwrite, write_whole

    folder = center_folder(center)
    length_s = minutes * 60 if minutes else LONGEST_SHIFT_S
    is_endless = not (minutes or auto or as_json)
    for shift_seed in count(randrange(MOST_SEEDS) if seed is None else seed):
        skills = [_skill_named(name) for name in lean] if lean else _weak_points_of(trainee, runs)
        text = practice_scenario(
            load_center(folder), ShiftOrder(shift_seed, load, length_s, skills)
        )
        if write:
            refuse_to_overwrite(write)
            write_whole(write, text.encode())
            command = f"toneout exercise {write} --center {folder} --seed {shift_seed}"
            print(clean(f"To play it: {command}"))
            return
        if save is None and not auto:
            save = unused_run_path(SCENARIO_NAME)
        with _as_file(text) as scenario:
            exercise(
                str(scenario),
                seed=shift_seed,
                auto=auto,
                trainee=trainee,
                voice=voice,
                center=folder,
                save=save,
                report=report,
                as_json=as_json,
            )
        if not (is_endless and save and _wants_next_shift(save)):
            return
        save = None  # the named files keep the first shift
        report = None


@contextmanager
def _as_file(scenario_text: str) -> Iterator[Path]:
    with TemporaryDirectory() as temporary:
        path = Path(temporary) / f"{SCENARIO_NAME}.txt"
        path.write_text(scenario_text, encoding="utf-8")
        yield path


def _wants_next_shift(last_run: Path) -> bool:
    """Return whether a shift was played until its calls ran out, and the trainee wants more."""
    from console.exercise.saved_run import load_run

    if not last_run.exists() or not load_run(last_run).finished:
        return False
    return typer.confirm("That shift is over. Go on with the next?", default=True)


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
