"""A release copy names a listed hospital, and no other place that a patient was taken."""

from tests.reports.test_console_reports import finish  # noqa: F401
from tests.screens.rig import Room

TRANSPORTS = (
    "new ALARM 9 Mill Rd box=50",
    "disp #1 A56-1",
    "onscene A56-1",
    "trans A56-1 her daughters house",
    "trans A56-1 MGH",
)


def test_an_unlisted_destination_is_withheld(office):
    office.do(*TRANSPORTS)
    assert "daughters" in office.toneout("report", "incident", 1)
    copy = office.toneout("report", "incident", 1, "--release")
    assert "daughters" not in copy
    assert "transporting to [withheld]" in copy


async def test_the_console_makes_the_same_copy_from_a_bare_number(finish):  # noqa: F811
    async with Room() as room:
        console = await room.open(size=(160, 50))
        await console.do(*TRANSPORTS, "report 1 release")
        finish()
        console.sees("Release copy", "transporting to [withheld]")
        console.lacks("[withheld] 2")  # the second is a listed hospital
