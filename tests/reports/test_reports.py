"""The incident report and the period report, as a supervisor prints them."""

import re
import stat

import pytest

from console.errors import ToneoutError
from console.model import events as ev
from console.model.fold import build
from console.model.roster import IncidentType, Place
from console.reports.archive import Archive
from console.reports.privacy import without_callers


def lines_of(text):
    return [" ".join(line.split()) for line in text.splitlines()]


def section(text, heading):
    [found] = [part for part in text.split("\n\n") if part.startswith(heading)]
    return lines_of(found)[2:]


def work_a_fire(office):
    office.do(
        '10:00 new STRUCT 12 Main St box=50 caller="Pat Quillon" phone=717-555-0142 apt=3B',
        *("10:00:40 disp #1 E50-1 TK53 E55-1", "10:02 resp E50-1 with 4", "10:04 resp TK53 @10:03"),
        *("10:06 onscene E50-1", "10:07 note #1 wrong entry", "strike #1", "onscene TK53", "undo"),
        *("10:11 replace E55-1 with=E53-1", "10:12 resp E53-1"),
        "10:21 answer duration #1 utilities=ppl resources=lights",
        "10:30 allavail #1",
    )


def test_an_incident_report_has_times_answers_and_corrections(office):
    work_a_fire(office)
    text = office.toneout("report", "incident", "1")
    assert text.startswith("Incident 2026-000001: Structure fire, 12 Main St\nTest Center.")
    assert section(text, "UNIT TIMES")[:3] == [
        "E50-1 10:00:40 10:02:00 10:06:00 10:30:00 1:20 4:00",
        "TK53 10:00:40 10:03:00 10:30:00 2:20 cancelled",
        "E55-1 10:00:40 10:11:00 failed to respond",
    ]
    checklists = section(text, "PROMPTS")
    assert "10:08:40 NO RESPONSE E55-1 attended to after 2:20" in checklists
    assert any(re.fullmatch(r"10:21:00 AB .*resources.* lights", line) for line in checklists)
    assert section(text, "CORRECTIONS") == [
        "10:03:00 AB, desk 1 TK53 responding (entered 10:04:00)",
        "10:07:00 AB, desk 1 [struck] (2) wrong entry",
        "10:07:00 AB, desk 1 [struck] TK53 on scene",
        "10:07:00 AB, desk 1 Undone: onscene TK53",
    ]
    assert "Callers Pat Quillon, 717-555-0142, apt 3B" in lines_of(text)
    assert office.toneout("report", "incident", "2026-1").splitlines()[2:] == text.splitlines()[2:]


@pytest.mark.parametrize(
    "command",
    [
        *(("report", "incident", n, "--format", f) for n in "12" for f in ("text", "html")),
        *(("export", "--format", form, "--out", "-") for form in ("json", "csv", "neris")),
    ],
)
def test_callers_are_withheld_wherever_they_were_typed(office, command):
    office.do(
        '10:00 new EMS 4 King St box=50 caller="Ysolde King" phone=717-555-0142 apt=3B',
        'new EMS 4 King St caller="Zed Ferro" phone=555-0177',
        "note #1 YSOLDE's number is (717) 555 0142, in Apt 3b; Mr Ferro is outside",
        "note #2 Ysolde called too. A neighbour is on 717.555.0188. PPL is 800-582-1106",
        *("merge #2 #1", "caller #1 caller=Wrongname phone=5550199", "undo"),
        "close #1 per Ferro, 5550177",
    )
    secrets = r"(?i)ysolde|ferro|zed\b|wrongname|01(42|77|88|99)|\b3b\b"
    assert re.search(secrets, office.toneout("report", "incident", 1))
    text = office.toneout(*command, "--withhold-callers")
    assert not re.findall(secrets, text)
    assert "4 King St" in text
    assert "800-582-1106" in text or {"csv", "neris"} & set(command)  # they have no comments


def test_html_is_one_private_file_in_which_text_stays_text(office, tmp_path):
    office.do("new ALARM <script>alert(1)</script>", 'note #1 <img src=x onerror="y"> {{ 7*7 }}')
    for words in (("incident", "1"), ("period",)):
        office.toneout("report", *words, "--out", tmp_path / f"{words[0]}.html")
    html = (tmp_path / "incident.html").read_text()
    assert "&lt;script&gt;alert(1)" in html
    assert "{{ 7*7 }}" in html
    assert not re.search("<script|<img|<link|https?:|EXERCISE", html)
    assert (tmp_path / "period.html").read_text().count("<rect") == 6 + 1 + 24
    assert stat.S_IMODE((tmp_path / "incident.html").stat().st_mode) == 0o600


