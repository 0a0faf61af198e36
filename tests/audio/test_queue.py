"""Which tone-out goes next, and how soon."""

import asyncio

from console.service.audio import service
from tests.audio.radio_room import RadioRoom


def test_a_graver_call_goes_ahead_of_those_that_wait_but_does_not_cut_in():
    room = RadioRoom()
    room.do("new alarm 12 Elm St", "disp e50-1", "disp e53-1")
    room.do("new struct 9 Oak St", "disp #2 a56-1 anyway")
    assert not room.player.report.done()
    room.finish()
    assert 1122.5 in room.heard()
    room.finish()
    assert room.heard()[0] == 445.7


async def test_a_dispatch_wakes_the_transmitter_without_waiting_for_its_next_look(monkeypatch):
    monkeypatch.setattr(service, "LOOK_EVERY_S", 3600)
    room = RadioRoom()
    room.do("new alarm 12 Elm St")
    room.service.start(scheduler=None)
    await let_the_loop_turn()
    assert room.desk.submit("disp #1 e50-1").ok
    await let_the_loop_turn()
    assert room.heard()[0] == 600.9
    await room.service.stop()


async def let_the_loop_turn():
    for _ in range(5):
        await asyncio.sleep(0)
