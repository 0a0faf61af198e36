"""Sets a scenario on its center, and carries out moves, fresh or from a saved run."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from console.center import Center
from console.errors import Refused
from console.exercise.checking import problems_in
from console.exercise.effects import wanted_by
from console.exercise.injects import SPOKEN, step_values, units_named
from console.exercise.reading import fail
from console.exercise.scenario import Action, Expectation, Inject, Scenario, Trigger
from console.exercise.simulation import Move, Simulation
from console.exercise.speech import heard_as
from console.language.parser import parse
from console.language.times import on_day
from console.profiles import load_profile

QUIET_END_S = 30
MAYDAY_LASTS_S = 240


@dataclass(frozen=True, slots=True)
class Stage:
    """All that two runs must share to be the same."""

    scenario: Scenario
    center: Center
    start: float
    seed: int = 1
    trainee: str = ""
    hidden: bool = False

    @property
    def end(self) -> float:
        return self.start + self.scenario.length_s

    def play(self, moves: Iterable[Move] = (), until: float | None = None) -> Simulation:
        """A new simulation, brought through the moves to `until`, or to the start."""
        sim = Simulation(
            *(self.scenario, self.center, self.start, self.seed),
            trainee=self.trainee,
            hidden=self.hidden,
        )
        sim.run_to(self.start)
        for move in moves:
            sim.run_to(move.at)
            try:
                _repeat(sim, move)
            except Refused:
                continue  # the center or its procedures have changed since
        sim.run_to(until or self.start)
        return sim

    def is_over(self, sim: Simulation) -> bool:
        """At the time limit, or once the story is told and nothing is owed."""
        cues = [c for c in sim.injects.cues if not c.inject.trigger.on_key or c.due is not None]
        if sim.now >= self.end:
            return True
        if not cues or any(cue.played is None for cue in cues):
            return False
        if any(record.units or record.emergencies for record in sim.desk.state.records.values()):
            return False
        return sim.now >= self.told_at(sim) and not any(sim.owed())

    def told_at(self, sim: Simulation) -> float:
        return max([self.start, *(heard.at for heard in sim.heard[-1:])]) + QUIET_END_S

    def play_out(self, sim: Simulation) -> None:
        while not self.is_over(sim):
            quiet = self.told_at(sim)
            sim.run_to(min(self.end, sim.next_event() + 0.001, quiet if quiet > sim.now else 1e12))


def set_stage(scenario: Scenario, center: Center, origin: str, profile: str = "") -> Stage:
    """Raises `FileProblems` unless the scenario fits. `profile` puts other procedures in force."""
    if profile or scenario.overlays:
        name = profile or center.profile.name
        loaded = load_profile(name, overlays=scenario.overlays, origin=origin, folder=center.folder)
        under = replace(center, profile=loaded)
        own = load_profile(center.profile.name, overlays=scenario.overlays, folder=center.folder)
        center = replace(center, profile=own)
    else:
        under = center
    try:
        start = on_day(scenario.day, scenario.start, center.zone)
    except Refused as refusal:
        fail(origin, [(scenario.lines.get("start", 0), str(refusal))])
    # Checked under its own procedures: under others, a line that means nothing is not scored.
    fail(origin, problems_in(scenario, center, start))
    return Stage(scenario, under, start)


def _repeat(sim: Simulation, move: Move) -> None:
    if move.kind == "pace":
        sim.set_pace(float(move.text))
    elif move.kind == "inject":
        inject(sim, move.text)
    elif move.kind == "ask":
        ask(sim, move.text)
    elif move.command:
        sim.desk.perform(replace(move.command), sim.actor, selected=move.selected)
    else:
        sim.desk.submit(move.text, sim.actor, selected=move.selected, begun=move.begun)


def waiting_for_key(sim: Simulation) -> Sequence[str]:
    return [c.inject.name for c in sim.injects.cues if c.inject.trigger.on_key and c.due is None]


def inject(sim: Simulation, text: str) -> str:
    """Play an inject by its name, or make one up. With no text, the next that waits for a key."""
    name = text or next(iter(waiting_for_key(sim)), "")
    if not name:
        raise Refused("No inject waits for your key. Make one up, such as `inject button E50-1`.")
    if cue := sim.injects.named(name):
        if cue.played is not None:
            raise Refused(f"{name} has been played already.")
        sim.injects.set_off(cue, 0)
    else:
        for made_up in _made_up(sim, text):
            sim.injects.add(made_up)
    sim.moves.append(Move(sim.now, "inject", name))
    sim.run_to(sim.now)
    return f"{name} waits for its call to have units." if cue and not cue.played else "Injected."


def _made_up(sim: Simulation, text: str) -> list[Inject]:
    text = text.replace("{", "(").replace("}", ")")
    kind, _, rest = text.partition(" ")
    kind, now = kind.casefold().rstrip(":"), Trigger(sim.now - sim.start, text="ad hoc")
    if kind in (*SPOKEN, "silent", "speaks", "answers") and rest:
        if kind == "answers":
            step_values(rest)
        elif kind not in SPOKEN:
            units_named(rest, sim.desk.lexicon)
        return [Inject(now, actions=[Action(kind, rest)])]
    command = parse(text, sim.desk.lexicon, sim.now)
    wanted_by(sim.desk, text, None)
    source, words = heard_as(command, sim.desk.board)
    made_up = [Inject(now, actions=[Action(source, words)], expectations=[Expectation(text)])]
    if command.verb == "mayday":  # somebody has to say that it is over
        made_up[0].actions.append(Action("answers", "outcome=continuing"))
        over = Action("radio", "Command: the Mayday is over. The crew is out and accounted for.")
        line = f"resolve {' '.join(command.units)} crew is out, per Command"
        later = replace(now, delay_s=now.delay_s + MAYDAY_LASTS_S)
        ends = [over, Action("answers", "outcome=over")]
        made_up.append(Inject(later, actions=ends, expectations=[Expectation(line)]))
    return made_up


def ask(sim: Simulation, text: str) -> str:
    """Call Command or a crew, and hear the answers to whatever is due from them."""
    records = sim.desk.state.records
    if text.lstrip("#").isdecimal():
        prompts = [p for p in sim.desk.prompts() if str(p.incident) == text.lstrip("#")]
    elif units := set(units_named(text, sim.desk.lexicon)):
        prompts = [p for p in sim.desk.prompts() if units & set(p.units or records[p.record].units)]
    else:
        raise Refused("Say whom you are calling: `ask #1` for its Command, or `ask A56-1`.")
    sim.moves.append(Move(sim.now, "ask", text))
    answered = [sim.answers.ask(prompt) for prompt in prompts]
    return "Listen to the radio." if any(answered) else "They have nothing for you."
