"""The closest unit: advice where there is a run card, and the order where there is none."""

import pickle
import shutil
from concurrent.futures import Future
from contextlib import contextmanager
from dataclasses import replace
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

from console.center import load_center
from console.desk.calibrating import calibrate
from console.errors import Refused
from console.geo.routing.router import Router
from console.log.memory_store import MemoryStore
from console.log.unit_fix import UnitFix
from console.model.roster import Unit
from fixtures import sample_center
from tests.screens.rig import Room, sample
from tests.support import Shift


@cache
def uncarded():
    """The sample, with nothing to say who is due anywhere."""
    with TemporaryDirectory() as folder:
        shutil.copytree(sample_center("lancaster"), folder, dirs_exist_ok=True)
        for name in ("areas.csv", "runcards.csv"):
            (Path(folder) / name).unlink()
        center = load_center(Path(folder))
        assert center.places.map
        return center


def ranked(shift, line):
    """Each unit on the page, with where it starts from."""
    sections = shift.do(line).page.sections
    return {row[0]: row[3] for section in sections if section.columns for row in section.rows}


def report_position(shift, unit, address):
    place = shift.desk.center.places.locate(address)
    now = shift.clock.now
    shift.desk.store.save_unit_fixes([UnitFix(unit, place.lat, place.lon, now)], now)


def test_the_run_card_is_sent_and_a_closer_unit_is_only_advice():
    shift = Shift(sample())
    shift.do("10:00:00 new ems 990 quarry rd")
    text = shift.do("closest ambulance").page.as_text()
    assert "A37-1 is about 2 minutes closer than A56-1." in text
    assert "E50-1" not in text
    shift.do("disp")
    assert list(shift.incident().units) == ["A56-1"]


def test_a_unit_starts_from_its_scene_its_hospital_its_cover_or_what_it_said():
    shift = Shift(sample())
    shift.do("10:00:00 new ems 1400 cedar run rd", "disp a37-1 a82-1", "new ems 900 ridge rd")
    assert ranked(shift, "closest #2 ambulance")["A37-1"] == "station 37"
    shift.do("10:08:00 onscene a37-1 a82-1", "10:20:00 avail a37-1", "trans a82-1 mgh")
    shift.do("cover a89-1 44", "onscene a89-1", "at a56-3 Stonefield Quarry")
    origins = ranked(shift, "closest #2 ambulance")
    assert origins["A37-1"] == "the scene of #1"
    assert origins["A82-1"] in ("MGH", "Millbrook General Hospital")
    assert (origins["A89-1"], origins["A56-3"]) == ("station 44", "Stonefield Quarry")
    shift.do("10:31:00 quarters a56-3")
    origins = ranked(shift, "closest #2 ambulance")
    assert (origins["A37-1"], origins["A56-3"]) == ("station 37", "station 56")


def test_with_no_run_card_the_roads_give_the_order_and_follow_a_new_address():
    shift = Shift(uncarded())
    shift.do("10:00:00 new alarm 600 river rd")
    assert "closest free by road" in shift.do("disp").message
    shift.do("addr #1 1400 cedar run rd", "send #1 engine")
    assert list(shift.incident().units) == ["E61-1", "E49-1"]
    restarted = Shift(uncarded(), shift.desk.store, shift.clock)
    restarted.do("send #1 engine")
    assert list(restarted.incident().units)[-1] == "E44-1"


def test_enter_sends_what_the_hint_promised_though_a_unit_has_come_closer():
    shift = Shift(uncarded())
    shift.do("10:00:00 new alarm 600 river rd", "new alarm 620 river rd")
    promised = shift.desk.preview("disp #1").message
    report_position(shift, "E33-1", "610 river rd")
    shift.at("10:00:20")
    assert shift.do("disp #1").message == promised and "Engine 61-1" in promised
    shift.do("10:00:21 disp #2")
    assert list(shift.incident(2).units) == ["E33-1"]


