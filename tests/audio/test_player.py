"""The transmitter is keyed only while it plays, and a failure is never reported as success."""

import threading
from array import array
from contextlib import contextmanager

import pytest

from console.service.audio import devices, voices
from console.service.audio.player import PERIOD_S, Player
from console.service.audio.player_messages import STOPPED, PlayerSetup
from console.service.audio.player_process import PlayerProcess
from console.service.audio.programme import AudioError, Speech, Tone
from console.service.audio.samples import SAMPLE_RATE

PAGE = (Tone((600.9,), 1), Tone((788.5,), 1))
PERIOD = round(PERIOD_S * SAMPLE_RATE)


class Radio:
    """A device, its keying line and its clock. Each look at the clock plays one period."""

    def __init__(self, mishap=lambda radio: None):
        self.keyings, self.heard, self.now = [], array("h"), 0.0
        self.stop, self.feed, self.is_there = threading.Event(), None, True
        self._mishap, self._is_feeding = mishap, False

    def confirm(self):
        if not self.is_there:
            raise AudioError("It has gone.")

    @contextmanager
    def opened(self, feed):
        self.confirm()
        yield lambda: setattr(self, "feed", feed)

    def set_keyed(self, keyed):
        self.keyings.append(keyed)

    def clock(self):
        if self.keyings and not self._is_feeding:
            self.now += PERIOD_S
            if len(self.heard) == 5 * PERIOD:
                self._mishap(self)
            if self.feed:
                assert self.keyings == [True]
                self._is_feeding = True
                self.heard += self.feed(PERIOD)
                self._is_feeding = False
        return self.now

    def play(self, programme=PAGE, **options):
        player = Player(
            output=self, key_line=self, renderer=voices.Renderer(), clock=self.clock, **options
        )
        return player.play(programme, self.stop)


def test_the_radio_is_keyed_for_the_lead_in_and_the_whole_page():
    radio = Radio()
    assert radio.play(lead_in_s=0.5).failure == ""
    sounding = [place for place, sample in enumerate(radio.heard) if sample]
    assert sounding[0] / SAMPLE_RATE == pytest.approx(0.5, abs=0.01)
    assert sounding[-1] / SAMPLE_RATE >= 2.49
    assert radio.keyings == [True, False]


@pytest.mark.parametrize(
    ("mishap", "failure"),
    [
        (lambda radio: radio.stop.set(), STOPPED),
        (lambda radio: setattr(radio, "feed", None), "The sound device stopped playing."),
        (lambda radio: setattr(radio, "is_there", False), "It has gone."),
        (lambda radio: setattr(radio, "now", radio.now + 0.5), "The sound broke up"),
        (lambda radio: setattr(radio, "now", radio.now + 200), "It was cut off at the time limit"),
    ],
)
def test_whatever_goes_wrong_is_reported_and_the_radio_is_unkeyed(mishap, failure):
    radio = Radio(mishap)
    assert radio.play().failure.startswith(failure)
    assert radio.keyings == [True, False]


def test_a_fault_in_the_program_unkeys_the_radio():
    radio = Radio(lambda radio: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        radio.play()
    assert radio.keyings == [True, False]


def test_with_no_device_the_radio_is_never_keyed():
    radio = Radio()
    radio.is_there = False
    assert radio.play().failure == "It has gone."
    assert radio.keyings == []


def test_with_no_voice_the_tones_still_go_and_the_words_are_reported(monkeypatch):
    monkeypatch.setattr(voices.shutil, "which", lambda name: None)
    radio = Radio()
    outcome = radio.play((Speech("Pre-alert.", "en_US-absent-medium"), *PAGE))
    assert outcome.failure.startswith("The words were not spoken. There is no voice")
    assert sum(map(bool, radio.heard)) > 1.9 * SAMPLE_RATE


def test_a_missing_piper_voice_gives_way_to_the_systems_own(monkeypatch, tmp_path):
    monkeypatch.setattr(voices.shutil, "which", lambda name: name)
    renderer = voices.Renderer(tmp_path)
    assert isinstance(renderer.voice("en_US-john-medium"), voices.SystemVoice)
    assert "toneout voice download en_US-john-medium" in renderer.stand_ins["en_US-john-medium"]


@pytest.mark.parametrize(
    ("wanted", "cause"),
    [("hdmi", "There is no sound device"), ("audio", "could be"), ("codec", "the transmitter's")],
)
def test_a_speaker_is_one_device_and_never_the_transmitters(wanted, cause, monkeypatch):
    outputs = [{"name": name, "id": name} for name in ("Built-in Audio", "USB Audio CODEC")]
    monkeypatch.setattr(devices, "output_devices", lambda: outputs)
    devices.SoundCard("built-in", never="usb").confirm()
    with pytest.raises(AudioError, match=cause):
        devices.SoundCard(wanted, never="usb").confirm()


def test_the_keying_port_opens_with_its_lines_down_and_closes_after_a_failure(monkeypatch):
    class Port:
        def __init__(self, **_):
            ports.append(self)

        def open(self):
            self.opened_with = (self.port, self.rts, self.dtr)

        def fileno(self):
            return -1

    ports = []
    monkeypatch.setattr(devices, "_drop_lines_on_close", lambda descriptor: None)
    with monkeypatch.context() as patch:
        patch.setattr(devices.serial, "Serial", Port)
        line = devices.RtsLine("COM3")
        line.set_keyed(True)
        assert ports[0].rts is True
        line.set_keyed(False)
    assert [(port.opened_with, port.rts) for port in ports] == [(("COM3", False, False), False)]
    with pytest.raises(AudioError, match="The keying port absent-port failed"):
        devices.RtsLine("absent-port").set_keyed(True)


def test_a_real_player_writes_nothing_on_the_terminal_and_its_death_is_a_failure(capfd):
    player = PlayerProcess(PlayerSetup(device="null"))
    stopped = player.play((Tone((440,), 20),))
    player.stop()
    killed = player.play((Tone((440,), 20),))
    assert stopped.result(30).failure == STOPPED
    player._process.kill()
    assert killed.result(30).failure == "The sound player ended unexpectedly."
    assert capfd.readouterr() == ("", "")
