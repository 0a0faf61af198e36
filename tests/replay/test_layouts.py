"""Columns, dates and files as other systems write them."""

import csv
from datetime import datetime

import pytest
from xlsxwriter import Workbook

from console.errors import ToneoutError
from console.replay.headings import text_meanings, time_meanings
from tests.replay.replays import EXPORTS, Replayed, day, replay_text, write

TURNOUT = {"count": 5, "p50": 70, "p90": 600}
TRAVEL = {"count": 4, "p50": 300, "p90": 390}


@pytest.mark.parametrize("name", sorted(path.stem for path in EXPORTS.glob("*.csv")))
def test_every_layout_of_the_same_calls_gives_the_same_figures(name):
    settles = EXPORTS / f"{name}.toml"
    summary = Replayed(EXPORTS / f"{name}.csv", *["--map", settles] * settles.exists()).summary
    assert (summary["rows"], summary["incidents"], summary["unit_responses"]) == (6, 4, 6)
    assert (summary["turnout"], summary["travel"]) == (TURNOUT, TRAVEL)
    assert (summary["skipped"], summary["anomalies"]) == ([], 0)
    assert summary["at"] == "2026-06-14T19:00:00-04:00"


@pytest.mark.parametrize(
    ("meaning", "headings"),
    {
        "received": ["Call Received", "CREATION_DATETIME", "Time of Call", "callreceivedtime"],
        "dispatched": ["Unit Notified", "TimeAssigned", "Toned Out", "first_dispatch_dt"],
        "responding": ["En Route", "ENROUTETIME", "Time Left Station", "unit_enrt"],
        "on-scene": ["Arrived At Scene", "ArrivalTime", "ON_LOCATION", "In attendance"],
        "transporting": ["Left Scene", "En Route to Hospital", "Transport Begun"],
        "at-hospital": ["Arrived at Hospital", "Time At Destination"],
        "available": ["Back In Service", "Unit Cleared", "time_released"],
        "closed": ["Call Closed", "INCIDENT_CLOSE_DATETIME"],
        "incident": ["Inc #", "CAD Event Number", "Master_Incident_Number", "RunNo"],
        "unit": ["Call Sign", "Apparatus ID", "Vehicle", "UNIT_NAME"],
        "type": ["Initial Call Type", "Nature Code", "Problem"],
    }.items(),
)
def test_headings_are_told_by_meaning(meaning, headings):
    tell = text_meanings if meaning in ("incident", "unit", "type") else time_meanings
    for heading in headings:
        ranks = tell(heading)
        assert min(ranks, key=ranks.get) == meaning, heading


@pytest.mark.parametrize(
    "spelling",
    [
        *("%Y-%m-%d %H:%M:%S", "%Y/%m/%d %H:%M:%S.000", "%m/%d/%y %I:%M:%S%p", "%Y%m%d%H%M%S"),
        *("%d.%m.%Y %H.%M.%S", "%d%b%Y:%H:%M:%S", "%B %d, %Y at %I:%M:%S %p", "%Y%m%dT%H%M%S"),
        *("%a %b %d %H:%M:%S %Y", "%Y %b %d %I:%M:%S %p", "%a, %d %b %Y %H:%M:%S -0400"),
        *("%Y-%m-%d %H:%M:%S EDT", "%H:%M:%S %d/%m/%Y", "epoch", "serial"),
    ],
)
def test_date_spellings(tmp_path, spelling):
    def spell(text):
        at = datetime.fromisoformat(f"2026-06-13 {text}-04:00")
        numbers = {
            "epoch": f"{at.timestamp():.0f}",
            "serial": at.timestamp() / 86400 + 25569 - 1 / 6,
        }
        return f'"{numbers.get(spelling) or at.strftime(spelling)}"'

    times = ",".join(map(spell, ["12:59:00", "12:59:30", "13:00:40", "13:05:00", "13:10:07"]))
    summary = Replayed(write(tmp_path, f"1,E1,Alarm,{times}")).summary
    assert (summary["turnout"]["p50"], summary["travel"]["p50"]) == (70, 260)
    assert summary["at"] == "2026-06-13T13:10:07-04:00"


@pytest.mark.parametrize("mark", ["", "NULL", "n/a", "-", "\\N", "NaT", "1900-01-01 00:00:00", "0"])
def test_marks_for_a_missing_time(tmp_path, mark):
    summary = Replayed(day(tmp_path, f"1,E1,Alarm,10:00,10:01,10:02,{mark},10:09")).summary
    assert (summary["turnout"]["count"], summary["travel"]["count"]) == (1, 0)
    assert summary["anomalies"] == 0


