"""Whatever takes a call out of the reports and exports says so."""

import pytest

from tests.support import Shift

LEFT_OUT = "#1 is closed: entered in error. It is left out of reports and exports."
NEW_CALL = "new STRUCT 1 High St box=50"


@pytest.fixture
def attended():
    shift = Shift()
    shift.do(f"10:00 {NEW_CALL}", "disp #1 E50-1", "10:05 onscene E50-1", "10:20 avail E50-1")
    return shift


def test_closing_an_attended_call_in_error(attended):
    assert attended.do("close #1 entered in error").message == LEFT_OUT
    assert attended.incident().entered_in_error


def test_any_other_disposition_leaves_the_call_counted(attended):
    assert attended.do("close #1 food on the stove").message == "#1 is closed: food on the stove."
    assert not attended.incident().entered_in_error


def test_undoing_a_new_call():
    shift = Shift()
    assert shift.do(NEW_CALL, "undo").message == f"Undone: {NEW_CALL}. {LEFT_OUT}"
    assert shift.incident().entered_in_error


@pytest.mark.parametrize("correction", ["reopen #1", "close #1 food on the stove"])
def test_undoing_what_made_a_call_count_again(attended, correction):
    attended.do("close #1 entered in error", correction)
    assert attended.do("undo").message == f"Undone: {correction}. {LEFT_OUT}"


@pytest.mark.parametrize("line", ["note #1 wrong town", "remind 5 coffee"])
def test_an_undo_that_takes_no_call_out_says_nothing_of_reports(attended, line):
    attended.do("close #1 entered in error", line)
    assert attended.do("undo").message == f"Undone: {line}"
