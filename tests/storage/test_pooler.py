"""Behind pgbouncer in transaction mode, which drops the server's announcements of a write."""

import shutil
import sys

import pytest

from fixtures import sample_center
from tests.storage import pooler

pytest.importorskip("termios")
from tests.terminal.terminal import MAIN, Terminal

pytestmark = pytest.mark.skipif(not pooler.PROGRAM, reason="pgbouncer is not installed")


@pytest.mark.long
def test_two_desks_behind_a_pooler_see_each_others_work(postgres_url, tmp_path):
    shutil.copytree(sample_center("lancaster"), tmp_path / "center")
    desk = [sys.executable, "-c", MAIN, "desk", "--center", str(tmp_path / "center")]
    with pooler.pooled(postgres_url) as url:
        env = {"TONEOUT_DB": url}
        with Terminal([*desk, "--operator", "AB"], env) as first:
            first.sees("desk 1 · AB")
            with Terminal([*desk, "--operator", "CD"], env) as second:
                second.sees("desk 2 · CD")
                first.send("new alarm 9 Mill Rd box=50\r")
                second.sees("9 Mill R")
                second.send("note #1 the key is under the mat\r")
                first.sees("the key is under the mat")
