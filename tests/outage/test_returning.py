"""What becomes of held work when the store returns."""

import pytest

from console.desk.outage import holding_writer
from console.log.memory_store import MemoryStore
from tests.links.owed import pages_owed_by
from tests.outage.consoles import Killed
from tests.support import Shift


def conflicts(shift):
    shift.desk.tick()
    return [prompt.text for prompt in shift.desk.prompts() if prompt.kind == "held-conflict"]


def test_held_work_lands_on_its_own_call_at_its_true_times(here, other):
    here.do("10:05 new ALARM 2 Gate St", "10:06 disp #T1 E53-1", "10:07 resp E53-1")
    other.do("10:08 new EMS 4 Orchard Ln")
    assert here.come_back() == "The store is back. #T1 is now #3. 3 held commands stored."
    assert here.desk.writer.warnings() == ["#T1 is now #3."]
    assert conflicts(other) == []
    call, clock = other.incident(3), other.desk.board.clock
    unit = call.units["E53-1"]
    assert [*map(clock, (call.received, unit.dispatched, unit.since))] == [
        *("10:05:00", "10:06:00", "10:07:00")
    ]
    assert (call.number, call.location) == ("2026-000003", "2 Gate St")
    assert call.comments == ["Entered at desk 1 as #T1, while the store was lost."]
    assert here.do("note #T1 the old label still serves").incident == 3


def test_alone_in_an_outage_the_log_is_as_it_would_have_been(here, other):
    twin = Shift(store=MemoryStore(other.desk.store.rows))
    twin.clock.now = here.clock.now
    for shift in (here, twin):
        shift.do("10:05 disp #1 E53-1", "10:15 resp E53-1", "10:30 mayday", "10:41 resolve safe")
    here.come_back()
    twin.clock.now = here.clock.now
    twin.desk.tick()
    logs = (other.desk.store.rows, twin.desk.store.rows)
    held, usual = ([row._replace(token="") for row in rows] for rows in logs)
    assert held == usual


def test_a_short_outage_does_not_cost_a_dispatch_its_text_page(here, other):
    here.do("10:05 disp #1 E53-1")
    other.do("10:05:10 note #1 later")
    here.come_back()
    assert ("E53-1",) in [page.units for page in pages_owed_by(here.desk)]


@pytest.mark.parametrize("failure", ["before", "after"])
def test_a_commit_of_unknown_outcome_is_held_and_entered_once(here, other, failure):
    here.link.is_down = False
    here.link.fail(failure)
    assert here.do("new ALARM 2 Gate St").is_held
    here.do("note #T1 once")
    here.restart()
    assert "#T1 is now #2" in here.come_back()
    assert (here.desk.state.last_incident, here.incident(2).comments.count("once")) == (2, 1)


@pytest.mark.parametrize("commit", [1, 2, 3])
@pytest.mark.parametrize("failure", ["kill before", "kill after"])
def test_a_kill_during_the_catch_up_loses_and_doubles_nothing(here, monkeypatch, failure, commit):
    monkeypatch.setattr(holding_writer, "COMMANDS_PER_COMMIT", 2)
    here.do("new ALARM 2 Gate St", "disp #T1 E53-1", "mayday E53-1", "note #T1 a", "note #T1 b")
    here.link.fail(failure, commit)
    with pytest.raises(Killed):
        here.come_back()
    here.restart()
    call = here.incident(2)
    assert (here.desk.state.last_incident, len(call.emergencies)) == (2, 1)
    assert (call.comments[1:], list(call.units), conflicts(here)) == (["a", "b"], ["E53-1"], [])


def test_a_unit_sent_elsewhere_is_put_to_the_dispatcher_and_the_rest_is_entered(here, other):
    here.do("10:05 disp #1 E53-1 E55-1")
    other.do("10:06 new ALARM 2 Gate St", "disp #2 E53-1")
    assert "1 conflict to decide" in here.come_back()
    assert conflicts(other) == [
        "NOT ALL ENTERED: `disp #1 E53-1 E55-1` (AB, 10:05:00). Engine 53-1 is on #2, 2 Gate St."
    ]
    assert other.desk.state.incident_of == {"E50-1": 1, "E53-1": 2, "E55-1": 1}
    here.restart()
    here.at("18:00")
    prompt = here.prompt("held-conflict")
    assert here.desk.answer(prompt.id, "decided", "leave").ok
    assert conflicts(other) == []
    assert "NOT ALL ENTERED" in other.incident().comments[-1]


