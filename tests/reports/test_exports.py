"""Exports, read back by the programs that they are for."""

import csv
import json
import stat
import zipfile
from datetime import datetime

import pytest
from neris_api_client.models import DispatchPayload
from python_calamine import CalamineWorkbook

from console.errors import StoreError, ToneoutError
from console.reports.formats import xlsx_format
from console.reports.formats.csv_format import CsvFormat
from tests.replay.replays import Replayed, toneout


def export(office, form, folder):
    office.toneout("export", "--format", form, "--out", folder / f"out.{form}")
    return folder / f"out.{form}"


def rows_of(path):
    return [*csv.DictReader(path.read_text("utf-8-sig").splitlines())]


def test_csv_replays_to_the_same_times_across_the_autumn_change(office, tmp_path):
    office.at("2026-11-01 01:50")
    office.do("new STRUCT 1 Oak St box=50", "01:50:30 disp #1 E50-1 A56-1", "01:58 resp E50-1")
    office.do("01:02 resp A56-1", "01:05 onscene E50-1 A56-1", "01:20 trans A56-1 General")
    office.do(
        "01:30 new TREE 2 Elm St", "01:31 disp #2 R50", "01:33 resp R50", "01:40 athosp A56-1"
    )
    office.do("01:41 staged R50", "01:45 onscene R50", "01:55 avail E50-1 A56-1 R50")
    office.do("02:10 new ALARM 3 Ash St", "02:10:30 close #3 test")
    first = export(office, "csv", tmp_path)
    rows = rows_of(first)
    assert [row["unit"] for row in rows] == ["E50-1", "A56-1", "R50", ""]
    assert (rows[0]["responding"][11:], rows[0]["on_scene"][11:]) == (
        "01:58:00-04:00",
        "01:05:00-05:00",
    )

    played = Replayed(first, "--db", tmp_path / "again.db", zone="Asia/Tokyo")
    assert (played.summary["incidents"], played.summary["unit_responses"]) == (3, 3)
    assert (played.summary["skipped"], played.summary["anomalies"]) == ([], 0)
    assert played.mapping["doubts"] == []
    again = tmp_path / "again.csv"
    office.toneout("export", "--format", "csv", "--out", again, "--db", tmp_path / "again.db")
    differ = {
        key for a, b in zip(rows, rows_of(again), strict=True) for key in a if a[key] != b[key]
    }
    assert differ == {"exercise", "type_name", "municipality"}


@pytest.fixture
def awkward(office):
    office.do("addunit 5-1 Engine station=05", 'new ALARM =HYPERLINK("x")', "disp #1 5-1")
    office.do("10:00 resp 5-1", "avail 5-1", "close #1 -2+3")
    return office


def test_csv_keeps_formulas_and_ids_as_text(awkward, tmp_path):
    [row] = rows_of(export(awkward, "csv", tmp_path))
    assert (row["unit"], row["station"], row["disposition"]) == ("'5-1", "'05", "'-2+3")
    assert row["location"].startswith("'=HYPERLINK")
    assert row["number"] == "2026-000001"
    assert list(Replayed(tmp_path / "out.csv").mapping["units"]) == ["5-1"]


def test_xlsx_has_text_numbers_and_dates_and_no_formula(awkward, tmp_path):
    path = export(awkward, "xlsx", tmp_path)
    headings, cells = CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python()
    row = dict(zip(headings, cells, strict=True))
    assert (row["unit"], row["station"], row["turnout_s"]) == ("5-1", "05", 36000)
    assert row["location"].startswith("=HYPERLINK")
    assert row["responding"] == datetime.fromisoformat("2026-06-10 10:00")
    assert b"<f>" not in zipfile.ZipFile(path).read("xl/worksheets/sheet1.xml")
    assert Replayed(path).summary["turnout"]["p50"] == 36000


def test_a_full_sheet_goes_on_in_another(office, tmp_path, monkeypatch):
    monkeypatch.setattr(xlsx_format, "ROWS_A_SHEET", 2)
    office.do("new STRUCT 1 Oak St", "disp #1 E50-1 E50-2 R50")
    book = CalamineWorkbook.from_path(export(office, "xlsx", tmp_path))
    assert [len(book.get_sheet_by_name(name).to_python()) for name in book.sheet_names] == [3, 2]


