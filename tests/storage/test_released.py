"""A database written by a released Toneout: an invented shift, stopped in the middle of a fire."""

import shutil
from datetime import datetime
from pathlib import Path

from console.desk.timed_script import VirtualClock
from console.log.codec import to_entry
from console.model.events import BY_NAME
from storage import open_store
from tests.screens.rig import sample
from tests.support import StaffedDesk

FORMATS = Path(__file__).parent / "formats"


def test_a_stored_shift_opens_with_its_board_its_timers_and_its_log(tmp_path):
    center = sample()
    clock = VirtualClock(datetime(2026, 6, 10, 17, 26, tzinfo=center.zone).timestamp())
    with open_store(shutil.copy(FORMATS / "v1-shift.db", tmp_path)) as store:
        desk = StaffedDesk(center, store, clock)
        fire = desk.record(2)
        assert (fire.location, fire.talkgroup) == ("132 Lyndon Avenue", "OPS 2")
        assert fire.command == "Lyndon Avenue Command"
        assert "Second caller says a man is upstairs" in fire.comments
        assert desk.board.status_of("TK53").detail == "pump repairs"
        assert ("emergency", 2) in [(prompt.kind, prompt.incident) for prompt in desk.prompts()]
        marks = [desk.board.clock(t.due) for t in desk.timers() if t.kind == "duration"]
        assert marks == ["17:43:00"]
        assert desk.submit("resolve e53-1 out, per Command").ok


def test_every_kind_of_event_has_a_stored_example_that_still_reads(tmp_path):
    kinds = set()
    for file in FORMATS.glob("*-shift.db"):
        with open_store(shutil.copy(file, tmp_path)) as store:
            kinds |= {to_entry(row).event.type for row in store.read(0)}
    assert kinds == set(BY_NAME)


def test_a_stored_center_keeps_the_unit_that_its_roster_marks_out_of_service(desk_at, tmp_path):
    desk = desk_at(None, shutil.copy(FORMATS / "v5-roster-shift.db", tmp_path))
    assert desk.board.marked_out_after == {"E1": 0}
    assert desk.board.status_of("E1").detail == "roster: pump repairs"


def test_a_stored_call_keeps_the_town_that_chose_its_place(tmp_path):
    with open_store(shutil.copy(FORMATS / "v5-town-shift.db", tmp_path)) as store:
        place = to_entry(store.record_rows(1)[0]).event.place
    assert (place.address, place.parsed.municipality) == ("7 Quarry Ct, Fall Creek", "Fall Creek")