@pytest.mark.parametrize(
    ("ours", "theirs", "told"),
    [
        ("disp #1 E53-1", ["cancel #1 false call"], "NOT ENTERED: `disp #1 E53-1`"),
        ("note #1 dog", ["cancel #1 false call"], "Entered: `note #1 dog`"),
        ("note #1 dog", ["new STRUCT 2 Gate St", "merge #1 #2"], "#1 has been merged into #2."),
        ("disp #1 E53-1", ["oos E53-1 pump"], "CD entered another status for Engine 53-1"),
        ("avail E50-1", ["aoi E50-1"], "CD entered another status for Engine 50-1"),
        ("oos E53-1", ["disp #1 E53-1"], "Engine 53-1 is on #1"),
        ("cancel #1 false call", ["disp #1 E53-1"], "#1 has units or an emergency on it."),
        ("addr #1 2 Gate St", ["addr #1 4 Orchard Ln"], "CD entered something else"),
        ("new EMS 4 Orchard Ln", ["new EMS 4 Orchard Ln"], "#3 may be a duplicate of #2"),
    ],
)
def test_a_conflict_is_never_dropped_or_forced_in_silence(here, other, ours, theirs, told):
    here.do(f"10:05 {ours}")
    other.at("10:06")
    other.do(*theirs)
    before = (dict(other.desk.state.incident_of), other.incident().location, other.status("E53-1"))
    here.come_back()
    [conflict] = conflicts(other)
    assert told in conflict
    assert (
        other.desk.state.incident_of,
        other.incident().location,
        other.status("E53-1"),
    ) == before


def test_a_prompt_that_was_answered_meanwhile_keeps_both_answers(here, other):
    other.do("10:05 mayday E50-1")
    here.come_back()
    here.link.is_down = True
    for shift, answer in ((here, "yes"), (other, "skip")):
        [prompt] = [prompt for prompt in shift.desk.prompts() if prompt.urgency == "emergency"]
        assert shift.desk.answer(prompt.id, prompt.current.key, answer).ok
    here.come_back()
    [conflict] = conflicts(other)
    assert "in answer to" in conflict
    assert "CD answered" in conflict


@pytest.mark.parametrize("line", ["disp #1 E53-1", "avail E50-1", "working #1"])
def test_the_same_word_from_two_positions_is_no_conflict(here, other, line):
    here.do(f"10:05 {line}")
    other.do(f"10:06 {line}")
    here.come_back()
    assert conflicts(other) == []


def test_a_held_status_does_not_displace_a_later_one(here, other):
    other.do("disp #1 E53-1")
    here.come_back()
    here.link.is_down = True
    here.do("10:06 resp E53-1")
    other.do("10:09 onscene E53-1")
    here.come_back()
    unit = here.incident().units["E53-1"]
    assert (unit.status, here.desk.board.clock(unit.time_of("responding"))) == (
        *("on-scene", "10:06:00"),
    )


@pytest.mark.parametrize(
    ("theirs", "call", "told"),
    [
        (["cancel #1 false call"], 1, "#1 had been closed, and is open again."),
        (["new STRUCT 2 Gate St", "merge #1 #2"], 2, "#1 has been merged into #2."),
    ],
)
def test_an_emergency_is_entered_whatever_has_become_of_its_call(here, other, theirs, call, told):
    here.do("10:05 mayday E50-1")
    other.at("10:06")
    other.do(*theirs)
    here.come_back()
    assert told in conflicts(other)[0]
    assert (len(other.incident(call).emergencies), other.incident(call).closed) == (1, None)


def test_after_a_restore_held_work_is_not_put_on_another_call_with_that_number(here):
    here.do("10:05 note #1 rear door", "mayday E50-1")
    restored = Shift()
    restored.do("10:02 new EMS 4 Orchard Ln")
    here.link.store = restored.desk.store
    here.restart()
    here.come_back()
    assert "NOT ENTERED: `note #1 rear door`" in " ".join(conflicts(here))
    assert (here.incident().comments, here.incident().emergencies) == ([], {})
    assert sum(len(record.emergencies) for record in here.desk.state.records.values()) == 1


def test_an_emergency_that_is_placed_during_the_outage_moves_with_its_answers(here, other):
    here.do("new STRUCT 2 Gate St", "disp #T1 E53-1", "onscene E53-1", "10:05 mayday")
    [prompt] = [prompt for prompt in here.desk.prompts() if prompt.urgency == "emergency"]
    assert here.desk.answer(prompt.id, "location", "second floor").ok
    here.do("10:06 identify E53-1")
    here.come_back()
    assert conflicts(other) == []
    [placed] = [record for record in other.desk.state.records.values() if record.emergencies]
    assert placed.id == 2
    assert [answers["location"] for answers in placed.step_answers.values()] == ["second floor"]


def test_a_link_to_a_held_call_gets_its_permanent_number(here):
    here.do("new EMS 4 Orchard Ln", "link #T1 #1")
    here.come_back()
    [link] = [entry.event for entry in here.incident().entries if entry.event.type == "call-linked"]
    assert (link.other, link.number) == (2, "2026-000002")


def test_a_command_that_changed_nothing_is_not_tried_again_after_a_kill(here, other):
    other.do("disp #1 E53-1")
    here.come_back()
    here.link.is_down = True
    here.do("10:06 avail E53-1", "disp #1 E53-1")
    other.do("avail E53-1")
    here.link.fail("kill after")
    with pytest.raises(Killed):
        here.come_back()
    here.restart()
    assert (here.status("E53-1"), conflicts(here)) == ("dispatched", [])