def test_a_period_report_counts_real_calls_against_the_targets(office):
    work_a_fire(office)
    office.do("14:00 new EMS 1 Oak St", "14:00:20 disp #2 A56-1", "14:01 resp A56-1")
    office.do("14:05 onscene A56-1", "14:40 avail A56-1")  # its check, at 14:25, went unanswered
    office.do("15:00 new EMS 2 Elm St", "undo", "new ALARM 3 Ash St", "new EMS 3 Ash St")
    office.do("merge #5 #4", "close #4 false call")
    text = office.toneout("report", "period")
    assert {"Calls 3", "Unit responses 5"} <= set(lines_of(text))
    assert [line.strip("█| ") for line in section(text, "TIMES")] == [
        "Call processing 2 0:20 0:40 not set",
        "Turnout 4 1:00 2:20 1:20 75.0% MISSED",
        "Travel 2 4:00 4:00 6:40 100.0% met",
        "First unit's travel 2 4:00 4:00 not set",
        "First arrival 2 4:40 5:20 not set",
        "Total response 2 5:00 6:00 not set",
    ]
    busy = [line[:4] for line in section(text, "CALLS BY HOUR") if "█" in line]
    assert busy == ["10 1", "14 1", "15 1"]
    assert section(text, "FAILURES")[0].startswith("55 1 1 1 100.0% █")
    assert {
        "20-minute notification 1 1 0 0 0",
        "EMS status check 1 0 0 1 0",
        "No response 1 0 1 0 0",
    } <= set(section(text, "PROMPTS"))


def test_a_period_is_whole_days_on_the_centers_clock(office):
    for stamp in (
        "2026-06-30 23:59:59",
        "2026-07-01 00:00",
        "2026-07-31 23:30",
        "2026-08-01 00:00",
    ):
        office.at(stamp)
        office.do("new TREE 1 Oak St")
    assert "Calls 2" in lines_of(office.toneout("report", "period", "--month", "2026-07"))
    assert "Calls 2" in lines_of(office.toneout("report", "period", "--to", "2026-07-01"))
    assert "No call was received" in office.toneout("report", "period", "--from", "2027-01-01")


def test_reading_changes_nothing_even_with_a_prompt_overdue(office):
    office.do("new STRUCT 1 Oak St", "disp #1 E50-1")
    before = office.desk.store.read(0)
    office.toneout("report", "period")
    office.toneout("report", "incident", 1)
    office.toneout("export", "--format", "json", "--out", "-")
    assert office.desk.store.read(0) == before


@pytest.mark.parametrize(
    ("words", "complaint"),
    [
        (("incident", "9"), "no incident 9"),
        (("incident", "0"), "not an incident's number"),
        (("incident", "9" * 30), "not an incident's number"),
        (("period", "--from", "6/1/26"), "Write it as 2026-06-30"),
        (("period", "--month", "2026-13"), "not a month"),
        (("period", "--from", "2026-07-02", "--to", "2026-07-01"), "is before"),
    ],
)
def test_a_wrong_request_is_explained(office, words, complaint):
    with pytest.raises(ToneoutError, match=complaint):
        office.toneout("report", *words)


def test_a_missing_database_is_not_created(office, tmp_path):
    with pytest.raises(ToneoutError, match=r"typo\.db"):
        office.toneout("report", "period", "--db", tmp_path / "typo.db")
    assert not list(tmp_path.glob("typo*"))


def test_callers_are_withheld_from_a_remark_on_the_address(office):
    place = Place("4 King St", remark="ask for Ysolde")
    received = ev.CallReceived("2026-000001", IncidentType("EMS", "Medical"), place, None, "")
    entries = [
        ev.Entry(seq=seq, batch=1, record=1, unit="", event=event, at=1, entered=1)
        for seq, event in enumerate([received, ev.CallerAdded("Ysolde King")], 1)
    ]
    archive = Archive(office.desk.store, "", office.desk.center.zone)
    withheld = without_callers(archive, build(1, entries)).place
    assert (withheld.address, withheld.remark) == ("4 King St", "ask for [withheld]")
