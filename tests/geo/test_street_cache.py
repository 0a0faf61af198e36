"""A large streets table is checked once, and must then answer just as it did."""

import os
from pathlib import Path

import pytest

from console.center import load_center, street_cache
from console.center.versions.packing import read_folder
from console.errors import FileProblems
from tests.geo import town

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
    first, second = read_folder(folder), read_folder(folder)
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
