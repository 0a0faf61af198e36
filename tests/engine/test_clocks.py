"""One clock for the center, whatever the workstations' own say."""

import pytest

from tests.engine.machines import Machine, World

MINUTE = 60


@pytest.fixture
def world():
    return World()


def do(desk, *lines):
    for line in lines:
        result = desk.submit(line)
        assert result.ok, f"{line}: {result.message}"


def on_a_fire(desk):
    """Its first 20-minute mark is its next deadline."""
    do(desk, "new STRUCT 9 Mill Rd box=50", "disp #1 E50-1", "onscene E50-1", "cmd E50-1")
    return desk


def time_left(desk):
    desk.tick()
    return pytest.approx(desk.next_deadline() - desk.now(), abs=0.01)


def received(desk, number=1):
    return desk.board.clock(desk.record(number).received)


@pytest.mark.parametrize("by_s", [-3600, 3600])
def test_a_change_of_the_clock_leaves_every_interval_as_it_was(world, by_s):
    machine = Machine(world)
    desks = [machine.open(), machine.open("desk 2")]
    on_a_fire(desks[0])
    world.now += 5 * MINUTE
    desks[1].tick()
    machine.error_s = by_s
    for desk in desks:
        assert desk.tick() == []
        assert (desk.now(), time_left(desk)) == (machine.wall(), 15 * MINUTE)
        assert desk.clock_warning() == ""


def test_a_console_started_behind_the_log_moves_nothing_when_it_is_corrected(world):
    machine = Machine(world)
    on_a_fire(machine.open())
    machine.error_s = -30 * MINUTE
    desk = machine.open()
    assert "is 30:00 behind the log" in desk.clock_warning()
    world.now += MINUTE
    do(desk, "disp #1 E53-1", "resp E53-1")
    assert desk.board.clock(desk.record(1).units["E53-1"].since) == "10:01:00"
    machine.error_s = 0
    assert time_left(desk) == 10 * MINUTE + 9 * MINUTE
    assert (received(desk), desk.clock_warning()) == ("10:00:00", "")


@pytest.mark.parametrize("error_s", [-30 * MINUTE, 5 * MINUTE])
def test_a_correction_moves_only_what_was_stored_under_the_wrong_time(world, error_s):
    machine = Machine(world)
    do(machine.open(), "new ALARM 9 Mill Rd box=50")
    world.now += 60 * MINUTE
    machine.error_s = error_s
    desk = machine.open()
    do(desk, "new ALARM 2 Gate St box=53")
    machine.error_s = 0
    desk.tick()
    assert (received(desk, 1), received(desk, 2)) == ("10:00:00", "11:00:00")


def test_a_clock_that_is_set_wrong_and_then_right_leaves_every_time_as_it_was(world):
    machine = Machine(world)
    do(machine.open(), "new ALARM 9 Mill Rd box=50")
    world.now += 60 * MINUTE
    desk = machine.open()
    do(desk, "disp #1 E50-1")
    for machine.error_s in (-30 * MINUTE, 0):
        world.now += MINUTE
        desk.tick()
    assert desk.board.clock(desk.record(1).units["E50-1"].dispatched) == "11:00:00"
    assert received(desk) == "10:00:00"


def test_a_log_that_was_written_in_the_future_is_set_back_by_a_dispatcher(world):
    machine = Machine(world, error_s=3 * 3600)
    on_a_fire(machine.open())
    machine.error_s = 0
    desk, other = machine.open(), machine.open("desk 2")
    assert desk.submit("clock accept", ask_first=True).needs_confirmation
    do(desk, "clock accept")
    for each in (desk, other, other):
        assert time_left(each) == 20 * MINUTE
    assert [(received(d), d.clock_warning()) for d in (desk, other)] == [("10:00:00", "")] * 2
    assert not desk.submit("clock accept").ok


@pytest.mark.parametrize("error_s", [15, 6 * MINUTE, 9 * MINUTE, 3 * 3600, -10 * MINUTE])
def test_on_a_server_a_workstations_own_clock_changes_nothing(world, error_s):
    desk = on_a_fire(Machine(world, on_server=True).open())
    machine = Machine(world, error_s, on_server=True)
    other = machine.open("desk 2")
    do(other, "disp #1 E53-1", "resp E53-1")
    machine.error_s = 0
    world.now += MINUTE
    assert other.tick() == []
    assert (time_left(other), time_left(desk)) == (19 * MINUTE, 19 * MINUTE)
    assert max(row.entered for row in world.store.rows) == world.now - MINUTE


def test_a_step_of_the_servers_clock_is_allowed_for_once(world):
    desks = [Machine(world, on_server=True).open(f"desk {number}") for number in (1, 2)]
    on_a_fire(desks[0])
    world.server_error_s = -600
    world.now += 5
    assert [time_left(desk) for desk in desks] == [20 * MINUTE - 5] * 2


@pytest.mark.parametrize("on_server", [False, True])
@pytest.mark.parametrize("server_answers", [False, True])
def test_sleep_is_time_that_passed_even_where_the_machine_does_not_count_it(
    world, on_server, server_answers
):
    machine = Machine(world, on_server=on_server, counts_sleep=False)
    desk = on_a_fire(machine.open())
    world.server_answers = server_answers
    machine.sleep(10 * MINUTE)
    assert (time_left(desk), received(desk)) == (10 * MINUTE, "10:00:00")


def test_a_clock_is_behind_the_log_even_when_its_last_entry_is_an_undo(world):
    desk = Machine(world).open()
    desk.submit("notice 30 road shut")
    world.now += 600
    desk.submit("undo")
    assert Machine(world, error_s=-60).open().clock_warning()
