"""What is not played never looks played, is handed to the dispatcher, and is not played later."""

import asyncio
from functools import partial

import pytest

from console.desk.outage.holding_writer import HoldingWriter
from console.log.memory_store import MemoryStore
from console.log.store import Presence
from console.log.workstation import Workstation
from console.service.audio.owed import stop_all
from screens.cli import wiring
from tests.audio.radio_room import TONES, RadioRoom, center_with_tones
from tests.outage.consoles import FailingLink
from tests.support import StaffedDesk

CALL = ("10:00 new alarm 12 Elm St", "disp e50-1")


def was_played(room, number=1):
    return any(line.startswith("Played") for line in room.logged(number))


def second_position(room):
    return RadioRoom(store=room.desk.store, clock=room.clock, position="desk 2", operator="CD")


def holding(room, folder):
    """Give a position a console's writer, behind a link that can fail."""
    link = FailingLink(room.desk.store)
    writer = partial(HoldingWriter, workstation=Workstation(folder))
    actor = room.desk.actor
    room.desk = StaffedDesk(
        room.desk.center, link, room.clock, actor.operator, actor.position, make_writer=writer
    )
    room.desk.writer.probe.has_passed = lambda now: not link.is_down
    room.open_service()
    return link


def test_a_device_that_fails_prompts_and_the_queue_goes_on():
    room = RadioRoom()
    room.do(*CALL, "disp e53-1")
    room.finish("There is no sound device 'USB'.")
    assert room.by_hand() == ["Tone-out for Engine 50-1: There is no sound device 'USB'."]
    assert not was_played(room)
    assert room.heard()[0] == 445.7


@pytest.mark.parametrize("row", ["", "27,6009,788.5,,,\n", "27,600.9,788.5,,,\nE27-1,x,,,,\n"])
def test_a_unit_with_no_good_tones_is_named_and_the_rest_are_paged(row):
    room = RadioRoom(center_with_tones(tones=TONES + row))
    room.do("new alarm 12 Elm St", "disp e53-1 e27-1")
    assert room.heard()[:-2] == [445.7, 339.6]
    room.finish()
    [prompt] = room.by_hand()
    assert prompt.endswith("The tones table has no good row for Engine 27-1.")


def test_only_the_position_with_the_transmitter_plays():
    first = RadioRoom()
    second = second_position(first)
    second.do(*CALL)
    first.look()
    assert second.player is None and len(first.player.programmes) == 1
    first.finish()
    second.wait(60)
    assert was_played(second) and second.by_hand() == []


def test_with_no_position_at_the_transmitter_the_dispatcher_is_asked_in_seconds():
    room = RadioRoom(position="desk 2")
    room.do(*CALL)
    room.wait(4)
    assert room.by_hand() == []
    room.wait(2)
    assert room.by_hand() == [
        "Tone-out for Engine 50-1: The transmitter, at desk 1, did not take it."
    ]
    latecomer = RadioRoom(store=room.desk.store, clock=room.clock)
    latecomer.look()
    assert latecomer.player.programmes == []


def test_another_position_notices_that_the_transmitters_has_died():
    first = RadioRoom()
    second = second_position(first)
    first.do(*CALL, "disp e53-1")
    second.wait(10)
    assert second.by_hand() == []
    second.wait(25)
    second.wait(6)
    assert len(second.by_hand()) == 2 and not was_played(second)


def test_a_transmitter_whose_heartbeat_stops_is_given_up_before_the_broadcast_would_end():
    first = RadioRoom()
    second = second_position(first)
    first.do(*CALL)
    second.wait(8)
    first.desk.store.beat(Presence("desk 1", "AB", first.desk.now()))
    second.wait(9)
    assert second.by_hand() == []
    second.wait(1)
    [prompt] = second.by_hand()
    assert prompt.endswith("desk 1 began it, and never said that it had finished.")


def test_every_position_is_warned_of_the_null_device():
    room = RadioRoom(center_with_tones(settings='[audio]\ntransmitter = "null"'), position="desk 2")
    [warning] = room.service.banners()
    assert "null device" in warning


def test_nothing_is_played_again_after_a_restart():
    room = RadioRoom()
    room.do(*CALL)
    room.finish()
    room.do("disp e53-1", "disp e55-1")
    restarted = RadioRoom(store=room.desk.store, clock=room.clock)
    restarted.wait(1)
    assert restarted.player.programmes == []
    assert [text.split(":")[0] for text in restarted.by_hand()] == [
        "Tone-out for Engine 53-1",
        "Tone-out for Engine 55-1",
    ]


