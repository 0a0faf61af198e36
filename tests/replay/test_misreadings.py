"""Exports whose columns are easily taken for something else."""

import json
from datetime import datetime

import pytest
from xlsxwriter import Workbook

from console.errors import ToneoutError
from console.sheets import grid
from tests.replay.replays import Replayed, write

TIMES = "2026-06-10 10:00:00,10:01:00,10:06:00,10:50:00"
STATUSES = "Dispatched,Enroute,Arrived,Cleared"


def played(folder, headings, *rows, more=()):
    return Replayed(write(folder, *rows, headings=headings), *more, zone="UTC")


@pytest.mark.parametrize("heading", ["PrimaryUnit", "response_unit", "Apparatus Responding"])
def test_a_unit_under_a_longer_heading_beats_its_agency(tmp_path, heading):
    replay = played(
        tmp_path, f"Agency,{heading},Unit Count,Nature,{STATUSES}", f"NORTH,M11,1,Fall,{TIMES}"
    )
    assert replay.mapping["units"] == {"M11": "Medic"}
    assert replay.mapping["ignored"] == ["Unit Count"]
    assert replay.summary["prompts"] == {"ems-check": 1}


def test_a_station_that_plays_as_the_unit_is_mentioned(tmp_path):
    replay = played(tmp_path, f"Station,Zone,{STATUSES}", f"4,B12,{TIMES}")
    assert "No column is unit, so each 'Station' plays as one." in replay.mapping["doubts"]


LENGTHS = "Date,Unit,Nature,Dispatched,Out,Response Time,Arrived,Time In Service"
RUNS = (
    "2026-06-11,M1,Fall,14:00:00,14:01:00,00:06:00,14:06:00,00:18:00",
    "2026-06-12,M1,Fall,16:00:00,16:01:00,00:06:00,16:06:00,01:10:00",
)


def test_a_length_is_counted_from_the_dispatch_or_left_alone(tmp_path):
    replay = played(tmp_path, LENGTHS, *RUNS)
    assert replay.mapping["lengths"] == ["available"]
    assert replay.mapping["ignored"] == ["Response Time"]
    assert replay.prompts("ems-check") == [("16:26:00", "M1")]
    assert replay.summary["at"] == "2026-06-12T17:10:00+00:00"


def test_a_map_says_that_a_column_holds_no_lengths(tmp_path):
    (tmp_path / "map.toml").write_text("lengths = []")
    replay = played(tmp_path, LENGTHS, *RUNS, more=["--map", tmp_path / "map.toml"])
    assert replay.summary["at"] == "2026-06-13T01:10:00+00:00"


def test_a_call_that_clears_after_midnight_is_no_length(tmp_path):
    replay = played(tmp_path, f"Date,Unit,{STATUSES}", "2026-06-11,E1,23:30,23:31,23:36,00:20")
    assert (replay.mapping["lengths"], replay.summary["at"][:16]) == ([], "2026-06-12T00:20")


def test_a_description_beats_a_code_and_the_code_is_mentioned(tmp_path):
    replay = played(
        tmp_path,
        f"unit,incident_type,incident_type_description,{STATUSES}",
        f"E4,111,Building fire,{TIMES}",
    )
    assert "duration" in replay.summary["prompts"]
    assert "and 'incident_type' could both be type" in " ".join(replay.mapping["doubts"])


def test_rules_that_the_file_cannot_judge_are_left_out(tmp_path):
    replay = played(tmp_path, "Run,Unit,Nature,Dispatched", "1,E1,Alarm,2026-06-10 10:00:00")
    assert replay.summary["prompts"] == {}
    assert "'No response'" in replay.summary["notes"][-1]


def test_the_center_being_notified_is_not_the_unit_being_notified(tmp_path):
    replay = played(
        tmp_path,
        "Dispatch Notified Date Time,Unit Number,Complaint Reported By Dispatch,"
        "Incident Street Address,Unit Notified By Dispatch Date Time,Unit En Route Date Time",
        "6/20/26 10:00,M1,Chest pain,12 Invented Way,6/20/26 10:09,6/20/26 10:10",
    )
    assert replay.summary["turnout"]["p90"] == 60
    assert replay.mapping["ignored"] == []


def test_each_units_time_packed_in_one_cell(tmp_path):
    replay = played(
        tmp_path,
        "incident_num,incident_date,Aid_Incident_Num,Unit_Dispatch_Times,Unit_Enroute_Times",
        '1,6/20/26 12:00 AM,NULL,"E1=10:00:00, M2=10:00:10","E1=10:02:00; M2=10:01:10"',
    )
    assert (replay.summary["rows"], replay.summary["unit_responses"]) == (1, 2)
    assert replay.summary["turnout"] == {"count": 2, "p50": 60, "p90": 120}
    assert "received" not in replay.mapping["columns"]


def test_a_unit_that_goes_only_to_medical_calls_is_an_ambulance_unless_its_id_says_not(tmp_path):
    rows = [f"{unit},EMS,{TIMES}" for unit in ("920R", "R14", "E5")]
    replay = played(tmp_path, f"Unit,Service,{STATUSES}", *rows, f"R2,Fire,{TIMES}")
    units = {"920R": "Ambulance", "R14": "Ambulance", "E5": "Engine", "R2": "Rescue"}
    assert replay.mapping["units"] == units


ROW = {"unit": "E1", "times": {"dispatched": "2026-06-10T10:00:00"}, "run": 26000000000000000001}


@pytest.mark.parametrize(
    "text",
    [
        json.dumps([ROW], indent=2),
        json.dumps({"meta": {"page": 1}, "features": [{"attributes": ROW}]}),
        json.dumps(ROW) + "\n" + json.dumps(ROW) + "\n",
    ],
)
def test_json(tmp_path, text):
    (tmp_path / "calls.json").write_text(text)
    replay = Replayed(tmp_path / "calls.json")
    assert (replay.summary["unit_responses"], replay.mapping["ignored"]) == (1, [])


def test_damaged_json_is_called_so(tmp_path):
    (tmp_path / "calls.json").write_text('[{"unit": "E1",')
    with pytest.raises(ToneoutError, match="is damaged JSON"):
        Replayed(tmp_path / "calls.json")


def test_a_workbook_longer_than_a_centers_table_with_a_date_at_the_end_of_time(tmp_path):
    last_instant = datetime.fromisoformat("9999-12-31 23:59:59.900")
    with Workbook(tmp_path / "calls.xlsx", {"default_date_format": "yyyy-mm-dd hh:mm"}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Unit", "Dispatched"])
        sheet.write_row(1, 0, ["E1", datetime.fromisoformat("2026-06-10 10:00")])
        sheet.write_row(2, 0, ["E2", datetime.fromisoformat("2026-06-10 11:00")])
        sheet.write_row(grid.MAX_ROWS + 1, 0, ["E3", last_instant])
    summary = Replayed(tmp_path / "calls.xlsx").summary
    assert summary["unit_responses"] == 2
    assert [skipped["row"] for skipped in summary["skipped"]] == [grid.MAX_ROWS + 2]
