"""The real program on a workstation whose clock libfaketime has set wrong."""

import shutil
import sys
import time
from contextlib import closing
from pathlib import Path

import pytest

from fixtures import sample_center
from storage import open_store

pytest.importorskip("termios")
from tests.terminal.terminal import MAIN, Terminal

LIBRARY = next(Path("/usr/lib").glob("*/faketime/libfaketimeMT.so.1"), None)
pytestmark = [
    pytest.mark.long,
    pytest.mark.skipif(not LIBRARY, reason="libfaketime is not installed"),
]


class Workstation:
    def __init__(self, root, database):
        self.folder, self.database = root / "center", str(database)
        shutil.copytree(sample_center("lancaster"), self.folder)
        self._offset_file = root / "offset"
        self.set_clock(0)

    def set_clock(self, off_by_s):
        self._offset_file.with_suffix(".new").write_text(f"{off_by_s:+d}\n")
        self._offset_file.with_suffix(".new").replace(self._offset_file)

    def run(self, *arguments):
        env = {
            "TONEOUT_CENTER": str(self.folder),
            "TONEOUT_DB": self.database,
            "LD_PRELOAD": str(LIBRARY),
            "FAKETIME_TIMESTAMP_FILE": str(self._offset_file),
            "FAKETIME_NO_CACHE": "1",
            "FAKETIME_DONT_FAKE_MONOTONIC": "1",
        }
        return Terminal([sys.executable, "-c", MAIN, *arguments], env)

    def send(self, line):
        with self.run("send", line) as program:
            assert program.ends() == 0, program.text

    def stored(self):
        with closing(open_store(self.database, purpose="live")) as store:
            return list(store.read(0))


def test_a_clock_set_behind_and_then_corrected_moves_no_call(tmp_path, path):
    workstation = Workstation(tmp_path, path)
    started = time.time()
    workstation.send("new alarm 9 Mill Rd box=50")
    workstation.set_clock(-30 * 60)
    with workstation.run("desk", "--operator", "AB") as desk:
        desk.sees("CLOCK: This machine's clock is", "behind the log")
        desk.send("disp #1\r")
        desk.sees("E50-1 dispatched")
        workstation.set_clock(0)
        desk.until(lambda: "CLOCK:" not in desk.text, "the warning go")
        desk.send("note #1 the clock is right again\r")
        desk.until(lambda: "right again" in workstation.stored()[-1].command, "the note stored")
    rows = workstation.stored()
    assert not [row for row in rows if row.type == "ClockStepped"]
    assert all(started - 1 <= row.entered <= time.time() + 1 for row in rows)


@pytest.mark.parametrize("off_by_s", [15, 9 * 60, 3 * 3600, -10 * 60])
def test_a_workstations_own_clock_has_no_say_on_a_server(tmp_path, postgres_url, off_by_s):
    workstation = Workstation(tmp_path, postgres_url)
    workstation.set_clock(off_by_s)
    started = time.time()
    workstation.send("new alarm 9 Mill Rd box=50")
    rows = workstation.stored()
    assert rows
    assert all(started - 1 <= row.entered <= time.time() + 1 for row in rows)