def test_json_is_one_document_without_merged_or_mistaken_calls(office, tmp_path):
    assert json.loads(export(office, "json", tmp_path).read_text())["incidents"] == []
    office.do("new EMS 1 Oak St caller=Ames", "new EMS 1 Oak St", "disp #2 A56-1", "merge #2 #1")
    office.do("new TREE 2 Elm St", "undo", "new TREE 3 Ash St")
    found = json.loads(export(office, "json", tmp_path).read_text())
    assert (found["center"], found["exercise"]) == ("Test Center", False)
    assert [incident["incident"] for incident in found["incidents"]] == [1, 4]
    first = found["incidents"][0]
    assert (first["callers"][0]["name"], first["responses"][0]["unit"]) == ("Ames", "A56-1")
    assert first["log"][0]["event"] == "call-received"


def test_neris_payloads_pass_its_makers_models(office, tmp_path):
    office.do("10:00 new STRUCT 12B Main St box=50 caller=Ames note=Ames is outside")
    office.do("disp #1 E50-1 E53-1 R50 A56-1", "10:02 resp E50-1 with 4", "resp R50 A56-1")
    office.do("10:06 onscene E50-1 A56-1", "cmd E50-1", "10:09 replace E53-1", "release R50")
    office.do("10:15 undercontrol #1", "trans A56-1 General", "10:25 athosp A56-1", "avail A56-1")
    office.do("10:40 allavail #1", f"new TREE Oak St & {'Long ' * 80}Rd", f"close #2 {'x' * 400}")
    lines = export(office, "neris", tmp_path).read_text().splitlines()
    fire, tree = map(DispatchPayload.model_validate_json, lines)
    assert (fire.incident_number, fire.location.number) == ("2026-000001", 12)
    assert fire.incident_clear.isoformat() == "2026-06-10T10:40:00-04:00"
    assert fire.tactic_timestamps.fire_under_control.minute == 15
    assert fire.comments is None
    engine, silent, rescue, ambulance = fire.unit_responses[:4]
    assert (engine.staffing, engine.on_scene.minute, engine.canceled_enroute) == (4, 6, None)
    assert silent.model_dump(exclude_none=True) == {
        "reported_unit_id": "E53-1",
        "unable_to_dispatch": True,
    }
    assert rescue.canceled_enroute.minute == 9
    assert ambulance.med_responses[0].hospital_destination == "General"
    assert (tree.unit_responses, tree.location.number) == ([], None)


def test_neris_withholds_once_even_when_it_is_also_asked_to(office):
    office.do("new EMS 1 Oak St caller=Ames note=Ames is outside")
    line = office.toneout(
        "export", "--format", "neris", "--out", "-", "--withhold-callers", "--comments"
    )
    assert json.loads(line)["comments"][0]["comment"] == "[withheld] is outside"


def test_a_file_is_private_and_a_failed_export_leaves_the_old_one(awkward, tmp_path, monkeypatch):
    path = export(awkward, "csv", tmp_path)
    assert stat.S_IMODE(path.stat().st_mode) == 0o600
    before = path.read_bytes()

    def fill_the_disk(self, center, incidents, out):
        out.write(b"half")
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(CsvFormat, "write", fill_the_disk)
    with pytest.raises(StoreError, match=r"Cannot write .*No space left"):
        export(awkward, "csv", tmp_path)
    assert path.read_bytes() == before
    assert sorted(p.name for p in tmp_path.iterdir()) == ["center", "out.csv"]


@pytest.mark.parametrize("name", ["toneout.db", "units.csv", "units.xlsx", "center.toml", "."])
def test_an_export_never_replaces_the_centers_own_files(office, name):
    with pytest.raises(ToneoutError, match=r"is a database|set-up uses|not an ordinary file"):
        toneout(
            "export", "--format", "csv", "--out", office.folder / name, "--center", office.folder
        )
