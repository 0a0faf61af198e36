"""Naming a month, and a month with no calls or with very many misses."""

from datetime import date

import pytest

from console.errors import Refused
from console.reports.archive import Archive, ReportPeriod
from console.reports.period_report import misses_page
from console.reports.targets import Targets
from tests.program import attempt
from tests.reports.test_console_reports import finish  # noqa: F401
from tests.screens.rig import Room


@pytest.mark.parametrize(
    ("month", "first"),
    [("november", date(2025, 11, 1)), ("Jun", date(2026, 6, 1)), ("Nov 2020", date(2020, 11, 1))],
)
def test_a_month_can_be_named(month, first):
    assert ReportPeriod.parse(month=month, today=date(2026, 6, 1)) == ReportPeriod.month_of(first)


def test_a_word_that_is_no_month_is_refused():
    with pytest.raises(Refused, match="2026-06 or june"):
        ReportPeriod.parse(month="ju", today=date(2026, 6, 1))


def test_an_empty_month_is_named(office, tmp_path):
    words = ("--month", "March 2019", "--out", tmp_path / "end", "--center", office.folder)
    assert "No call was received in March 2019" in attempt("month-end", *words).error


def test_misses_beyond_the_longest_are_all_there_in_brief(office):
    for number in range(1, 4):
        office.do(f"new ALARM {number} Oak St")
        office.clock.now += 60 + number
        office.do(f"disp #{number} E50-1", f"allavail #{number}")
    archive = Archive(office.desk.store, "Test", office.desk.center.zone)
    in_full, in_brief = misses_page(archive, ReportPeriod(), Targets(processing_s=60), 1).sections
    assert [row[0] for row in in_full.rows] == ["2026-000003"]
    [line] = in_brief.rows
    assert [cell.split() for cell in line] == [["2026-000002", "1:02"], ["2026-000001", "1:01"]]


async def test_initials_alone_open_a_review_at_the_console(finish):  # noqa: F811
    async with Room() as room:
        console = await room.open()
        await console.do("new ALARM 9 Mill Rd", "report ab")
        finish()
        console.sees("Review of AB")
