"""The demo and exercises. The trainer's other tools are in `trainer.py`.

The engine is imported inside each function, so that other subcommands do not wait for it to load.
"""

import json
import sys
import time
from contextlib import closing
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from console.errors import FileProblems, StoreError, ToneoutError
from console.text import clean, did_you_mean
from screens.cli.wiring import JsonOption, center_folder

if TYPE_CHECKING:
    from collections.abc import Sequence

    from console.desk.director import Director
    from console.exercise.director import Exercise
    from console.exercise.saved_run import SavedRun
    from console.exercise.scenario import Scenario
    from console.exercise.staging import StagedScenario
    from console.log.store import Row

SCENARIO_SUFFIX = ".txt"
FIRST_SCENARIO = "first-shift"
OWN_CENTER = "mine"  # as a scenario's `center:`, the user's own
MOST_NAME_CHARACTERS = 60

OtherCenter = Annotated[
    Path | None,
    typer.Option("--center", metavar="DIR", help="Play it on this center, not on its own."),
]
ReportOption = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Write the debrief here, as HTML.")
]


# Finding and opening scenarios


def shipped_scenarios() -> dict[str, Path]:
    """Return the file of each scenario that comes with Toneout, by name, the tutorial first."""
    import fixtures

    folder = Path(fixtures.__file__).parent / "scenarios"
    paths = sorted(folder.glob(f"*{SCENARIO_SUFFIX}"))
    paths.sort(key=lambda path: path.stem != FIRST_SCENARIO)
    return {path.stem: path for path in paths}


def find_scenario(name: str) -> Path:
    """Return the file that a name means: a file of the user's, or else a shipped scenario."""
    if Path(name).is_file():
        return Path(name)
    shipped = shipped_scenarios()
    if found := shipped.get(name.casefold()):
        return found
    hint = did_you_mean(name, shipped)
    raise ToneoutError(f"'{clean(name)}' is neither a file nor a shipped scenario.{hint}")


def runs_folder() -> Path:
    """Return the folder in which runs are kept when no file is named for them."""
    from platformdirs import user_data_path

    return user_data_path("toneout") / "exercises"


def new_exercise(
    name: str,
    center: Path | None,
    *,
    profile: str = "",
    seed: int = 1,
    trainee: str = "",
    prompts_hidden: bool = False,
) -> "Exercise":
    """Return an exercise at the start of a scenario, on `center` or else on the scenario's own."""
    from console.exercise.director import Exercise, new_run
    from console.exercise.scenario_file import read_scenario

    path = find_scenario(name)
    scenario = read_scenario(path)
    center_name = str(center.resolve()) if center else _center_of(scenario, path)
    staged = _stage(scenario, str(path), center_name, profile)
    staged = replace(staged, seed=seed, trainee=trainee, prompts_hidden=prompts_hidden)
    return Exercise(staged, new_run(staged, center_name, profile))


def _center_of(scenario: "Scenario", path: Path) -> str:
    """Return the center that a scenario names, as a sample's name or a folder's full path."""
    from console.exercise.scenario import ScenarioProblem
    from fixtures import CENTERS

    samples = sorted(sample.name for sample in CENTERS.iterdir())
    name = scenario.center.casefold()
    if name in samples:
        return name
    folder = center_folder(None) if name == OWN_CENTER else path.parent / scenario.center
    if not folder.is_dir():
        hint = did_you_mean(scenario.center, samples)
        text = f"{folder} is not a center's folder, and no sample has that name.{hint}"
        problem = ScenarioProblem(scenario.heading_lines["center"], text)
        raise FileProblems([problem.located_in(str(path))])
    return str(folder.resolve())


def _stage(scenario: "Scenario", origin: str, center: str, profile: str) -> "StagedScenario":
    """Set a scenario on a center, which is a sample's name or a folder's full path."""
    from console.center import load_center
    from console.exercise.staging import stage_scenario
    from fixtures import sample_center

    folder = Path(center) if Path(center).is_absolute() else sample_center(center)
    return stage_scenario(scenario, load_center(folder), origin, profile)


def _resumed_exercise(path: Path) -> "Exercise":
    from console.exercise.director import Exercise
    from console.exercise.saved_run import load_run
    from console.exercise.scenario_file import parse_scenario
    from console.exercise.trainer_mailbox import TrainerMailbox

    run = load_run(path)
    if TrainerMailbox(path).running:
        raise ToneoutError(f"{path} is running in another terminal. Quit it there first.")
    scenario = parse_scenario(run.text, run.scenario, str(path))
    staged = _stage(scenario, str(path), run.center, run.profile)
    staged = replace(staged, seed=run.seed, trainee=run.trainee, prompts_hidden=run.test)
    director = Exercise(staged, run)
    replayed = director.simulation.moves[: len(run.moves)]
    refused_then = [bool(move.refusal) for move in run.moves]
    refused_now = [bool(move.refusal) for move in replayed]
    if refused_now != refused_then:
        raise ToneoutError(
            f"{path} no longer plays as it did: its center or Toneout has changed. "
            f"`toneout trainer debrief {path}` still shows it."
        )
    return director


# The terminal and the debrief


def has_terminal() -> bool:
    """Return whether both input and output are a terminal, as a full screen needs."""
    return sys.stdin.isatty() and sys.stdout.isatty()


