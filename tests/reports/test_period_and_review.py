"""The period report's breakdowns and targets, a review, a release copy and the month's end."""

import re
from datetime import date

import pytest

from console.errors import ToneoutError
from console.model.actor import Actor
from console.reports.archive import ReportPeriod
from tests.program import attempt
from tests.reports.test_pdf import sheets_of
from tests.reports.test_reports import lines_of, section, work_a_fire
from tests.storage.entries import tamper
from tests.support import write_center


def work_june_and_july(office):
    work_a_fire(office)  # in June: 0:40 to dispatch, and 6:00 to the first arrival
    office.at("2026-07-02 09:00")
    office.do("new STRUCT 1 Oak St box=50", "09:01:30 disp #2 E50-1 E53-1")
    office.do("09:02:40 resp E50-1 with 4", "09:03:30 resp E53-1 with 3")
    office.do("09:05:40 onscene E50-1", "09:12:30 onscene E53-1", "09:31:30 allavail #2")
    office.do("11:00 new EMS 2 Elm St box=53", "11:00:20 disp #3 A56-1", "11:01:30 resp A56-1")
    office.do("11:06:30 onscene A56-1", "11:12:20 avail A56-1")


def figures(text, heading):
    return [line.strip("█| ") for line in section(text, heading)]


def test_a_month_is_judged_by_presets_split_into_groups_and_set_beside_the_last(office):
    work_june_and_july(office)
    presets = ["nfpa-1225", "nfpa-1710", "nfpa-1720-rural"]
    write_center(office.folder, settings=f"[targets]\npresets = {presets}\nfull_alarm_s = 600")
    text = office.toneout("report", "period", "--month", "2026-07")
    assert figures(text, "TIMES") == [
        "Call processing 2 0:20 1:30 1:00 50.0% MISSED",
        "Turnout, fire calls 2 1:10 2:00 1:20 50.0% MISSED",
        "Turnout, EMS calls 1 1:10 1:10 1:00 0.0% MISSED",
        "Travel 3 5:00 9:00 not set",
        "First unit's travel 2 3:00 5:00 4:00 50.0% MISSED",
        "First arrival 2 4:10 6:10 not set",
        "Total response 2 5:40 6:30 not set",
        "Full alarm's travel 1 9:00 9:00 10:00 100.0% met",
        "6 people on scene 1 11:00 11:00 14:00 100.0% met",
    ]
    assert {"Calls received 2 1 +100.0%", "Total response, 90th 6:30 6:00 +0:30"} <= set(
        figures(text, "COMPARED WITH 2026-06-01 TO 2026-06-30")
    )
    assert "The records begin on 2026-06-10" in text
    assert figures(text, "CALLS BY SERVICE") == [
        "EMS 1 0 0:20 6:10 6:30",
        "Fire 1 1 1:30 4:10 5:40",
    ]
    assert len(figures(text, "CALLS BY MUNICIPALITY")) == 2
    assert figures(text, "CALLS BY FIRST-DUE")[0] == "50 1 1 1:30 4:10 5:40"
    assert figures(text, "RESPONSES BY STATION")[0] == "50 1 1 1:10 3:00 0.5"
    assert "E53-1 1 0 2:00 9:00 0.5" in figures(text, "RESPONSES BY UNIT")
    assert "Oak St" not in text  # it is for a board
    misses = office.toneout("report", "misses", "--month", "2026-07")
    assert figures(misses, "TURNOUT, FIRE CALLS OVER 1:20: 1 OF 2") == [
        "2026-000002 Thu 07-02 09:00 Structure fire 1 Oak St E53-1 2:00"
    ]


def test_too_few_people_is_a_miss_only_at_a_working_fire_with_its_crews_counted(office):
    for number, (staffing, working) in enumerate([("with 3", 1), ("with 3", 0), ("", 1)], 1):
        office.do(f"new STRUCT {number} Oak St", f"disp #{number} E50-1", f"resp E50-1 {staffing}")
        office.do("onscene E50-1", *[f"working #{number}"] * working, f"allavail #{number}")
    text = office.toneout("report", "period", "--targets", "nfpa-1720-rural")
    assert figures(text, "TIMES")[-1] == "6 people on scene 1 never never 14:00 0.0% MISSED"


@pytest.mark.parametrize(
    ("setting", "complaint"),
    [
        ('presets = ["nfpa-1701"]', "Choose from nfpa-1225"),
        ('presets = ["nfpa-1720-rural", "nfpa-1720-urban"]', "disagrees"),
        ("assembly_s = 600", "both assembly_people and assembly_s"),
    ],
)
def test_check_explains_wrong_targets(tmp_path, setting, complaint):
    ran = attempt("check", "--center", write_center(tmp_path, settings=f"[targets]\n{setting}"))
    assert ran.status == 1
    assert complaint in ran.out + ran.error


@pytest.mark.parametrize(
    ("period", "before"),
    [
        ("2024-03-01 2024-03-31", "2024-02-01 2024-02-29"),
        ("2026-01-01 2026-03-31", "2025-10-01 2025-12-31"),
        ("2026-03-01 2026-03-07", "2026-02-22 2026-02-28"),
    ],
)
def test_the_period_before_is_as_many_months_or_days(period, before):
    period, before = (
        ReportPeriod(*map(date.fromisoformat, each.split())) for each in (period, before)
    )
    assert period.before() == before


