"""Calls that were left open for a long time with no console running."""

from console.desk import log_writer
from console.model import events as ev
from tests.support import Shift

NINETY_DAYS_S = 90 * 86400


def left_open():
    shift = Shift()
    shift.at("10:00")
    shift.do("new STRUCT 214 Oak St", "disp #1 E50-1", "resp E50-1", "onscene E50-1")
    shift.clock.now += NINETY_DAYS_S
    return shift


def duration_prompt(shift):
    (prompt,) = [each for each in shift.desk.state.records[1].prompts.values() if each.missed]
    return prompt


def test_missed_marks_are_counted_and_stored_as_one_entry():
    shift = left_open()
    shift.desk.tick()
    updates = [row for row in shift.desk.store.rows if row.type == ev.PromptUpdated.type]
    assert len([row for row in updates if row.record == 1]) <= 3
    assert duration_prompt(shift).missed == NINETY_DAYS_S // 1200 - 1
    assert 0 < shift.desk.next_deadline() - shift.desk.now() <= 1200


def test_a_backlog_in_slices_stores_what_one_commit_would(monkeypatch):
    whole = left_open()
    whole.desk.tick()
    monkeypatch.setattr(log_writer, "WAKES_PER_SLICE", 1)
    sliced = left_open()
    store, commits = sliced.desk.store, []
    writing = store.writing
    monkeypatch.setattr(store, "writing", lambda: commits.append(1) or writing())
    assert sliced.desk.tick()
    assert len(commits) > 2
    assert [row._replace(token="") for row in store.rows] == [
        row._replace(token="") for row in whole.desk.store.rows
    ]
