import threading
import time

import pytest

from console.desk import schedule
from console.errors import StoreError
from console.procedures import prompts
from console.service import runner as runner_module
from console.service.backups import DailyBackups
from console.service.heartbeat import Heartbeat
from console.service.runner import Runner
from tests.outage.consoles import Seat
from tests.support import Shift

PATIENCE_S = 30


def on_change(runner, condition):
    """An event that is set once a listener finds the condition true."""
    happened = threading.Event()
    runner.subscribe(lambda: condition() and happened.set())
    return happened


def test_the_scheduler_wakes_the_desk_however_late_the_deadline(monkeypatch):
    monkeypatch.setattr(runner_module, "CHECK_EVERY_S", 3600)
    shift = Shift()
    shift.at("2020-06-10 10:00")
    shift.do("new ALARM 9 Mill Rd")
    runner = Runner(shift.desk)
    raised = on_change(runner, shift.kinds)

    def dispatch_and_stall():
        shift.do("disp #1 E50-1")
        shift.clock.now += 8 * 60

    with runner:
        runner.call(dispatch_and_stall)
        assert raised.wait(PATIENCE_S)
    assert shift.kinds() == ["replace"]


def test_another_positions_work_arrives_with_no_timer_due(monkeypatch):
    monkeypatch.setattr(runner_module, "CHECK_EVERY_S", 3600)
    first = Shift(clock=time.time)
    second = Shift(store=first.desk.store, clock=time.time, position="desk 2")
    runner = Runner(first.desk)
    arrived = on_change(runner, first.desk.state.open_incidents)
    with runner:
        runner.call(lambda: second.do("new ALARM 9 Mill Rd"))
        assert arrived.wait(PATIENCE_S)


def test_jobs_run_in_order_off_the_callers_thread_and_all_finish_before_it_stops():
    ran = []
    with Runner(Shift().desk) as runner:
        failed = runner.call(lambda: 1 / 0)
        for number in range(50):
            runner.call(lambda number=number: ran.append((number, runner.is_current_thread)))
        assert not runner.is_current_thread
    assert ran == [(number, True) for number in range(50)]
    with pytest.raises(ZeroDivisionError):
        failed.result()


def test_a_listener_that_fails_is_shown_and_stops_no_other():
    runner, heard = Runner(Shift().desk), []
    runner.subscribe(lambda: 1 / 0)
    runner.subscribe(lambda: heard.append(runner.banners()))
    runner.check()
    assert heard == [["The program had a fault (ZeroDivisionError). Check the timers."]]


def test_a_mayday_without_the_store_is_entered_later_on_its_own_call_at_its_true_time(tmp_path):
    other = Shift()
    shift = Seat(tmp_path, other.desk.store, other.clock, other.desk.center)
    shift.do("10:00 new STRUCT 9 Mill Rd", "disp #1 E50-1", "onscene E50-1")
    runner = Runner(shift.desk)
    shift.link.is_down = True
    assert shift.do("10:05 mayday").is_held
    shift.link.is_down = False
    shift.clock.now += 60
    runner.check()
    [emergency] = shift.incident().emergencies.values()
    assert shift.desk.board.clock(emergency.at) == "10:05:00"
    assert [result.ok for result in runner.take_results()] == [True]
    assert shift.desk.held_count == 0


def test_a_position_that_stops_beating_is_missed():
    first = Shift()
    second = Shift(store=first.desk.store, clock=first.clock, position="desk 2")
    Heartbeat(second.desk).beat(second.desk.actor)
    for wait_s, alive in ((9, {"desk 1", "desk 2"}), (1, {"desk 1"})):
        first.clock.now += wait_s
        heartbeat = Heartbeat(first.desk)
        heartbeat.beat(first.desk.actor)
        assert heartbeat.alive == alive


async def test_a_failed_backup_stays_on_screen_until_one_works():
    failures = [StoreError("The disk is full.")]

    def back_up():
        if failures:
            raise failures.pop()

    backups = DailyBackups(back_up)
    await backups.run()
    assert backups.banners() == ["Today's backup failed: The disk is full."]
    await backups.run()
    assert backups.banners() == []


def test_a_gap_with_no_console_is_logged():
    shift = Shift()
    shift.do("10:00 new ALARM 9 Mill Rd")
    Heartbeat(shift.desk).beat(shift.desk.actor)
    shift.at("10:07")
    with Runner(shift.desk) as runner:
        runner.attend(shift.desk.actor)
    assert "No console was running: since 10 Jun 10:00:00" in shift.do("show").page.as_text()


def test_a_fault_in_one_incident_is_shown_and_stops_no_other_clock(monkeypatch):
    shift = Shift()
    shift.do("10:00 new ALARM 9 Mill Rd", "disp #1 E50-1", "new ALARM 2 Gate St", "disp #2 E53-1")
    dues = schedule.dues
    monkeypatch.setattr(schedule, "dues", lambda board, r: dues(board, r if r.id > 1 else None))
    shift.at("10:08")
    assert shift.prompt("replace").incident == 2
    assert Runner(shift.desk).banners() == ["FAULT: the timers of #1 failed. Time it by hand."]


def test_a_prompt_that_cannot_be_worded_is_shown_as_a_fault_and_hides_no_other(monkeypatch):
    shift = Shift()
    shift.do("10:00 new ALARM 9 Mill Rd", "disp #1 E50-1", "new ALARM 2 Gate St", "disp #2 E53-1")
    shift.at("10:08")
    view = prompts.view
    with monkeypatch.context() as patch:
        patch.setattr(prompts, "view", lambda b, r, *rest: view(b, r if r.id > 1 else None, *rest))
        assert shift.prompt("replace").incident == 2
        assert shift.desk.timer_faults() == ["FAULT: the timers of #1 failed. Time it by hand."]
    assert shift.kinds() == ["replace", "replace"]
    assert shift.desk.timer_faults() == []
