"""What a NERIS payload says besides its street, and what it keeps back."""

from dataclasses import replace
from io import BytesIO

from neris_api_client.models import DispatchPayload

from console.center import load_center
from console.reports.archive import Archive, ReportPeriod
from console.reports.exporter import Exporter
from fixtures import sample_center
from tests.program import refusal
from tests.support import Shift


def payloads(office, *more):
    lines = office.toneout("export", "--format", "neris", "--out", "-", *more).splitlines()
    return [DispatchPayload.model_validate_json(line) for line in lines]


def set_state(office, state):
    with (office.folder / "center.toml").open("a") as settings:
        settings.write(f'\n[neris]\nstate = "{state}"\ncounty = "Lancaster"\n')


def test_the_state_and_county_come_from_the_settings(office):
    set_state(office, "pa")
    office.do("new TREE 1 Oak St")
    [tree] = payloads(office)
    assert (tree.location.state.value, tree.location.county) == ("PA", "Lancaster")


def test_a_state_that_is_spelled_out_is_refused(office):
    set_state(office, "Pennsylvania")
    assert "two letters" in refusal("check", "--center", office.folder)


def test_comments_leave_only_on_request(office):
    office.do("new EMS 1 Oak St", "note #1 HIV positive")
    assert "HIV" not in office.toneout("export", "--format", "neris", "--out", "-")
    assert payloads(office, "--comments")[0].comments[0].comment == "HIV positive"


def test_each_department_gets_only_its_own_responses(office):
    office.do("new STRUCT 1 Oak St box=50", "disp #1 E50-1 E53-1")
    office.do("new TREE 2 Elm St", "disp #2 R50")
    [fire] = payloads(office, "--department", "53")
    assert [unit.reported_unit_id for unit in fire.unit_responses] == ["E53-1"]


def test_an_exercise_with_a_point_and_an_all_clear():
    shift = Shift(load_center(sample_center("lancaster")))
    shift.do("10:00 new STRUCT 123 Lyndon Ave", "disp #1 E50-1", "10:05 onscene E50-1")
    shift.do("10:12 mark #1 all-clear")
    archive = Archive(shift.desk.store, "Sample", shift.desk.center.zone)
    out = BytesIO()
    exercise = replace(archive, exercise=True)
    Exporter("neris").export(exercise, ReportPeriod(), out, withhold_callers=False)
    fire = DispatchPayload.model_validate_json(out.getvalue())
    place = shift.desk.record(1).place
    assert fire.incident_number == "EXERCISE-2026-000001"
    assert fire.point.geometry.coordinates == [place.lon, place.lat]
    assert fire.tactic_timestamps.primary_search_complete.minute == 12
