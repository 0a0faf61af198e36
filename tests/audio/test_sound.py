"""The samples themselves, and the words as they are spoken."""

import math
from array import array
from itertools import pairwise

import pytest

from console.center.tones import PagerCode
from console.desk.alerting import Sound
from console.service.audio.accent import phonemes_with_r
from console.service.audio.pager_tones import pages_in_turn
from console.service.audio.programme import Tone
from console.service.audio.samples import PEAK, SAMPLE_RATE, resampled, through_radio, tone_samples
from console.service.audio.speaker import ALARMS
from console.service.audio.spoken_form import spoken_form
from console.service.audio.voices import Renderer


def pitch_of(samples):
    """By the upward crossings of zero, away from the ends."""
    crossings = [
        place + before / (before - after)
        for place, (before, after) in enumerate(pairwise(samples[200:-200]))
        if before < 0 <= after
    ]
    return (len(crossings) - 1) * SAMPLE_RATE / (crossings[-1] - crossings[0])


@pytest.mark.parametrize("hertz", [288.5, 600.9, 1122.5, 2932.0])
def test_a_pitch_is_right_to_a_hundredth_of_a_percent(hertz):
    samples = tone_samples(Tone((hertz,), 1))
    assert len(samples) == SAMPLE_RATE
    assert pitch_of(samples) == pytest.approx(hertz, rel=0.0001)


def test_a_page_has_no_click_at_any_edge():
    codes = [PagerCode(((300.3, 0.21), (339.6, 0.33))), PagerCode(((321.7, 0.17),))]
    samples = [0, *Renderer().whole(pages_in_turn(codes)), 0]
    steepest_sine = PEAK * math.tau * 339.6 / SAMPLE_RATE
    assert max(abs(after - before) for before, after in pairwise(samples)) <= steepest_sine + 1


def test_the_radio_passes_the_voice_band_only():
    def kept(hertz):
        voice = tone_samples(Tone((1000,), 0.1))
        filtered = through_radio(voice + tone_samples(Tone((hertz,), 0.1)))
        return max(filtered[len(voice) + 600 : -600]) / PEAK

    assert kept(2000) > 0.9
    assert max(kept(100), kept(8000)) < 0.03


def test_a_voice_at_another_rate_keeps_its_pitch():
    at_16_khz = array(
        "h", (round(9000 * math.sin(math.tau * 440 * n / 16000)) for n in range(4000))
    )
    assert pitch_of(resampled(at_16_khz, 16000)) == pytest.approx(440, rel=0.001)


def test_the_four_alarms_differ_in_their_strokes_and_their_pitches():
    strokes = [[tone.hertz for tone in ALARMS[sound] if tone.hertz] for sound in Sound]
    assert len({len(each) for each in strokes}) == len({each[0] for each in strokes}) == 4


@pytest.mark.parametrize(
    ("written", "spoken"),
    [
        ("418 N Queen St", "four eighteen North Queen Street"),
        ("1205 St Paul Dr.", "twelve oh five Saint Paul Drive."),
        ("12 St. Mary's Ct", "twelve Saint Mary's Court"),
        ("1200 LINCOLN HWY E", "twelve hundred Lincoln Highway East"),
        ("2000 Elm St Apt 3E", "two thousand Elm Street apartment three E"),
        ("10450 Rt 30", "one zero four five zero Route thirty"),
        ("200 5TH AVE", "two hundred, fifth Avenue"),
        ("100 E St", "one hundred E Street"),
        ("W King St / Oak Dr", "West King Street and Oak Drive"),
        ("Oak St. Work on OPS 2.", "Oak Street. Work on ops two."),
        ("I-81 NB mm 12.5", "Interstate eighty-one northbound mile marker twelve point five"),
        ("Engine 50-1, Engine 51", "Engine fifty dash one, Engine fifty-one"),
        ("ALS, 67 yom, CPR", "A-L-S, sixty-seven year old male, C-P-R"),
        ("Time out, 09:05.", "Time out, zero nine oh five."),
        ("[[h@loU]] <b> \x1b", "h at loU b"),
    ],
)
def test_words_are_spoken_as_a_dispatcher_says_them(written, spoken):
    assert spoken_form(written) == spoken


def test_a_center_corrects_whole_words_and_their_neighbours_keep_their_sense():
    own = {"Pequea": "Peck-way", "engine 50": "the pumper"}
    assert spoken_form("4 N PEQUEA St, Engine 50, Engine 50-1, Pequeas", own) == (
        "four North Peck-way Street, the pumper, Engine fifty dash one, Pequeas"
    )


@pytest.mark.parametrize("written", ["Pequea Rd", "pequea road"])
def test_a_correction_holds_however_the_streets_type_is_written(written):
    spoken = spoken_form("4 Pequea Road, 5 PEQUEA RD, 6 Pequea Dr", {written: "Peck-way Road"})
    assert spoken == "four Peck-way Road, five Peck-way Road, six Pequea Drive"


def test_an_r_is_sounded_only_where_it_is_written():
    long_o = "\u0254\u02d0"
    dictionary = {"Walk": f"w{long_o}k", "Court": f"k{long_o}t"}

    def phonemes_of(text):
        return " ".join(dictionary[word] for word in text.split())

    assert phonemes_with_r("Walk Court", phonemes_of) == f"w{long_o}k k{long_o}\u0279t"
