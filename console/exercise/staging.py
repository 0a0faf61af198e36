"""Sets a scenario on its center, starts simulations of it, and says when one is over."""

from collections.abc import Iterable
from contextlib import suppress
from copy import copy
from dataclasses import dataclass, replace
from math import inf

from console.center import Center
from console.errors import FileProblems, Refused
from console.exercise.interventions import ask_for_answers, play_inject, repeat_words, take_crew
from console.exercise.moves import ExerciseMove, ExerciseMoveKind
from console.exercise.practice.running import keep_shift_going
from console.exercise.practice.supply import ShiftSupply
from console.exercise.scenario import WHOLE_FILE, Scenario, ScenarioProblem, raise_problems
from console.exercise.scenario_checks import problems_on_paper
from console.exercise.simulation import Simulation
from console.language.times import on_day
from console.profiles import load_profile

QUIET_END_S = 30  # how long after the last thing heard an exercise can end


@dataclass(frozen=True, slots=True)
class StagedScenario:
    """A scenario that is ready to play: all that two runs must share to be the same."""

    scenario: Scenario
    center: Center
    start: float
    seed: int = 1
    trainee: str = ""
    prompts_hidden: bool = False
    supply: ShiftSupply | None = None  # of a practice shift, of which `scenario` is the opening

    @property
    def is_endless(self) -> bool:
        """Whether calls keep coming for ever."""
        return self.supply is not None and self.supply.shift.order.length_s is None

    @property
    def end(self) -> float:
        """The time limit."""
        return inf if self.is_endless else self.start + self.scenario.length_s

    def simulate(self, moves: Iterable[ExerciseMove], until: float) -> Simulation:
        """Return a new simulation, brought through the moves to a time."""
        simulation = Simulation(
            self.scenario,
            self.center,
            start=self.start,
            seed=self.seed,
            trainee=self.trainee,
            prompts_hidden=self.prompts_hidden,
        )
        if self.supply:
            keep_shift_going(simulation, self.supply)
        simulation.run_to(self.start)
        for move in moves:
            simulation.run_to(move.at)
            with suppress(Refused):  # the center or its procedures have changed since
                _repeat(simulation, move)
        simulation.run_to(until)
        return simulation

    def is_over(self, simulation: Simulation) -> bool:
        """Return whether the time is up, or else the story is told and nothing is owed."""
        if simulation.now >= self.end:
            return True
        if not simulation.injects.is_story_told:
            return False
        records = simulation.desk.state.records.values()
        if any(record.units or record.emergencies for record in records):
            return False
        return simulation.now >= self._quiet_at(simulation) and not simulation.owed()

    def play_out(self, simulation: Simulation) -> None:
        """Run a simulation that is not endless to its end, as fast as it will go."""
        while not self.is_over(simulation):
            limit = self.end
            quiet_at = self._quiet_at(simulation)
            if quiet_at > simulation.now:
                limit = min(limit, quiet_at)
            simulation.run_past_next_event(limit)

    def _quiet_at(self, simulation: Simulation) -> float:
        """Return when it will have been quiet for long enough to end, if nothing more is heard."""
        heard = simulation.headset.heard
        last_heard = heard[-1].at if heard else self.start
        return last_heard + QUIET_END_S


def stage_scenario(
    scenario: Scenario, center: Center, origin: str, profile: str = ""
) -> StagedScenario:
    """Return the scenario set on a center, or raise `FileProblems` if it does not fit.

    `profile` puts other procedures in force. The scenario is still checked under the center's
    own: under others, a line that means nothing is simply not scored.
    """
    played_on = center
    checked_on = center
    if profile or scenario.overlays:
        own_name = center.profile.name
        overlays = scenario.overlays
        in_force = load_profile(
            profile or own_name, overlays=overlays, origin=origin, folder=center.folder
        )
        own = load_profile(own_name, overlays=overlays, folder=center.folder)
        played_on = replace(center, profile=in_force)
        checked_on = replace(center, profile=own)
        if in_force.name != own.name and not overlays:
            still_true = [part for part in scenario.brief if part not in scenario.local_brief]
            scenario = replace(scenario, brief=still_true)
    try:
        start = on_day(scenario.day, scenario.start, center.zone)
    except Refused as refusal:
        problem = ScenarioProblem(scenario.heading_lines.get("start", WHOLE_FILE), str(refusal))
        raise FileProblems([problem.located_in(origin)]) from None
    raise_problems(origin, problems_on_paper(scenario, checked_on, start))
    return StagedScenario(scenario, played_on, start)


def _repeat(simulation: Simulation, move: ExerciseMove) -> None:
    desk = simulation.desk
    actor = move.actor or desk.trainee
    if move.kind is ExerciseMoveKind.PACE:
        simulation.set_speed(float(move.text))
    elif move.kind is ExerciseMoveKind.INJECT:
        play_inject(simulation, move.text)
    elif move.kind is ExerciseMoveKind.ASK:
        ask_for_answers(simulation, move.text)
    elif move.kind is ExerciseMoveKind.AGAIN:
        repeat_words(simulation, move.text, move.actor)
    elif move.kind is ExerciseMoveKind.TAKE_CREW:
        take_crew(simulation, move.text)
    elif move.command:
        desk.perform(copy(move.command), actor, selected=move.selected)
    else:
        desk.submit(move.text, actor, selected=move.selected, prompt=move.prompt, begun=move.begun)
