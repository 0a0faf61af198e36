"""The demo and exercises. The trainer's other tools are in `trainer.py`."""

import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from console.errors import StoreError, ToneoutError
from console.text import clean, did_you_mean
from screens.cli.wiring import JsonOption, center_folder

if TYPE_CHECKING:
    from console.exercise.director import Exercise
    from console.exercise.saved import Run
    from console.exercise.scenario import Scenario
    from console.exercise.staging import Stage

SUFFIX = ".txt"
OtherCenter = Annotated[
    Path | None,
    typer.Option("--center", metavar="DIR", help="Play it on this center, not on its own."),
]
ReportOption = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Write the debrief here, as HTML.")
]


def shipped() -> dict[str, Path]:
    import fixtures

    paths = sorted((Path(fixtures.__file__).parent / "scenarios").glob(f"*{SUFFIX}"))
    return {path.stem: path for path in sorted(paths, key=lambda p: p.stem != "first-shift")}


def find_scenario(name: str) -> Path:
    if Path(name).is_file():
        return Path(name)
    if found := shipped().get(name.casefold()):
        return found
    hint = did_you_mean(name, shipped())
    raise ToneoutError(f"'{clean(name)}' is neither a file nor a shipped scenario.{hint}")


def runs_folder() -> Path:
    from platformdirs import user_data_path

    return user_data_path("toneout") / "exercises"


def staged(scenario: "Scenario", origin: str, center: str, profile: str = "") -> "Stage":
    """`center` is a sample's name, or a folder's full path."""
    from console.center import load_center
    from console.exercise.staging import set_stage
    from fixtures import sample_center

    folder = Path(center) if Path(center).is_absolute() else sample_center(center)
    return set_stage(scenario, load_center(folder), origin, profile)


def open_scenario(name: str, center: Path | None, profile: str = "") -> tuple["Stage", str]:
    from console.exercise.reading import fail, read_scenario
    from fixtures import CENTERS

    path = find_scenario(name)
    scenario, samples = read_scenario(path), sorted(p.name for p in CENTERS.iterdir())
    where = scenario.center.casefold()
    if center or where not in samples:
        own = center_folder(None) if where == "mine" else path.parent / scenario.center
        if not center and not own.is_dir():
            hint = did_you_mean(scenario.center, samples)
            problem = f"{own} is not a center's folder, and no sample has that name.{hint}"
            fail(str(path), [(scenario.lines["center"], problem)])
        where = str((center or own).resolve())
    return staged(scenario, str(path), where, profile), where


def need_terminal(cure: str) -> None:
    if not (sys.stdin.isatty() and sys.stdout.isatty()):
        raise ToneoutError(f"The console needs a terminal. {cure}")


def check_report(path: Path | None) -> None:
    """Find out before the exercise, and not after it, that the debrief cannot be written."""
    if path and path.suffix.casefold() not in (".html", ".htm"):
        raise ToneoutError(f"The debrief is a web page. Name it like {path.stem}.html.")
    if path and not path.absolute().parent.is_dir():
        raise ToneoutError(f"{path.parent} is not a folder. Make it, or name another.")


def print_debrief(run: "Run", report: Path | None, as_json: bool, notes: bool = False) -> None:
    from console.exercise.debrief import debrief_json, debrief_page
    from console.exercise.saved import write_whole

    if report:
        from console.exercise.report import report_html

        write_whole(report, report_html(run, with_notes=notes).encode(errors="replace"))
    page = debrief_page(run, timeline=False)
    page.add("Trainer's notes", [(aside.text,) for aside in run.asides if notes])
    text = json.dumps(debrief_json(run)) if as_json else page.as_text()
    print("\n".join(map(clean, text.splitlines())))


def demo(
    profile: Annotated[
        str, typer.Option(metavar="NAME", help="Whose procedures the sample center follows.")
    ] = "lancaster",
) -> None:
    """Open a sample center in mid-shift, with simulated crews. It touches no live data."""
    import time

    from console.center import load_center
    from console.exercise.demo import Demo
    from fixtures import sample_center

    center = load_center(sample_center(profile))
    need_terminal("Without one, try `toneout exercise first-shift --auto perfect`.")
    from screens.app import run_console

    director = Demo(center, time.time())
    run_console(director.desk, director.actor, director=director)


