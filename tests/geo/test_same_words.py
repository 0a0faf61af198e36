"""A corrected address that reads the same as the old one."""

from dataclasses import replace

import pytest

from console.geo.features import AddressPoint
from console.model.marks import PageProgressed
from console.model.roster import Area, Place
from console.model.telling_apart import named_apart
from console.service.paging.briefings import briefing_on, news_for
from tests.geo import town
from tests.geo.test_finding import TOWNS, gazetteer
from tests.geo.town import at
from tests.support import Shift, center_for

SOUTH, NORTH, NORTH_EAST = at(0, 0.5), at(0, 2.5), at(3, 2.5)


def dispatched_to(location):
    points = [AddressPoint("Quarry Ct", 7, point) for point in (SOUTH, NORTH)]
    points += [AddressPoint("Quarry Ct", 9, point) for point in (NORTH, NORTH_EAST)]
    center = center_for(nets=True)
    areas = {box: Area(box, name) for box, name in TOWNS.items()}
    roster = replace(center.roster, areas=areas)
    shift = Shift(replace(center, roster=roster, places=gazetteer(town.contents(points=points))))
    shift.do(f"new alarm {location}", "disp #1 E50-1")
    return shift


def page_after(shift, line):
    claim = PageProgressed("page-sent", briefing=briefing_on(shift.incident()))
    shift.do(line)
    return news_for(shift.incident(), shift.incident().units["E50-1"], claim)


@pytest.mark.parametrize(
    ("first", "then", "old", "new"),
    [
        ("7 quarry ct, southby", "7 quarry ct, northby", "Ct in Southby", "Ct in Northby"),
        ("7 quarry ct", "7 quarry court, northby", "Ct (place not settled)", "Ct in Northby"),
        (
            "9 quarry ct 44.00500, -93.00000",
            "9 quarry ct 44.00500, -92.99160",
            "Ct at GPS 44.00500, -93.00000",
            "Ct at GPS 44.00500, -92.99160",
        ),
    ],
)
def test_the_prompt_and_the_page_say_what_differs(first, then, old, new):
    shift = dispatched_to(first)
    news = page_after(shift, f"addr #1 {then}")
    old, new = (f"{first[0]} Quarry {ending}" for ending in (old, new))
    assert shift.prompt("readdress").text == f"#1 is at {new}, not {old}."
    assert news == {"ADDRESS CORRECTED": f"It is {new}, NOT {old}"}


@pytest.mark.parametrize(
    ("first", "then"),
    [
        ("5 elm st", "5 Elm Street box=7-01"),
        ("251 birch ave", "251 birch av"),
        ("251 birch ave", "251 birch ave box=7-01"),
    ],
)
def test_a_call_that_has_not_moved_is_not_announced(first, then):
    shift = dispatched_to(first)
    assert page_after(shift, f"addr #1 {then}") == {}
    assert "readdress" not in shift.kinds()


def test_numbers_that_differ_only_in_a_zero_are_a_move():
    shift = dispatched_to("Route 9 MM 12.05")
    shift.do("addr #1 Route 9 MM 12.5")
    assert "MM 12.5, not Route 9 MM 12.05" in shift.prompt("readdress").text


def test_setting_a_box_leaves_an_earlier_correction_owed():
    shift = dispatched_to("5 Elm St")
    shift.do("addr #1 15 Elm St", "addr #1 15 Elm St box=7-01")
    assert shift.prompt("readdress").text == "#1 is at 15 Elm St, not 5 Elm St."


def test_a_trainee_is_told_that_the_right_words_were_left_in_doubt():
    names = named_apart(Place("10 King St", warning="Say which."), Place("10 King St", "50"))
    assert names == ("10 King St (place not settled)", "10 King St in box 50")