def test_no_road_is_searched_in_a_preview_or_under_the_lock(monkeypatch):
    forbidden = []
    searched_while = []

    class WatchedStore(MemoryStore):
        @contextmanager
        def writing(self):
            forbidden.append("lock")
            with super().writing():
                yield
            forbidden.pop()

    drive = Router.drive
    monkeypatch.setattr(
        Router, "drive", lambda *given: searched_while.append(tuple(forbidden)) or drive(*given)
    )
    shift = Shift(uncarded(), WatchedStore())
    for line in ("new struct 600 river rd", "disp", "addr #1 40 school ln", "alarm #1 2"):
        forbidden.append("preview")
        assert shift.desk.preview(line).ok
        forbidden.pop()
        shift.do(line)
    assert set(searched_while) == {()}


def test_a_fault_in_routing_stops_no_dispatch(monkeypatch):
    monkeypatch.setattr(Router, "drive", lambda *_: 1 / 0)
    shift = Shift(uncarded())
    shift.do("new alarm 600 river rd")
    assert "cannot be ranked by road" in shift.desk.travel.fault
    assert "no run card for this place" in shift.do("disp").message


def test_what_cannot_be_ranked_says_why():
    assert "has no map" in Shift().refused("map").message
    shift = Shift(sample())
    shift.do("new ems 12 nowhere close")
    assert "has no point on the map" in shift.refused("closest").message
    assert shift.do("map #1").message.startswith("NOT ON THE MAP: #1")


def test_coverage_names_the_streets_that_an_engine_has_left_beyond_reach():
    shift = Shift(sample())

    def beyond():
        sections = shift.do("coverage 3").page.sections
        [rows] = [each.rows for each in sections if each.heading.endswith("free engine")]
        return [row[0] for row in rows]

    assert "Orchard Lane" not in beyond()
    shift.do("oos e33-1")
    assert "Orchard Lane" in beyond()


def test_times_are_fitted_to_the_centers_own_runs_at_every_desk():
    shift = Shift(sample())
    desk = shift.desk
    with pytest.raises(Refused, match="0 of the 30 runs"):
        calibrate(desk, desk.actor, 30)
    station = desk.navigator.places.station("50")
    for number in range(1, 33):
        shift.clock.now += 1500
        shift.do(f"new alarm {number * 70} cedar run rd", f"disp #{number} e50-1", "resp e50-1")
        drive = desk.navigator.router.drive(
            station, desk.navigator.places.call(desk.record(number))
        )
        shift.clock.now += 2000 if number % 11 == 0 else 45 + 1.5 * drive.seconds
        shift.do("onscene e50-1", "avail e50-1")
    assert "a run takes 45 s, plus 1.50 times" in calibrate(desk, desk.actor, 30).message
    other = Shift(sample(), desk.store, shift.clock, position="desk 2")
    other.do(f"new alarm {32 * 70} cedar run rd", "quarters e50-1")
    page = other.do("closest #33 engine").page.as_text()
    assert "fitted to 32 of this center's own runs" in page
    assert f"E50-1  Engine  {(45 + 1.5 * drive.seconds) / 60:.1f} min" in page


def test_a_free_unit_that_is_not_on_the_map_is_never_passed_over_in_silence():
    center = uncarded()
    units = center.roster.units | {"E99": Unit.plain("E99", "Engine", "99")}
    shift = Shift(replace(center, roster=replace(center.roster, units=units)))
    shift.do("10:00:00 new alarm 600 river rd")
    assert "closest free by road; E99 not on the map" in shift.do("disp").message
    assert "Not counted, as not on the map: E99." in shift.do("coverage").page.as_text()


async def test_coverage_of_a_large_map_is_worked_out_in_another_process(monkeypatch):
    jobs = {}

    def start(job):
        future = Future()
        jobs[future] = pickle.dumps(job)
        return future

    monkeypatch.setattr("console.service.apart.run_apart", start)
    monkeypatch.setattr("console.pages.reach_page.MOST_SEGMENTS_SEARCHED_AT_ONCE", 0)
    async with Room() as room:
        console = await room.open(size=(120, 40))
        await console.do("oos e33-1", "coverage 3")
        console.sees("The rest is being worked out")
        [(future, job)] = jobs.items()
        future.set_result(pickle.loads(job)())
        await console.type("x")
        console.sees("Beyond a 3-minute drive of every free engine")
        assert "Orchard Lane" in console.desk.submit("coverage 3").page.as_text()
