"""A console that starts in an outage, on a workstation whose own clock is wrong."""

import pytest

from console.desk.center_clock import CenterClock, ServerTime
from console.log.server_lead import ServerLead
from tests.engine.machines import Machine, World
from tests.outage.consoles import Seat


def clock_of(machine, folder):
    lead = ServerLead(folder, "the server")
    source = ServerTime(
        machine.world.ask_server, machine.wall, machine.elapsed, last_lead_s=lead.seconds
    )
    source.on_answer = lead.keep
    return CenterClock(source, machine.elapsed)


def start_in_an_outage(world, machine, folder, clock_moves_by_s=0):
    seat = Seat(folder, world.store, clock_of(machine, folder), world.center)
    assert seat.submit("new STRUCT 9 Mill Rd").ok
    seat.link.is_down, world.server_answers = True, False
    world.now += 60
    machine.error_s += clock_moves_by_s
    seat.clock = clock_of(machine, folder)
    seat.restart()
    return seat


def end_the_outage(world, seat):
    seat.link.is_down, world.server_answers = False, True
    for _ in range(3):
        world.now += 30
        seat.desk.tick()
    assert not seat.desk.store_fault
    seat.close()


@pytest.mark.parametrize("error_s", [3 * 3600, -600])
def test_a_held_mayday_has_the_centers_time(tmp_path, error_s):
    world = World()
    seat = start_in_an_outage(world, Machine(world, error_s), tmp_path)
    raised = world.now
    assert seat.submit("mayday #1").is_held
    end_the_outage(world, seat)
    [emergency] = seat.desk.record(1).emergencies.values()
    assert emergency.at == raised


@pytest.mark.parametrize("by_s", [3 * 3600, -600])
def test_a_clock_that_moved_while_it_was_off_moves_no_call_and_stores_no_future(tmp_path, by_s):
    world = World()
    began = world.now
    seat = start_in_an_outage(world, Machine(world), tmp_path, clock_moves_by_s=by_s)
    assert seat.submit("mayday #1").is_held
    other = Machine(world).open("desk 2")
    assert other.submit("new EMS 40 Elm St").ok
    end_the_outage(world, seat)
    assert seat.desk.now() == world.now
    assert [seat.desk.record(number).received for number in (1, 2)] == [began, began + 60]
    assert len(seat.desk.record(1).emergencies) == 1
    assert all(max(row.at, row.entered) <= world.now for row in world.store.rows)