def test_closing_the_console_hands_over_the_whole_queue():
    room = RadioRoom()
    room.do(*CALL, "disp e53-1")
    asyncio.run(room.service.stop())
    assert room.player.report.done() and len(room.by_hand()) == 2


def test_any_position_can_stop_the_queue_and_that_cannot_be_undone_into_playing():
    first = RadioRoom()
    second = second_position(first)
    first.do(*CALL, "disp e53-1")
    assert second.desk.writer.commit("stoptones", second.desk.actor, stop_all).ok
    first.look()
    assert first.player.report.result().failure
    assert [text.split(": ")[1] for text in first.by_hand()] == ["It was stopped by CD."] * 2
    second.refused("undo")
    first.wait(1)
    assert len(first.player.programmes) == 1 and not was_played(first)


def test_a_back_dated_dispatch_is_not_played():
    room = RadioRoom()
    room.do("10:00 new alarm 12 Elm St", "10:02 disp e50-1 @10:01")
    room.wait(30)
    assert room.player.programmes == [] and room.by_hand() == []


def test_an_undone_dispatch_is_stopped_or_never_started():
    room = RadioRoom()
    room.do(*CALL, "disp e53-1", "undo")
    assert not room.player.report.done()
    room.do("undo")
    assert room.player.report.result().failure
    room.wait(30)
    assert len(room.player.programmes) == 1 and room.by_hand() == []
    assert any("It was undone. Some of it may have been heard" in line for line in room.logged())


def test_undoing_a_dispatch_that_was_not_played_withdraws_the_request_to_tone_it():
    room = RadioRoom()
    room.do(*CALL)
    room.finish("It broke.")
    room.do("undo")
    assert room.by_hand() == []


def test_a_unit_that_is_cancelled_while_it_waits_is_not_toned():
    room = RadioRoom()
    room.do(*CALL, "disp e53-1", "avail e53-1")
    room.finish()
    assert len(room.player.programmes) == 1 and room.by_hand() == []


def test_a_merge_plays_nothing_again_and_keeps_what_waits():
    room = RadioRoom(center_with_tones("cumberland"))
    room.do(*CALL, "page")
    room.finish()
    room.do("disp e53-1", "new alarm 14 Elm St anyway", "merge #1 #2")
    room.finish()
    assert room.heard()[0] == 445.7
    room.finish()
    room.wait(30)
    assert len(room.player.programmes) == 3 and room.by_hand() == []


def test_a_held_dispatch_is_done_by_hand_and_is_not_played_when_the_store_returns(tmp_path):
    first = RadioRoom()
    second = second_position(first)
    link = holding(second, tmp_path)
    link.is_down = True
    assert second.do(*CALL).is_held
    expected = ["Tone-out for Engine 50-1: Nothing is played while the store is lost."]
    assert second.by_hand() == expected
    link.is_down = False
    second.wait(1)
    first.look()
    assert second.desk.held_count == 0 and "held-conflict" not in first.kinds()
    assert first.player.programmes == [] and first.by_hand() == expected


def test_what_is_on_the_air_when_the_store_is_lost_is_finished_and_logged(tmp_path):
    room = RadioRoom()
    link = holding(room, tmp_path)
    room.do(*CALL, "disp e53-1")
    link.is_down = True
    room.wait(1)
    room.finish()
    link.is_down = False
    room.wait(1)
    assert was_played(room) and len(room.player.programmes) == 1
    assert room.by_hand() == [
        "Tone-out for Engine 53-1: Nothing is played while the store is lost."
    ]


def test_a_mistake_in_the_settings_hands_everything_over():
    room = RadioRoom(center_with_tones(settings='[audio]\ntransmiter = "USB"'))
    assert room.desk.center.has_transmitter
    room.do(*CALL)
    assert "transmiter" in room.by_hand()[0]
    assert room.service.banners()[0].startswith("NO TRANSMITTER")


@pytest.mark.parametrize(("purpose", "plans"), [("live", ["audio"]), ("exercise", []), ("", [])])
def test_only_the_live_log_reaches_the_transmitter(purpose, plans):
    store = MemoryStore()
    store.purpose = purpose
    assert list(wiring._audio_plans(RadioRoom(store=store).desk, "desk 1")) == plans


def test_a_player_that_hangs_is_stopped_and_handed_over_at_its_own_position():
    room = RadioRoom()
    room.do(*CALL)
    room.wait(40)
    assert room.player.report.result().failure and not was_played(room)
    assert "never said that it had finished" in room.by_hand()[0]


def test_nobody_is_asked_to_tone_a_unit_that_has_already_answered():
    room = RadioRoom(position="desk 2")
    room.do(*CALL, "onscene e50-1")
    room.wait(6)
    assert room.by_hand() == [] and not was_played(room)
