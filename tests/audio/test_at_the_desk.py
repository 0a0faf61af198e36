"""What the console shows of the transmitter, its stop key, and the speaker's fallback."""

import asyncio

from console.desk.alerting import Sound
from console.log.memory_store import MemoryStore
from console.service.audio import speaker
from console.service.audio.player_messages import PlayerReport
from tests.audio.radio_room import ListPlayer, RadioRoom, center_with_tones
from tests.screens.rig import Room


async def test_the_screen_shows_what_is_on_the_air_and_one_key_stops_it():
    store = MemoryStore()
    store.purpose = "live"
    async with Room(center_with_tones(), store) as room:
        radio = RadioRoom(store=store, clock=room.clock)
        console = await room.open(room.desk("desk 2"), size=(80, 24))
        await console.type("<ctrl+x>")
        console.sees("Nothing is on the air.")
        await console.burst("new alarm 12 Elm St\ndisp e50-1\ndisp e53-1\n")
        console.sees("NOT YET PLAYED #1 Tone-out for Engine 50-1")
        radio.look()
        room.at()
        console.sees("ON AIR #1 Tone-out for Engine 50-1", "1 more to play", "Ctrl+X")
        console.sees("THE VOICE READS Engine 53-1")
        await console.type("<ctrl+x>")
        radio.look()
        assert radio.player.report.result().failure
        console.sees("NOT PLAYED", "It was stopped by AB.", "Do it by hand")
        console.lacks("ON AIR")
        console.lacks("THE VOICE READS")
        await console.type("<escape><escape>")
        await console.burst("rsep e50-1\nr e53-1\n")
        assert "NOT ENTERED" in [alert.tag for alert in console.session.alerts.worst_first()]
        console.sees("DUE #1 NOT PLAYED")


async def test_alarms_go_to_the_speaker_and_to_the_bell_when_that_fails(monkeypatch):
    players = []

    def make_player(setup):
        players.append(ListPlayer(setup))
        return players[-1]

    monkeypatch.setattr(speaker, "PlayerProcess", make_player)
    monkeypatch.setattr(speaker, "is_remote_login", lambda: False)
    async with Room(center_with_tones(settings='[audio]\nspeaker = "Built-in"')) as room:
        console = await room.open(size=(80, 24))
        struck = []
        console.app._strike = struck.extend
        del console.app.ring  # the rig's own stand-in
        [player] = players
        player.standing = PlayerReport()
        await console.type("<f8>")
        assert player.programmes == [speaker.ALARMS[Sound.EMERGENCY]] and struck == []
        player.standing = PlayerReport(failure="There is no sound device 'Built-in'.")
        player.report.set_result(player.standing)
        await asyncio.sleep(0)
        assert struck == [Sound.EMERGENCY]
        console.app.ring([Sound.TIMER])
        assert struck == [Sound.EMERGENCY, Sound.TIMER] and len(player.programmes) == 1
        assert any("NO SPEAKER" in alert.text for alert in console.session.alerts.worst_first())
