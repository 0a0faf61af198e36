"""Fills in a saved run from its scenario and its simulation."""

from datetime import datetime

from console.center import Center
from console.exercise.judgement import USUAL_PASS_MARK
from console.exercise.moves import ExerciseMoveKind
from console.exercise.saved_run import RewoundAttempt, RunObjective, SavedRun, UnaskedQuestion
from console.exercise.scenario import Scenario
from console.exercise.score_sheet import ScoreSheet
from console.exercise.scoring import score_run
from console.exercise.simulation import Simulation
from console.exercise.staging import StagedScenario


def new_run(staged: StagedScenario, center: str, profile: str = "") -> SavedRun:
    """Return a run at its start. `center` and `profile` say how to stage it again."""
    scenario = staged.scenario
    held = datetime.now(staged.center.zone)
    return SavedRun(
        scenario=scenario.name,
        title=scenario.title,
        version=scenario.version,
        text=scenario.text,
        center=center,
        center_name=staged.center.name,
        profile=profile,
        procedures=staged.center.profile.title,
        timezone=staged.center.zone.key,
        seed=staged.seed,
        trainee=staged.trainee,
        test=staged.prompts_hidden,
        held_on=held.date().isoformat(),
        held_at=f"{held:%H:%M:%S}",
        start=staged.start,
        at=staged.start,
        objectives=_objectives_of(scenario),
        names=_names_in(staged.center),
        pass_mark=scenario.pass_mark or USUAL_PASS_MARK,
        shift=staged.supply.shift if staged.supply else None,
    )


def _objectives_of(scenario: Scenario) -> list[RunObjective]:
    objectives = []
    for name, aim in scenario.objectives.items():
        lines = [inject.line for inject in scenario.injects if name in inject.objectives]
        objectives.append(RunObjective(name, aim, lines))
    return objectives


def _names_in(center: Center) -> dict[str, str]:
    """Return what a dispatcher calls each contact, type and unit, by its code in lower case."""
    roster = center.roster
    names = {key: contact.name for key, contact in roster.contacts.items()}
    names |= {code: kind.name for code, kind in roster.types.items()}
    names |= {unit.id: unit.name for unit in roster.units.values()}
    return {code.casefold(): name for code, name in names.items()}


def update_run(run: SavedRun, simulation: Simulation) -> None:
    """Bring a run up to date with its simulation, and score it."""
    run.at = simulation.now
    run.moves = simulation.moves
    run.heard = simulation.headset.heard
    run.sheet = score_run(simulation, finished=run.finished)
    phone_lines = simulation.phone_lines
    still_there = [] if run.finished else phone_lines.on_the_line()
    run.unasked = [
        UnaskedQuestion(caller.at, answer.topic, answer.words)
        for caller in phone_lines.callers
        for answer in caller.unasked
        if caller not in still_there
    ]


def keep_attempt(run: SavedRun, simulation: Simulation, began: float) -> None:
    """Keep the stretch since a time, which is about to be rewound, if anything was done in it."""
    moves = [
        move
        for move in simulation.moves
        if move.at >= began and move.kind is not ExerciseMoveKind.PACE
    ]
    if not moves:
        return
    sheet = score_run(simulation, finished=False)
    items = [item for item in sheet.marks if (item.finished or item.at) >= began]
    attempt = RewoundAttempt(began, simulation.now, moves, ScoreSheet(items))
    run.attempts.append(attempt)
