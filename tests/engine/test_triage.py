"""Priority, needs, calls for later and low units, as a dispatcher meets them."""

import shutil
from datetime import datetime
from pathlib import Path

import pytest

from console.center import load_center
from console.desk.alerting import Alerting, Sound
from console.desk.json_lines import board_json
from console.desk.timed_script import VirtualClock
from console.errors import FileProblems
from console.model.roster import IncidentType
from console.procedures import allotment, triage
from console.reports.intervals import processing_s
from storage import open_store
from tests.screens.rig import sample
from tests.support import Shift, center_for, write_center

TYPES = """code,name,service,flags,response,priority
ARREST,Cardiac arrest,ems,life-threat pre-alert,"1 Medic, 1 Ambulance, 1 Engine",
EMS,Medical emergency,ems,life-threat,1 Ambulance,
FALL,Minor fall,ems,,1 Ambulance,
ALARM,Fire alarm,fire,,1 Engine,
GAS,Gas leak,fire,,1 Engine,2
TREE,Tree down,fire,non-emergency low-priority,1 Engine,
"""
AMBULANCES_OUT = ("oos A56-1", "oos A37-1", "oos M56-2")


def center_with(folder, settings="", *, nets=False, types=TYPES):
    write_center(folder, settings=settings, nets=nets)
    (folder / "types.csv").write_text(types)
    return load_center(folder)


@pytest.fixture
def shift(tmp_path):
    return Shift(center_with(tmp_path))


@pytest.fixture
def netted(tmp_path):
    return Shift(center_with(tmp_path, nets=True))


def new(kind, house=9, more=""):
    return f"new {kind} {house} Mill Rd box=50 {more}".strip()


def needs(shift, number=1):
    return shift.incident(number).needed_types


def offers(shift, kind="unfilled"):
    return {p.incident: list(p.offer) for p in shift.desk.prompts() if p.kind == kind}


def page(shift, line):
    return " ".join(shift.do(line).page.as_text().split())


# Priority


@pytest.mark.parametrize(
    ("flags", "priority"),
    [
        ("pre-alert", 1),
        ("rescue non-emergency", 1),
        ("active-shooter", 1),
        ("life-threat", 2),
        ("hazmat", 2),
        ("", 3),
        ("non-emergency", 4),
        ("low-priority", 4),
        ("non-emergency low-priority", 5),
    ],
)
def test_a_type_with_no_priority_takes_one_from_its_flags(flags, priority):
    assert IncidentType("X", "X", flags=frozenset(flags.split())).usual_priority == priority


def test_a_center_or_a_profile_gives_a_type_its_priority(tmp_path):
    center = center_with(tmp_path, types=TYPES + "ODD,Odd,fire,hazmat,1 Engine,High\n")
    assert center.roster.types["GAS"].usual_priority == 2
    assert center.roster.types["ODD"].usual_priority == 2
    assert any("'High' is not a priority" in warning for warning in center.warnings)
    (tmp_path / "own.toml").write_text('title = "Own"\ntypes.TREE.priority = 3\n')
    write_center(tmp_path, profile="own.toml")
    (tmp_path / "types.csv").unlink()
    assert load_center(tmp_path).roster.types["TREE"].usual_priority == 3


def test_priority_follows_new_pri_retype_and_undo(shift):
    shift.do(new("FALL", more="pri=2"))
    assert shift.incident().priority == 2
    assert "up from 2" in shift.do("priority 1").message
    shift.do("undo")
    assert shift.incident().priority == 2
    retyped = shift.do("type #1 TREE")
    assert retyped.warns
    assert "priority 5, down from 2" in retyped.message


@pytest.mark.parametrize("line", ["pri #1 0", "pri #1 6", "pri #1 high", new("EMS", more="pri=9")])
def test_a_wrong_priority_is_refused(shift, line):
    shift.do(new("FALL"))
    assert "priority" in shift.refused(line).message.lower()
    assert shift.desk.state.last_incident == 1


