"""Run cards with a column for each box, and sub-headings beside a column that is not read."""

import pytest

TYPES = "code,name\nSTRF,Structure fire\nMVA,Crash\n"


def cards_of(center):
    return {(card.box, card.type, card.alarm): card.units for card in center.roster.cards}


@pytest.mark.parametrize("headings", ["Type,50,07-01", ",Box 50,Box 07-01", "Call,Box #50,07-01"])
def test_types_down_and_boxes_across(folder, headings):
    rows = f'Run cards\n{headings}\nSTRF,"E50-1, TK50",E07\nCrash,,R50\n'
    assert cards_of(folder.load(types=TYPES, runcards=rows)) == {
        ("50", "STRF", 1): ("E50-1", "TK50"),
        ("07-01", "STRF", 1): ("E07",),
        ("07-01", "MVA", 1): ("R50",),
    }


def test_due_order_down(folder):
    rows = "Box,50,07-01\n2nd Due,E07,E50-1\n1st Due,E50-1,E07\n"
    assert cards_of(folder.load(runcards=rows)) == {
        ("50", "", 1): ("E50-1", "E07"),
        ("07-01", "", 1): ("E07", "E50-1"),
    }


def test_a_type_is_written_once_for_its_alarms(folder):
    rows = [["Type", "Alarm", "Box 50", "Box 07-01"], ["STRF", 1, "E50-1"], ["", 2, "TK50", "R50"]]
    assert cards_of(folder.workbook("runcards", Cards=rows).load(types=TYPES)) == {
        ("50", "STRF", 1): ("E50-1",),
        ("50", "STRF", 2): ("TK50",),
        ("07-01", "STRF", 2): ("R50",),
    }


def test_a_wrong_unit_is_named_at_its_own_cell(folder):
    problem = folder.problem(types=TYPES, runcards="Type,Box 50,Box 07-01\nSTRF,E50-1,E99\n")
    assert "row 2, column C (Box 07-01)" in problem


def test_numbers_that_count_from_one_are_still_a_due_order(folder):
    cards = cards_of(folder.load(types=TYPES, runcards="Box,Type,1,2\n50,STRF,E50-1,E07\n"))
    assert cards == {("50", "STRF", 1): ("E50-1", "E07")}


def test_two_sheets_for_the_same_boxes_are_not_joined(folder):
    rows = [["", "Box 50", "Box 07-01"], ["1st Due", "E50-1", "E07"]]
    assert "same boxes" in folder.workbook("runcards", Fire=rows, Crash=rows).problem()


def test_subheadings_outlast_a_filled_column_that_is_not_read(folder):
    types = "code,name,By\nFIRE,,jt\nAFA,Fire alarm,jt\nEMS,,jt\nCPR,Cardiac arrest,jt\n"
    found = folder.load(types=types).roster.types
    assert {code: kind.service for code, kind in found.items()} == {"AFA": "fire", "CPR": "ems"}


def test_a_likely_subheading_that_is_read_as_a_type_is_pointed_out(folder):
    types = "code,name,priority\nFIRE,,1\nAFA,Fire alarm,2\n"
    assert "is read as an incident type" in folder.warnings(types=types)
