"""The moves that go to the simulated world and not to the desk, such as `inject` and `ask`."""

from collections.abc import Sequence
from dataclasses import replace

from console.desk.desk import Desk
from console.desk.director import Heard
from console.errors import Refused
from console.exercise.hearing.say_again import to_repeat
from console.exercise.inject_arguments import step_values, units_named
from console.exercise.inject_steering import cue_labelled, is_steering, release, steer
from console.exercise.marking.effects import rehearse
from console.exercise.moves import ExerciseMoveKind
from console.exercise.scenario import (
    MAYDAY_IS_OVER,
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
from console.model.actor import Actor
from console.procedures.prompts import PromptView

MAYDAY_LASTS_S = 240
# A made-up command is the trainee's to enter and not the partner's, and `caller` is a command.
_MADE_UP_ACTIONS = {
    kind.value: kind
    for kind in InjectActionKind
    if kind not in (InjectActionKind.PARTNER, InjectActionKind.CALLER)
}


def play_inject(simulation: Simulation, text: str) -> str:
    """Play, hold, skip or slow an inject, or make one up from the text. Return what to tell.

    With no text, it plays the next inject that waits for the trainer's key.
    """
    injects = simulation.injects
    text = text or _next_on_key(simulation)
    cue = cue_labelled(injects, text)
    told = "Injected."
    if cue:
        release(injects, cue)
    elif is_steering(text):
        text, told = steer(injects, text, simulation.desk)
    else:
        elapsed_s = simulation.now - simulation.clock.start
        trigger = InjectTrigger(delay_s=elapsed_s, text="ad hoc")
        for inject in _made_up_injects(simulation.desk, text, trigger):
            injects.add(inject)
    simulation.record_move(ExerciseMoveKind.INJECT, text)
    simulation.run_to(simulation.now)
    if cue and cue.played is None:
        return f"{text} waits for its call to have units."
    return told


def _next_on_key(simulation: Simulation) -> str:
    """Return the first inject that is held or, if none is, the first that is `[on key]`."""
    waiting = [cue for cue in simulation.injects.cues if cue.waits_for_key]
    if not waiting:
        raise Refused("No inject waits for your key. Make one up, such as `inject button E50-1`.")
    return min(waiting, key=lambda cue: not cue.is_held).label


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
    rehearse(desk, text, selected=None)  # refuses what the trainee could not enter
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
        expectations=[
            Expectation(f"resolve {units} crew is out, per Command", facts=MAYDAY_IS_OVER)
        ],
    )


def ask_for_answers(simulation: Simulation, whom: str) -> str:
    """Question a caller, or call Command or a crew for whatever is due. Return what to tell."""
    first_word, _, question = whom.partition(" ")
    number = first_word.lstrip("#")
    if number.isdecimal() and question:
        simulation.phone_lines.ask(question, call=simulation.cast.call_of(int(number)))
    elif not number.isdecimal() and _is_question(simulation, whom):
        simulation.phone_lines.ask(whom)
    else:
        prompts = _prompts_for(simulation.desk, whom)
        simulation.record_move(ExerciseMoveKind.ASK, whom)
        answered = [simulation.prompt_marker.ask(prompt) for prompt in prompts]
        return "Listen to the radio." if any(answered) else "They have nothing for you."
    simulation.record_move(ExerciseMoveKind.ASK, whom)
    return "Listen to the caller."


def say_again(
    simulation: Simulation,
    whom: str,
    actor: Actor | None = None,
    *,
    voice: str = "",
    unheard: Sequence[Heard] = (),
) -> str:
    """Have something repeated, count it, and return what to tell.

    A team's member gives their `actor`, and the `voice` that they hear if it is only one.
    What is `unheard` has yet to be spoken, and so is not what they mean.
    """
    said = simulation.headset.heard
    within_earshot = [
        heard for heard in said if voice in ("", heard.source) and heard not in unheard
    ]
    repeat_words(simulation, to_repeat(within_earshot, whom, simulation.desk).text, actor)
    return "They say again."


def repeat_words(simulation: Simulation, words: str, actor: Actor | None) -> None:
    """Repeat the latest message that had these words, and keep the move."""
    alike = [heard for heard in simulation.headset.heard if heard.text == words]
    if alike:
        simulation.headset.repeat(alike[-1])
    simulation.record_move(ExerciseMoveKind.AGAIN, words, actor)


def take_crew(simulation: Simulation, units_text: str) -> list[str]:
    """Leave some units' reports to a person who plays their crew, and return the units."""
    units = units_named(units_text, simulation.desk.lexicon)
    if not units:
        raise Refused("Name the unit to play, such as E50-1.")
    simulation.story.played_units.update(units)
    simulation.record_move(ExerciseMoveKind.TAKE_CREW, units_text)
    return units


def _is_question(simulation: Simulation, text: str) -> bool:
    """Return whether the words after `ask` are for a caller, and are not a list of units."""
    try:
        units_named(text, simulation.desk.lexicon)
    except Refused:
        return not any(letter.isdigit() for letter in text.split()[0])
    return False


def _prompts_for(desk: Desk, whom: str) -> list[PromptView]:
    """Return the open prompts of an incident, such as `#1`, or of some units."""
    number = whom.lstrip("#")
    if number.isdecimal():
        return [prompt for prompt in desk.prompts() if str(prompt.incident) == number]
    called = set(units_named(whom, desk.lexicon))
    if not called:
        raise Refused("Ask the caller a question, or call a crew: `ask #1`, `ask A56-1`.")
    prompts = []
    for prompt in desk.prompts():
        asked = prompt.units or desk.state.records[prompt.record].units
        if called.intersection(asked):
            prompts.append(prompt)
    return prompts
