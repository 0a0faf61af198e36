import pytest

from console.desk.log_writer import LogWriter
from console.desk.schedule import Schedule
from console.log.replica import Replica
from console.model import events as ev
from console.model import fold
from console.model.state import State
from console.procedures import allotment, clocks, shortlist
from tests.simulation.shifts import Simulation, log_of, run_shift


@pytest.mark.parametrize("seed", range(8))
def test_a_shift_keeps_every_promise(seed):
    counts = run_shift(seed, commands=120)
    assert all(counts[what] > 0 for what in ("accepted", "refused", "prompts"))


@pytest.mark.long
@pytest.mark.parametrize(
    "seed", [5, 18, 62, 64, 75, 101, 140, 169, 179, 317, 367, 570, 607, 1290, 3998]
)
def test_a_shift_with_rare_turns_keeps_them_too(seed):
    """Merges of units that have moved on, calls back from history, and a step under no clock."""
    assert run_shift(seed, replay_every=125)["accepted"] > 0


def ignore_other_positions(patch):
    review = Schedule.review
    patch.setattr(Schedule, "review", lambda self, changed: review(self, set(list(changed)[:1])))


def keep_what_was_refused(patch):
    patch.setattr(Replica, "take_back", lambda self, point: set())


def fire_late_timers_at_the_present(patch):
    def advance(self, now):
        self.schedule.settle(self.context(now), self.schedule.waking(now))
        return self.schedule.take_changes()

    patch.setattr(LogWriter, "advance", advance)


def forget_to_free_a_unit(patch):
    patch.setattr(State, "_let_go", lambda self, record: None)


def drop_standing_facts_from_snapshots(patch):
    patch.setattr(State, "standing_entries", lambda self: [])


def lose_the_timer_of_a_second_unit(patch):
    occurrence = clocks._occurrence

    def first_unit_only(case, name, rule, moment, assignment):
        first = assignment is None or assignment is next(iter(case.record.units.values()))
        return occurrence(case, name, rule, moment, assignment) if first else None

    patch.setattr(clocks, "_occurrence", first_unit_only)


def store_an_unsure_commit_twice(patch):
    catch_up = Replica.catch_up
    patch.setattr(Replica, "catch_up", lambda self: (catch_up(self), self.tokens.clear())[0])


def never_close_a_prompt(patch):
    patch.setitem(fold._FOLDERS, ev.PromptClosed, lambda record, entry, event: None)
    patch.setattr(Schedule, "next_wake", lambda self: float("inf"))


def lose_a_need_when_any_unit_is_sent(patch):
    dispatched = fold._FOLDERS[ev.Dispatched]

    def forgetful(record, entry, event):
        dispatched(record, entry, event)
        record.needs = []

    patch.setitem(fold._FOLDERS, ev.Dispatched, forgetful)


def offer_a_unit_to_every_call(patch):
    patch.setattr(allotment._Sharing, "_take", lambda self, unit: None)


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
        lose_a_need_when_any_unit_is_sent,
        offer_a_unit_to_every_call,
    ],
)
def test_the_simulation_catches_a_planted_fault(plant, monkeypatch):
    plant(monkeypatch)
    with pytest.raises((AssertionError, LookupError)):
        for seed in range(8):
            run_shift(seed, replay_every=50)


class EveryRule:
    """Stands for a shortlist, and has every rule of the profile, whole."""

    def __init__(self, case):
        is_open = case.record.closed is None
        whole = [
            shortlist.Candidate(
                name=name,
                rule=rule,
                when=rule.when,
                delays=tuple(rule.delays.values()),
                anchor=rule.anchor,
                since=rule.since,
                restart_on=rule.restart_on,
                switch=rule.switch,
            )
            for name, rule in case.profile.rules.items()
            if rule.enabled and (is_open or rule.after_close)
        ]
        self.for_incident = [each for each in whole if each.rule.per == "incident"]
        self.for_units = [each for each in whole if each.rule.per == "unit"]

    def unit_rules(self, case, assignment):
        return self.for_units


@pytest.mark.parametrize("seed", range(8))
def test_the_shortlist_of_rules_changes_nothing(seed, monkeypatch):
    def log_and_timers():
        simulation = Simulation(seed)
        timers = []
        for _ in range(120):
            simulation.step()
            timers += [desk.timers() for desk in simulation.desks]
        return log_of(simulation.store), timers

    with_shortlist = log_and_timers()
    monkeypatch.setattr(clocks, "shortlist", EveryRule)
    assert log_and_timers() == with_shortlist
