"""Held times are true times, whatever the workstation's own clock does meanwhile."""

import pytest

from tests.engine.machines import Machine, World
from tests.outage.consoles import Seat


def seat_on(machine, folder):
    world = machine.world
    return Seat(folder, world.store, machine.open().clock, world.center)


@pytest.mark.parametrize("error_s", [-1800, 3 * 3600])
def test_a_console_started_in_an_outage_with_a_wrong_clock_stores_true_times(tmp_path, error_s):
    world = World()
    machine = Machine(world, on_server=True)
    seat = seat_on(machine, tmp_path)
    world.server_answers, seat.link.is_down, machine.error_s = False, True, error_s
    seat.clock = machine.open().clock
    seat.restart()
    raised = world.now
    seat.do("mayday")
    world.now += 60
    world.server_answers, seat.link.is_down = True, False
    seat.desk.tick()
    [row] = [row for row in world.store.rows if row.type == "emergency-raised"]
    assert row.at == pytest.approx(raised, abs=0.01)
    seat.close()


@pytest.mark.parametrize("by_s", [-3600, 3600])
def test_a_clock_that_is_set_during_an_outage_alters_no_interval(tmp_path, by_s):
    world = World()
    machine = Machine(world)
    seat = seat_on(machine, tmp_path)
    seat.do("new ALARM 9 Mill Rd", "disp #1 E50-1")
    seat.link.is_down = True
    seat.do("new ALARM 2 Gate St", "disp #T1 E53-1")

    def waits():
        seat.desk.tick()
        return [round(timer.due - seat.desk.now()) for timer in seat.desk.timers()]

    before = waits()
    machine.error_s = by_s
    assert waits() == before
    world.now += 3
    seat.link.is_down = False
    seat.desk.tick()
    assert waits() == [wait_s - 3 for wait_s in before]
    assert seat.desk.now() == pytest.approx(machine.wall())
    seat.close()
