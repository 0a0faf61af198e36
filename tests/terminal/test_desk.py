"""The real program, on a real database, in a pseudo-terminal."""

import shutil
import sys
from contextlib import closing
from datetime import datetime
from pathlib import Path
from zoneinfo import ZoneInfo

import pytest

from fixtures import sample_center

pytest.importorskip("termios")
from tests.terminal.terminal import Terminal

PROGRAM = [sys.executable, str(Path(__file__).with_name("launcher.py"))]
F2, F8, CTRL_Q = "\x1bOQ", "\x1b[19~", "\x11"


class Center:
    def __init__(self, root):
        self.folder, self.clock = root / "center", root / "clock"
        self.env = {
            "CLOCK_FILE": str(self.clock),
            "XDG_STATE_HOME": str(root / "state"),
            "TONEOUT_CENTER": str(self.folder),
            "TONEOUT_DB": "",
        }
        self.at(17, 0)

    def at(self, *time):
        now = datetime(2026, 6, 10, *time, tzinfo=ZoneInfo("America/New_York"))
        self.clock.with_suffix(".new").write_text(str(now.timestamp()))
        self.clock.with_suffix(".new").replace(self.clock)

    def run(self, *arguments, **options):
        return Terminal([*PROGRAM, *arguments], self.env, **options)

    def commands(self):
        from storage import open_store

        with closing(open_store(self.folder / "toneout.db", purpose="live")) as store:
            return [row.command for row in store.read(0) if row.command]


@pytest.fixture
def center(tmp_path):
    shutil.copytree(sample_center("lancaster"), tmp_path / "center")
    return Center(tmp_path)


def test_a_structure_fire_and_its_checklist(center):
    with center.run("desk", "--operator", "ab") as desk:
        desk.sees("desk 1 · AB", "No open calls")
        desk.send("new struct 123 lyndon ave\rdisp\rr e50-2\x7f1 4\r")
        desk.send("o e50-1 e53-1 e55-1 tk53 r50 a37-1 c50\rcmd c50\r\x03\x13\x1a")
        desk.send(b"note [/b] bad \xff\xfe bytes\r\x1bfind lyndon\r")
        desk.sees("1 found for 'lyndon'")
        desk.send("\x1b")
        desk.sees("Command 50", "[/b] bad \ufffd\ufffd bytes")
        desk.send("\x1b[200~allavail\rallavail\r\x1b[201~")
        desk.sees("> allavail allavail")

        desk.send("\x15note water su")
        desk.sees("> note water su")
        center.at(17, 20)
        desk.sees("DUE #1 20-minute notification")
        desk.until(lambda: desk.bells == 2, "the timer's bell")
        desk.send("pply is set\r")
        for question, words in (
            ("any utility", "4"),
            ("other resources", "n"),
            ("Continue the", "y"),
        ):
            desk.sees(question)
            desk.send(f"{words}\r")
        desk.sees("Answered.", "PPL 800-582-1106 needed")

        desk.resize(80, 24)
        desk.until(lambda: "F8 MAYDAY" in desk.screen.display[23], "the small layout")
        desk.send("reached ppl\rallavail\r")
        desk.sees("Ctrl+G")
        desk.send(f"\x07{CTRL_Q}y\r")
        assert desk.ends() == 0
    typed = [line for line in center.commands() if not line.startswith("step")]
    assert typed[1:] == [
        *("new struct 123 lyndon ave", "disp", "r e50-1 4"),
        *("o e50-1 e53-1 e55-1 tk53 r50 a37-1 c50", "cmd c50", "note [/b] bad \ufffd\ufffd bytes"),
        *("note water supply is set", "reached ppl", "allavail"),
    ]


def test_a_killed_console_comes_back_with_its_name_its_text_and_its_timers(center):
    with center.run("desk", "--operator", "ab") as first:
        first.sees("desk 1 · AB")
        with center.run("desk", "--operator", "cd") as second:
            second.sees("desk 2 · CD")
            second.send(f"new alarm 1 oak st\rdisp\rnote half ty{F2}ems\r5 elm\r")
            second.sees("Apartment >")
            first.sees("#1 DISP")
            second.send("\r")
            second.sees("Caller >")  # by now, the keys before this one have been saved
            with center.run("desk", "--position", "desk 2") as third:
                assert third.ends() == 1
                assert "Another console is open as 'desk 2'" in third.text
        first.send(f"{CTRL_Q}y\r")
        assert first.ends() == 0
    with center.run("desk") as again:
        again.sees("Sign in at desk 2")
        center.at(17, 9)
        again.send("cd\ry\r")
        again.sees("desk 2 · CD", "> note half ty", "+1 DRAFT", "#1 E50-1 No response +1:00")
        again.send(F8)
        again.sees("MAYDAY +0:00", "> note half ty")
        again.hang_up()
        assert again.process.wait(30) != 0
    assert center.commands()[-1] == "mayday"


def answer(terminal, *exchanges):
    for question, words in exchanges:
        terminal.until(lambda q=question: q in terminal.last_line, question)
        row = terminal.screen.cursor.y
        terminal.send(f"{words}\r")
        terminal.until(lambda r=row: terminal.screen.cursor.y != r, "the next line")


NAMING = (("then Enter", "2"), ("center's name", "Hill Dispatch"), ("Type a number", "lancaster"))


def test_the_first_run_sets_up_a_center_by_keyboard_and_opens_its_desk(tmp_path):
    with Center(tmp_path).run(size=(160, 60)) as first:
        answer(first, *NAMING, ("Time zone", "Mars/Base"), ("Try again", "y"))
        answer(first, ("Time zone", "America/Chicago"), ("unit list", ""), ("Unit 1", "E1"))
        first.sees("That needs four parts")
        answer(first, ("Unit 1", "E1, Engine 1, Engine, 1"), ("Unit 2", ""), ("Open the desk", "y"))
        first.sees("Hill Dispatch", "Sign in at desk 1", "16:00:00", "E1 AVAIL")


def test_the_first_run_takes_a_unit_list_from_a_file(tmp_path):
    (tmp_path / "Fleet.CSV").write_text("Unit #;Type;Station No.\nE7;Engine;7\nA7;Ambulance;7\n")
    with Center(tmp_path).run(size=(160, 60)) as first:
        answer(first, *NAMING, ("Time zone", "America/Chicago"), ("unit list", "nowhere.csv"))
        first.sees("Cannot read nowhere.csv")
        answer(first, ("unit list", tmp_path / "Fleet.CSV"), ("Open the desk", "n"))
        assert first.ends() == 0
        assert "Station 7: E7 (Engine), A7 (Ambulance)" in first.text
