"""Voices, hidden text and "say again"."""

from concurrent.futures import Future

from console.exercise.hearing.earpiece import HIDDEN_TEXT
from console.exercise.hearing.voices import PHONE_NOISE, RADIO_NOISE, VoiceCast
from console.exercise.review.debrief_json import debrief_json
from console.service.audio.player_messages import PlayerReport
from tests.exercise.story import STORY
from tests.exercise.table import Table
from tests.screens.rig import Room


class NotingSpeaker:
    def __init__(self):
        self.said, self.reports, self.stops = [], [], 0

    def say(self, text, *, voice, radio_noise):
        self.said.append((text, voice, radio_noise))
        self.reports.append(Future())
        return self.reports[-1]

    def stop(self):
        self.stops += 1


def by_ear():
    table, speaker = Table(STORY), NotingSpeaker()
    table.exercise.earpiece.loudspeaker = VoiceCast(speaker, ["one", "two", "three"])
    table.do("captions off")
    return table, speaker


def test_each_speaker_keeps_a_voice_and_say_again_is_counted():
    table, speaker = by_ear()
    table.do("jump", "ask address", "new fall 61 orchard lane", "disp #1 a56-1", "jump")
    table.do("Say again, A56-1?", "again phone", "again 3")
    assert table.heard() == [HIDDEN_TEXT] * 6
    fell = ("I fell and I cannot get up.", "one", PHONE_NOISE)
    address = ("It is 61 Orchard Lane.", "one", PHONE_NOISE)
    dog = ("Ambulance 56-1: we know of a loose dog there.", "two", RADIO_NOISE)
    assert speaker.said == [fell, address, dog, dog, address, fell]
    assert "Nothing like that" in table.exercise.command("again E50-1").message
    assert debrief_json(table.exercise.current_run())["say_again"] == 3
    table.exercise.command_from(None, "rewind 0:05")
    assert (len(table.heard()), len(speaker.said), speaker.stops) == (2, 6, 1)


async def test_hidden_text_is_nowhere_on_screen_until_the_voice_fails():
    table, speaker = by_ear()
    async with Room() as room:
        console = await room.open(table.exercise.desk, director=table.exercise)
        await console.type("<f11>heard\n<escape>captions on\n")
        console.sees(HIDDEN_TEXT, "The trainer has hidden the text")
        console.lacks("I fell")
        speaker.reports[0].set_result(PlayerReport(failure="Unplugged."))
        await console.type("<ctrl+u><escape>")
        console.sees("I fell and I cannot get up.", "NO VOICE, so the text is shown: Unplugged.")
    assert "(but shown to the trainee)" in table.do("debrief").page.as_text()


def test_text_is_never_hidden_without_a_voice():
    assert "has no voices" in Table(STORY).exercise.command("captions off").message
