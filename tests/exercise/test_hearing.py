"""Voices, hidden text and "say again"."""

from concurrent.futures import Future

from console.exercise.hearing.earpiece import HIDDEN_TEXT
from console.exercise.hearing.voices import PHONE_NOISE, RADIO_NOISE, VoiceCast
from console.exercise.review.debrief_json import debrief_json
from console.service.audio.player_messages import PlayerReport
from tests.exercise.story import STORY
from tests.exercise.table import DRILL, Table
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


def test_a_caller_repeats_and_spells_an_address_that_was_given_unasked():
    table = Table(DRILL.replace("Lane.\n", "Lane.\ncaller: callback = 555-0142.\n"))
    table.do("jump", "ask what is the address", "ask can you spell that?")
    opening, *replies = table.heard()
    assert replies == [opening, "Caller: Orchard Lane: O, R, C, H, A, R, D."]


def test_the_words_that_say_which_call_it_is_are_spoken():
    table, speaker = by_ear()
    table.do("inject phone 9-1-1, again from 12 Oak Street: ring me on 555-0142.", "pause")
    table.wait(2)
    assert speaker.said[0][0] == "again from 12 Oak Street: ring me on 5 5 5 0 1 4 2."


def test_neither_the_clock_nor_say_again_runs_ahead_of_the_voice():
    table, speaker = by_ear()
    table.do("jump", "inject radio Engine 50-1 is waiting its turn.", "speed 60", "pause")
    began_s = table.elapsed_s
    table.wait(3)
    assert table.elapsed_s - began_s <= 3
    table.do("again")
    table.wait(1)
    assert speaker.said[-1] == speaker.said[0] != speaker.said[1]
    for report in speaker.reports:
        report.set_result(PlayerReport())
    table.wait(1)
    assert table.elapsed_s - began_s > 60


def test_a_radio_check_loads_the_slow_voices_and_finds_a_dead_speaker():
    speaker = NotingSpeaker()
    cast = VoiceCast(speaker, ["one", "system:en-us+m3"])
    cast.check_radio()
    assert speaker.said == [("Radio check.", "one", RADIO_NOISE)]
    speaker.reports[0].set_result(PlayerReport(failure="Unplugged."))
    assert cast.fault == "Unplugged."


def test_text_is_never_hidden_without_a_voice():
    assert "has no voices" in Table(STORY).exercise.command("captions off").message


def test_a_caller_follows_a_question_with_a_slip_in_it():
    table = Table(STORY)
    table.do("jump", "ask is he still there")
    assert "Orchard" not in table.heard()[-1]
    table.do("ask whats the adress")
    assert table.heard()[-1] == "Caller: It is 61 Orchard Lane."
