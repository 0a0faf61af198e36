"""Plays a changed transcript, and says whether the score made of it what it should."""

from functools import cache

from console.exercise.director import Exercise, new_run
from console.exercise.transcript import play_transcript, transcript_lines
from screens.cli.exercise_opening import new_exercise
from tests.exercise.mutations.changes import OWN_WORDS, Outcome, mutations_of


@cache
def model_run(scenario):
    """Return a scenario as staged, the model's transcript, and every change to that."""
    exercise = new_exercise(scenario, None)
    exercise.let_model_play()
    lines = transcript_lines(exercise.play_out().moves)
    return exercise.staged, lines, mutations_of(lines, exercise)


def misjudgement(scenario, mutation):
    """Return how a change was misjudged, or nothing if it was judged rightly."""
    staged, lines, _ = model_run(scenario)
    sheet = _sheet_of(staged, mutation.applied_to(lines))
    is_right = {
        Outcome.FAILS: sheet.is_capped,
        Outcome.COSTS: sheet.score < 100 and bool(sheet.misses),
        Outcome.DOUBTED: sheet.score < 100,
        Outcome.FREE: sheet.score == 100 and not sheet.misses and not sheet.for_trainer,
    }[mutation.outcome]
    if is_right:
        return ""
    faults = [item.fault for item in sheet.misses + sheet.for_trainer][:2]
    change = f"{lines[mutation.index].command} -> {'; '.join(mutation.commands)}"
    return f"{scenario}: {mutation.kind} {mutation.outcome.value}: {change}: {sheet.score} {faults}"


def misjudged_in_crews_words(scenario):
    """Return what is lost if every crew's report is typed just as it was heard, or nothing."""
    staged, lines, mutations = model_run(scenario)
    in_own_words = [mutation for mutation in mutations if mutation.kind == OWN_WORDS]
    assert in_own_words
    for mutation in in_own_words:
        lines = mutation.applied_to(lines)
    sheet = _sheet_of(staged, lines)
    return "; ".join(f"{scenario}: {item.fault}" for item in sheet.misses + sheet.for_trainer)


def _sheet_of(staged, lines):
    exercise = Exercise(staged, new_run(staged, staged.scenario.center))
    play_transcript(exercise, lines)
    return exercise.play_out().sheet
