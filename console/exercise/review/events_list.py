"""The master events list: every inject of a scenario, for the trainer to print and follow."""

from collections.abc import Mapping

from console.exercise.cast import FIELD
from console.exercise.hearing.caller_topics import read_caller_answer
from console.exercise.inject_arguments import step_values
from console.exercise.inject_cues import InjectCue
from console.exercise.review.plain_words import in_words, without_fields
from console.exercise.scenario import Inject, InjectActionKind, Scenario
from console.pages.page import Page
from console.procedures.phrases import minutes_and_seconds
from console.reports.sections import TICK_BOX

_COLUMNS = ("Done", "No.", "At", "What happens", "What is expected")
_ACTION_LABELS = {
    InjectActionKind.PARTNER: "The other desk enters",
    InjectActionKind.ANSWERS: "Checklist answers",
    InjectActionKind.SILENT: "Stops answering",
    InjectActionKind.SPEAKS: "Answers again",
}


def events_page(
    scenario: Scenario, cues: list[InjectCue], start: float, names: Mapping[str, str]
) -> Page:
    """Return the list, in the order of the model trainee's run, whose `cues` give the times."""
    page = Page(f"EXERCISE master events list: {scenario.title}")
    page.add_paragraph(
        f"For the trainer only. {scenario.name}, version {scenario.version}. 'At' is when the "
        "inject came in a model run, in minutes from the start. `inject hold 5`, `inject skip 5` "
        "and `inject slow 5 2:00` steer number 5, and `inject 5` plays it."
    )
    page.add("Objectives", list(scenario.objectives.items()), "Objective", "Aim")
    played = sorted(
        (cue for cue in cues if cue.played is not None), key=lambda cue: cue.played or 0
    )
    unplayed = [cue for cue in cues if cue.played is None]
    page.add("Events", [_row(cue, start, names) for cue in played], *_COLUMNS)
    heading = "Branches, and injects on your key"
    page.add(heading, [_row(cue, start, names) for cue in unplayed], *_COLUMNS)
    return page


def _row(cue: InjectCue, start: float, names: Mapping[str, str]) -> tuple[str, ...]:
    inject = cue.inject
    at = ""
    if cue.played is not None:
        at = minutes_and_seconds(cue.played - start) if cue.played >= start else "before"
    when = ", ".join([inject.trigger.text, *(condition.text for condition in inject.conditions)])
    if inject.name:
        when = f"{inject.name}: {when}"
    return (
        TICK_BOX,
        str(cue.number),
        at,
        f"[{when}] {_happenings(inject, names)}",
        _expected(inject, names),
    )


def _happenings(inject: Inject, names: Mapping[str, str]) -> str:
    sentences = []
    for action in inject.actions:
        text = _with_open_fields(action.text)
        if action.kind is InjectActionKind.PARTNER:
            text = in_words(text, names)
        label = _ACTION_LABELS.get(action.kind, action.kind.capitalize())
        if action.kind is InjectActionKind.CALLER:
            answer = read_caller_answer(text)
            label = f"If asked about {answer.topic}"
            text = answer.words
        elif action.kind is InjectActionKind.ANSWERS:
            text = _answers_in_words(text)
        if text:
            sentences.append(_as_sentence(f"{label}: {without_fields(text)}"))
    return " ".join(sentences)


def _expected(inject: Inject, names: Mapping[str, str]) -> str:
    sentences = []
    for expectation in inject.expectations:
        words = in_words(_with_open_fields(expectation.command), names)
        if expectation.forbidden:
            words = f"never {words}"
        if expectation.within_s:
            words += f" (within {minutes_and_seconds(expectation.within_s)})"
        sentences.append(_as_sentence(words))
    if inject.objectives:
        sentences.append(f"Objective: {', '.join(inject.objectives)}.")
    if inject.hint:
        sentences.append(f"Watch for: {inject.hint}")
    return " ".join(sentences)


def _answers_in_words(text: str) -> str:
    """Return `mayday.name=Lt. K. red-cross=yes` as `name, Lt. K.; red cross, yes`."""
    answers = step_values(text).items()
    steps = {name.rpartition(".")[2]: value for name, value in answers if "facts" not in name}
    return "; ".join(f"{step.replace('-', ' ')}, {value}" for step, value in steps.items())


def _with_open_fields(template: str) -> str:
    return FIELD.sub(r"<\1>", template)


def _as_sentence(text: str) -> str:
    ending = "" if text.endswith((".", "!", "?")) else "."
    return text[:1].upper() + text[1:] + ending
