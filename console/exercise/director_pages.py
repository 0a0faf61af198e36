"""The pages that are not the desk's: the trainee's brief and the trainer's view."""

from collections.abc import Sequence
from math import inf

from console.desk.desk import Desk
from console.exercise.cast import ScenarioCast
from console.exercise.controls import controls_for
from console.exercise.inject_cues import InjectCue
from console.exercise.marking.duties import Duty, PromptDuty
from console.exercise.saved_run import SavedRun, TrainerAside
from console.exercise.scenario import Inject, InjectActionKind, Scenario
from console.exercise.scoring import expected_of, score_run
from console.exercise.seats import Seat, SeatRole
from console.exercise.simulation import Simulation
from console.pages.page import Page
from console.procedures.phrases import minutes_and_seconds

_Rows = list[tuple[str, ...]]

MOST_ROWS = 8  # of what is owed, coming or timed
MOST_RECENT = 4  # of misses, typed lines and notes
_JOBS = {
    SeatRole.SOLO: "Enter what you hear on the radio and the phone. Nobody else will.",
    SeatRole.CALL_TAKER: "You have the phones: question callers, enter their calls, and make the "
    "notifications. The radio position sends the units.",
    SeatRole.RADIO: "You have the radio: send units to the calls that the call taker enters, and "
    "enter what the crews say.",
    SeatRole.WATCHER: "You are watching. You hear the radio and the phone, and enter nothing.",
}


def brief_page(scenario: Scenario, run: SavedRun, seat: Seat, notices: Sequence[str]) -> Page:
    """Return the page that opens an exercise: the story so far, and how to work the desk."""
    sentences = [f"{run.center_name}, under the procedures of {run.procedures}.", _JOBS[seat.role]]
    actions = [action for inject in scenario.injects for action in inject.actions]
    if any(action.kind is InjectActionKind.CALLER for action in actions):
        sentences.append("Callers tell only what they are asked: `ask where are you`.")
    if run.text_hidden and seat.is_trainee:
        sentences.append(
            "You hear what is said, and cannot read it. `say again` repeats a message, and "
            "`ask spell that` has a caller spell the street."
        )
    if run.test:
        sentences.append(
            "This is a test: no prompt or timer shows, and pauses are recorded. When something "
            "is due, `ask #1` or `ask A56-1` calls them, and `answer KIND #1 step=value` logs "
            f"what they say. The pass mark is {run.pass_mark}."
        )
    control_rows: _Rows = [
        (control.command, control.key.upper(), control.help)
        for control in controls_for(seat, run)
        if not control.is_locked
    ]
    page = Page(f"EXERCISE: {scenario.title}")
    page.add("", [(paragraph,) for paragraph in scenario.brief])
    page.add("The desk", [(" ".join(sentences),)])
    page.add("Joining", [(notice,) for notice in notices])
    page.add("Controls", control_rows)
    return page


def trainer_page(
    simulation: Simulation, asides: Sequence[TrainerAside], pace: str, notices: Sequence[str]
) -> Page:
    """Return the trainer's view: what is owed, what is coming, and how the trainee is doing."""
    time_of_day = simulation.desk.board.clock
    sheet = score_run(simulation, finished=False)
    so_far = f"score so far {sheet.score}" if sheet.possible else "nothing scored yet"
    latest_misses = sorted(sheet.misses, key=lambda item: -item.at)[:MOST_RECENT]
    miss_rows: _Rows = [
        (time_of_day(item.at), f"{item.fault}. {item.source}") for item in latest_misses
    ]
    aside_rows: _Rows = [(time_of_day(aside.at), aside.text) for aside in asides[-MOST_RECENT:]]

    page = Page(f"EXERCISE: trainer's view, {time_of_day(simulation.now)}, {pace}, {so_far}")
    page.add("Expected now", _first_few(_owed_rows(simulation)), "Since", "State", "What")
    page.add("Watch for", _latest_hint_rows(simulation.injects.cues))
    page.add("Coming", _first_few(_coming_rows(simulation)), "When", "Name", "What")
    page.add("On your key: inject NAME", _on_key_rows(simulation))
    page.add("Timers", _first_few(_timer_rows(simulation.desk)))
    page.add("Latest misses", miss_rows)
    page.add("Typed", _typed_rows(simulation))
    page.add("Your notes", aside_rows)
    page.add("Joining", [(notice,) for notice in notices])
    return page


def _first_few(rows: _Rows) -> _Rows:
    left_out = len(rows) - MOST_ROWS
    if left_out <= 0:
        return rows
    return [*rows[:MOST_ROWS], ("", "", f"+{left_out} more")]


def _owed_rows(simulation: Simulation) -> _Rows:
    rows: _Rows = []
    for duty in sorted(simulation.owed(), key=lambda duty: (not duty.safety, -duty.at)):
        what = expected_of(duty, simulation.cast)
        if isinstance(duty, PromptDuty) and duty.prompt.title:
            what = f"{duty.prompt.title}: {what}"
        state = _state_of(duty, waited_s=simulation.clock.waited_s(duty.at))
        rows.append((simulation.desk.board.clock(duty.at), state, what))
    return rows


def _state_of(duty: Duty, waited_s: float) -> str:
    if duty.begun is not None:
        return "under way"
    left_s = duty.allowed_s - waited_s
    return f"{minutes_and_seconds(left_s)} left" if left_s >= 0 else "LATE"


def _latest_hint_rows(cues: Sequence[InjectCue]) -> _Rows:
    hinted = [cue for cue in cues if cue.played is not None and cue.inject.hint]
    latest = max(hinted, key=lambda cue: cue.played or 0, default=None)
    return [(latest.inject.hint,)] if latest else []


def _coming_rows(simulation: Simulation) -> _Rows:
    cues = [cue for cue in simulation.injects.cues if cue.is_to_come and not cue.waits_for_key]
    rows: _Rows = []
    for cue in sorted(cues, key=lambda cue: cue.due or inf):
        inject = cue.inject
        when = simulation.desk.board.clock(cue.due) if cue.due else inject.trigger.text
        rows.append((when, cue.label, _described(inject, simulation.cast)))
    return rows


def _on_key_rows(simulation: Simulation) -> _Rows:
    rows: _Rows = []
    for cue in simulation.injects.cues:
        if cue.waits_for_key:
            held = "HELD: " if cue.is_held else ""
            rows.append((cue.label, held + _described(cue.inject, simulation.cast)))
    return rows


def _described(inject: Inject, cast: ScenarioCast) -> str:
    words = cast.preview(inject.summary, inject.call)
    for condition in inject.conditions:
        words = f"({condition.text}) {words}"
    return f"{words} [{inject.hint}]" if inject.hint else words


def _timer_rows(desk: Desk) -> _Rows:
    rows: _Rows = []
    for timer in desk.timers():
        incident = f"#{timer.incident}" if timer.incident else ""
        rows.append((desk.board.clock(timer.due), incident, " ".join([timer.title, *timer.units])))
    return rows


def _typed_rows(simulation: Simulation) -> _Rows:
    typed = [move for move in simulation.moves if move.is_typed]
    rows: _Rows = []
    for move in typed[-MOST_RECENT:]:
        remark = "(refused)" if move.refusal else ""
        who = f"{move.actor.position}: " if move.actor else ""
        rows.append((simulation.desk.board.clock(move.at), f"{who}{move.text} {remark}"))
    return rows
