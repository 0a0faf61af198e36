import pytest

from console.ledger import Ledger
from console.model import events as ev
from console.model import fold
from console.model.state import State
from console.position import Position
from console.procedures import clocks
from console.schedule import Schedule
from tests.simulation.shifts import run_shift


@pytest.mark.parametrize("seed", range(8))
def test_a_shift_keeps_every_promise(seed):
    counts = run_shift(seed, commands=120)
    assert counts["accepted"] > counts["refused"] > 0
    assert counts["prompts"] > 0


def ignore_other_positions(patch):
    review = Schedule.review
    patch.setattr(Schedule, "review", lambda self, changed: review(self, set(list(changed)[:1])))


def keep_what_was_refused(patch):
    patch.setattr(Ledger, "take_back", lambda self, point: set())


def fire_late_timers_at_the_present(patch):
    def advance(self, now):
        self.schedule.settle(self._turn(now), self.schedule.waking(now))
        return self.schedule.drain()

    patch.setattr(Position, "_advance", advance)


def forget_to_free_a_unit(patch):
    patch.setattr(State, "_let_go", lambda self, record: None)


def drop_standing_facts_from_snapshots(patch):
    patch.setattr(State, "standing_entries", lambda self: [])


def lose_the_timer_of_a_second_unit(patch):
    occurrences = clocks._occurrences

    def first_unit_only(case, name, rule, timeline, assignment):
        first = assignment in (None, next(iter(case.record.units.values()), None))
        return occurrences(case, name, rule, timeline, assignment) if first else []

    patch.setattr(clocks, "_occurrences", first_unit_only)


def store_an_unsure_commit_twice(patch):
    catch_up = Ledger.catch_up
    patch.setattr(Ledger, "catch_up", lambda self: (catch_up(self), self.tokens.clear())[0])


def never_close_a_prompt(patch):
    patch.setitem(fold._FOLDERS, ev.PromptClosed, lambda record, entry, event: None)
    patch.setattr(Schedule, "next_wake", lambda self: float("inf"))


@pytest.mark.parametrize(
    "plant",
    [
        ignore_other_positions,
        keep_what_was_refused,
        fire_late_timers_at_the_present,
        forget_to_free_a_unit,
        drop_standing_facts_from_snapshots,
        lose_the_timer_of_a_second_unit,
        store_an_unsure_commit_twice,
        never_close_a_prompt,
    ],
)
def test_the_simulation_catches_a_planted_fault(plant, monkeypatch):
    plant(monkeypatch)
    with pytest.raises((AssertionError, LookupError)):
        for seed in range(8):
            run_shift(seed, replay_every=50)