def test_a_console_confirms_lowering_a_priority_but_not_raising_it(shift):
    shift.do(new("EMS"))
    assert shift.desk.submit("pri #1 4", ask_first=True).needs_confirmation
    assert shift.desk.submit("hold #1 5", ask_first=True).needs_confirmation
    assert shift.desk.submit("pri #1 1", ask_first=True).ok


def test_a_merge_keeps_the_higher_priority(shift):
    shift.do(new("FALL", more="pri=1"), new("EMS"), "merge #2 #1")
    assert (shift.incident().kind.code, shift.incident().priority) == ("EMS", 1)


def test_an_arrest_comes_before_older_trees_in_every_list(netted):
    netted.at("10:00")
    netted.do(*(new("TREE", house) for house in (1, 3, 5)), "10:03 " + new("FALL", 7))
    netted.do("10:04 " + new("ARREST", 11))
    netted.at("10:04:59")
    assert list(offers(netted, "undispatched")) == [4]
    netted.at("10:05")
    assert list(offers(netted, "undispatched")) == [5, 4, 1, 2, 3]
    assert [record.id for record in triage.worst_first(netted.desk.board)] == [5, 4, 1, 2, 3]
    printed = page(netted, "handover")
    assert printed.index("ARREST") < printed.index("FALL") < printed.index("TREE")


def test_a_silent_unit_on_an_arrest_comes_before_an_undispatched_tree(netted):
    netted.do("10:00 " + new("TREE"), new("ARREST", 11), "disp #2")
    netted.at("10:12")
    assert netted.desk.prompts()[-1].incident == 1


def test_the_stack_goes_by_priority(shift):
    shift.do("oos E50-1", "oos E50-2", "mode storm", new("TREE", 1), new("TREE", 31, "pri=4"))
    shift.do("inservice E50-1")
    assert [p.incident for p in shift.desk.prompts() if p.incident] == [2]


def test_a_priority_1_call_has_its_own_bell_at_other_positions(shift):
    here = Alerting(shift.desk, "desk 1")
    there = Alerting(shift.desk, "desk 2")

    def bells():
        return here.sound([], []), there.sound([], [])

    shift.do("10:00 " + new("FALL"))
    assert bells() == (None, Sound.CALL)
    shift.do("type #1 ARREST")
    assert bells() == (None, Sound.PRIORITY_CALL)
    shift.do(new("ARREST", 41))
    assert bells() == (None, Sound.PRIORITY_CALL)
    shift.do(new("FALL", 71, "for=11:00"))
    assert bells() == (None, None)
    shift.at("11:00")
    assert bells() == (Sound.CALL, Sound.CALL)


# How needs arise


def test_a_dispatch_that_can_send_nothing_leaves_needs(shift):
    result = shift.do(*AMBULANCES_OUT, new("EMS"), "disp #1")
    assert result.warns
    assert result.message.startswith("NOTHING IS SENT to #1. NO AMBULANCE IS FREE")
    assert (shift.incident().status, needs(shift)) == ("pending", ["Ambulance"])
    shift.refused("disp #1")
    assert needs(shift) == ["Ambulance"]


def test_naming_units_by_hand_leaves_no_need(shift):
    shift.do(new("ARREST"), "disp #1 A56-1")
    assert needs(shift) == []


def test_an_upgrade_is_owed_the_rest_less_what_is_waived(shift):
    shift.do(new("EMS"), "disp #1", "type #1 ARREST")
    assert needs(shift) == ["Medic", "Engine"]
    shift.do("noneed #1 engine per Ambulance 56-1", "disp #1")
    assert list(shift.incident().units) == ["A56-1", "M56-2"]
    assert "has all" in shift.refused("disp #1").message


def test_a_smaller_type_waives_nothing_and_says_so(shift):
    result = shift.do("oos M56-2", new("ARREST"), "disp #1", "type #1 FALL")
    assert "#1 is owed: Medic" in result.message


