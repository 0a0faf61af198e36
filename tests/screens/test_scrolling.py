"""Every pane scrolls by keyboard, and the input line takes typing all the while."""

import pytest

from console.desk.director import Heard
from screens.widgets.clocks import ClockColumn
from screens.widgets.pane import Pane
from tests.screens.rig import Room
from tests.screens.scenes import play_shift
from tests.screens.test_director import Coach


def crowded(room):
    desk = play_shift(room)
    for number in range(1, 21):
        for line in (f"new tree {number} oak st", f"notice 1h Road {number} is shut"):
            assert desk.submit(line).ok
        assert desk.submit(f"remind #2 {number} look again").ok
        assert desk.submit(f"notify #{number + 5} police tree {number}").ok
    return desk


@pytest.mark.parametrize(
    ("size", "names"),
    [
        ((80, 24), ["incidents", "timers", "units", "detail", "lists"]),
        ((170, 28), ["incidents", "detail", "units", "talkgroups", "timers", "calls", "notices"]),
    ],
)
async def test_each_pane_takes_the_focus_in_turn_and_shows_every_line(size, names):
    async with Room() as room:
        console = await room.open(crowded(room), size)
        await console.type("#2\nnote half")
        for name in names:
            await console.type("<shift+right>")
            [pane] = console.app.query(".-focused").results(Pane)
            assert name == pane.NAME and "» " in console.text_of(pane)
            seen = list(pane.drawing.lines)
            while "↓0" not in console.text_of(pane):
                await console.type("<shift+down>")
                seen += pane.drawing.lines
            lines = pane.all_lines(pane.model, pane.size.width)
            assert len(lines) > pane.size.height or name == "talkgroups"
            assert {words(line) for line in lines} <= {words(line) for line in seen}
        await console.type("<shift+right> typed")
        console.lacks("» ")
        assert console.line == "note half typed"


def words(line):
    return "".join(span.text for span in line).rstrip()[:20]


async def test_the_typed_commands_do_the_same_and_a_pane_does_not_stay_scrolled():
    async with Room() as room:
        console = await room.open(play_shift(room), (80, 24))
        await console.do("#2", "focus det")
        console.sees("» #2 Structure fire", "↑0", "HAZARD")
        await console.do("scrolldown", "scrolldown", "scrollup")
        console.sees("↑2")
        console.lacks("HAZARD")
        await console.type("<escape>")
        console.sees("HAZARD", "+35 more")
        await console.type("focus radio\n")
        console.sees("No pane on screen is 'radio'")
        await console.do("<ctrl+u>focus units", "scrolldown")
        room.at("17:23:55")
        console.lacks("» ")


async def test_the_radio_scrolls_back_from_its_latest_message():
    async with Room() as room:
        coach = Coach(room.desk())
        coach.heard += [Heard(room.clock(), "radio", f"Message {n}.") for n in range(9)]
        console = await room.open(coach.desk, (80, 24), director=coach)
        console.sees("+6 more", "Message 8.")
        await console.do("focus radio")
        console.sees("↑6 ↓0", "Message 8.")
        await console.type("<shift+up>" * 3)
        console.sees("↑0 ↓6", "Message 0.")


async def test_the_clock_columns_follow_their_panes():
    """They lie over the panes, so a stale one would show a wrong time."""
    async with Room() as room:
        console = await room.open(crowded(room), (120, 50))
        await console.pilot.pause()
        assert len([column for column in console.app.query(ClockColumn) if column.slot]) >= 3
        for step, size in enumerate([(120, 35), (131, 33), (131, 33)]):
            await console.resize(*size)
            await console.do("<pagedown>" * 9 + f"disp #{step + 6}")
            room.at(f"17:22:5{step + 1}")
            await console.type("<escape><escape>")
            for pane in console.app.query(Pane):
                drawn = [pane.strip_of(line).text for line in pane.drawing.lines]
                area = pane.content_region
                shown = [row[area.x : area.right] for row in console.rows[area.y : area.bottom]]
                assert shown[: len(drawn)] == drawn
