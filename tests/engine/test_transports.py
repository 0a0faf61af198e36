"""Patients, legs, reasons and diversions, typed and in the radio's words."""

from functools import cache

import pytest

from console.center import load_center
from console.procedures.hospitals import diversions, tally
from fixtures import sample_center
from tests.support import Shift, write_center


@cache
def sample():
    return load_center(sample_center("lancaster"))


@pytest.fixture
def shift():
    shift = Shift(sample())
    shift.do("10:00 new CRASH 123 Lyndon Ave", "disp #1 A56-3 A56-1", "10:05 onscene A56-3 A56-1")
    return shift


def legs(shift, unit="A56-3"):
    def clock(at):
        return at and shift.desk.board.clock(at)[:5]

    found = shift.incident().assignment_of(unit).legs
    return [(leg.hospital, clock(leg.left), clock(leg.arrived), leg.ending) for leg in found]


@pytest.mark.parametrize(
    ("line", "figures", "comment"),
    [
        ("a56-3 transporting 2 patients to mgh class 1", ("MGH", 2, 1, None), ""),
        ("trans a56-3 mgh pts=2 pri=1 miles=120.5", ("MGH", 2, 1, 120.5), ""),
        ("trans a56-3 pts=2 millbrook general", ("MGH", 2, None, None), ""),
        ("trans a56-3 mgh class 1", ("MGH", None, 1, None), ""),
        ("trans a56-3 2 patients to mgh", ("MGH", 2, None, None), ""),
        ("trans a56-3 Fairmount Memorial priority 2", ("Fairmount Memorial", None, 2, None), ""),
        ("trans a56-3 mgh trauma alert", ("MGH", None, None, None), "trauma alert"),
        ("a56-3 enroute to mgh with two, priority three", ("MGH", 2, 3, None), ""),
        ("a56-3 transporting to mgh, starting mileage 4410", ("MGH", None, None, 4410), ""),
        ("a56-3 transporting one ff to mgh", ("MGH", 1, None, None), "one ff"),
        ("a56-3 transporting class 2 to ech", ("ECH", None, 2, None), ""),
        ("a56-3 transporting 45 male to mgh", ("MGH", None, None, None), "45 male"),
        ("a56-3 transporting mgh with 3 year old", ("MGH", None, None, None), "with 3 year old"),
    ],
)
def test_a_transport_is_understood(shift, line, figures, comment):
    shift.do(line)
    [leg] = shift.incident().units["A56-3"].legs
    assert (leg.hospital, leg.patients, leg.priority, leg.start_miles) == figures
    assert shift.incident().comments == ([f"Ambulance 56-3: {comment}"] if comment else [])


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("trans a56-3 mgh pts=two", "pts="),
        ("trans a56-3 mgh pri=6", "from 1 to 5"),
        ("trans a56-3 mgh miles=nan", "odometer"),
        ("trans a56-3 class 1", "Name the hospital"),
        ("athosp a56-3 a56-1 miles=5", "one at a time"),
        ("divert mhg 2h", "not one of this center's hospitals"),
        ("divert mgh", "LENGTH|off"),
        ("divert mgh 0", "from a minute"),
        ("divert a56-3 2", "for a hospital"),
        ("eta a56-3 5", "not on its way"),
    ],
)
def test_bad_input_is_refused_with_its_cause(shift, line, cause):
    assert cause in shift.refused(line).message


def test_each_leg_has_its_own_times(shift):
    shift.do("10:10 trans a56-3 mgh pts=2", "10:12 a56-3 diverting to rmc", "10:20 athosp a56-3")
    shift.do("10:40 onscene a56-3", "10:45 trans a56-3 ech", "10:47 a56-3 returning to scene")
    assert legs(shift) == [
        ("MGH", "10:10", None, "redirected"),
        ("RMC", "10:12", "10:20", ""),
        ("ECH", "10:45", None, "turned-back"),
    ]
    assert [(each.hospital, each.patients) for each in tally([shift.incident()])] == [("RMC", 2)]


def test_saying_it_again_or_late_makes_no_new_leg(shift):
    shift.do("10:20 athosp a56-3", "trans a56-3 mgh @10:10", "trans a56-3 mgh pri=2 @10:12")
    assert legs(shift) == [("MGH", "10:10", "10:20", "")]
    assert shift.status("A56-3") == "at-hospital"