def test_a_medic_that_went_as_the_ambulance_is_owed_as_one(shift):
    shift.do("oos A56-1", "oos A37-1", new("FALL"), "disp #1", new("ARREST", 41), "move M56-2 #2")
    assert needs(shift) == ["Ambulance"]


def test_a_unit_that_breaks_down_is_owed_only_if_it_had_work_left(shift):
    shift.do(new("EMS"), "disp #1", "onscene A56-1", "trans A56-1 ECH", "oos A56-1 flat tire")
    assert offers(shift) == {1: ["A37-1"]}
    shift.do("answer unfilled #1", "onscene A37-1", "trans A37-1 ECH", "athosp A37-1", "oos A37-1")
    assert shift.incident().status == "closed"


def test_send_and_alarm_owe_what_they_cannot_find(shift):
    shift.do(new("ARREST"), "disp #1", "send #1 2 ambulance")
    assert needs(shift) == ["Ambulance"]
    shift.do("alarm #1 2")
    assert sorted(needs(shift)) == ["Ambulance", "Ambulance", "Medic"]


def test_a_replacement_with_nobody_is_owed_until_the_unit_is_heard_or_replaced(shift):
    shift.do("oos A37-1", "oos M56-2", new("EMS"), "disp #1", "replace A56-1")
    assert needs(shift) == ["Ambulance"]
    shift.do("resp A56-1")
    assert needs(shift) == []
    shift.do("undo", "inservice A37-1", "answer unfilled #1")
    assert (list(shift.incident().units), needs(shift)) == (["A37-1"], [])


@pytest.mark.parametrize("line", ["replace E50-1", "swap E50-1 E53-1"])
def test_an_exchange_cancels_no_other_need(shift, line):
    shift.do(new("ALARM"), "disp #1", "need #1 engine", line)
    assert needs(shift) == ["Engine"]


def test_a_merge_carries_needs_without_doubling_them(shift):
    shift.do("oos M56-2", new("ARREST"), "disp #1", new("ARREST"), "disp #2", "need #2 truck")
    shift.do("merge #2 #1")
    assert (needs(shift), needs(shift, 2)) == (["Medic", "Truck"], [])
    shift.do("undo")
    assert (needs(shift), needs(shift, 2)) == (["Medic"], ["Medic", "Truck"])


def test_merging_a_graver_report_is_an_upgrade(shift):
    shift.do(new("FALL"), "disp #1", new("ARREST"), "merge #2 #1")
    assert needs(shift) == ["Medic", "Engine"]


# How they end


@pytest.mark.parametrize(
    "line", ["noneed #1 medc per A56-1", "noneed #1 the engine", "need 0 medic"]
)
def test_a_slip_waives_nothing(shift, line):
    shift.do(new("EMS"), "disp #1", "type #1 ARREST")
    shift.refused(line)
    assert needs(shift) == ["Medic", "Engine"]


@pytest.mark.parametrize("line", ["allavail #1", "cancel #1 by the caller"])
def test_ending_a_call_waives_its_needs_aloud(shift, line):
    result = shift.do("oos M56-2", new("ARREST"), "disp #1", "onscene A56-1", line)
    assert "no longer owed: Medic" in result.message
    assert shift.incident().status == "closed"


@pytest.mark.parametrize(
    ("line", "left", "priority"),
    [
        ("noneed per Ambulance 56-1", [], 1),
        ("no medic needed", ["Engine"], 1),
        ("Dispatch from Ambulance 56-1, no ALS needed", ["Engine"], 1),
        ("a56-1 engine not needed", ["Medic"], 1),
        ("need 2 ambulances", ["Medic", "Engine", "Ambulance", "Ambulance"], 1),
        ("a56-1 make this a priority two", ["Medic", "Engine"], 2),
        ("downgrade to priority 3", ["Medic", "Engine"], 3),
        ("a56-1 patient is priority 3", ["Medic", "Engine"], 1),
    ],
)
def test_plain_words(shift, line, left, priority):
    shift.do(new("EMS"), "disp #1", "onscene A56-1", "type #1 ARREST", line)
    assert (needs(shift), shift.incident().priority) == (left, priority)