def _require_terminal(cure: str) -> None:
    if not has_terminal():
        raise ToneoutError(f"The console needs a terminal. {cure}")


def _open_console(director: "Director") -> None:
    from screens.app import run_console

    run_console(director.desk, director.actor, director=director)


def print_cleanly(text: str) -> None:
    """Print lines of text without any control characters that they hold."""
    print("\n".join(clean(line) for line in text.splitlines()))


def check_report_path(path: Path | None) -> None:
    """Find out before the exercise, and not after it, that the debrief cannot be written."""
    if path is None:
        return
    if path.suffix.casefold() not in (".html", ".htm"):
        raise ToneoutError(f"The debrief is a web page. Name it like {path.stem}.html.")
    if not path.absolute().parent.is_dir():
        raise ToneoutError(f"{path.parent} is not a folder. Make it, or name another.")


def print_debrief(
    run: "SavedRun", report: Path | None, *, as_json: bool, with_notes: bool = False
) -> None:
    """Print a run's debrief, and write it to `report` as HTML if that is given."""
    from console.exercise.debrief import debrief_json, debrief_page
    from console.exercise.safe_writing import write_whole

    if report:
        from console.exercise.debrief_html import debrief_html

        html = debrief_html(run, with_notes=with_notes)
        write_whole(report, html.encode(errors="replace"))
    if as_json:
        print_cleanly(json.dumps(debrief_json(run)))
        return
    page = debrief_page(run, with_timeline=False)
    if with_notes:
        page.add("Trainer's notes", [(aside.text,) for aside in run.asides])
    print_cleanly(page.as_text())


# The subcommands


def demo(
    profile: Annotated[
        str, typer.Option(metavar="NAME", help="Whose procedures the sample center follows.")
    ] = "lancaster",
) -> None:
    """Open a sample center in mid-shift, with simulated crews. It touches no live data."""
    from console.center import load_center
    from console.exercise.demo import Demo
    from fixtures import sample_center

    center = load_center(sample_center(profile))
    _require_terminal("Without one, try `toneout exercise first-shift --auto perfect`.")
    _open_console(Demo(center, time.time()))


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
    if list_them:
        _list_scenarios()
        return
    if bool(scenario) == bool(resume):
        raise typer.BadParameter(
            "Name one scenario, or --resume a run. --list shows the scenarios."
        )
    check_report_path(report)
    if resume:
        director = _resumed_exercise(resume)
    else:
        director = new_exercise(
            scenario,
            center,
            profile=profile,
            seed=seed,
            trainee=_trainee_name(trainee, auto),
            prompts_hidden=test,
        )
    path = resume or _checked_save_path(save)
    on_screen = watch or not auto
    if on_screen:
        _require_terminal("Without one, add --auto perfect or --auto idle.")
    _keep_log(db, rows=[])  # to find out now, and not at the end, if the database is unfit
    if path is None and not auto:
        path = _unused_run_path(director.run.scenario)
    if path:
        _keep_run(director, path)
    if auto == "perfect":
        director.let_model_play(narrates=watch)
    _play(director, on_screen=on_screen)
    _keep_log(db, director.simulation.store.rows)
    print_debrief(director.current_run(), report, as_json=as_json)
    if path and not as_json:
        _say_where_kept(director, path)


def _list_scenarios() -> None:
    from console.exercise.scenario_file import read_scenario

    for name, path in shipped_scenarios().items():
        scenario = read_scenario(path)
        print(f"{name:<16} {scenario.center:<13} {scenario.title}")


def _trainee_name(typed: str, auto: str | None) -> str:
    name = clean(typed).strip()[:MOST_NAME_CHARACTERS]
    if auto and not name:
        return f"auto {auto}"
    return name


def _checked_save_path(path: Path | None) -> Path | None:
    from console.exercise.safe_writing import refuse_to_overwrite

    if path:
        refuse_to_overwrite(path)
    return path


def _unused_run_path(scenario_name: str) -> Path:
    folder = runs_folder()
    folder.mkdir(parents=True, exist_ok=True)
    stem = f"{scenario_name}-{datetime.now().astimezone():%Y%m%d-%H%M%S}"
    path = folder / f"{stem}.json"
    clashes = 0
    while path.exists():
        clashes += 1
        path = folder / f"{stem}-{clashes}.json"
    return path


def _keep_run(director: "Exercise", path: Path) -> None:
    """Have the run kept in a file. A file that cannot be written stops it before it starts."""
    from console.exercise.saved_run import save_run

    save_run(director.current_run(), path)
    director.keep_in(path)


def _keep_log(db: str | None, rows: "Sequence[Row]") -> None:
    """Store an exercise's log in an empty database, if one is named."""
    if not db:
        return
    from storage import open_store

    with closing(open_store(db, purpose="exercise")) as store, store.writing():
        if store.read(0, 1):
            raise StoreError("That database already holds records. Name a new one with --db.")
        if rows:
            store.append(rows)


def _play(director: "Exercise", *, on_screen: bool) -> None:
    with closing(director):
        if on_screen:
            _open_console(director)
        else:
            director.play_out()


def _say_where_kept(director: "Exercise", path: Path) -> None:
    subcommand = "trainer debrief" if director.run.finished else "exercise --resume"
    print()
    print(director.save_fault or f"The run is kept: toneout {subcommand} {clean(str(path))}")


COMMANDS = {"demo": demo, "exercise": exercise}
