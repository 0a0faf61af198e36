import pytest

from console.desk.outage import held_work
from console.desk.outage.conflicts import Fit
from console.desk.outage.finding import Finder
from console.desk.outage.references import Placements
from console.log.held_file import HeldFile
from console.model.provisional import is_provisional
from tests.simulation.partitions import run_shift


@pytest.mark.parametrize("seed", range(8))
def test_a_shift_with_partitions_and_kills_loses_and_doubles_nothing(seed):
    counts = run_shift(seed)
    assert counts["held"] > 0


def forget_what_was_stored(patch):
    patch.setattr(Placements, "take_in", lambda self, rows, commands: None)


def never_reach_the_disk(patch):
    patch.setattr(HeldFile, "save", lambda self: None)


def say_nothing_of_conflicts(patch):
    patch.setattr(held_work, "report_conflict", lambda *arguments: None)


def force_every_unit(patch):
    patch.setattr(Fit, "check_unit", lambda *arguments: None)


def take_the_latest_call_for_a_held_one(patch):
    record = Finder.record

    def latest(self, held):
        state = self._replica.state
        is_a_held_call = held.row.record > 0 and is_provisional(held.row.record)
        if is_a_held_call and not is_provisional(state.seq) and state.open_incidents():
            return state.open_incidents()[0]
        return record(self, held)

    patch.setattr(Finder, "record", latest)


@pytest.mark.parametrize(
    "plant",
    [
        forget_what_was_stored,
        never_reach_the_disk,
        say_nothing_of_conflicts,
        force_every_unit,
        take_the_latest_call_for_a_held_one,
    ],
)
@pytest.mark.long
def test_the_simulation_catches_a_planted_fault_in_an_outage(plant, monkeypatch):
    plant(monkeypatch)
    with pytest.raises(AssertionError):
        for seed in range(8):
            run_shift(seed)
