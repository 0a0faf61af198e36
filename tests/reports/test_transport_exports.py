"""Legs, patients and reasons in the incident report and the exports."""

import json

import pytest
from neris_api_client.models import DispatchPayload

from tests.replay.replays import Replayed
from tests.reports.test_exports import export, rows_of


@pytest.fixture
def shuttle(office):
    office.do("10:00 new EMS 1 Oak St box=50 caller=Ames", "disp #1 A56-1 A37-1")
    office.do("10:05 onscene A56-1 A37-1", "10:06 atpatient A56-1")
    office.do("10:10 trans A56-1 Mercy pts=2 pri=1 miles=100", "10:12 trans A56-1 General")
    office.do("10:20 athosp A56-1 miles=104.5", "10:40 onscene A56-1", "10:45 trans A56-1 Mercy")
    office.do("10:55 athosp A56-1", "avail A37-1 reason=Ames refused", "11:00 avail A56-1")
    return office


def test_a_row_has_the_first_transport_and_lists_every_leg(shuttle, tmp_path):
    path = export(shuttle, "csv", tmp_path)
    carrier, other = rows_of(path)
    times = [carrier[name][11:16] for name in ("at_patient", "transporting", "at_hospital")]
    assert (carrier["hospital"], times) == ("General", ["10:06", "10:10", "10:20"])
    figures = ("patients", "patient_priority", "start_miles", "end_miles", "leg_count")
    assert [carrier[name] for name in figures] == ["2", "1", "100.0", "104.5", "3"]
    legs = [(leg["hospital"], leg["transporting"][11:16]) for leg in json.loads(carrier["legs"])]
    assert legs == [("Mercy", "10:10"), ("General", "10:12"), ("Mercy", "10:45")]
    assert other["clear_reason"] == "Ames refused"
    played = Replayed(path, "--db", tmp_path / "again.db")
    assert (played.summary["anomalies"], played.mapping["doubts"]) == (0, [])
    export(shuttle, "xlsx", tmp_path)


def test_json_and_neris_have_each_transport(shuttle, tmp_path):
    [incident] = json.loads(export(shuttle, "json", tmp_path).read_text())["incidents"]
    assert [leg["ending"] for leg in incident["responses"][0]["legs"]] == ["redirected", "", ""]
    payload = DispatchPayload.model_validate_json(export(shuttle, "neris", tmp_path).read_text())
    first, second = payload.unit_responses[0].med_responses
    assert (first.hospital_destination, first.enroute_to_hospital.minute) == ("General", 10)
    assert (first.at_patient.minute, second.arrived_at_hospital.minute) == (6, 55)


def test_the_report_has_the_legs_and_withholds_a_name_in_a_reason(shuttle):
    report = " ".join(shuttle.toneout("report", "incident", "1", "--withhold-callers").split())
    assert "A56-1 2 General 10:12:00 10:20:00 10:40:00" in report
    assert "A56-1 3 Mercy 10:45:00 10:55:00" in report
    assert "[withheld] refused" in report
    assert "Ames" not in report