def _resumed(path: Path) -> "Exercise":
    from dataclasses import replace

    from console.exercise.director import Exercise
    from console.exercise.link import Link
    from console.exercise.reading import parse_scenario
    from console.exercise.saved import load_run

    run = load_run(path)
    if Link(path).running:
        raise ToneoutError(f"{path} is running in another terminal. Quit it there first.")
    scenario = parse_scenario(run.text, run.scenario, str(path))
    stage = staged(scenario, str(path), run.center, run.profile)
    director = Exercise(replace(stage, seed=run.seed, trainee=run.trainee, hidden=run.test), run)
    if [m.refusal == "" for m in director.sim.moves[: len(run.moves)]] != [
        m.refusal == "" for m in run.moves
    ]:
        raise ToneoutError(
            f"{path} no longer plays as it did: its center or Toneout has changed. "
            f"`toneout trainer debrief {path}` still shows it."
        )
    return director


def _new_path(name: str) -> Path:
    from datetime import datetime
    from itertools import count

    runs_folder().mkdir(parents=True, exist_ok=True)
    stem = f"{name}-{datetime.now().astimezone():%Y%m%d-%H%M%S}"
    paths = (runs_folder() / f"{stem}{f'-{n}' if n else ''}.json" for n in count())
    return next(path for path in paths if not path.exists())


def _keep_log(director: "Exercise | None", db: str) -> None:
    """With no director, only make sure that the database can take the log."""
    from contextlib import closing

    from storage import open_store

    with closing(open_store(db, purpose="exercise")) as store, store.writing():
        if store.read(0, 1):
            raise StoreError("That database already holds records. Name a new one with --db.")
        if director and director.sim.store.rows:
            store.append(director.sim.store.rows)


def _list() -> None:
    from console.exercise.reading import read_scenario

    for name, path in shipped().items():
        scenario = read_scenario(path)
        print(f"{name:<16} {scenario.center:<13} {scenario.title}")


def exercise(
    scenario: Annotated[str, typer.Argument(help="A shipped scenario's name, or a file.")] = "",
    list_them: Annotated[bool, typer.Option("--list", help="List the shipped scenarios.")] = False,
    seed: Annotated[int, typer.Option(metavar="N", help="Another gives other delays.")] = 1,
    auto: Annotated[
        Literal["perfect", "idle"] | None,
        typer.Option(help="Play it unseen, as a trainee who does everything right, or nothing."),
    ] = None,
    watch: Annotated[bool, typer.Option("--watch", help="Show --auto on the console.")] = False,
    trainee: Annotated[str, typer.Option(metavar="NAME", help="For the debrief.")] = "",
    test: Annotated[bool, typer.Option("--test", help="Hide prompts, timers and coach.")] = False,
    center: OtherCenter = None,
    profile: Annotated[str, typer.Option(metavar="P", help="Use other procedures.")] = "",
    save: Annotated[Path | None, typer.Option(metavar="FILE", help="Keep the run here.")] = None,
    resume: Annotated[Path | None, typer.Option(metavar="FILE", help="Go on with a run.")] = None,
    db: Annotated[str | None, typer.Option(help="Keep the final log here, as an exercise.")] = None,
    report: ReportOption = None,
    as_json: JsonOption = False,
) -> None:
    """Run a training exercise on the real console, and score it."""
    from dataclasses import replace

    from console.exercise.director import Exercise, new_run
    from console.exercise.saved import refuse_to_overwrite, save_run

    if list_them:
        _list()
        return
    if bool(scenario) == bool(resume):
        raise typer.BadParameter(
            "Name one scenario, or --resume a run. --list shows the scenarios."
        )
    check_report(report)
    on_screen = watch or not auto
    if resume:
        director = _resumed(resume)
    else:
        stage, where = open_scenario(scenario, center, profile)
        name = clean(trainee).strip()[:60] or (f"auto {auto}" if auto else "")
        stage = replace(stage, seed=seed, trainee=name, hidden=test)
        if save:
            refuse_to_overwrite(save)
        director = Exercise(stage, new_run(stage, where, profile))
    if on_screen:
        need_terminal("Without one, add --auto perfect or --auto idle.")
    if db:
        _keep_log(None, db)
    if path := resume or save or (None if auto else _new_path(director.run.scenario)):
        save_run(director.up_to_date(), path)
        director.keep_in(path)
    if auto == "perfect":
        director.let_model_play(narrates=watch)
    try:
        if on_screen:
            from screens.app import run_console

            run_console(director.desk, director.actor, director=director)
        else:
            director.play_out()
    finally:
        director.close()
    if db:
        _keep_log(director, db)
    print_debrief(director.up_to_date(), report, as_json)
    if path and not as_json:
        again = "trainer debrief" if director.run.finished else "exercise --resume"
        print(f"\n{director.fault or f'The run is kept: toneout {again} {clean(str(path))}'}")


COMMANDS = {"demo": demo, "exercise": exercise}
