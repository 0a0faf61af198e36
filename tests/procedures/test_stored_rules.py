"""Rules stored by an earlier release are read. Those of a later one are refused, clearly."""

import json
import shutil
from pathlib import Path

import pytest

from console.desk.json_lines import board_json
from console.log.codec import to_entry
from console.log.memory_store import MemoryStore
from console.model import events as ev
from console.procedures.profile import Profile
from console.procedures.stored_rules import read_stored_rules
from storage import open_store
from tests.screens.rig import Room
from tests.support import Shift, center_for

UPGRADE = "This incident's rules come from a newer Toneout. Upgrade this position."
SHIFTS = sorted((Path(__file__).parents[1] / "storage" / "formats").glob("*-shift.db"))
NOVELTIES = {
    "field": {"colour": "red"},
    "condition": {"when": ["full-moon"]},
    "template field": {"text": "The wind is {wind}."},
    "urgency": {"urgency": "dire"},
}


def later_release(monkeypatch, store, novelty, *lines, clock=None, center=None):
    """Type lines at a position that stores its rules with something new in them."""
    center = center or center_for()
    stored = json.loads(center.profile.as_json)
    stored["rules"]["evacuation"] |= NOVELTIES[novelty]
    with monkeypatch.context() as patch:
        patch.setitem(vars(center.profile), "as_json", json.dumps(stored))
        patch.setitem(vars(center.profile), "digest", "from-the-future")
        shift = Shift(center, store, clock, position="desk 2")
        shift.do(*lines)
    return shift.clock


@pytest.fixture(params=NOVELTIES)
def shift(request, monkeypatch):
    store = MemoryStore()
    lines = ["10:00:00 new struct 132 Lyndon Ave", "disp e50-1 e53-1"]
    return Shift(store=store, clock=later_release(monkeypatch, store, request.param, *lines))


@pytest.mark.parametrize("file", SHIFTS, ids=lambda file: file.name)
def test_the_rules_of_every_earlier_release_are_read_whole(file, tmp_path):
    with open_store(shutil.copy(file, tmp_path)) as store:
        events = [to_entry(row).event for row in store.read(0)]
    adopted = [event for event in events if isinstance(event, ev.RulesAdopted)]
    assert adopted
    for event in adopted:
        profile = read_stored_rules(event.profile)
        assert isinstance(profile, Profile)
        assert json.loads(profile.model_dump_json(exclude_unset=True)) == json.loads(event.profile)


def test_a_command_is_refused_and_the_banner_says_why(shift):
    assert shift.refused("resp e50-1").message == UPGRADE
    assert shift.status("E50-1") == "dispatched"
    [banner] = shift.desk.timer_faults()
    assert "#1" in banner
    assert banner.endswith(UPGRADE)


def test_other_incidents_and_the_board_go_on(shift):
    shift.do("new struct 9 Elm St", "disp #2 tk53")
    shift.at("10:09:00")
    assert {prompt.incident for prompt in shift.desk.prompts()} == {2}
    shift.do("resp tk53", "board", "handover", "show #1")
    badges = [incident["badges"] for incident in board_json(shift.desk)["incidents"]]
    assert badges == [["NOT TIMED"], []]


@pytest.mark.parametrize("alarm", ["mayday e50-1 trapped", "button e50-1"])
def test_an_emergency_is_accepted_prompted_and_ended(shift, alarm):
    shift.do(alarm)
    [prompt] = shift.desk.prompts()
    assert prompt.urgency == "emergency"
    assert prompt.remarks[-1].endswith(UPGRADE)
    answer = shift.desk.answer(prompt.id, prompt.current.key, "1")
    assert answer.ok, answer.message
    shift.do("resolve e50-1 out", "new struct 9 Elm St")
    assert not shift.incident().emergencies
    assert [prompt for prompt in shift.desk.prompts() if prompt.incident == 1] == []
    assert shift.desk.timer_faults()[0].endswith(UPGRADE)
    assert shift.refused("resp e50-1").message == UPGRADE


def test_an_evacuation_is_accepted_and_prompted(shift):
    shift.do("evac #1")
    assert shift.kinds() == ["evacuation"]


def test_an_emergency_closes_none_of_the_later_releases_prompts(monkeypatch):
    store = MemoryStore()
    lines = ["10:00:00 new struct 132 Lyndon Ave", "disp e50-1", "10:09:00 note #1 still waiting"]
    shift = Shift(store=store, clock=later_release(monkeypatch, store, "field", *lines))
    theirs = set(shift.incident().prompts)
    assert theirs
    shift.do("mayday e50-1 trapped")
    assert shift.kinds() == ["emergency"]
    assert theirs < set(shift.incident().prompts)
    assert shift.desk.answer(min(theirs), "", "").message == UPGRADE
    shift.do("resolve e50-1 out")
    assert theirs == set(shift.incident().prompts)


async def test_the_screen_goes_on(monkeypatch):
    store = MemoryStore()
    async with Room(center_for(), store) as room:
        later_release(monkeypatch, store, "field", "new struct 132 Lyndon Ave", clock=room.clock)
        console = await room.open(size=(160, 40))
        await console.do("#1")
        console.sees("132 Lyndon", "Upgrade this position.")
        await console.do("mayday #1")
        assert console.modal == "emergency"
