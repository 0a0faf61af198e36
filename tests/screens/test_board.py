"""The one view: selection, overflow, modes, pages, settings and the wall display."""

import shutil

import pytest
from textual.geometry import Size

from console.center import load_center
from console.errors import FileProblems
from console.pages.rules_page import rules_page
from fixtures import sample_center
from screens.session.actions import ACTIONS
from screens.session.help import call_rows
from screens.session.settings import read_settings
from screens.themes import THEME_COLOURS, THEMES
from screens.widgets.lines import cells
from screens.widgets.model_widget import ModelWidget
from screens.widgets.page_box import page_lines
from screens.widgets.pane_area import size_classes
from tests.screens.rig import Room, sample
from tests.screens.scenes import play_shift


def own_center(tmp_path, settings=""):
    folder = shutil.copytree(sample_center("lancaster"), tmp_path / "center")
    with (folder / "center.toml").open("a") as file:
        file.write(settings)
    return load_center(folder)


async def test_only_the_operator_moves_the_selection():
    async with Room() as room:
        console, other = await room.open(play_shift(room)), room.desk("desk 2")
        await console.do("#3")
        other.submit("new arrest 1 oak st")
        await console.do("avail a37-1", "note still the crash")
        assert console.desk.record(3).comments[-1] == "still the crash"
        await console.do("note #2 named")
        assert console.session.selection.number == 3


async def test_rows_hold_still_while_the_operator_moves_among_them():
    async with Room() as room:
        console, other = await room.open(play_shift(room)), room.desk("desk 2")

        def row_of_cursor():
            return next(n for n, row in enumerate(console.rows) if "▶" in row)

        await console.type("<pagedown><pagedown>")
        before = row_of_cursor()
        other.submit("new arrest 1 oak st")
        assert row_of_cursor() == before
        await console.type("<pagedown>")
        assert console.session.selection.number == 3
        room.at("17:22:54")
        assert "#6 PEND" in console.rows[5]


async def test_what_does_not_fit_is_counted_and_the_fire_stays_in_sight():
    async with Room() as room:
        console = await room.open(play_shift(room), (80, 24))
        await console.do(*(f"new tree {n} oak st" for n in range(1, 31)))
        console.sees("▶#35 · +29 more", "P3 #5 PEND", "P1 #2 SCENE", "WORKING E50-1")


async def test_the_mode_stays_up_until_its_end_is_announced():
    async with Room() as room:
        console = await room.open()
        await console.do("mode storm")
        while console.modal:
            await console.do("1")
        console.sees("STORM ALERT since 16:40")
        await console.do("mode normal")
        console.sees("STORM ALERT LIFTED")
        while console.modal:
            await console.do("1")
        assert "STORM" not in console.rows[0]
        console.lacks("LIFTED")


async def test_a_correction_takes_down_the_script_that_it_outdates():
    async with Room() as room:
        console = await room.open()
        await console.do("new alarm 1 oak st", "disp", "note side door")
        console.sees("READ ALOUD")
        await console.do("addr 11 oak st")
        console.lacks("READ ALOUD")


async def test_another_positions_comment_is_flagged_but_not_a_crew_count():
    async with Room() as room:
        console, other = await room.open(), room.desk("desk 2", "CD")
        for line in ("new alarm 1 oak st", "disp #1 e50-1", "resp e50-1 4"):
            other.submit(line)
        console.lacks("UNREAD")
        other.submit("note #1 a man is upstairs")
        console.sees("UNREAD #1 CD a man is upstairs")


@pytest.mark.parametrize("profile", ["lancaster", "cumberland", "westmoreland", "winchester"])
async def test_the_call_that_an_empty_board_teaches_can_be_typed(profile):
    async with Room(sample(profile)) as room:
        console = await room.open()
        typed = [line for line, _ in call_rows(room.center.roster)[:7]]
        console.sees(*typed)
        await console.do(*typed)


async def test_earlier_calls_at_the_address_are_shown():
    async with Room() as room:
        console = await room.open()
        await console.do("new alarm 1 oak st", "cancel false alarm", "new smoke 1 oak st")
        console.sees("Earlier #1 ALARM 10 Jun 2026")


async def test_a_page_scrolls_and_is_saved_without_overwriting(tmp_path):
    async with Room() as room:
        console = await room.open(play_shift(room), (80, 24))
        await console.do("show #2")
        console.lacks("Working fire")
        await console.type("<pagedown>" * 9)
        console.sees("Working fire")
        await console.type("<ctrl+o>")
        [saved] = tmp_path.glob("toneout-*.txt")
        assert "a man is upstairs" in saved.read_text()
        await console.type("<ctrl+o>")
        console.sees("File exists")


async def test_help_and_the_palette_find_things():
    async with Room() as room:
        console = await room.open(size=(80, 24))
        await console.do("help hospital")
        console.sees("trans UNIT HOSPITAL")
        await console.type("<escape><ctrl+p>evacuate\n")
        assert console.line == "evac "
        await console.type("<ctrl+p>every unit with\n")
        console.sees("Engine 50-1 50 available")


async def test_every_action_does_something():
    async with Room() as room:
        console = await room.open()
        assert set(console.session.router.handlers) == set(ACTIONS)


