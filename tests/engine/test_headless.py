"""`send`, `board` and `run`, as a script would call them."""

import json

import pytest

from tests.program import attempt
from tests.support import write_center


@pytest.fixture
def toneout(tmp_path):
    write_center(tmp_path)

    def run(*arguments, stdin=b""):
        return attempt(*arguments, "--center", tmp_path, stdin=stdin)

    return run


def records(text):
    return [json.loads(line) for line in text.splitlines()]


def test_send_answers_each_line_and_board_shows_the_result(toneout):
    typed = b"new ALARM caf\xff\nnote " + b"x" * 40_000 + b"\n\ndisp #1 E50-1\n"
    status, out, _ = toneout("send", "-", "--json", stdin=typed)
    assert (status, [r["ok"] for r in records(out)]) == (1, [True, False, True])
    [board] = records(toneout("board", "--json")[1])
    assert board["incidents"][0]["location"] == "caf\ufffd"
    assert board["units"][0] == {
        "unit": "E50-1",
        "status": "dispatched",
        "incident": 1,
        "location": None,
        "crew": [],
    }


def test_a_refusal_goes_to_standard_error(toneout):
    assert toneout("send", "resp", "E50-9")[::2] == (
        1,
        "Refused: There is no unit E50-9. Did you mean E50-1? Try: resp E50-1\n",
    )


def test_run_raises_each_prompt_at_its_own_time(toneout, tmp_path):
    script = "# a drill\n2026-06-10 23:55 new ALARM 9 Mill Rd\n23:55 disp #1 E50-1\n00:10 oops\n"
    (tmp_path / "drill.txt").write_text(script, encoding="utf-16")
    status, out, _ = toneout("run", tmp_path / "drill.txt", "--json")
    assert status == 0
    assert [(r["type"], r["at"]) for r in records(out)[2:]] == [
        ("prompt", "2026-06-11T00:03:00-04:00"),
        ("result", "2026-06-11T00:10:00-04:00"),
    ]
    assert not (tmp_path / "toneout.db").exists()


def test_a_malformed_script_names_each_line_and_plays_none(toneout, tmp_path):
    (tmp_path / "drill.txt").write_text("10:00 wait\nresp E50-1\n25:00 wait\n")
    status, out, error = toneout("run", tmp_path / "drill.txt")
    assert (status, out) == (1, "")
    assert "line 2: write a time" in error
    assert "line 3: '25:00' is not a time" in error


def test_a_script_never_writes_to_the_live_log(toneout, tmp_path):
    toneout("send", "new ALARM 9 Mill Rd")
    (tmp_path / "drill.txt").write_text("10:00 new EMS 4 Orchard Ln\n")
    status, _, error = toneout("run", tmp_path / "drill.txt", "--db", tmp_path / "toneout.db")
    assert (status, "live" in error) == (1, True)


def test_whatif_says_what_would_go_and_why(toneout):
    _, out, _ = toneout("whatif", "STRUCT", "9 Mill Rd", "box=50", "out=TK53")
    assert "TK55   Truck 55     for Truck 53, out of service" in out


def test_a_script_from_a_word_processor_reads_as_it_looks(toneout, tmp_path):
    (tmp_path / "s.txt").write_text("10:00\u00a0new ALARM 1 Cafe\u0301 Rd\r\n", encoding="utf-16")
    [result] = records(toneout("run", tmp_path / "s.txt", "--json")[1])
    assert (result["ok"], result["command"]) == (True, "new ALARM 1 Caf\u00e9 Rd")
