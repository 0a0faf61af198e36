"""The moves that go to the simulated world and not to the desk: `inject` and `ask`."""

from dataclasses import replace

from console.desk.desk import Desk
from console.errors import Refused
from console.exercise.effects import effects_wanted_by
from console.exercise.inject_arguments import step_values, units_named
from console.exercise.moves import ExerciseMoveKind
from console.exercise.scenario import (
    Expectation,
    Inject,
    InjectAction,
    InjectActionKind,
    InjectTrigger,
)
from console.exercise.simulation import Simulation
from console.exercise.spoken_commands import traffic_for
from console.language.command import Command
from console.language.parser import parse
from console.procedures.prompts import PromptView

MAYDAY_LASTS_S = 240
# The partner's commands are left out: a made-up command is the trainee's to enter.
_MADE_UP_ACTIONS = {
    kind.value: kind for kind in InjectActionKind if kind is not InjectActionKind.PARTNER
}


def play_inject(simulation: Simulation, text: str) -> str:
    """Play the inject of this name, or make one up from the text, and return what to tell.

    With no text, it plays the next inject that waits for the trainer's key.
    """
    injects = simulation.injects
    text = text or _next_on_key(simulation)
    cue = injects.cue_named(text)
    if cue is None:
        elapsed_s = simulation.now - simulation.clock.start
        trigger = InjectTrigger(delay_s=elapsed_s, text="ad hoc")
        for inject in _made_up_injects(simulation.desk, text, trigger):
            injects.add(inject)
    elif cue.played is None:
        injects.set_off(cue, delay_s=0)
    else:
        raise Refused(f"{text} has been played already.")
    simulation.record_move(ExerciseMoveKind.INJECT, text)
    simulation.run_to(simulation.now)
    if cue and cue.played is None:
        return f"{text} waits for its call to have units."
    return "Injected."


def _next_on_key(simulation: Simulation) -> str:
    for cue in simulation.injects.cues:
        if cue.waits_for_key:
            return cue.inject.name
    raise Refused("No inject waits for your key. Make one up, such as `inject button E50-1`.")


def _made_up_injects(desk: Desk, text: str, trigger: InjectTrigger) -> list[Inject]:
    """Return injects for an action, such as `radio TEXT`, or for a command to be called for."""
    text = text.replace("{", "(").replace("}", ")")  # the trainer's words hold no fields
    first_word, _, rest = text.partition(" ")
    kind = _MADE_UP_ACTIONS.get(first_word.casefold().rstrip(":"))
    if kind and rest:
        action = InjectAction(kind, rest)
        _check_action(desk, action)
        return [Inject(trigger, actions=[action])]
    command = parse(text, desk.lexicon, desk.now())
    effects_wanted_by(desk, text, selected=None)  # refuses what the trainee could not enter
    traffic = traffic_for(command, desk.board)
    inject = Inject(trigger, actions=[traffic], expectations=[Expectation(text)])
    if command.verb != "mayday":
        return [inject]
    inject.actions.append(InjectAction(InjectActionKind.ANSWERS, "outcome=continuing"))
    return [inject, _end_of_mayday(command, trigger)]


def _check_action(desk: Desk, action: InjectAction) -> None:
    if action.kind is InjectActionKind.ANSWERS:
        step_values(action.text)
    elif action.kind in (InjectActionKind.SILENT, InjectActionKind.SPEAKS):
        units_named(action.text, desk.lexicon)


def _end_of_mayday(mayday: Command, began: InjectTrigger) -> Inject:
    """Return the inject in which Command says that a made-up Mayday is over."""
    words = "Command: the Mayday is over. The crew is out and accounted for."
    units = " ".join(mayday.units)
    return Inject(
        trigger=replace(began, delay_s=began.delay_s + MAYDAY_LASTS_S),
        actions=[
            InjectAction(InjectActionKind.RADIO, words),
            InjectAction(InjectActionKind.ANSWERS, "outcome=over"),
        ],
        expectations=[Expectation(f"resolve {units} crew is out, per Command")],
    )


def ask_for_answers(simulation: Simulation, whom: str) -> str:
    """Call Command or a crew, play their answers to whatever is due, and return what to tell."""
    prompts = _prompts_for(simulation.desk, whom)
    simulation.record_move(ExerciseMoveKind.ASK, whom)
    answered = [simulation.prompt_marker.ask(prompt) for prompt in prompts]
    return "Listen to the radio." if any(answered) else "They have nothing for you."


def _prompts_for(desk: Desk, whom: str) -> list[PromptView]:
    """Return the open prompts of an incident, such as `#1`, or of some units."""
    number = whom.lstrip("#")
    if number.isdecimal():
        return [prompt for prompt in desk.prompts() if str(prompt.incident) == number]
    called = set(units_named(whom, desk.lexicon))
    if not called:
        raise Refused("Say whom you are calling: `ask #1` for its Command, or `ask A56-1`.")
    prompts = []
    for prompt in desk.prompts():
        asked = prompt.units or desk.state.records[prompt.record].units
        if called.intersection(asked):
            prompts.append(prompt)
    return prompts
