"""The desk while its store is lost."""

import errno
import os
import stat
import threading
from dataclasses import replace

import pytest

from console.desk.store_probe import StoreProbe
from console.errors import StoreError
from console.log import held_file
from console.log.replica import Replica
from tests.outage.consoles import Seat


def test_a_call_is_worked_under_a_label_that_is_no_number_and_its_clocks_run(here):
    result = here.do("10:05 new ALARM 2 Gate St")
    assert result.is_held
    assert result.message.startswith("NOT YET STORED: #T1 ")
    assert "to #T1, 2 Gate St" in here.do("disp #t1 E53-1").message
    assert here.do("note #T1 as at #T1, apt #T7").incident == result.incident
    assert here.incident(result.incident).comments == ["as at #T1, apt #T7"]
    assert "There is no incident #T2." in here.refused("note #T2 lost").message
    here.at("10:13")
    assert f"#{here.prompt('replace').incident}" == "#T1"
    assert here.desk.held_count == 3


@pytest.mark.parametrize("line", ["mayday", "mayday E50-1", "E50-1 mayday mayday", "button E50-1"])
def test_an_emergency_is_held_with_its_answers_through_a_kill(here, other, line):
    here.do(f"10:05 {line}")
    [prompt] = [prompt for prompt in here.desk.prompts() if prompt.urgency == "emergency"]
    first_step = prompt.current
    answer = first_step.options[-1][0] if first_step.options else "skip"
    assert here.desk.answer(prompt.id, first_step.key, answer).is_held
    other.do("10:06 new STRUCT 2 Gate St", "disp #2 E53-1", "onscene E53-1")
    here.restart()
    assert len(here.incident().emergencies) == 1
    assert here.come_back() == "The store is back. 2 held commands stored."
    other.desk.tick()
    [emergency] = other.incident(1).emergencies.values()
    assert other.desk.board.clock(emergency.at) == "10:05:00"
    assert not other.incident(2).emergencies
    [answered] = [e for e in other.incident().entries if e.event.type == "step-answered"]
    assert (answered.event.value, answered.operator) == (answer.replace("skip", ""), "AB")


def test_what_needs_the_store_is_refused_in_words(here):
    here.do("new STRUCT 9 Mill Rd")
    assert "cannot be merged while the store is lost" in here.refused("merge #T1 #1").message
    assert "does not answer" in here.refused("find Mill").message
    assert here.desk.held_count == 1


def test_only_held_work_can_be_undone(here, other):
    here.link.is_down = False
    here.do("oos E55-1")
    here.link.is_down = True
    assert not here.refused("undo").is_held
    here.do("disp #1 E53-1", "undo")
    here.come_back()
    other.desk.tick()
    assert (other.status("E53-1"), other.status("E55-1")) == ("available", "out-of-service")
    assert "held-conflict" not in other.kinds()


def test_a_command_is_on_disk_and_private_before_it_is_echoed(here, monkeypatch):
    synced = []
    monkeypatch.setattr(
        os, "fsync", lambda _: synced.append(here.workstation.held.path.read_bytes())
    )
    here.do("note #1 rear door")
    assert b"rear door" in synced[-1]
    modes = {stat.S_IMODE(path.stat().st_mode) for path in here.folder.iterdir()}
    assert modes == {0o600} or os.name == "nt"
    here.come_back()
    assert b"rear door" not in here.workstation.held.path.read_bytes()


def test_with_no_disk_either_only_an_emergency_is_accepted(here, monkeypatch):
    def fail(*_):
        raise OSError(errno.EIO, "Input/output error")

    monkeypatch.setattr(held_file, "write_whole", fail)
    assert "Work on paper" in here.refused("note #1 lost").message
    assert here.incident().comments == []
    here.do("mayday")
    assert "An emergency is on no disk" in here.desk.writer.warnings()[0]
    here.come_back()
    assert (len(here.incident().emergencies), here.desk.held_count) == (1, 0)


