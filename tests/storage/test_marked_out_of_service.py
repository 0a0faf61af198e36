"""A unit that the roster marks out of service, and the desk's last word on it."""

from console.center import differences
from console.model.statuses import UnitStatus
from tests.storage.centers import AB


def mark(folder, words, more=""):
    units = f"unit,type,station,Out of Service\nE1,Engine,1,{words}\nE2,Engine,2,\n{more}"
    (folder / "units.csv").write_text(units)


def status(desk):
    return desk.board.status_of("E1").status


def test_it_is_not_sent_until_the_desk_brings_it_back(desk_at, folder, target):
    mark(folder, "pump")
    desk = desk_at(folder, target)
    assert desk.board.status_of("E1").detail == "roster: pump"
    assert desk.submit("new ALARM 9 Mill Rd", AB).ok
    assert not desk.submit("disp #1 E1", AB).ok
    assert desk.submit("disp #1", AB).ok
    assert list(desk.board.state.incident_of) == ["E2"]
    assert desk.submit("inservice E1", AB).ok
    assert status(desk) is UnitStatus.AVAILABLE
    assert desk.submit("undo", AB).ok
    assert status(desk) is UnitStatus.OUT_OF_SERVICE


def test_only_a_new_mark_overrules_the_desk(desk_at, folder, target):
    mark(folder, "pump")
    assert desk_at(folder, target).submit("inservice E1", AB).ok
    mark(folder, "pump", more="E3,Engine,3,\n")
    assert status(desk_at(folder, target)) is UnitStatus.AVAILABLE
    mark(folder, "")
    unmarked = desk_at(folder, target).center
    mark(folder, "pump")
    desk = desk_at(folder, target)
    assert status(desk) is UnitStatus.OUT_OF_SERVICE
    assert differences(unmarked, desk.center) == ["Unit E1 goes out of service: pump."]
    mark(folder, "")
    assert status(desk_at(folder, target)) is UnitStatus.AVAILABLE


def test_a_unit_on_a_call_finishes_it_first(desk_at, folder, target):
    mark(folder, "")
    desk = desk_at(folder, target)
    assert desk.submit("new ALARM 9 Mill Rd", AB).ok
    assert desk.submit("disp #1 E1", AB).ok
    mark(folder, "pump")
    desk = desk_at(folder, target)
    assert status(desk) is UnitStatus.DISPATCHED
    assert "but out of service (roster: pump)" in desk.submit("avail E1", AB).message
    assert status(desk) is UnitStatus.OUT_OF_SERVICE
