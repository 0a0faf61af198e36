"""A large streets table is checked once, and must then answer just as it did."""

import os
import pickle
import shutil
from concurrent.futures import Future
from pathlib import Path

import pytest

from console.center import load_center, street_cache
from console.center.versions.packing import read_folder
from console.errors import FileProblems
from tests.geo import town
from tests.screens.rig import Room
from tests.support import Shift

STREETS = """street,from,to,box,from_mile,to_mile,aliases,hazards
Alder Street,1,99,A,,,Old Pike,low bridge
Alder Street,90,199,B,,,,
Birch Avenue,,,B,,,,
Alder Street & Birch Avenue,,,C,,,,
Route 9,,,D,1,5.5,,
"""
TYPED = ["12 old pike", "95 alder", "150 aldre st", "birch & alder", "hwy 9 mm 2", "mm 3", "mill"]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(street_cache, "LARGE_BYTES", 1)
    folder = town.write_center(tmp_path / "center")
    (folder / "areas.csv").unlink()
    (folder / "streets.csv").write_text(STREETS)
    (folder / "premises.csv").write_text("name,address,box\nMill,3 Dove Lane,E\n")
    return folder


def answers(center):
    places = center.places
    found = [places.locate(text) for text in TYPED]
    return found, places.complete("12 o"), list(center.roster.areas), sorted(center.warnings)


def test_the_kept_table_answers_as_the_file_did(folder):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(street_cache, "LARGE_BYTES", len(STREETS) + 1)
        first = read_folder(folder)
    assert answers(read_folder(folder)) == answers(first)
    second = read_folder(folder)
    assert type(second.places.streets) is not type(first.places.streets)
    assert answers(second) == answers(first)
    assert [place.box for place in answers(second)[0]] == ["A", "", "B", "C", "D", "D", "E"]
    assert (second.places, second.files) == (first.places, first.files)
    assert sorted(second.read_back) == sorted(first.read_back)
    assert second.places.streets[-1] == first.places.streets[-1]


def test_an_edit_or_damage_has_the_file_read_again(folder):
    load_center(folder)
    [kept] = Path(os.environ["XDG_CACHE_HOME"]).rglob("*.table")
    kept.write_bytes(kept.read_bytes().replace(b'"A"', b'"Z"'))
    assert load_center(folder).places.locate("12 alder").box == "A"
    (folder / "streets.csv").write_text(STREETS.replace(",A,", ",F,"))
    assert load_center(folder).places.locate("12 alder").box == "F"
    (folder / "areas.csv").write_text("box,first_due\nF,07\n")
    for _ in range(2):
        with pytest.raises(FileProblems, match="box 'B' is not in areas"):
            load_center(folder)


@pytest.fixture
def steps(monkeypatch):
    """What a first reading tells of its progress, so that none means that there was none."""
    told = []
    monkeypatch.setattr(street_cache, "SLOW_BYTES", 1)
    monkeypatch.setattr("console.service.slow_reading.SLOW_BYTES", 1)
    monkeypatch.setattr(street_cache, "progress_listeners", {lambda step: told.append(step)})
    return told


def test_only_a_first_reading_shows_progress(folder, steps):
    load_center(folder)
    load_center(folder)
    said = [step.removeprefix("Checking streets.csv, this once: ") for step in steps]
    assert said == ["reading the file", "row 1 of 5", "filing the rows", ""]


def test_another_workstation_gets_the_checked_table_from_the_database(folder, steps):
    here = Shift(read_folder(folder))
    there = Shift(read_folder(folder), here.desk.store, here.clock, position="desk 2")
    (folder / "streets.csv").write_text(STREETS.replace(",A,", ",F,"))
    assert here.desk.keeper.put_in_force(read_folder(folder), here.desk.actor, replacing=0).ok
    shutil.rmtree(Path(os.environ["XDG_CACHE_HOME"]) / "toneout" / "streets")
    steps.clear()
    assert "box F" in there.do("new ems 12 alder").message
    assert steps == []


async def test_reload_reads_a_slow_table_in_another_process(folder, steps, monkeypatch):
    jobs = []

    def start(job):
        jobs.append((Future(), pickle.dumps(job)))
        return jobs[-1][0]

    async def finish():
        future, job = jobs.pop()
        future.set_result(pickle.loads(job)())
        steps.clear()
        await console.type("<end>")
        console.sees("have been read")

    monkeypatch.setattr("console.service.apart.run_apart", start)
    async with Room(read_folder(folder)) as room:
        console = await room.open()
        (folder / "streets.csv").write_text(STREETS.replace(",A,", ",,"))
        await console.do("reload", "reload")
        console.sees("Reading the large streets table")
        await finish()
        (folder / "streets.csv").write_text(STREETS.replace(",A,", ",Zed,"))
        await console.do("reload")  # what was read is out of date
        await finish()
        await console.do("reload")
        console.sees("Street Alder Street", "Zed", "F4 reload apply")
        assert (steps, jobs) == ([], [])