def test_needs_are_in_the_log_the_pages_and_the_json(shift):
    shift.do("oos M56-2", "10:00 new ARREST 9 Mill Rd apt 4b box=50", "disp #1")
    assert "Priority 1 Needs Medic" in page(shift, "show #1")
    assert "Medic owed: none was free" in page(shift, "show #1")
    assert "#1 Medic 10:00:00 none was free" in page(shift, "handover")
    [row] = board_json(shift.desk)["incidents"]
    assert (row["priority"], row["needs"]) == (1, ["Medic"])
    assert (row["address"]["house"], row["address"]["apartment"]) == ("9", "4B")


# Offers


def test_a_freed_unit_goes_to_the_worst_call_and_the_next_to_the_next(shift):
    shift.do(*AMBULANCES_OUT, new("FALL"), "disp #1", new("EMS", 41), "disp #2", "inservice A37-1")
    assert offers(shift) == {2: ["A37-1"]}
    shift.do("pri #1 1")
    assert offers(shift) == {1: ["A37-1"]}
    shift.do("inservice M56-2")
    assert offers(shift) == {1: ["A37-1"], 2: ["M56-2"]}
    shift.do("answer unfilled #2 send=not-needed")
    assert (offers(shift), needs(shift, 2)) == ({1: ["A37-1"]}, [])


def test_a_unit_is_kept_back_for_a_worse_call_that_is_not_yet_dispatched(shift):
    shift.do(*AMBULANCES_OUT, new("FALL"), "disp #1", new("EMS", 41), "inservice A37-1")
    assert offers(shift) == {}
    shift.do("cancel #2 by the caller")
    assert offers(shift) == {1: ["A37-1"]}


def test_a_lesser_call_is_not_recommended_a_unit_on_offer(shift):
    shift.do(*AMBULANCES_OUT, new("EMS"), "disp #1", "inservice A37-1", new("FALL", 41))
    assert "Ambulance 37-1 is kept for #1" in shift.do("disp #2").message
    shift.do("disp #2 A37-1")
    assert (offers(shift), needs(shift), needs(shift, 2)) == ({}, ["Ambulance"], [])


def test_a_preview_leaves_the_offers_alone(shift):
    shift.do(*AMBULANCES_OUT, new("FALL"), "disp #1", new("EMS", 41), "disp #2")
    shift.desk.preview("inservice A56-1")
    shift.do("inservice A37-1")
    assert offers(shift) == {2: ["A37-1"]}


def test_a_backfill_is_asked_once(shift):
    shift.do(new("ALARM"), "disp #1 E50-1 E50-2", new("GAS", 41), "move E50-2 #2")
    assert (offers(shift, "backfill"), offers(shift)) == ({1: ["E53-1"]}, {})
    shift.do("answer backfill #1 send=no")
    assert (needs(shift), offers(shift)) == ([], {})


def test_a_diversion_takes_from_the_least_call_and_only_if_told_to(shift):
    shift.do("oos M56-2", new("EMS"), "disp #1", new("FALL", 41), "disp #2", "resp A56-1 A37-1")
    shift.do(new("EMS", 71), "disp #3")
    assert offers(shift, "divert-unit") == {}
    shift.do("pri #3 1")
    assert offers(shift, "divert-unit") == {3: ["A37-1"]}
    shift.do("answer divert-unit #3")
    assert shift.desk.board.record_of("A37-1").id == 2
    assert offers(shift, "divert-unit") == {3: ["A56-1"]}
    shift.do("onscene A56-1")
    assert offers(shift, "divert-unit") == {}


def test_a_queued_call_waits_quietly_for_its_own_unit(netted):
    netted.do("10:00 " + new("EMS"), "disp #1", "onscene A56-1", new("FALL", 41), "queue #2 A56-1")
    netted.at("10:10")
    assert [p for p in netted.desk.prompts() if p.incident == 2] == []
    assert triage.stage_of(netted.incident(2)) == "QUEUED"
    assert triage.needs_in_words(netted.incident(2)) == "A56-1"
    netted.do("avail A56-1")
    assert offers(netted) == {2: ["A56-1"]}
    netted.do("oos A56-1")
    assert offers(netted) == {2: ["A37-1"]}