def test_a_review_counts_what_is_the_dispatchers_own(office):
    office.do("10:00 new EMS 1 Oak St", "10:00:30 disp #1 A56-1", "10:01 resp A56-1")
    office.do("10:05 onscene A56-1 @10:04", "addr #1 2 Oak St", "10:06 new ALARM 3 Ash St")
    office.at("10:06:50")
    assert office.desk.submit("disp #2 E50-1", Actor.at("desk 2", operator="EF")).ok
    office.do("10:07 resp E50-1", "10:08 onscene E50-1", "10:09 avail E50-1")
    office.do("10:10 signin CD", "10:40 avail A56-1")  # its check fell due after the relief
    first = office.toneout("report", "review", "ab")
    assert {"Calls taken 2 of the center's 2", "Calls dispatched 1"} <= set(lines_of(first))
    assert figures(first, "CALL PROCESSING") == [
        "AB 1 0:30 0:30 not set",
        "Whole center 2 0:30 0:50 not set",
    ]
    assert figures(first, "CORRECTIONS") == [
        "Time entered late 1 2026-000001",
        "Location changed 1 2026-000001",
    ]
    assert "EMS status check" not in first
    assert figures(office.toneout("report", "review", "CD"), "LATE OR MISSED") == [
        "2026-000001 Wed 06-10 10:24 EMS status check A56-1 16:00 missed"
    ]
    with pytest.raises(ToneoutError, match="Those who did: AB, CD, EF"):
        office.toneout("report", "review", "ZZ")


def test_a_seed_always_draws_the_same_sample(office):
    def sample(seed):
        text = office.toneout("report", "review", "AB", "--sample", 3, "--seed", seed)
        return re.findall(r"^2026-0+(\d+):", text, re.M)

    office.do(*(f"new TREE {number}00 Oak St" for number in range(1, 13)))
    assert len(sample(1)) == 3
    assert sample(1) == sample(1) != sample(2)


def test_a_release_copy_has_times_and_no_comments_or_callers(office):
    office.do(
        '10:00 new EMS 4 King St box=50 caller="Ysolde Ferro" phone=717-555-0142',
        *("10:01 disp #1 A56-1", "note #1 insulin", "note #1 zanzibar", "undo"),
        *("tell A56-1 keybox", "10:06 onscene A56-1 overdose", "10:09 avail A56-1"),
        *("reopen #1", "close #1 refused, overdose, per Ferro"),
    )
    secrets = re.compile("ysolde|ferro|0142|insulin|zanzibar|keybox|overdose", re.I)
    for words in (("report", "incident", 1), ("export", "--format", "json", "--out", "-")):
        assert len({word.lower() for word in secrets.findall(office.toneout(*words))}) == 7
        released = office.toneout(*words, "--release")
        assert not secrets.findall(released)
        assert "4 King St" in released
        assert "10:06:00" in released
        assert "refused, [withheld]" in released
    neris = ("export", "--format", "neris", "--out", "-")
    assert not secrets.findall(office.toneout(*neris))
    assert "refused, overdose" in office.toneout(*neris, "--comments")


def test_aid_given_has_no_travel_target_and_a_miss_says_what_went_wrong(office):
    office.do("10:00 new EMS 9 Far Rd aid=fairmount", "10:01:30 disp #1 A56-1")
    office.do("10:02 resp A56-1", "10:20 onscene A56-1", "10:30 avail A56-1")
    office.do("11:00 new ALARM 9 Mill Rd box=50", "disp #2 E50-1")
    office.do("11:09 replace E50-1 with=E53-1", "11:10 resp E53-1", "11:15 onscene E53-1")
    presets = ("--targets", "nfpa-1225", "--targets", "nfpa-1710")
    misses = office.toneout("report", "misses", *presets)
    [processing] = section(misses, "CALL PROCESSING")
    assert processing.endswith("1:30 sent by AB; aid given")
    [travel] = section(misses, "FIRST UNIT'S TRAVEL OVER 4:00: 1 OF 1")
    assert travel.endswith("5:00 E50-1 failed to respond; from station 53, not 50")
    board_report = office.toneout("report", "period", *presets)
    assert "Aid given 1 1:30" in lines_of(board_report)
    assert "sent by" not in board_report


def test_one_command_does_the_months_end_on_a_sound_log(office, tmp_path):
    work_a_fire(office)
    folder = tmp_path / "june"
    office.toneout("month-end", "--month", "2026-06", "--out", folder)
    assert {file.name for file in folder.iterdir()} == {
        *("report.pdf", "misses.pdf", "review-AB.pdf", "verified.txt"),
        *("calls.csv", "calls.xlsx", "neris.jsonl", "release-calls.csv"),
    }
    assert str(office.desk.store.head()) in (folder / "verified.txt").read_text()
    form = sheets_of((folder / "review-AB.pdf").read_bytes())[-1]
    assert "2026-000001: Structure fire, 12 Main St" in form
    assert "Reviewer Date Dispatcher AB Date" in form
    tamper(office.folder / "toneout.db", "UPDATE entries SET at = at - 9 WHERE seq = 5")
    with pytest.raises(ToneoutError, match="altered"):
        office.toneout("month-end", "--month", "2026-06", "--out", tmp_path / "again")
    assert not (tmp_path / "again").exists()


def test_a_month_that_began_before_the_records_says_so(office):
    work_a_fire(office)
    said = "The records begin on 2026-06-10, so this period is not whole."
    assert said in office.toneout("report", "period", "--month", "2026-06")
    assert "not whole" not in office.toneout("report", "period", "--from", "2026-06-10")