def test_arriving_at_another_hospital_changes_the_destination(shift):
    shift.do("10:10 trans a56-3 mgh miles=10", "10:20 a56-3 at rmc, ending mileage 14.5")
    assert legs(shift) == [("MGH", "10:10", None, "redirected"), ("RMC", None, "10:20", "")]
    assert "4.5 miles" in shift.do("athosp a56-3").message
    assert shift.do("athosp a56-3 miles=4").warns


def test_legs_survive_undo_and_merge(shift):
    shift.do("10:10 trans a56-3 mgh pts=2", "10:12 trans a56-3 rmc", "undo")
    assert legs(shift) == [("MGH", "10:10", None, "")]
    shift.do("new CRASH 125 Lyndon Ave", "merge #1 #2")
    assert shift.incident(2).units["A56-3"].legs[0].patients == 2


def test_a_tally_counts_each_patient_once(shift):
    shift.do("a56-3 a56-1 transporting 2 patients to mgh class 1", "athosp a56-3")
    shift.do("onscene a56-3", "trans a56-3 ech pri=3", "onscene a56-1", "trans a56-1 lz")
    for page in ("show #1", "hospitals"):
        rows = [line.split() for line in shift.do(page).page.as_text().splitlines()]
        assert ["MGH", "2", "0", "2", "0"] in rows
        assert ["All", "2", "1", "3", "1"] in rows


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("avail a56-3 refused", "refused"),
        ("a56-3 clear with a refusal, returning", "refusal"),
        ("a56-3 available on radio", ""),
        ("avail a56-3 reason=left with her son", "left with her son"),
        ("a56-3 available reason=went by car", "went by car"),
    ],
)
def test_a_clearing_keeps_its_reason(shift, line, reason):
    shift.do(line)
    assert shift.incident().assignment_of("A56-3").clear_reason == reason


@pytest.mark.parametrize(
    ("line", "minutes", "reason"),
    [
        ("divert mgh 90", 90, ""),
        ("divert millbrook general 1.5h CT is down", 90, "CT is down"),
        ("mgh is on divert for two hours, no beds", 120, "no beds"),
    ],
)
def test_a_diversion_is_understood_and_ended(shift, line, minutes, reason):
    shift.do("trans a56-3 mgh")
    assert "On the way there now: Ambulance 56-3" in shift.do(line).message
    now = shift.clock.now
    [diversion] = diversions(shift.desk.state, now)
    assert (diversion.hospital, diversion.reason) == ("MGH", reason)
    assert diversion.until == now + minutes * 60
    assert shift.do("trans a56-1 mgh").warns
    shift.do("mgh off divert")
    assert diversions(shift.desk.state, now) == []
    shift.do("undo")
    assert diversions(shift.desk.state, now) == [diversion]


def test_a_centers_tables_name_hosts_home_centers_and_police(tmp_path):
    write_center(tmp_path)
    (tmp_path / "areas.csv").write_text("box,stations,aid_for\n50,50,\n90,50,North County\n")
    (tmp_path / "contacts.csv").write_text("key,name,role\nnorth,North County,center\nso,South,\n")
    (tmp_path / "units.csv").write_text(
        "unit,type,station,service,mutual_aid,dispatched_by\n"
        "P1,Rescue,50,police,,\nE1,Engine,50,,,\nE9,Engine,9,,yes,South\n"
    )
    shift = Shift(load_center(tmp_path))
    shift.do("10:00 new RESCUE 1 Far Rd box=90", "disp #1")
    assert shift.incident().aid_for == "north"
    assert list(shift.incident().units) == ["E1"]
    shift.do("disp #1 E9")
    assert list(shift.incident().tasks) == ["so"]
    assert shift.do("declined so").warns


def test_sending_our_own_police_takes_their_step_off_the_open_checklist():
    shift = Shift(load_center(sample_center("cumberland")))
    shift.do("10:00 addunit P9 Police station=PD", "new BOMB 1 Main St", "disp #1 P9")
    assert list(shift.prompt("threat").step_keys) == ["fire-chief", "ems-chief"]