def test_the_whole_board_is_shared_out_once_for_a_command(shift, monkeypatch):
    shift.do(*AMBULANCES_OUT)
    for number in range(1, 31):
        shift.do(new("FALL", number * 100), f"disp #{number}")
    sharings = []
    share = allotment._Sharing
    monkeypatch.setattr(allotment, "_Sharing", lambda *given: sharings.append(1) or share(*given))
    shift.do("note #3 any word")
    assert len(sharings) == 1


def test_an_incident_of_the_last_release_has_a_priority_and_is_offered_what_it_needs(tmp_path):
    center = sample()
    clock = VirtualClock(datetime(2026, 6, 10, 17, 26, tzinfo=center.zone).timestamp())
    stored = Path(__file__).parents[1] / "storage" / "formats" / "v1-shift.db"
    with open_store(shutil.copy(stored, tmp_path)) as store:
        shift = Shift(center, store, clock)
        assert shift.incident(2).priority == 1
        shift.do("need #2 medic")
        [medic] = offers(shift)[2]
        shift.do("answer unfilled #2")
        assert medic in shift.incident(2).units


# Calls for later


def test_a_scheduled_call_is_timed_from_its_time_even_after_a_restart(netted):
    netted.do("10:00 " + new("FALL", more="for=14:30 to=Elm Court Home"))
    netted.at("14:00")
    assert (netted.incident().status, netted.kinds()) == ("scheduled", [])
    later = Shift(netted.desk.center, netted.desk.store, netted.clock)
    later.at("14:30:59")
    assert (later.incident().status, later.kinds()) == ("pending", [])
    later.at("14:31")
    assert "has waited 1:00" in later.prompt("undispatched").text
    assert "Transfer to Elm Court Home." in later.do("14:32 disp #1").read_aloud
    assert processing_s(later.incident()) == 120


def test_a_hold_silences_a_call_and_its_offers_until_it_ends(netted):
    netted.do("10:00 " + new("FALL"), "need #1 ambulance", "10:02 hold #1 20")
    assert netted.kinds() == []
    netted.do("10:05 hold #1 0")
    assert (netted.incident().status, netted.kinds()) == ("pending", ["unfilled"])
    netted.do("hold #1 20", "undo")
    assert netted.incident().status == "pending"
    netted.do("hold #1 20", "disp #1")
    assert netted.incident().scheduled_for is None
    netted.refused("hold #1 5")


def test_a_call_for_later_is_stacked_only_once_it_is_due(shift):
    shift.do("10:00 oos E50-1", "oos E50-2", "mode storm", new("TREE", more="for=11:00"))
    assert not shift.incident().holds("stacked")
    shift.at("11:00")
    assert shift.incident().status == "stacked"


def test_a_time_that_has_passed_is_said_to_be_tomorrow(shift):
    result = shift.do("10:00 " + new("FALL", more="for=09:55 anyway"))
    assert result.warns
    assert "09:55 on Thursday 11 June" in result.message
    assert "has passed" in shift.refused(new("FALL", more="for=2026-06-09 08:00")).message
    assert "not a time" in shift.refused(new("FALL", more="for=soon")).message


def test_a_call_for_now_merged_into_one_for_later_is_wanted_now(shift):
    shift.do("10:00 " + new("FALL", more="for=14:00"), new("FALL"), "merge #2 #1")
    assert shift.incident().status == "pending"


def test_a_reopened_call_is_pending_and_timed_from_then(netted):
    netted.do("10:00 " + new("ALARM"), "disp #1", "onscene E50-1", "avail E50-1", "10:40 reopen #1")
    assert (netted.incident().status, netted.kinds()) == ("pending", [])
    netted.at("10:41")
    assert netted.kinds() == ["undispatched"]


# Running low


