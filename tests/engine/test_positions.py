"""Restarts, second positions, lost stores and changed rules."""

import pytest

from console.desk.alerting import Alerting
from console.errors import StoreError
from console.log.memory_store import MemoryStore
from storage import open_store
from tests.simulation.shifts import FlakyStore
from tests.support import Shift, center_for

BOTH = {"desk 1", "desk 2"}


def fire(shift):
    shift.do("10:00 new STRUCT 9 Mill Rd box=50", "disp #1 E50-1", "10:05 onscene E50-1")
    return shift


def beside(shift, store=None, center=None):
    store = store or shift.desk.store
    return Shift(center, store, shift.clock, operator="CD", position="desk 2")


def test_what_fell_due_while_it_was_down_is_raised_once_at_its_true_time(tmp_path):
    with open_store(tmp_path / "log.db") as store:
        first = fire(Shift(store=store))
    first.clock.now += 26 * 60
    for expected in (["10:20:00"], []):
        with open_store(tmp_path / "log.db") as store:
            shift = Shift(store=store, clock=first.clock)
            raised = [n.at for n in shift.desk.tick() if n.type == "prompt"]
            assert [shift.desk.board.clock(at) for at in raised] == expected
            assert shift.kinds() == ["duration"]


def test_two_positions_send_one_unit_and_the_loser_is_told_who_has_it(tmp_path):
    with open_store(tmp_path / "log.db") as mine, open_store(tmp_path / "log.db") as theirs:
        first = Shift(store=mine)
        second = beside(first, theirs)
        first.do("new ALARM 9 Mill Rd", "new ALARM 2 Gate St", "disp #1 E50-1")
        assert "on #1, sent by AB at desk 1" in second.refused("disp #2 E50-1").message


def test_a_step_is_answered_once():
    first = fire(Shift())
    second = beside(first)
    first.at("10:20")
    second.desk.tick()
    prompt = second.prompt("duration")
    assert first.desk.answer(prompt.id, "utilities", "ppl ugi").ok
    assert "answered already" in second.desk.answer(prompt.id, "utilities", "no").message
    assert list(second.incident().tasks) == ["ppl", "ugi"]


def test_undo_takes_only_your_own_and_never_what_another_has_built_on():
    first = Shift()
    second = beside(first)
    first.do("10:00 new ALARM 9 Mill Rd", "disp #1 E50-1")
    assert "nothing" in second.refused("undo").message
    second.do("resp E50-1")
    assert "CD has since entered more about E50-1" in first.refused("undo").message
    first.do("undo #1")
    assert first.status("E50-1") == "dispatched"


def test_a_prompt_sounds_at_its_owner_then_everywhere_and_again_when_ignored():
    first = fire(Shift())
    second = beside(first)
    ears = {shift: Alerting(shift.desk, shift.desk.actor.position) for shift in (first, second)}

    def sounds(stamp, alive=BOTH):
        for shift in ears:
            shift.at(stamp)
        return [ear.sound(shift.desk.prompts(), alive) for shift, ear in ears.items()]

    assert sounds("10:20") == ["timer", None]
    assert sounds("10:20:30") == [None, None]
    assert sounds("10:21") == ["timer", "timer"]
    first.do("answer duration #1")
    assert sounds("10:40", alive={"desk 2"}) == ["timer", "timer"]
    first.do("mayday E50-1")
    assert sounds("10:40") == ["emergency", "emergency"]
    assert first.prompt("duration").hushed
    first.do("new EMS 4 Orchard Ln")
    assert sounds("10:40:01") == [None, "call"]


class Unreachable(MemoryStore):
    down = False

    def writing(self):
        self.changed()
        return super().writing()

    def changed(self):
        if self.down:
            raise StoreError("The server does not answer.")
        return True


def test_without_the_store_the_clocks_run_on_and_it_recovers_by_itself():
    store = Unreachable()
    shift = fire(Shift(store=store))
    store.down = True
    assert "NOT STORED: The server" in shift.refused("10:10 avail E50-1").message
    assert shift.status("E50-1") == "on-scene"
    shift.at("10:20")
    assert (shift.kinds(), shift.desk.store_fault) == (["duration"], "The server does not answer.")
    store.down = False
    shift.at("10:21")
    assert (shift.kinds(), shift.desk.store_fault) == (["duration"], "")
    assert [row.type for row in store.rows].count("prompt-raised") == 1


@pytest.mark.parametrize("failure", ["before", "after"])
def test_a_commit_of_unknown_outcome_is_never_applied_twice(failure):
    shift = Shift(store=FlakyStore())
    shift.desk.store.fail = failure
    shift.refused("10:00 new ALARM 9 Mill Rd")
    shift.do("10:01 oos E50-1", "new ALARM 9 Mill Rd")
    assert shift.desk.state.last_incident == 1


def test_a_wall_display_shows_what_is_due_and_writes_nothing():
    shift = fire(Shift())
    wall, stored = beside(shift), len(shift.desk.store.rows)
    wall.desk.writer.read_only = True
    wall.at("10:20")
    wall.refused("avail E50-1")
    assert (wall.kinds(), len(shift.desk.store.rows)) == (["duration"], stored)


def test_an_open_incident_keeps_the_rules_that_it_began_with():
    shift = Shift()
    shift.do("10:00 new ALARM 9 Mill Rd", "disp #1 E50-1")
    changed = beside(shift, center=center_for(settings='[rules.replace]\nafter = "6:00"'))
    changed.do("new ALARM 2 Gate St", "disp #2 E53-1")
    shift.desk.tick()
    expected = [("10:06:00", "replace", "E53-1"), ("10:08:00", "replace", "E50-1")]
    assert changed.timers() == shift.timers() == expected


def test_closed_calls_leave_memory_and_stay_searchable():
    shift = fire(Shift())
    shift.do("10:10 avail E50-1", "12:00 wait")
    assert not shift.desk.state.records
    assert "10:05:00" in shift.do("find mill").page.as_text()


def test_numbers_carry_their_year_and_never_repeat():
    shift = Shift()
    for stamp in ("2026-12-31 23:59", "2027-01-01 00:01"):
        shift.at(stamp)
        shift.do("new ALARM 9 Mill Rd")
    assert [shift.incident(n).number for n in (1, 2)] == ["2026-000001", "2027-000001"]
