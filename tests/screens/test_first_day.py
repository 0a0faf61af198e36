"""What a newcomer meets first: typing in units, and a center that has no boxes yet."""

import pytest

from console.center import load_center
from screens.cli.first_run import unit_cells
from tests.screens.rig import Room


@pytest.mark.parametrize(
    ("line", "cells"),
    [
        ("E1, Engine 1, Engine, 1", ["E1", "Engine 1", "Engine", "1"]),
        ("E1 engine 1", ["E1", "E1", "engine", "1"]),
        ("R50-1, Heavy Rescue, 50", ["R50-1", "R50-1", "Heavy Rescue", "50"]),
        ("E1, Engine 1, Engine", []),
        ("E1, Engine 1, 1", []),
        ("E1 engine station 1", []),
        ("Engine 2", []),
    ],
)
def test_a_typed_unit_is_read_only_if_its_parts_are_clear(line, cells):
    assert unit_cells(line) == cells


@pytest.fixture
def room(tmp_path):
    (tmp_path / "center.toml").write_text('profile = "cumberland"\ntimezone = "America/Chicago"\n')
    (tmp_path / "units.csv").write_text("unit,type,station\nE1,engine,1\nA1,ambulance,1\n")
    return Room(load_center(tmp_path))


async def test_a_call_with_no_box_is_announced_by_its_location(room):
    async with room:
        console = await room.open()
        await console.do("new struct 5 Oak St", "disp", "onscene e1", "mayday e1")
        console.sees("All units on 5 Oak St: hold your")
        await console.do("resolve e1 out and well", "evac")
        console.sees("in the building at 5 Oak St: get out")


async def test_a_working_fire_on_a_medical_call_is_remarked_on(room):
    async with room:
        console = await room.open()
        await console.do("new struct 5 Oak St", "disp", "working #1")
        console.lacks("This is a medical call")
        await console.do("new ems 9 Elm St", "disp #2", "working #2")
        console.sees("This is a medical call")
