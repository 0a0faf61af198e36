"""The layouts, as text in `layouts/`. `make docs` writes them again: read the difference."""

import asyncio
from contextlib import asynccontextmanager
from pathlib import Path

from tests.screens.rig import Room
from tests.screens.scenes import play_shift
from tests.support import FailingStore

LAYOUTS = Path(__file__).with_name("layouts")
SMALL, MEDIUM, LARGE = (80, 24), (120, 35), (200, 50)
# The size, then keys to press, times to move to, and `!` to lose the store.
SCENES = {
    "board-small": (SMALL, "#2\n"),
    "board-medium": (MEDIUM, "#5\ndi"),
    "board-large": (LARGE, "#5\ndisp\n"),
    "queue-small": (SMALL, "new arrest 5 elm st\n<ctrl+l>"),
    "checklist-small": (SMALL, "#2\n", "17:23:04", "ppl\n"),
    "checklist-medium": (MEDIUM, "#2\n", "17:23:04"),
    "mayday-small": (SMALL, "#2\n<f8>e53-1\n"),
    "mayday-large": (LARGE, "#2\n<f8>e53-1\ny\n"),
    "form-small": (SMALL, "<f2>struct\t132 lyndn"),
    "palette-medium": (MEDIUM, "<ctrl+p>cover"),
    "help-small": (SMALL, "<f1>"),
    "handover-medium": (MEDIUM, "handover\n"),
    "store-lost-small": (SMALL, "!", "o e27-1\n"),
}


@asynccontextmanager
async def scene(size, *steps):
    """The console in mid-shift, after these steps."""
    async with Room(store=FailingStore()) as room:
        console = await room.open(play_shift(room, room.holding_desk()), size)
        for step in steps:
            if step == "!":
                room.store.failing = True
            elif step[0].isdigit():
                room.at(step)
            else:
                await console.type(step)
        yield console


async def draw(size, *steps):
    """The screen as text."""
    async with scene(size, *steps) as console:
        return console.screen + "\n"


if __name__ == "__main__":
    for name, arguments in SCENES.items():
        (LAYOUTS / f"{name}.txt").write_text(asyncio.run(draw(*arguments)), encoding="utf-8")
