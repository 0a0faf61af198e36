import re
import runpy
import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
import toneout

from fixtures import sample_center
from tests.program import toneout as program
from tests.support import write_center

MANUAL = Path(__file__).parents[2] / "docs" / "python.md"
PATIENCE_S = 30


@pytest.fixture
def folder(tmp_path):
    return write_center(tmp_path / "center")


def test_the_manuals_example_prints_what_it_says(tmp_path, monkeypatch, capsys):
    code, output = re.findall(r"^```\w+ \S+\n(.*?)^```", MANUAL.read_text(), re.S | re.M)
    monkeypatch.chdir(shutil.copytree(sample_center("lancaster"), tmp_path / "center"))
    Path("example.py").write_text(code)
    runpy.run_path("example.py")
    assert capsys.readouterr().out == output


def test_a_command_is_stored_under_its_operator_and_a_refusal_is_a_result(folder):
    with toneout.open_center(folder, operator="ab") as center:
        assert center.send("new ALARM 9 Mill Rd")["incident"] == 1
        refusal = center.send("disp #1 E50-9")
        center.send("signin cd")
        center.send("note #1 rear door")
    assert (refusal["ok"], refusal["fix"]) == (False, "disp #1 E50-1")
    log = program("send", "show #1", "--center", folder)
    assert re.search("AB.*Received", log) and re.search("CD.*rear door", log)


def test_following_sees_another_position_and_ends_when_closed(folder):
    with toneout.open_center(folder) as watcher, toneout.open_center(folder) as other:
        boards = watcher.follow(timeout_s=PATIENCE_S)
        assert next(boards)["incidents"] == []
        other.send("new ALARM 9 Mill Rd")
        assert [incident["status"] for incident in next(boards)["incidents"]] == ["pending"]
        watcher.close()
        assert list(boards) == []
        with pytest.raises(toneout.ToneoutError, match="has been closed"):
            watcher.board()


def test_threads_share_one_center(folder):
    with toneout.open_center(folder) as center, ThreadPoolExecutor(4) as pool:
        results = list(pool.map(center.send, [f"new ALARM {n} Mill Rd" for n in range(1, 21)]))
    assert sorted(result["incident"] for result in results) == list(range(1, 21))


def test_a_folder_that_is_no_center_is_refused_in_words(tmp_path):
    with pytest.raises(toneout.ToneoutError, match="center"):
        toneout.open_center(tmp_path / "nowhere")
