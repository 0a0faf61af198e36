"""Scenarios, saved runs and debriefs, as files."""

from pathlib import Path

import pytest

from console.center import load_center
from storage import open_store
from tests.exercise.table import DRILL, Table
from tests.program import attempt, refusal, toneout
from tests.replay.replays import EXPORTS
from tests.support import Shift, write_center


@pytest.fixture(autouse=True)
def scratch_folder(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    ("right", "wrong", "error"),
    [
        ("phone:", "phoen:", "line 9: 'phoen' is not a key here. Did you mean phone?"),
        ("[at 0:10]", "[at ten]", "line 7: write a trigger as"),
        ("stay: 5:00", "stay: 5", "line 14: '5' is not minutes and seconds"),
        ("new FALL", "new FALLL", "line 10: "),
        ("fall arrived", "fall arived", "line 16: 'arived' is not something that happens"),
        ("{ambulance}: there", "{ambulanse}: there", "line 19: {ambulanse} is not a field"),
        ("=accidental", "=maybe", "line 29: "),
        ("center: lancaster", "center: lancster", "line 2: "),
        ("fall arrived", "fall mayday", "line 16: this inject never plays"),
    ],
)
def test_a_mistake_is_named_by_its_line(right, wrong, error):
    Path("drill.txt").write_text(DRILL.replace(right, wrong))
    assert f"drill.txt, {error}" in refusal("trainer", "check", "drill.txt")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_scenario_reads_the_same_from_any_editor(encoding):
    Path("plain.txt").write_text(DRILL)
    saved = DRILL.replace("\n", "  \r\n").replace("I fell", "I\u00a0fell")
    Path("saved.txt").write_bytes(saved.encode(encoding))
    assert toneout("trainer", "check", "saved.txt") == toneout("trainer", "check", "plain.txt")


def test_a_run_resumes_where_it_stopped():
    table = Table(trainee="Trainee A")
    table.take_the_call("a37-1")
    table.do("jump", "aside hesitated", "save half.json")
    assert "not finished, with 1 item still owed" in toneout("trainer", "debrief", "half.json")
    assert "exists already" in table.exercise.command("save half.json").message
    [resumed] = attempt("exercise", "--resume", "half.json", "--auto", "perfect", "--json").records
    assert (resumed["score"], resumed["possible"]) == (100, table.finish_well().possible)
    assert "hesitated" not in toneout("trainer", "debrief", "half.json")
    assert "hesitated" in toneout("trainer", "debrief", "half.json", "--notes")


def test_a_run_saved_in_format_1_still_opens_and_resumes():
    kept = Path(__file__).with_name("formats") / "v1-run.json"
    Path("run.json").write_bytes(kept.read_bytes())
    assert "The exercise is not finished" in toneout("trainer", "debrief", "run.json")
    assert "SCORE 100" in toneout("exercise", "--resume", "run.json", "--auto", "perfect")


def test_the_debrief_is_one_file_in_which_text_stays_text():
    Path("drill.txt").write_text(DRILL.replace("I fell", "<script>I fell"))
    toneout("exercise", "drill.txt", "--auto=idle", "--trainee", "<b>A", "--report", "out.html")
    html = Path("out.html").read_text()
    assert "EXERCISE" in html and "<svg" in html and "&lt;script&gt;I fell" in html
    assert not any(live in html for live in ("<script", "<b>A", "src=", "<link"))


def test_runs_are_compared_best_first():
    Path("drill.txt").write_text(DRILL)
    for name, auto in (("Trainee A", "idle"), ("Trainee B", "perfect")):
        toneout(
            "exercise", "drill.txt", "--auto", auto, "--trainee", name, "--save", f"{auto}.json"
        )
    table = toneout("trainer", "compare", ".")
    assert table.index("Trainee B") < table.index("Trainee A") < table.index("1 of 2")
    Path("idle.json").write_text(Path("idle.json").read_text()[:200])
    assert "idle.json is a damaged run" in refusal("trainer", "compare", ".")


def test_a_stretch_of_the_log_becomes_a_scenario_without_its_callers(tmp_path):
    center = write_center(tmp_path / "center")
    with open_store(center / "toneout.db") as store:
        Shift(load_center(center), store).do(
            "10:00 new STRUCT 132 Lyndon Ave box=50 caller=Occupant phone=717-555-0142 apt=7C",
            *("10:01 disp #1 E50-1", "10:02 note #1 key under the mat", "10:03 resp E50-1"),
            *("10:08 onscene E50-1", "10:09 working #1", "10:20 allavail #1"),
        )
    toneout("trainer", "from-log", "day.txt", "--start", "2026-06-10 09:55", "--center", center)
    text = Path("day.txt").read_text()
    assert "100 Lyndon Ave" in text and "working {call}" in text
    assert not any(private in text for private in ("132", "Occupant", "0142", "7C", "the mat"))
    assert "trainee scores 100" in toneout("trainer", "check", "day.txt")


def test_another_systems_export_becomes_a_scenario_with_its_own_center():
    export = EXPORTS / "by-unit.csv"
    began = attempt("replay", export, "--profile=lancaster", "--timezone=UTC", "--json")
    toneout(
        *("trainer", "from-log", "day.txt", "--export", export, "--minutes", "240"),
        *(
            "--profile=lancaster",
            "--timezone=UTC",
            "--start",
            began.records[0]["at"][:16].replace("T", " "),
        ),
    )
    assert "trainee scores 100" in toneout("trainer", "check", "day.txt")
