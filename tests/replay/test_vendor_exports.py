"""Exports in the shapes that records systems give them. The calls are invented."""

import pytest
from xlsxwriter import Workbook

from tests.replay.replays import Replayed, write

HEADINGS = "Incident,Nature,Unit,Dispatched,Enroute,Arrived,Cleared"
TIMES = "2026-06-13 10:00:00,10:01:00,10:05:00,10:15:00"


def played(folder, headings, *rows):
    return Replayed(write(folder, *rows, headings=headings))


def counts(replay):
    return replay.summary["incidents"], replay.summary["unit_responses"]


def doubts(replay):
    return "\n".join(replay.mapping["doubts"])


def test_every_sheet_is_read_or_named(tmp_path):
    sheets = {
        "Totals": ["Unit,Runs", "E1,2"],
        "May": [HEADINGS, f"1,Fall,M1,{TIMES.replace('-06-', '-05-')}"],
        "June": [HEADINGS, f"2,Fall,M1,{TIMES}", "3,Fall,M2"],
    }
    with Workbook(tmp_path / "year.xlsx") as book:
        for name, lines in sheets.items():
            sheet = book.add_worksheet(name)
            for at, line in enumerate(lines):
                sheet.write_row(at, 0, line.split(","))
    replay = Replayed(tmp_path / "year.xlsx")
    assert counts(replay) == (2, 2)
    assert "'Totals' is not read" in doubts(replay)
    assert "'June' is read too. Its row 1 is called row 3." in doubts(replay)
    assert [skipped["row"] for skipped in replay.summary["skipped"]] == [5]


@pytest.mark.parametrize(
    ("calls", "incidents"),
    [
        (["1,Fall", ",", "2,Fall"], 2),
        (["1,Fall", ",Fire", "2,Fall"], 3),
        (["1,Fall"] * 2 + [","], 2),
    ],
)
def test_a_call_number_written_once_serves_the_rows_below(tmp_path, calls, incidents):
    rows = [f"{call},M{number},{TIMES}" for number, call in enumerate(calls)]
    assert counts(played(tmp_path, HEADINGS, *rows)) == (incidents, 3)


def test_times_headed_utc_are_not_local(tmp_path):
    replay = played(tmp_path, "unit,dispatch_utc,enroute_utc,arrive_utc,clear_utc", f"E1,{TIMES}")
    assert replay.summary["at"] == "2026-06-13T06:15:00-04:00"


@pytest.mark.parametrize("form", ["e{}", "Some Long Name (e{})"])
def test_nemsis_element_numbers(tmp_path, form):
    elements = "Response.03 Response.13 Response.14 Dispatch.01 Times.03 Times.05 Times.06 Times.07"
    headings = ",".join(form.format(element) for element in elements.split())
    replay = played(tmp_path, headings, *(f"7,V{n},M{n},2301021,{TIMES}" for n in (1, 2)))
    assert counts(replay) == (1, 2)
    assert list(replay.mapping["units"]) == ["M1", "M2"]
    assert replay.summary["travel"]["p50"] == 240
    assert "available" not in replay.mapping["columns"]  # the last time is at the patient
    assert "does not say in words" in doubts(replay)


def test_nfirs_carets_and_packed_times(tmp_path):
    replay = played(
        tmp_path,
        "INC_NO^DEPT_STA^INC_TYPE^ALARM^ARRIVAL^LU_CLEAR",
        "1^001^111^061320261000^061320261005^061320261040",
    )
    assert counts(replay) == (1, 1)
    assert replay.summary["at"] == "2026-06-13T10:40:00-04:00"


@pytest.mark.parametrize("order", [list, reversed])
def test_a_log_of_status_changes(tmp_path, order):
    changes = "00 PAGED,01 ENRT,05 ARRVD,06 NOTE,10 CMPLT,20 PAGED,21 ENRT,25 ARRVD,30 CMPLT"
    rows = [f"10:{change[:2]}:00 06/13/26,E1,{change[3:]},7" for change in changes.split(",")]
    replay = played(tmp_path, "Time/Date,Unit,Code,Call ID", *order(rows))
    assert counts(replay) == (1, 2)
    assert replay.summary["turnout"] == {"count": 2, "p50": 60, "p90": 60}
    assert "Not used: 1 row with another status, such as 'NOTE'." in doubts(replay)
