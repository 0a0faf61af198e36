"""The real console: on PostgreSQL behind a failing link, and on a full disk."""

import shutil
import subprocess
import sys
import time
from contextlib import suppress

import pytest

from console.center import load_center
from fixtures import sample_center
from storage import open_store
from tests.storage.proxy import Proxy
from tests.support import StaffedDesk

pytest.importorskip("termios")
from tests.terminal.terminal import Terminal

PROGRAM = [sys.executable, "-c", "from screens.cli import main; main()"]
F8, CTRL_Q = "\x1b[19~", "\x11"

pytestmark = pytest.mark.long


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(sample_center("lancaster"), tmp_path / "center")


@pytest.fixture
def proxy(postgres_url):
    with Proxy(postgres_url) as proxy:
        yield proxy


@pytest.fixture
def other(folder, postgres_url):
    """A position that is connected straight to the server, with a fire open."""
    with open_store(postgres_url) as store:
        desk = StaffedDesk(load_center(folder), store, time.time, "CD", "desk 2")
        do(desk, "new STRUCT 123 Lyndon Ave", "disp #1 E50-1", "onscene E50-1")
        yield desk


def do(desk, *lines):
    for line in lines:
        result = desk.submit(line)
        assert result.ok, result.message


def console(folder, database, *more):
    arguments = ["desk", "--center", str(folder), "--db", str(database), "--operator", "AB"]
    return Terminal([*PROGRAM, *arguments, *more], {})


def test_a_cut_link_a_kill_and_a_start_in_the_outage_lose_nothing(folder, proxy, other):
    with console(folder, proxy.url) as desk:
        desk.sees("● live", "123 Lyndon")
        proxy.cut()
        desk.sees("NOT LIVE")
        desk.send("new fall 40 elm st\rdisp #T1 A82-1\rdisp #1 E53-1\r")
        desk.sees("NOT YET STORED", "#T1", "3 NOT STORED")
        desk.send(F8)
        desk.sees("MAYDAY", "4 NOT STORED")
    raised_by = time.time()
    do(other, "new STRUCT 120 Foundry Rd", "disp #2 E53-1", "onscene E53-1")
    with console(folder, proxy.url) as desk:
        desk.sees("NOT LIVE", "#T1", "MAYDAY", "desk 1")
        proxy.mend()
        desk.sees("● live", "#T1 is now #3")
    other.tick()
    [emergency] = other.record(1).emergencies.values()
    assert emergency.at < raised_by
    assert (other.state.last_incident, list(other.record(3).units)) == (3, ["A82-1"])
    [conflict] = [prompt for prompt in other.prompts() if prompt.kind == "held-conflict"]
    assert "Engine 53-1 is on #2" in conflict.text


def test_f8_sounds_before_the_first_call_to_a_silent_store_has_timed_out(folder, proxy, other):
    with console(folder, proxy.url) as desk:
        desk.sees("● live", "123 Lyndon")
        proxy.blackhole()
        desk.send(F8)
        desk.until(lambda: desk.bells > 0, "the bell")
        assert "NOT LIVE" not in desk.text
        desk.sees("NOT LIVE", "MAYDAY", "1 NOT STORED")
        desk.send(CTRL_Q)
        desk.sees("1 command is NOT YET STORED")
        desk.send("y\r")
        assert desk.ends() == 0
    proxy.mend()
    with console(folder, proxy.url, "--position", "relief") as desk:
        desk.sees("● live", "MAYDAY")
    other.tick()
    assert len(other.record(1).emergencies) == 1


def test_a_commit_whose_answer_is_lost_is_stored_once(folder, proxy, other):
    with console(folder, proxy.url) as desk:
        desk.sees("● live", "123 Lyndon")
        proxy.cut_after(b"COMMIT", following=b"only once")
        desk.send("new fall 40 elm st note=only once\r")
        desk.sees("NOT YET STORED: #T1")
        proxy.mend()
        desk.sees("● live", "#T1 is now #2")
    other.tick()
    assert (other.state.last_incident, other.record(2).comments) == (2, ["only once"])


def test_a_workstation_that_has_never_seen_the_board_says_so(folder, proxy):
    proxy.cut()
    with console(folder, proxy.url) as desk:
        assert desk.ends() == 1
        assert "no copy of the board" in " ".join(desk.text.split())


@pytest.fixture
def small_disk(tmp_path):
    disk = tmp_path / "disk"
    disk.mkdir()
    mount = ["mount", "-t", "tmpfs", "-o", "size=4m", "tmpfs", str(disk)]
    if not shutil.which("mount") or subprocess.run(mount, capture_output=True).returncode:
        pytest.skip("this account cannot mount a tmpfs")
    yield disk
    subprocess.run(["umount", str(disk)], check=True)


def test_a_full_disk_is_not_live_until_a_write_succeeds(folder, small_disk, monkeypatch):
    """The held commands are on the same disk, in room that was taken beforehand."""
    monkeypatch.setenv("XDG_STATE_HOME", str(small_disk / "state"))
    filler, database = small_disk / "filler", small_disk / "toneout.db"
    with console(folder, database) as desk:
        desk.sees("● live")
        with suppress(OSError), filler.open("wb", buffering=0) as file:
            while file.write(bytes(4096)):
                pass
        desk.sees("NOT LIVE", "is full")
        desk.send("new fall 40 elm st\r")
        desk.sees("NOT YET STORED: #T1")
        several_retries_later = time.monotonic() + 7
        desk.until(lambda: "● live" in desk.text or time.monotonic() > several_retries_later, "")
        assert "NOT LIVE" in desk.text
    with console(folder, database) as desk:
        desk.sees("NOT LIVE", "#T1")
        filler.unlink()
        desk.sees("● live", "#T1 is now #1")
