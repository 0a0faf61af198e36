"""Other people's links and paging channels, installed as real entry points, however they behave."""

import asyncio
import sys
import threading
from dataclasses import replace
from types import SimpleNamespace

import pytest

from console.errors import FileProblems
from console.service.links import check_links, links_for
from console.service.paging import checks, sender
from console.service.runner import Runner
from storage import open_store
from tests.support import Shift, center_for

CALL = ("new STRUCT 12 Peña St box=50", "disp #1 E50-1 TK53")
TABLE = '[paging]\nodd = "s3cret-address"\ntoken = "s3cret-token"\n'
CHANNEL = """
import asyncio, sys
from console.service.paging.channel import DeliveryError
from gate import hang
{on_import}
class Odd:
    def __init__(self, destination):
        self.destination = destination
        {on_making}
    {define} deliver(self, page):
        {on_delivery}
"""


@pytest.fixture
def channel(install, monkeypatch):
    """Installs the channel `odd`. If it calls `hang()`, it hangs until the test is over."""
    over, hanging, threads = threading.Event(), threading.Event(), []

    def hang():
        threads.append(threading.current_thread())
        hanging.set()
        over.wait()

    def install_channel(on_import="", on_making="", on_delivery="pass", define="def"):
        source = CHANNEL.format(
            on_import=on_import, on_making=on_making, on_delivery=on_delivery, define=define
        )
        install("odd_channel", source, "toneout.paging_channels", {"odd": "odd_channel:Odd"})
        return hanging

    monkeypatch.setitem(sys.modules, "gate", SimpleNamespace(hang=hang))
    yield install_channel
    over.set()
    for thread in threads:
        thread.join()
    assert all(thread.daemon for thread in threads), "It would keep the program from exiting."


async def page_until_it_ends(position, table):
    desk = position(table)
    desk.do(*CALL)
    for _ in range(5):
        await desk.pump(10)
    return desk


@pytest.mark.parametrize(
    ("behaviour", "cause", "tries"),
    [
        ({"on_delivery": "raise DeliveryError('it is busy')"}, "it is busy", 4),
        ({"on_delivery": "raise DeliveryError('no such pager', lasting=True)"}, "no such pager", 1),
        ({"on_delivery": "raise DeliveryError('')"}, "gave no cause", 4),
        ({"on_delivery": r"raise DeliveryError('a\x1b\nb\0\ud800' * 9999)"}, "a b\ufffda b", 4),
        ({"on_delivery": "raise OSError(self.destination.address)"}, "a fault (OSError)", 4),
        ({"on_delivery": "sys.exit(self.destination.token)"}, "a fault (SystemExit)", 4),
        ({"on_delivery": "raise KeyboardInterrupt"}, "a fault (KeyboardInterrupt)", 4),
        ({"on_delivery": "raise asyncio.CancelledError"}, "a fault (CancelledError)", 4),
        ({"on_delivery": "raise StopIteration"}, "a fault (StopIteration)", 4),
        ({"define": "async def"}, "must not be async", 1),
        ({"on_making": "1 / 0"}, "a fault (ZeroDivisionError)", 4),
        ({"on_import": "raise ImportError('s3cret')"}, "cannot be loaded (ImportError)", 1),
        ({"on_import": "sys.exit()"}, "a fault (SystemExit)", 4),
    ],
)
async def test_whatever_a_channel_raises_ends_in_the_prompt(
    channel, position, caplog, behaviour, cause, tries
):
    channel(**behaviour)
    desk = await page_until_it_ends(position, TABLE)
    assert cause in desk.prompt("page-failed").text
    assert len(desk.link.banners()[0]) < 300
    assert desk.marks("page-").count("page-sending") == tries
    assert "s3cret" not in f"{desk.desk.store.read(0)}{caplog.text}"


@pytest.mark.parametrize("when", ["on_import", "on_making", "on_delivery"])
async def test_a_channel_that_hangs_ends_in_the_prompt(channel, position, monkeypatch, when):
    monkeypatch.setattr(sender, "LAUNCH_WAIT_S", 0.02)
    channel(**{when: "hang()"})
    desk = await page_until_it_ends(position, f"{TABLE}timeout_s = 0.05\ntries = 2")
    assert "no answer in 0.05 s" in desk.prompt("page-failed").text


async def test_a_blocked_channel_holds_up_neither_the_runner_nor_its_stop(
    channel, position, monkeypatch
):
    monkeypatch.setattr(sender, "STOP_GRACE_S", 0.01)
    hanging = channel(on_delivery="hang()")
    desk = position(f"{TABLE}timeout_s = 60")
    desk.do(*CALL)
    with Runner(desk.desk, services=[desk.link]) as runner:
        assert await asyncio.to_thread(hanging.wait, 20)
        assert runner.call(lambda: desk.do("new EMS 1 Oak St")).result(20).ok
    assert desk.marks("page-") == ["page-sending", "page-will-retry"]


@pytest.mark.parametrize(
    ("behaviour", "complaint"),
    [
        ({"on_making": "raise DeliveryError('give a number')"}, "give a number"),
        ({"on_making": "hang()"}, "did not start"),
        ({"on_import": "import not_installed"}, "cannot be loaded"),
        ({"define": "async def"}, "must not be async"),
    ],
)
def test_check_names_a_channel_that_cannot_be_made(channel, monkeypatch, behaviour, complaint):
    if complaint == "did not start":
        monkeypatch.setattr(checks, "CHECK_WAIT_S", 0.05)
    channel(**behaviour)
    with pytest.raises(FileProblems, match=f"center.toml: paging.odd: .*{complaint}"):
        check_links(center_for(settings=TABLE))


SIREN = """
class Siren:
    def __init__(self, desk, position):
        self.banner = f"{desk.center.settings['siren']['name']} at {position}"
    def banners(self):
        return [self.banner]
"""


@pytest.mark.parametrize(
    ("table", "banner"),
    [
        ({"name": "North"}, "North at desk 1"),
        ({"nmae": "North"}, "SIREN IS OFF. Its plug-in had a fault (KeyError)."),
    ],
)
def test_a_link_is_found_by_the_name_of_its_table(install, tmp_path, table, banner):
    install("siren_link", SIREN, "toneout.links", {"siren": "siren_link:Siren"})
    center = replace(center_for(), settings={"siren": table})
    with open_store(tmp_path / "live.db") as store:
        [link] = links_for(Shift(center, store).desk, "desk 1")
    assert link.banners() == [banner]


async def test_an_install_that_lost_its_entry_points_says_so(position, monkeypatch):
    monkeypatch.setattr("console.plugins._installed", lambda group: {})
    desk = position(TABLE)
    assert desk.link.banners() == ["PAGING IS OFF. 'paging' is not installed."]
