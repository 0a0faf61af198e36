"""A replay's short write path must log exactly what a live desk's would."""

from dataclasses import replace
from zoneinfo import ZoneInfo

import pytest

from console.desk.log_writer import LogWriter
from console.log.memory_store import MemoryStore
from console.profiles import profile_names
from console.replay import player as player_module
from console.replay.plan import plan_replay
from tests.benchmarks.boards import write_export
from tests.replay.replays import EXPORTS


def played(plan, **options):
    """The prompt changes, the refusals and the log, without the tokens that tell retries apart."""
    player = player_module.Player(plan, keep_details=True, **options)
    changes = []
    while not player.finished:
        changes += player.play_step()
    return changes, player.refusals, [row._replace(token="") for row in player.store.rows]


def assert_same_as_a_live_desk(path, profile, monkeypatch):
    plan = plan_replay(path, profile, ZoneInfo("America/New_York"))
    changes, refusals, rows = played(plan)
    monkeypatch.setattr(player_module, "SoleWriter", LogWriter)
    monkeypatch.setattr(player_module, "UnencodedStore", MemoryStore)
    assert len(rows) > len(plan.source.calls)
    assert played(plan) == (changes, refusals, rows)


@pytest.mark.parametrize("profile", profile_names())
def test_a_sample_export_is_logged_as_a_live_desk_would_log_it(profile, monkeypatch):
    assert_same_as_a_live_desk(EXPORTS / "by-unit.csv", profile, monkeypatch)


def test_some_busy_hours_are_logged_as_a_live_desk_would_log_them(tmp_path, monkeypatch):
    write_export(tmp_path / "hours.csv", calls=50)
    assert_same_as_a_live_desk(tmp_path / "hours.csv", "lancaster", monkeypatch)


def test_prompts_that_are_not_worded_are_logged_all_the_same():
    plan = plan_replay(EXPORTS / "by-unit.csv", "lancaster", ZoneInfo("America/New_York"))
    worded, _, rows = played(plan)
    unworded, _, unworded_rows = played(plan, word_prompts=False)
    assert any(change.prompt for change in worded)
    assert unworded == [replace(change, prompt=None) for change in worded]
    assert unworded_rows == rows