def test_a_console_started_in_an_outage_has_the_last_known_board_and_its_clocks(here, other):
    here.come_back()
    other.do("new ALARM 2 Gate St", "disp #2 E53-1")
    here.desk.tick()
    here.link.is_down = True
    here.restart()
    assert here.desk.store_fault
    assert here.timers() == other.timers()
    here.at("10:13")
    assert here.prompt("replace").incident == 2


def test_a_workstation_with_no_board_says_so(here, tmp_path):
    here.folder = tmp_path / "new"
    with pytest.raises(StoreError, match=r"does not answer.*has no copy of the board"):
        here.restart()


def test_a_cut_off_line_in_either_file_is_passed_over(here):
    here.do("note #1 kept", "note #1 never echoed")
    held = here.workstation.held.path
    held.write_bytes(held.read_bytes().rstrip(b"\0")[:-20])
    with here.workstation.board.path.open("ab") as board:
        board.write(b'[99, 99, 1, "E5')
    here.restart()
    here.do("note #1 next")
    here.restart()
    assert (here.incident().comments, here.desk.writer.warnings()) == (["kept", "next"], [])


def test_held_work_that_cannot_be_read_is_kept_and_named(here):
    here.do("note #1 damaged", "note #1 sound")
    held = here.workstation.held.path
    held.write_bytes(b"x" + held.read_bytes())
    here.restart()
    [copy] = here.folder.glob("*.unreadable")
    assert b"damaged" in copy.read_bytes()
    assert str(copy) in here.desk.writer.warnings()[0]
    assert here.incident().comments == ["sound"]


def test_work_left_by_a_position_that_never_returns_goes_to_the_next_console(here, other):
    second = Seat(here.folder, other.desk.store, here.clock, here.center, "desk 3", "EF")
    second.link.is_down = True
    second.do("new ALARM 2 Gate St", "note #T1 theirs")
    here.do("new EMS 4 Orchard Ln", "note #T1 ours")
    second.close()
    here.restart("desk 9")
    assert [call.label for call in here.desk.state.open_incidents()] == ["#1", "#T1", "#T2"]
    assert "#T1 is now #2, #T2 is now #3" in here.come_back()
    note = here.incident(3).notes[-1]
    assert (note.text, note.operator, note.position) == ("theirs", "EF", "desk 3")
    second.link.is_down = False
    second.restart()
    assert second.desk.state.last_incident == 3
    second.close()


def test_a_retry_rebuilds_nothing_while_the_store_is_still_lost(here, monkeypatch):
    here.do("note #1 held")
    here.at("10:30")
    monkeypatch.setattr(Replica, "take_back", lambda *_: pytest.fail("The board was rebuilt."))
    revision = here.desk.revision
    for _ in range(30):
        here.clock.now += 1
        here.desk.tick()
    assert here.desk.revision == revision


def test_a_silent_store_is_called_only_by_the_probe_on_its_own_thread(here):
    here.do("note #1 held")
    answers, threads = threading.Event(), []

    def check():
        threads.append(threading.current_thread())
        answers.wait()

    here.desk.writer.probe = StoreProbe(check, in_background=True)
    calls = here.link.calls
    here.at("10:30")
    here.do("10:31 mayday")
    assert not here.desk.act("a timer's work", lambda context: None).ok
    assert here.link.calls == calls
    here.link.is_down = False
    answers.set()
    for thread in threading.enumerate():
        if thread.name == "toneout probe":
            thread.join()
    here.desk.tick()
    assert (here.desk.store_fault, here.desk.held_count) == ("", 0)
    assert threading.current_thread() not in threads


def test_the_dispatcher_is_told_that_no_text_page_went(here):
    center = replace(here.desk.center, settings={"paging": {"ntfy": "http://127.0.0.1:9/a"}})
    here.desk.writer.reconfigure(center)
    for line in ("disp #1 TK53", "addr #1 19 Mill Rd", "release TK53", "undo", "cover E55-1 53"):
        assert "NO TEXT PAGE WENT" in here.desk.submit(line).message
    assert "NO TEXT PAGE" not in here.desk.submit("note #1 a dog inside").message