@pytest.mark.parametrize(
    ("encoding", "mark"), [("utf-16", "\t"), ("cp1252", ";"), ("utf-8-sig", "|")]
)
def test_encodings_and_delimiters(tmp_path, encoding, mark):
    text = (EXPORTS / "by-unit.csv").read_text().replace("Larch", "Peña").replace(",", mark)
    (tmp_path / "a.csv").write_text(text, encoding, newline="\r\n")
    played = Replayed(tmp_path / "a.csv")
    assert played.summary["turnout"] == TURNOUT
    assert any("Peña" in record.get("text", "") for record in played.records)


def test_a_workbook_keeps_its_times_of_day(tmp_path):
    with Workbook(tmp_path / "a.xlsx", {"default_date_format": "m/d/yy h:mm"}) as book:
        book.add_worksheet("About").write(0, 0, "Invented")
        sheet = book.add_worksheet()
        rows = csv.reader((EXPORTS / "iso-offsets.csv").read_text().splitlines())
        for at, row in enumerate(rows):
            cells = [datetime.fromisoformat(c[:19]) if c.startswith("2026") else c for c in row]
            sheet.write_row(at + 2, 1, cells)
    summary = Replayed(tmp_path / "a.xlsx").summary
    assert (summary["turnout"], summary["travel"]) == (TURNOUT, TRAVEL)


def test_day_and_month_in_doubt_are_said_and_the_map_settles_them(tmp_path):
    path = day(tmp_path, "1,E1,Alarm,10:00,10:01,10:02,10:05,10:09", date="03/04/2026")
    assert "Day and month cannot be told apart" in replay_text(path)
    assert Replayed(path).summary["at"].startswith("2026-03-04")
    (tmp_path / "map.toml").write_text('dates = "day-first"')
    settled = Replayed(path, "--map", tmp_path / "map.toml")
    assert settled.summary["at"].startswith("2026-04-03")
    assert settled.mapping["doubts"] == []


def test_the_printed_mapping_is_a_map_file(tmp_path):
    printed = replay_text(EXPORTS / "by-station.csv").split("\n\n")[1].partition("\n")[2]
    assert 'dispatched = "ORD"' in printed
    (tmp_path / "map.toml").write_text(printed.replace('responding = "MOB"', 'responding = ""'))
    played = Replayed(EXPORTS / "by-station.csv", "--map", tmp_path / "map.toml")
    assert played.summary["turnout"] == {"count": 0, "p50": None, "p90": None}


def test_a_column_that_cannot_be_told_is_named_with_the_cure(tmp_path):
    numbered = write(tmp_path, "61,2026-06-10 10:00", headings="Wagen,Dispatched")
    with pytest.raises(ToneoutError, match=r"(?s)which column is unit.*Wagen.*--map.*unit = "):
        Replayed(numbered)
    guessed = Replayed(EXPORTS / "unknown-headings.csv")
    assert guessed.mapping["doubts"][0] == "'Wagen' is read as unit, going by what it holds."
    played = Replayed(EXPORTS / "unknown-headings.csv", "--map", EXPORTS / "unknown-headings.toml")
    assert "Only the order of the times suggests 'T1' as received" in played.mapping["doubts"][0]
    assert played.prompts("ems-check") == [("08:26:00", "61")]


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ('[columns]\ndispached = "ORD"', "Did you mean dispatched"),
        ('[columns]\ndispatched = "ORDS"', "no column 'ORDS'.*Did you mean ORD"),
        ('dates = "dmy"', "dates: 'dmy' is not allowed"),
        ('[types]\nX = ["structure"]', "Did you mean structure-fire"),
        ("dispatched: ORD", "It is TOML"),
    ],
)
def test_a_wrong_map_is_explained(tmp_path, text, complaint):
    (tmp_path / "map.toml").write_text(text)
    with pytest.raises(ToneoutError, match=complaint):
        Replayed(EXPORTS / "by-station.csv", "--map", tmp_path / "map.toml")


@pytest.mark.parametrize(
    ("data", "complaint"),
    [
        (b"", "no row of headings"),
        (b"Unit,Dispatched\n", "headings and no rows"),
        (bytes(range(256)) * 40, "neither text nor a workbook"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"Unit,Dispatched\nE1,10:00\n", "which column is date"),
        (b"Unit,Dispatched\n,2026-06-13 10:00\n", "(?s)no row can be played.*names no unit"),
    ],
    ids=range(6),
)
def test_a_file_that_is_no_export_is_refused_in_words(tmp_path, data, complaint):
    (tmp_path / "a.csv").write_bytes(data)
    with pytest.raises(ToneoutError, match=complaint):
        Replayed(tmp_path / "a.csv")


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(ToneoutError, match=r"gone\.csv does not exist"):
        Replayed(tmp_path / "gone.csv")


def test_call_numbers_with_a_thousands_point_still_group_their_rows(tmp_path):
    times = "EMS,10:00:00,10:00:30,10:01:00,10:05:00,10:20:00"
    assert (
        Replayed(day(tmp_path, f"9.001,M1,{times}", f"9.001,E1,{times}")).summary["incidents"] == 1
    )