def test_taking_the_last_of_a_type_warns_once_and_the_state_lasts(shift):
    assert "LOW" not in shift.do(new("EMS"), "disp #1").message
    result = shift.do("oos A37-1")
    assert result.warns
    assert "LOW: no Ambulance of ours is left free." in result.message
    assert "LOW" not in shift.do("resp A56-1").message
    assert board_json(shift.desk)["low"] == ["Ambulance"]
    assert "Ambulance 0 of 2 LOW" in page(shift, "handover")
    shift.do("inservice A37-1")
    assert triage.low_types(shift.desk.board) == []


def test_a_center_sets_its_own_levels(tmp_path):
    shift = Shift(center_with(tmp_path, "[low_units]\ntruck = 2\nMedic = false"))
    assert "LOW" not in shift.do("oos M56-2").message
    assert "LOW: 2 of 3 Truck" in shift.do(new("ALARM"), "disp #1 E27-1").message  # its crew


@pytest.mark.parametrize("setting", ["Trock = 1", "Truck = -1", "Truck = true", 'Truck = "1"'])
def test_a_wrong_level_is_a_problem(tmp_path, setting):
    with pytest.raises(FileProblems, match="low_units"):
        center_with(tmp_path, f"[low_units]\n{setting}")


# What the screen reads


def test_the_order_the_stages_and_the_counts(shift):
    shift.do("10:00 " + new("ALARM", 1), "disp #1", "onscene E50-1", new("FALL", 21, "for=12:00"))
    shift.do("oos M56-2", new("ARREST", 41), "disp #3", "resp A56-1", new("TREE", 61))
    shift.do(new("GAS", 81), "disp #5", "mayday E50-1")
    board = shift.desk.board
    rows = [(r.id, triage.stage_of(r), triage.needs_in_words(r)) for r in triage.worst_first(board)]
    assert rows == [
        (1, "SCENE", ""),
        (3, "RESP", "Medic"),
        (5, "DISP", ""),
        (4, "PEND", ""),
        (2, "SCHED", ""),
    ]
    by_type = {count.name: (count.free, count.total) for count in triage.counts_by_type(board)}
    assert (by_type["Engine"], by_type["Medic"]) == ((2, 5), (0, 1))
    by_service = [(c.name, c.free, c.total) for c in triage.counts_by_service(board)]
    assert by_service == [("fire", 7, 11), ("ems", 1, 3)]  # two fire units share one crew
    assert list(map(triage.shortage_in_words, triage.low_types(board))) == ["NO MEDIC FREE"]


# What is read aloud, and the pages


def test_each_further_alarm_is_announced_to_its_own_units(shift):
    shift.do(new("ALARM"), "disp #1")
    words = shift.do("alarm #1 3").read_aloud
    assert words.index("Second alarm. Engine 50-2") < words.index("Third alarm. Engine 53-1")
    assert "Third" not in shift.do("send #1 truck").read_aloud


def test_a_place_is_read_with_its_name_and_the_nature_of_the_call():
    shift = Shift(sample())
    place = shift.desk.center.places.locate("Willow Valley Lakes")
    words = shift.do(f"new EMS {place.address}, chest pain", "disp #1").read_aloud
    assert words.count(place.name) == 1
    assert "Reported: chest pain." in words


def test_cover_never_empties_one_station_to_fill_another():
    shift = Shift(center_for())
    shift.do("oos E53-1", "oos E55-1")
    printed = page(shift, "coverage")
    assert "53 EMPTY E50-2 station 50 keeps an engine" in printed
    assert "55 EMPTY each free engine is its station's last" in printed


def test_a_call_of_several_days_is_shown_with_dates(shift):
    shift.do("22:00 " + new("ALARM"), "disp #1")
    assert "06-10 22:00:00 AB" not in page(shift, "show #1")
    shift.do("01:00 onscene E50-1")
    assert "E50-1 06-10 22:00:00 06-11 01:00:00" in page(shift, "show #1")
    assert "06-11 01:00:00 AB E50-1 on scene" in page(shift, "show #1")
