"""Finds a scenario or a saved run, and stages it on its center.

The engine is imported inside each function, so that other subcommands do not wait for it to load.
"""

from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING

from console.errors import FileProblems, ToneoutError
from console.text import clean, did_you_mean
from screens.cli.wiring import center_folder

if TYPE_CHECKING:
    from console.center import Center
    from console.exercise.director import Exercise
    from console.exercise.practice.order import ShiftOrder
    from console.exercise.saved_run import SavedRun
    from console.exercise.scenario import Scenario
    from console.exercise.staging import StagedScenario

SCENARIO_SUFFIX = ".txt"
FIRST_SCENARIO = "first-shift"
OWN_CENTER = "mine"  # as a scenario's `center:`, the user's own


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


def unused_run_path(scenario_name: str) -> Path:
    """Return a new file's path in the folder of runs."""
    folder = runs_folder()
    folder.mkdir(parents=True, exist_ok=True)
    stem = f"{scenario_name}-{datetime.now().astimezone():%Y%m%d-%H%M%S}"
    path = folder / f"{stem}.json"
    clashes = 0
    while path.exists():
        clashes += 1
        path = folder / f"{stem}-{clashes}.json"
    return path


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
    if center:
        scenario = _recast(scenario, path, center, seed)
    staged = _stage(scenario, str(path), center_name, profile)
    staged = replace(staged, seed=seed, trainee=trainee, prompts_hidden=prompts_hidden)
    return Exercise(staged, new_run(staged, center_name, profile))


def new_practice(folder: Path, order: "ShiftOrder", trainee: str) -> "Exercise":
    """Return an exercise at the start of a practice shift on a center."""
    from console.exercise.director import Exercise, new_run
    from console.exercise.practice.order import ShiftSoFar
    from console.exercise.practice.supply import ShiftSupply
    from console.exercise.staging import stage_scenario

    center_name = str(folder.resolve())
    center = _load(center_name)
    supply = ShiftSupply(center, ShiftSoFar(order))
    staged = stage_scenario(supply.opening(), center, "The practice shift")
    staged = replace(staged, seed=order.seed, trainee=trainee, supply=supply)
    return Exercise(staged, new_run(staged, center_name))


def _recast(scenario: "Scenario", path: Path, folder: Path, seed: int) -> "Scenario":
    """Return a scenario on another center's streets, types and units, if its own can be read."""
    from console.exercise.recast.recasting import recast

    if scenario.center.casefold() == OWN_CENTER:
        return scenario
    center = _load(str(folder.resolve()))
    try:
        home = _load(_center_of(scenario, path))
    except FileProblems:
        return scenario
    return recast(scenario, home, center, seed=seed)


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
    from console.exercise.staging import stage_scenario

    return stage_scenario(scenario, _load(center), origin, profile)


def _load(center: str) -> "Center":
    from console.center import load_center
    from fixtures import sample_center

    return load_center(Path(center) if Path(center).is_absolute() else sample_center(center))


def restage(run: "SavedRun", origin: str, center: Path | None = None) -> "StagedScenario":
    """Stage a run's scenario again, on its own center or on a copy of that in another folder."""
    from console.exercise.practice.supply import ShiftSupply
    from console.exercise.scenario_file import parse_scenario

    scenario = parse_scenario(run.text, run.scenario, origin)
    staged = _stage(scenario, origin, str(center.resolve()) if center else run.center, run.profile)
    if run.shift:
        staged = replace(staged, supply=ShiftSupply(staged.center, run.shift))
    return replace(staged, seed=run.seed, trainee=run.trainee, prompts_hidden=run.test)


def resumed_exercise(path: Path) -> "Exercise":
    """Return the exercise of a saved run, where it had got to, or refuse if it cannot go on."""
    from console.exercise.director import Exercise
    from console.exercise.saved_run import load_run
    from console.exercise.trainer_mailbox import TrainerMailbox

    run = load_run(path)
    if run.signature:
        raise ToneoutError(f"{path} is signed, so it cannot be played any further.")
    if TrainerMailbox(path).running:
        raise ToneoutError(f"{path} is running in another terminal. Quit it there first.")
    director = Exercise(restage(run, str(path)), run)
    replayed = director.simulation.moves[: len(run.moves)]
    refused_then = [bool(move.refusal) for move in run.moves]
    refused_now = [bool(move.refusal) for move in replayed]
    if refused_now != refused_then:
        raise ToneoutError(
            f"{path} no longer plays as it did: its center or Toneout has changed. "
            f"`toneout trainer debrief {path}` still shows it."
        )
    return director
