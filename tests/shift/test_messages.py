"""Messages to desks and crews, and the shift log."""

import pytest

from console.desk.json_lines import board_json
from console.procedures.desk_messages import line_to_mark_read, recent_messages, unread_messages
from tests.support import Shift

TEXT = "#2 is  yours, e50-1 clear via=phone @10:00 anyway"
DAY_S = 24 * 3600


@pytest.fixture
def shift():
    shift = Shift()
    shift.do("10:00 new ALARM 9 Mill Rd box=50", "disp #1 E50-1 TK53", "new EMS 1 Elm St")
    return shift


def unread(shift):
    shift.desk.tick()
    return unread_messages(shift.desk.state, shift.desk.actor.position)


def test_a_message_stays_unread_until_it_is_read_there(shift, beside):
    other = beside(shift, "Fire Radio")
    other.do("signin cd")
    shift.do(f"tell fire radio {TEXT}", "read")
    shown = unread(beside(shift, "Fire Radio", restart=True))
    assert [(message.author, message.text) for message in shown] == [("AB at desk 1", TEXT)]
    assert "UNREAD" in shift.do("handover").page.as_text()
    shift.do("tell fire radio, one more")
    assert TEXT in other.do(line_to_mark_read(shown)).message
    assert [message.text for message in unread(other)] == ["one more"]
    assert [each["read_at"] for each in board_json(other.desk)["messages"]] == [["Fire Radio"], []]


def test_each_desk_reads_a_message_to_all_for_itself(shift, beside):
    second = beside(shift, "desk 2")
    third = beside(shift, "desk 3")
    shift.do("tell all the printer is out")
    second.do("read")
    assert [len(unread(desk)) for desk in (shift, second, third)] == [0, 0, 1]
    shift.do("undo")
    assert not unread(third)


def test_old_messages_leave_memory_but_an_unread_one_never_does(shift, beside):
    other = beside(shift, "desk 2")
    assert shift.do("tell supervisor: ring me").warns
    for day in range(30):
        shift.clock.now += DAY_S
        shift.do(f"tell desk 2 day {day}")
        other.do("read")
    assert len(recent_messages(shift.desk.state)) == 3
    assert [message.text for message in unread(beside(shift, "Supervisor"))] == ["ring me"]


@pytest.mark.parametrize(
    "line",
    [
        "tell e99-1 hello",
        "tell dsek 2 hello",
        "tell desk 1 hello",
        "tell all",
        "tell all units to stage",
        "tell e50-1",
        "tell #2 nobody is on it",
        "tell #9 hello",
    ],
)
def test_a_message_that_would_reach_nobody_is_refused(shift, line):
    shift.refused(line)


@pytest.mark.parametrize("whom", ["e50-1", "Engine 50-1,", "#1", "command 50"])
def test_a_message_to_a_crew_is_logged_and_still_has_to_be_said(shift, whom):
    shift.do("onscene e50-1", "cmd e50-1")
    result = shift.do(f"tell {whom} {TEXT}")
    assert result.warns
    assert "NOT SENT: say it on the radio" in result.message
    assert result.read_aloud.endswith(TEXT)
    assert shift.incident().comments[-1].endswith(f": {TEXT}")
    assert shift.status("E50-1") == "on-scene"


def test_a_message_to_a_free_unit_is_in_its_history(shift):
    shift.do("tell r50 come by for the new map")
    assert "come by for the new map" in shift.do("history r50").page.as_text()


def test_the_word_mayday_in_a_message_raises_none_and_says_so(shift):
    assert "NO MAYDAY WAS RAISED" in shift.do("log mayday drill at 14:00").message
    assert not shift.desk.prompts()


def test_the_shift_log_has_one_day(shift):
    shift.do(f"log {TEXT}", "signin cd", "mode storm", "notice 30 Route 9 is shut")
    shift.do("23:59:59 log a slip", "00:00 undo", "log after midnight")
    lines = shift.do("shiftlog yesterday").page.as_text().splitlines()[3:]
    assert [line.partition("desk 1")[2].strip() for line in lines] == [
        TEXT,
        "Signed in, relieving AB",
        "Mode: STORM ALERT",
        "Notice 1: Route 9 is shut",
        "[struck] a slip",
    ]
    assert shift.do("shiftlog").page.as_text().endswith("after midnight")
    handover = shift.do("handover").page.as_text()
    assert TEXT in handover
    assert "a slip" not in handover


def test_an_old_day_is_found_without_reading_the_whole_log(monkeypatch):
    shift = Shift()
    for day in range(400):
        shift.do("12:00 wait", f"log day {day}", "13:00 wait")
    store = shift.desk.store
    read = store.read
    counts = []

    def counting(*arguments):
        rows = read(*arguments)
        counts.append(len(rows))
        return rows

    monkeypatch.setattr(store, "read", counting)
    assert shift.do("shiftlog 2026-06-20").page.as_text().endswith("day 10")
    assert sum(counts) < 30
