"""A call worked from page to clear in a real Chromium at phone size, against a real console."""

import shutil

import pytest
from playwright.async_api import async_playwright, expect

from tests.crews.served import Served
from tests.screens.rig import Room

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
PHONE = {"viewport": {"width": 390, "height": 760}, "has_touch": True, "is_mobile": True}
WAIT_MS = 30_000
HOSTILE = '<img src=x onerror="document.title=1"> [/b]'

COUNT_NOTES = """
    window.notes = 0;
    window.OscillatorNode = class extends OscillatorNode {
        start(when) { window.notes += 1; super.start(when); }
    };
"""

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")


class CrewPhone:
    """The page's own clock is the test's, and reads a date that is years out."""

    def __init__(self, page, served):
        self.page = page
        self.served = served

    async def wait(self, seconds):
        self.served.clock.now += seconds
        await self.page.clock.fast_forward(seconds * 1000)

    async def tap(self, *labels):
        for label in labels:
            pressed = self.page.get_by_role("button", name=label, exact=True).last
            await pressed.wait_for()
            await self.page.clock.run_for(800)  # a button ignores a touch just after it appears
            await pressed.tap()

    async def sees(self, *phrases, within="body"):
        for phrase in phrases:
            await expect(self.page.locator(within)).to_contain_text(phrase, timeout=WAIT_MS)

    async def is_stored_as(self, status):
        await self.sees(status, within=".status:not(.pending)")

    async def hold_emergency(self, milliseconds):
        await self.page.clock.run_for(800)
        await self.page.locator(".hold").hover()
        await self.page.mouse.down()
        await self.page.clock.run_for(milliseconds)
        await self.page.mouse.up()


async def test_a_call_from_page_to_clear(tmp_path):
    async with (
        Served(tmp_path / "toneout.db") as served,
        Room(store=served.shift.desk.store) as room,
        async_playwright() as playwright,
    ):
        room.clock = served.clock
        access = served.phone("A56-1")
        console = await room.open()
        browser = await playwright.chromium.launch(executable_path=CHROMIUM)
        page = await browser.new_page(**PHONE, service_workers="block")
        faults, requested = [], []
        page.on("pageerror", lambda error: faults.append(error))
        page.on("request", lambda request: requested.append(request.url))
        await page.clock.install(time="2019-01-01")
        await page.add_init_script(COUNT_NOTES)
        await page.goto(access.link)
        phone = CrewPhone(page, served)

        async def dispatcher(*lines):
            await console.do(*lines)
            served.runner.check()

        await phone.sees("Ambulance 56-1", "Live", "No call")
        assert access.secret not in page.url

        await dispatcher("new EMS 123 Lyndon Avenue phone=555-0199", f"note #1 {HOSTILE}")
        await dispatcher("disp #1 A56-1 M56-2")
        await phone.sees(
            "123 Lyndon Avenue", "oxygen in use", "Church Street", "Medic 56-2", HOSTILE
        )
        assert "555-0199" not in await page.content()
        assert (await page.locator("a.maps").get_attribute("href")).startswith("https://")
        await phone.tap("Responding", "2")
        await phone.is_stored_as("Responding")
        console.sees("CREW A56-1 responding", "with 2")

        await phone.tap("On scene")
        await phone.is_stored_as("On scene")
        await phone.tap('Wrong tap? Take back "On scene"', "Yes, take it back")
        await phone.is_stored_as("Responding")
        console.sees("A56-1 crew: TOOK BACK ON SCENE. Now responding on #1.")
        await dispatcher("read")

        # With no signal, two taps wait, and are then entered once each at their true times.
        await phone.wait(60)
        await page.context.set_offline(True)
        await phone.sees("No signal")
        arrived = served.clock.now
        await phone.tap("On scene")
        await phone.wait(120)
        await phone.tap("At patient")
        await phone.sees("Not sent yet: On scene, At patient")
        await phone.wait(300)
        await page.context.set_offline(False)
        await phone.is_stored_as("At patient")
        console.pulse()
        assignment = console.desk.record(1).units["A56-1"]
        assert [report.event.status for report in assignment.reports] == ["responding", "on-scene"]
        assert assignment.time_of("on-scene") == pytest.approx(arrived, abs=30)
        assert assignment.time_of("reached-patient") == pytest.approx(arrived + 120, abs=30)

        await dispatcher("avail M56-2")
        await phone.tap("Messages")
        await page.fill("#message", "avail A56-1, need a lift assist")
        await phone.tap("Send")
        await phone.sees("Not read yet")
        console.sees("MESSAGE", "A56-1 crew: avail A56-1, need a lift assist")
        await dispatcher("read", "tell A56-1 an engine is coming")
        await phone.sees("an engine is coming", "· Read")

        await phone.tap("Emergency")
        await phone.hold_emergency(200)
        await page.clock.run_for(3000)
        await phone.sees("Hold for emergency", within="dialog[open]")
        await phone.hold_emergency(2100)
        await phone.sees("YOUR EMERGENCY IS RAISED")
        assert console.modal == "emergency"
        assert len(console.desk.record(1).emergencies) == 1
        await console.type("<escape>")
        await dispatcher("resolve A56-1 accidental, per the crew")

        await phone.tap("Call", "Transporting", "Millbrook General Hospital", "At hospital")
        await phone.is_stored_as("At hospital")
        await phone.tap("Available", "Yes, we are available")
        await phone.is_stored_as("Available")
        await phone.sees("No call")
        assert "You are off" not in await page.inner_text("body")
        console.pulse()
        call = console.desk.record(1)
        assert (call.status, call.assignment_of("A56-1").hospital) == ("closed", "MGH")

        # A new call sounds, and neither a move nor a cancellation goes unremarked.
        await page.evaluate("window.notes = 0")
        await dispatcher("new EMS 9 Mill Road", "new EMS 5 Oak Street", "disp #2 A56-1")
        await phone.sees("9 Mill Road")
        assert await page.evaluate("window.notes") > 1
        served.do("addr #2 19 Mill Road", "unsafe #2 man with a knife")
        await phone.tap("Responding", "2")
        await phone.is_stored_as("Responding")
        await phone.sees("Address corrected. It was 9 Mill Road.", "NOT SECURE man with a knife")
        served.do("move A56-1 #3")
        await phone.sees("Your call has changed. It was #2, 19 Mill Road.")
        served.do("cancel #3 false alarm")
        await phone.sees("You are off the call. It was #3, 5 Oak Street.")

        served.issuer.revoke(access.token)
        served.runner.check()
        await phone.sees("This link no longer works")
        assert await page.evaluate("localStorage.length") == 0
        assert faults == []
        assert all(url.startswith(served.url) for url in requested)
        await browser.close()
