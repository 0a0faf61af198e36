"""The manual's pictures of the console, drawn from the real screen."""

import asyncio

from tests.screens.picture import as_svg
from tests.screens.scenes import LATER_CALLS
from tests.screens.snapshots import SCENES, scene

_LATER_CALLS = "".join(f"{line}\n" for line in LATER_CALLS)
PICTURES = {
    "console": ((132, 38), _LATER_CALLS + "#2\n", "17:23:04", "ppl, ugi"),
    "board": SCENES["board-small"],
    "prompt": SCENES["checklist-small"],
    "mayday": SCENES["mayday-small"],
    "not-live": SCENES["store-lost-small"],
    "map": ((110, 38), "#2\nmap\n<pagedown><pagedown>"),
}


def picture(name):
    return asyncio.run(_draw(*PICTURES[name]))


async def _draw(size, *steps):
    async with scene(size, "theme dark\n", *steps) as console:
        return as_svg(console.strips)
