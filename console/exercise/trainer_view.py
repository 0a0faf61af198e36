"""The pages that are not the desk's: the trainee's brief and the trainer's view."""

from collections.abc import Sequence

from console.desk.director import Control
from console.exercise.injects import Cue
from console.exercise.saved import Run
from console.exercise.scenario import Scenario
from console.exercise.scoring import expected_of, plain, score
from console.exercise.simulation import Simulation
from console.pages.page import Page
from console.procedures.wording import minutes_and_seconds

MOST_ROWS = 8


def brief_page(scenario: Scenario, run: Run, controls: Sequence[Control]) -> Page:
    page = Page(f"EXERCISE: {scenario.title}")
    page.add("", [(paragraph,) for paragraph in scenario.brief])
    how = [f"{run.center_name}, under the procedures of {run.procedures}."]
    how += ["Enter what you hear on the radio and the phone. Nobody else will."]
    if run.test:
        how += [
            "This is a test: no prompt or timer shows. When something is due, `ask #1` or "
            "`ask A56-1` calls them, and `answer KIND #1 step=value` logs what they say."
        ]
    page.add("The desk", [(" ".join(how),)])
    page.add("Controls", [(c.command, c.key.upper(), c.help) for c in controls])
    return page


def _coming(sim: Simulation, cue: Cue) -> tuple[str, ...]:
    inject = cue.inject
    when = sim.desk.board.clock(cue.due) if cue.due else inject.trigger.text
    words = plain(sim, inject.summary, inject.call)
    return when, inject.name, f"{words} [{inject.hint}]" if inject.hint else words


def _some(rows: list[tuple[str, ...]]) -> list[tuple[str, ...]]:
    more = [("", "", f"+{len(rows) - MOST_ROWS} more")] if len(rows) > MOST_ROWS else []
    return rows[:MOST_ROWS] + more


def trainer_page(sim: Simulation, run: Run, pace: str) -> Page:
    clock, sheet = sim.desk.board.clock, score(sim, whole=False)
    so_far = f"score so far {sheet.score}" if sheet.possible else "nothing scored yet"
    page = Page(f"EXERCISE: trainer's view, {clock(sim.now)}, {pace}, {so_far}")
    owed: list[tuple[str, ...]] = []
    for duty in sorted(sim.owed(), key=lambda duty: (not duty.safety, -duty.at)):
        left_s = duty.allowed_s - sim.waited_s(duty.at)
        state = f"{minutes_and_seconds(left_s)} left" if left_s >= 0 else "LATE"
        title = getattr(getattr(duty, "prompt", None), "title", "")
        what = f"{title}: {expected_of(sim, duty)}" if title else expected_of(sim, duty)
        owed.append((clock(duty.at), state if duty.begun is None else "under way", what))
    page.add("Expected now", _some(owed), "Since", "State", "What")
    played = [c for c in sim.injects.cues if c.played is not None and c.inject.hint]
    latest = max(played, key=lambda cue: cue.played or 0, default=None)
    page.add("Watch for", [(latest.inject.hint,)] if latest else [])
    waiting = [cue for cue in sim.injects.cues if cue.played is None]
    keyed = [cue for cue in waiting if cue.inject.trigger.on_key and cue.due is None]
    coming = sorted((c for c in waiting if c not in keyed), key=lambda c: c.due or float("inf"))
    page.add("Coming", _some([_coming(sim, cue) for cue in coming]), "When", "Name", "What")
    page.add("On your key: inject NAME", [_coming(sim, cue)[1:] for cue in keyed])
    timers: list[tuple[str, ...]] = [
        (clock(t.due), f"#{t.incident}" if t.incident else "", " ".join([t.title, *t.units]))
        for t in sim.desk.timers()
    ]
    page.add("Timers", _some(timers))
    latest_misses = sorted(sheet.misses, key=lambda mark: -mark.at)[:4]
    page.add("Latest misses", [(clock(m.at), f"{m.fault}. {m.source}") for m in latest_misses])
    typed = [move for move in sim.moves if move.kind == "typed"][-4:]
    page.add("Typed", [(clock(m.at), f"{m.text} {m.refusal and '(refused)'}") for m in typed])
    page.add("Your notes", [(clock(aside.at), aside.text) for aside in run.asides[-4:]])
    return page
