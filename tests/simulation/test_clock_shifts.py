from collections import Counter

import pytest

from console.desk.center_clock import ServerTime
from console.desk.clock_keeper import ClockKeeper
from tests.simulation.clock_shifts import shift_on_a_server, shift_on_one_machine


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("shift", [shift_on_a_server, shift_on_one_machine])
def test_wrong_clocks_make_no_timer_late_and_store_no_time_in_the_future(shift, seed):
    counts = Counter()
    shift(seed, counts)
    assert counts["clocks set"] > 0


def test_it_catches_a_workstation_that_trusts_its_own_clock(monkeypatch):
    monkeypatch.setattr(ServerTime, "__call__", lambda self: self._wall())
    with pytest.raises(AssertionError):
        shift_on_a_server(0, Counter())


def test_it_catches_a_clock_that_is_believed_behind_the_log(monkeypatch):
    monkeypatch.setattr(ClockKeeper, "_latest_entry_time", lambda self: 0.0)
    with pytest.raises(AssertionError):
        shift_on_one_machine(0, Counter())
