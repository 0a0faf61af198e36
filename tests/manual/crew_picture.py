"""Takes the manual's picture of the crew page. It needs Chromium, so `make docs` does not."""

import asyncio
import tempfile
from pathlib import Path

from playwright.async_api import async_playwright

from tests.crews.served import Served
from tests.crews.test_browser import CHROMIUM, PHONE
from tests.manual.generate import DOCS
from tests.screens.rig import Room


async def take(folder):
    async with (
        Served(folder / "toneout.db") as served,
        Room(store=served.shift.desk.store) as room,
        async_playwright() as playwright,
    ):
        room.clock = served.clock
        await room.open()  # or the page would say that no dispatcher is at a console
        served.shift.do("new STRUCT 123 Lyndon Avenue", "disp #1 E50-1 E53-1 TK55 A56-1")
        served.shift.do("note #1 Second caller says a man is upstairs")
        served.runner.check()
        browser = await playwright.chromium.launch(executable_path=CHROMIUM)
        page = await browser.new_page(**PHONE, color_scheme="dark")
        await page.goto(served.phone("E50-1").link)
        await page.get_by_text("oxygen in use").wait_for()
        await page.screenshot(path=DOCS / "pictures" / "crew.png")
        await browser.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        asyncio.run(take(Path(scratch)))