async def test_reload_shows_the_changes_and_then_applies_them(tmp_path):
    async with Room(own_center(tmp_path)) as room:
        console, units = await room.open(), tmp_path / "center" / "units.csv"
        before = units.read_text()
        units.write_text(before + "E50-1,Twice,Engine,50,,,\n")
        await console.do("reload")
        console.sees("have problems", "units.csv")
        units.write_text(before + "A56-9,Ambulance 56-9,Ambulance,56,,,\n")
        await console.do("reload")
        console.sees("A56-9", "F4 reload apply")
        assert "A56-9" not in console.desk.board.fleet.units
        await console.type("<f4>")
        await console.do("oos a56-9 not stocked")


async def test_keys_and_theme_come_from_the_center(tmp_path):
    center = own_center(tmp_path, '[screen]\ntheme = "light"\n[keys]\nmayday = "ctrl+g"\n')
    async with Room(center) as room:
        console = await room.open()
        console.sees("Ctrl+G MAYDAY")
        assert console.app.theme_name == "light"
        await console.type("<f8>")
        assert not console.modal
        await console.type("<ctrl+g>")
        assert console.modal == "emergency"


@pytest.mark.parametrize(
    ("settings", "problem"),
    [
        ('[screen]\ntheme = "ligth"', "Did you mean light?"),
        ('[keys]\nmaydy = "f7"', "Did you mean mayday?"),
        ('[keys]\nhelp = "f8"', "help and mayday both have f8"),
        ('[keys]\nhelp = "a"', "'a' cannot be used"),
        ('[keys]\nmayday = ""', "cannot be used"),
    ],
)
def test_bad_settings_are_named(tmp_path, settings, problem):
    with pytest.raises(FileProblems) as caught:
        read_settings(own_center(tmp_path, settings))
    assert problem in str(caught.value)


async def test_no_color_uses_bold_and_reverse_alone(monkeypatch):
    monkeypatch.setenv("NO_COLOR", "1")
    async with Room() as room:
        console = await room.open(play_shift(room))
        await console.type("<f8>")
        styles = {segment.style for strip in console.strips for segment in strip}
        colours = {colour for style in styles for colour in (style.color, style.bgcolor) if colour}
        assert all(colour.is_default for colour in colours)
        assert any(style.reverse and style.bold for style in styles)


@pytest.mark.parametrize("name", THEMES[:3])
async def test_text_has_enough_contrast(name):
    def light(colour):
        parts = [
            v / 12.92 if v <= 0.04 else ((v + 0.055) / 1.055) ** 2.4
            for v in colour.triplet.normalized
        ]
        return 0.2126 * parts[0] + 0.7152 * parts[1] + 0.0722 * parts[2] + 0.05

    inks = ("", "faint", "accent", "good", "warn", "bad", "moving", "patient")
    roles = [f"{under} {ink}" for under in ("", "chosen") for ink in inks]
    async with Room() as room:
        console = await room.open()
        await console.do(f"theme {name}")
        screen = console.app.screen
        grounds = [screen.query_one(widget).rich_style for widget in ("DetailPane", "InputLine")]
        assert grounds[0].bgcolor.name == THEME_COLOURS[name]["ground"]
        assert grounds[1].bgcolor.name == THEME_COLOURS[name]["raised"]
        for role in (*roles, "alarm-bar", "warn-bar", "accent-bar", "patient-bar"):
            for ground in grounds:
                style = ground + screen.style_of(role)
                dark, bright = sorted(map(light, (style.color, style.bgcolor)))
                assert bright / dark >= 4.5, role


async def test_the_wall_display_follows_the_board_and_takes_nothing():
    async with Room() as room:
        desk = play_shift(room)
        wall = await room.open(room.desk("wall", read_only=True), (200, 50))
        stored = len(room.store.rows)
        await wall.type("allavail #2\n<f8>")
        wall.sees("wall display", "read-only")
        assert len(room.store.rows) == stored
        desk.submit("mayday e50-1")
        wall.sees("MAYDAY +0:00 E50-1")


async def test_every_size_is_filled_exactly():
    async with Room() as room:
        console = await room.open(play_shift(room))
        room.at("17:23:10")
        sizes = [
            (w, h) for w in (1, 20, 50, 80, 109, 110, 169, 170, 301) for h in (1, 6, 12, 24, 28, 90)
        ]
        await console.type("<escape><escape>script\n<f8>")
        for width, height in sorted(sizes, key=lambda size: str(size_classes(Size(*size)))):
            await console.resize(width, height)
            for keys in ("<escape><escape>", "<f3>", "<f2>", "<ctrl+p>", "<ctrl+q>"):
                await console.type(keys)
                assert list(map(cells, console.rows)) == [width] * height, (keys, width, height)
                assert not any(widget.has_failed for widget in console.app.query(ModelWidget))


async def test_the_unit_list_says_where_a_shared_crew_is():
    async with Room() as room:
        console = await room.open(play_shift(room), (120, 35))
        await console.type("<ctrl+t>")
        console.sees("Since Detail", "BR50 Brush 50 50 no-crew crew is on E50-1", "pump repairs")


@pytest.mark.parametrize("profile", ["lancaster", "cumberland", "westmoreland", "winchester"])
def test_the_rules_are_not_wrapped_a_second_time_at_80_columns(profile):
    page = rules_page("Sample", sample(profile).profile)
    for section in page.sections:
        section.heading = ""
    assert len(page_lines(page, 76)) == len(page_lines(page, 200))
