"""A month from another system, in its own abbreviations, kept and then reported on."""

import csv

from tests.replay.replays import Replayed, replay_text, toneout, write

HEADINGS = "Inc #,Unit,Nature,Disp,Enrt,O/S,Clr"
ROWS = (
    "1,E41,STRF,2026-11-02 10:00,10:01,10:05,10:40",
    "2,E41,CPR,2026-11-30 23:10,23:11,23:15,23:40",
)


def test_o_s_is_on_scene_without_a_doubt(tmp_path):
    mapping = Replayed(write(tmp_path, *ROWS, headings=HEADINGS)).mapping
    assert mapping["columns"]["on-scene"] == "O/S"
    assert not mapping["doubts"]


def test_a_kept_replay_is_read_in_the_zone_that_it_was_played_in(tmp_path, monkeypatch):
    monkeypatch.setenv("TONEOUT_CENTER", str(tmp_path / "none"))
    db = tmp_path / "november.db"
    out = tmp_path / "november.csv"
    replay_text(write(tmp_path, *ROWS, headings=HEADINGS), "--db", db, zone="Pacific/Honolulu")
    toneout("export", "--db", db, "--month", "2026-11", "--out", out)
    fire, arrest = csv.DictReader(out.read_text("utf-8-sig").splitlines())
    assert "structure-fire" in fire["flags"]
    assert (arrest["service"], arrest["dispatched"]) == ("ems", "2026-11-30T23:10:00-10:00")


def test_a_kept_replay_blames_nobody_and_houses_a_medic_with_its_engine(tmp_path, monkeypatch):
    monkeypatch.setenv("TONEOUT_CENTER", str(tmp_path / "none"))
    db = tmp_path / "november.db"
    medics = [f"3,{unit},CPR,2026-11-03 10:00,10:01,10:05,11:40" for unit in ("M41", "A42", "KM41")]
    replay_text(write(tmp_path, *ROWS, *medics, headings=HEADINGS), "--db", db)
    report = toneout("report", "period", "--db", db)
    assert "PROMPTS THAT WOULD HAVE BEEN RAISED" in report
    assert "Missed" not in report and "On time" not in report
    assert "nobody was asked" in toneout("report", "incident", 2, "--db", db)
    out = tmp_path / "november.csv"
    toneout("export", "--db", db, "--out", out)
    rows = csv.DictReader(out.read_text("utf-8-sig").splitlines())
    companies = {row["unit"]: row["company"] for row in rows}
    assert companies == {"E41": "41", "M41": "41", "A42": "A42", "KM41": "KM41"}
