import asyncio

from console.desk import schedule
from console.errors import StoreError
from console.service.backups import DailyBackups
from console.service.pacemaker import Pacemaker
from tests.support import Shift


async def test_the_scheduler_wakes_the_desk_however_late_the_deadline():
    shift, woken = Shift(), asyncio.Event()
    shift.at("2020-06-10 10:00")
    shift.do("new ALARM 9 Mill Rd", "disp #1 E50-1")
    shift.clock.now += 8 * 60
    pacemaker = Pacemaker(shift.desk, lambda: (shift.desk.tick(), woken.set()))
    pacemaker.start()
    await asyncio.wait_for(woken.wait(), 30)
    await pacemaker.stop()
    assert shift.kinds() == ["replace"]


def test_a_position_that_stops_beating_is_missed():
    first = Shift()
    second = Shift(store=first.desk.store, clock=first.clock, position="desk 2")
    Pacemaker(second.desk, second.desk.tick).beat()
    for wait_s, alive in ((9, {"desk 1", "desk 2"}), (1, {"desk 1"})):
        first.clock.now += wait_s
        pacemaker = Pacemaker(first.desk, first.desk.tick)
        pacemaker.beat()
        assert pacemaker.alive == alive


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


async def test_a_gap_with_no_console_is_logged():
    shift = Shift()
    shift.do("10:00 new ALARM 9 Mill Rd")
    Pacemaker(shift.desk, shift.desk.tick).beat()
    shift.at("10:07")
    pacemaker = Pacemaker(shift.desk, shift.desk.tick)
    pacemaker.start()
    await pacemaker.stop()
    assert "No console was running: since 10 Jun 10:00:00" in shift.do("show").page.as_text()


def test_a_fault_in_one_incident_is_shown_and_stops_no_other_clock(monkeypatch):
    shift = Shift()
    shift.do("10:00 new ALARM 9 Mill Rd", "disp #1 E50-1", "new ALARM 2 Gate St", "disp #2 E53-1")
    dues = schedule.dues
    monkeypatch.setattr(schedule, "dues", lambda board, r: dues(board, r if r.id > 1 else None))
    shift.at("10:08")
    assert shift.prompt("replace").incident == 2
    banners = Pacemaker(shift.desk, shift.desk.tick).banners()
    assert banners == ["FAULT: the timers of #1 failed. Time it by hand."]
