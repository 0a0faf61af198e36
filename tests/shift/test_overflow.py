"""Overflow workstations take the calls that are to be phoned out, and nothing else."""

import pytest

from console.desk.alerting import Alerting
from console.desk.json_lines import board_json
from console.procedures.overflow import queue_of
from tests.support import Shift, center_for

ALL = {"desk 1", "extra 1", "extra 2"}


@pytest.fixture
def desks(beside):
    main = Shift(center_for("westmoreland"))
    main.do("10:00 mode critical", "answer announce-mode")
    return main, beside(main, "extra 1"), beside(main, "extra 2")


def trees(shift, count):
    for number in range(count):
        shift.do(f"new TREE {number + 1} Elm St box=50")


def heard(shift, alive=ALL, kind="phone-station"):
    shift.desk.tick()
    ears = Alerting(shift.desk, shift.desk.actor.position)
    prompts = [prompt for prompt in shift.desk.prompts() if ears.calls_here(prompt, alive)]
    return [prompt.incident for prompt in prompts if prompt.kind == kind]


def test_the_queue_is_shared_and_no_call_is_worked_twice(desks):
    main, first, second = desks
    trees(main, 4)
    first.do("overflow on")
    assert [heard(desk) for desk in desks] == [[], [1, 2, 3, 4], []]
    first.do("answer phone-station #4 phone=noans")
    second.do("overflow on")
    assert [heard(desk) for desk in desks] == [[], [1], [2, 3]]
    second.do("answer phone-station #2")
    trees(main, 1)
    assert [heard(desk) for desk in desks] == [[], [1], [3, 5]]
    assert [record.id for record in queue_of(first.desk.state, "extra 1", ALL)] == [1, 4]
    assert board_json(main.desk)["overflow"] == {"extra 1": [1, 4], "extra 2": [3, 5]}
    second.do("overflow off")
    assert [heard(desk) for desk in desks] == [[], [1, 3, 5], []]
    first.do("overflow off")
    assert [heard(desk) for desk in desks] == [[1, 3, 5], [], []]


def test_the_calls_of_a_position_that_has_gone_are_not_lost(desks):
    main, first, second = desks
    first.do("overflow on")
    second.do("overflow on")
    trees(main, 2)
    alive = {"desk 1", "extra 2"}
    assert [heard(desk, alive) for desk in (main, second)] == [[], [1, 2]]
    assert heard(main, {"desk 1"}) == [1, 2]


def test_a_backlog_sounds_at_the_desks_only_if_nobody_is_working_it(desks):
    main, first, second = desks
    first.do("overflow on")
    second.do("overflow on")
    trees(main, 4)
    first.do("10:00:50 answer phone-station #1")
    main.at("10:01")
    assert [heard(desk) for desk in desks] == [[2, 4], [3], [2, 4]]
    main.at("10:01:50")
    assert [heard(desk) for desk in desks] == [[2, 3, 4], [3], [2, 4]]


def test_only_emergencies_open_there_unless_it_is_the_last_console(desks):
    main, first, _ = desks
    first.do("overflow on")
    ears = Alerting(first.desk, "extra 1")
    main.do("new ALARM 9 Mill Rd box=50")
    first.do("remind #1 1 look")
    assert ears.sound(first.desk.prompts(), ALL) is None
    first.do("take #1", "10:01 wait")
    [kind] = first.kinds()
    assert heard(main, kind=kind) == [1]
    first.at("10:05")
    assert heard(first, kind=kind) == []
    assert heard(first, {"extra 1"}, kind) == [1]
    main.do("mayday #1")
    assert heard(first, kind="emergency") == [1]


def test_a_desk_takes_a_queued_call_only_by_name(desks):
    main, first, _ = desks
    first.do("overflow on")
    trees(main, 2)
    main.do("take all", "take #2")
    assert [heard(main), heard(first)] == [[2], [1]]


def test_it_is_undone_restarted_and_refused_where_there_is_no_queue(desks, beside):
    main, first, _ = desks
    trees(main, 1)
    first.do("overflow on")
    first.refused("overflow on")
    assert heard(beside(first, "desk 1", restart=True)) == []
    first.do("undo")
    assert heard(main) == [1]
    assert "no queue" in Shift().refused("overflow on").message
