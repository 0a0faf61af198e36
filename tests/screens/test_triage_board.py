"""The board in a storm: the worst call, the free counts, the alert bar and the queue."""

import pytest

from screens.session.settings import read_settings
from screens.widgets.pane import Pane
from tests.screens.rig import Room, spaced
from tests.screens.scenes import play_shift
from tests.screens.test_board import own_center

SIZES = [(80, 24), (120, 35), (200, 50)]


def submit(desk, *lines):
    for line in lines:
        result = desk.submit(line)
        assert result.ok, f"{line}: {result.message}"


def trees(count):
    return [f"new tree {number * 100} oak st" for number in range(1, count + 1)]


def listed(console):
    return [spaced(row.split("│")[1]).strip() for row in console.rows if row.startswith("│ P")]


@pytest.mark.parametrize("size", SIZES)
async def test_an_arrest_behind_25_storm_calls_is_first_on_every_desk(size):
    async with Room() as room:
        radio, phones = await room.open(size=size), await room.open(room.desk("desk 2", "CD"), size)
        submit(phones.desk, "mode storm", *trees(25))
        radio.heard()
        await phones.type("<escape><escape>new arrest 5 elm st\n")
        assert radio.heard() == ["priority-call"]
        for console in (radio, phones):
            assert listed(console)[0].replace("▶", " ").startswith("P1 #26 PEND 0:00 ARREST 5 Elm")
            console.sees("PRIORITY 1 #26 Cardiac arrest, 5 Elm Street")


@pytest.mark.parametrize("size", SIZES)
async def test_with_every_medic_committed_the_counts_warn_and_the_need_is_on_the_row(size):
    async with Room() as room:
        console = await room.open(size=size)
        units = room.center.roster.units.values()
        busy = [unit.id for unit in units if unit.type in ("Ambulance", "Medic")]
        submit(console.desk, "new crash 1 oak st", f"disp #1 {' '.join(busy)}")
        await console.do("new arrest 5 elm st", "disp")
        await console.type("<f1>")
        console.sees("NO AMBULANCE", "NO MEDIC")
        assert "needs" in listed(console)[0] and "Medic" in listed(console)[0]
        await console.type("<escape><escape><escape>")
        assert "EMS" in console.text_of(console.app.query_one("UnitGrid"))


async def test_a_rows_count_is_of_units_alone():
    async with Room() as room:
        console = await room.open(play_shift(room))
        for width in (80, 110, 120, 200):
            await console.resize(width, 35)
            [row] = [row for row in listed(console) if "STRUCT" in row]
            named = [unit for unit in console.desk.record(2).units if f" {unit}" in row]
            rest = 7 - len(named)
            assert "WORKING" in row and row.endswith(f"+{rest}" if named else ("7 units", "ING"))


async def test_rows_say_how_far_each_call_has_got_and_when_a_held_one_is_due():
    async with Room() as room:
        console = await room.open(play_shift(room), (80, 24))
        await console.do("hold #5 20")
        console.sees("#2 SCENE", "#3 RESP", "#4 DISP", "#5 SCHED @17:42")


async def test_a_timer_that_is_not_due_does_not_read_as_a_fact():
    async with Room() as room:
        console = await room.open(size=(80, 24))
        await console.do("new alarm 1 oak st", "disp e50-1")
        room.at("16:43:50")
        console.sees("#1 E50-1 Response check in 4:10")
        console.lacks("No response", "Nobody responding")


async def test_what_callers_said_stays_above_a_long_log():
    async with Room() as room:
        console = await room.open(play_shift(room), (80, 24))
        await console.do("#2")
        console.sees("HAZARD oxygen in use", "Said Second caller says a man is upstairs")


@pytest.mark.parametrize("size", SIZES)
async def test_no_pane_moves_for_an_echo_a_script_an_alert_or_a_modal(size):
    async with Room() as room:
        console, other = await room.open(play_shift(room), size), room.desk("desk 2", "CD")

        def places():
            assert console.rows
            return [pane.region for pane in console.app.query(Pane)]

        before = places()
        for keys in ("alarm #2 2\n", f"{'nonsense ' * 30}\n", "<ctrl+u><f2>ems<escape>", "<f8>"):
            other.submit("note #3 one more thing")
            await console.type(keys)
            assert places() == before


async def test_the_alert_bar_shows_the_worst_counts_the_rest_and_a_key_lists_them():
    async with Room() as room:
        console, other = await room.open(size=(80, 24)), room.desk("desk 2", "CD")
        console.sees("No alerts.")
        submit(other, *trees(3), "note #1 wires too", "new arrest 5 elm st")
        assert spaced(console.rows[2]).startswith(" PRIORITY 1 #4 Cardiac arrest")
        assert console.rows[2].endswith("F6 │ +4 more Ctrl+N ")
        await console.type("<ctrl+n>")
        console.sees("UNREAD #1 CD wires too", "NEW CALL #3 Tree")
        await console.type("<escape><f6>")
        assert console.session.selection.number == 4


@pytest.mark.parametrize(
    ("lines", "stays"),
    [
        (["mayday e27-1"], False),
        (["addr #2 11 oak st"], False),
        (["type #2 struct"], False),
        (["resp e50-1"], True),
        (["resp e50-1", "onscene e53-1"], False),
        (["note #2 side door", "new tree 9 elm st"], True),
    ],
)
async def test_a_script_leaves_once_any_desk_makes_it_stale(lines, stays):
    async with Room() as room:
        console, other = await room.open(), room.desk("desk 2", "CD")
        submit(other, "new crash 7 mill rd", "disp #1 e27-1")
        await console.do("new alarm 1 oak st", "disp e50-1 e53-1")
        console.sees("READ ALOUD")
        submit(other, *lines)
        assert ("READ ALOUD" in console.screen) == stays


async def test_a_script_given_during_a_mayday_stays():
    async with Room() as room:
        console = await room.open(play_shift(room))
        await console.do("mayday e53-1", "alarm #2 2")
        room.at("17:22:55")
        console.sees("READ ALOUD")


async def test_a_storm_of_60_calls_is_worked_from_the_queue():
    async with Room() as room:
        console, other = await room.open(size=(80, 24)), room.desk("desk 2", "CD")
        submit(other, *trees(60))
        console.sees("60 waiting", "more Ctrl+L")
        await console.do("queue")
        assert len(listed(console)) == 16
        console.sees("Queue, worst first", "+44 more", "F8 MAYDAY", "NEW CALL")
        console.lacks("Timers")
        await console.type("<ctrl+up>" + "<pagedown>" * 29)
        console.sees("#1 PEND", "▶#30 PEND", "passed over")
        await console.do("disp")
        assert console.desk.record(30).units
        room.at("16:40:05")
        submit(other, "new arrest 5 elm st")
        assert "#61 PEND" in listed(console)[0]
        await console.type("<ctrl+up>disp\n")
        assert console.desk.record(61).units
        await console.type("<escape>")
        console.sees("Timers")


def test_a_center_that_already_uses_the_queues_key_keeps_it(tmp_path):
    settings = read_settings(own_center(tmp_path, '[keys]\nhelp = "ctrl+l"\n'))
    assert settings.key_for("help") == "Ctrl+L" and settings.key_for("queue") == "queue"
