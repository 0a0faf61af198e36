"""The console's side of a demo, an exercise or a replay."""

from console.desk.director import Control, Heard
from console.desk.result import Result
from console.log.memory_store import MemoryStore
from console.pages.page import Page
from tests.screens.rig import Room
from tests.support import StaffedDesk


class Coach:
    banner, hides_prompts = "EXERCISE 1x", False
    positions = frozenset()
    controls = (Control("pause", "Stop the clocks", "f9"), Control("rewind", "Go back"))

    def __init__(self, desk):
        self.desk, self.heard, self.observed, self.pages = desk, [], [], []

    @property
    def actor(self):
        return self.desk.actor

    def advance(self):
        return self.pages.pop() if self.pages else None

    def command(self, line):
        if line == "rewind":
            self.desk = StaffedDesk(self.desk.center, MemoryStore(), self.desk.clock)
        elif line == "pause":
            self.banner = "EXERCISE PAUSED"
        else:
            return None
        return Result(line, True, "Done.", self.desk.now())

    def observe(self, result):
        self.observed.append((result.command, result.ok))


async def test_the_radio_and_the_controls_work_under_a_modal():
    async with Room() as room:
        coach = Coach(room.desk())
        console = await room.open(coach.desk, (80, 24), director=coach)
        await console.type("nonsense\n<ctrl+u><f8>")
        said = "County, Engine 50-1 is on location with a two-story dwelling, and fire showing."
        coach.heard += [
            Heard(room.clock(), "radio", said),
            Heard(room.clock(), "coach", "Ask who."),
        ]
        console.sees("EXERCISE 1x", "RADIO County, Engine 50-1", "fire showing.", "COACH Ask who.")
        console.sees("F9 Pause", "Which unit called?")
        await console.type("<f9>")
        console.sees("EXERCISE PAUSED")
        await console.do("e50-1", "rewind")
        assert [ok for _, ok in coach.observed] == [False, True, True]
        assert console.desk is coach.desk and not console.modal
        assert room.store.positions() == []
        await console.do("help go back")
        console.sees("rewind Go back")


async def test_hidden_prompts_neither_show_nor_sound():
    async with Room() as room:
        coach = Coach(room.desk())
        coach.hides_prompts = True
        console = await room.open(coach.desk, director=coach)
        await console.do("new alarm 1 oak st", "disp")
        room.at("16:49")
        assert console.desk.prompts() and console.heard() == [] and not console.modal
        console.lacks("No response", "Nobody responding", "DUE")
        coach.pages.append(Result("", True, "", room.clock(), page=Page("Debrief")))
        console.sees("Debrief")


async def test_the_radio_keeps_its_rows_however_many_the_bars_take():
    async with Room() as room:
        coach = Coach(room.desk())
        coach.heard.append(Heard(room.clock(), "phone", "My husband has fallen."))
        console = await room.open(coach.desk, (80, 24), director=coach)
        await console.do("new struct 123 lyndon ave", "disp", "<f2>ems<escape>theme light")
        console.sees("READ ALOUD", "DRAFT", "PHONE My husband has fallen.")
        for keys in ("<f8>", "<escape>", "<ctrl+l>"):
            await console.type(keys)
            console.sees("MAYDAY +0:00", "+1 DRAFT", "PHONE My husband has fallen.")
        console.sees("▶#1")
