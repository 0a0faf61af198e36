"""The tones table, `[audio]`, and the commands that try them."""

import wave
from array import array

import pytest

from console.center import load_center
from console.center.tones import PagerCode
from console.errors import FileProblems, ToneoutError
from console.service.audio import voice_download
from console.service.audio.programme import AudioError
from console.service.audio.settings import read_audio_settings
from console.service.audio.speaker import DeskSpeaker
from screens.cli import setup, sound
from tests.audio.radio_room import TONES, center_with_tones
from tests.audio.test_sound import pitch_of
from tests.support import write_center

HEADINGS = "for,a_hz,b_hz,a_s,b_s,dtmf\n"


def center_in(folder, tones=TONES, settings=""):
    write_center(folder, settings=settings)
    (folder / "tones.csv").write_text(tones)
    return folder


def test_each_bad_row_is_named_by_check_and_the_desk_opens_without_it(tmp_path):
    rows = {
        "50,6009,788.5,,,": "column B (a_hz): '6009' should be a pitch in hertz",
        "50,,788.5,,,": "column B (a_hz): is empty, although b_hz is given",
        "50,600,700,1,30,": "column E (b_s): '30' should be a length in seconds",
        "50,nan,,,,": "'nan' should be a pitch",
        "50,,,,,12E": "column F (dtmf): '12E' should be up to 24",
        "E50-3,600,700,,,": "'E50-3' is neither a unit nor a station",
        "E5-01,600,700,,,": "'E5-01' is neither a unit nor a station",
        ",600,700,,,": "column A (for): is empty",
        "55,,,,,": "Give a tone or DTMF digits, or write silent",
    }
    folder = center_in(tmp_path, HEADINGS + "\n".join([*rows, "53,600,700,,,"]))
    with pytest.raises(FileProblems) as refusal:
        setup.check(folder)
    for number, (problem, words) in enumerate(
        zip(refusal.value.problems, rows.values(), strict=False), start=2
    ):
        assert problem.startswith(f"tones.csv, row {number}, ") and words in problem
    assert len(refusal.value.problems) == len(rows) + 1
    assert load_center(folder).tones.stations["53"].codes == [PagerCode(((600, 1), (700, 3)))]


def test_check_says_what_it_would_play_and_who_has_nothing(tmp_path, capsys):
    rows = "50,600.9,788.5,,2,\n50,,,,,12#\nE53-1,900,,,,\n55,silent,,,,"
    setup.check(center_in(tmp_path, HEADINGS + rows))
    said = capsys.readouterr().out.splitlines()
    assert "Tones for Station 50: 600.9 Hz for 1 s, then 788.5 Hz for 2 s; and DTMF 12#" in said
    assert "Tones for Engine 53-1: 900 Hz for 8 s" in said
    assert "Tones for Station 55: silent" in said
    lacking = " ".join(line for line in said if line.startswith("No tones for"))
    assert "Station 53: TK53" in lacking and "E53-1" not in lacking and "Station 55" not in lacking


def test_a_table_is_read_as_people_write_it():
    written = "Station;Tone A;Tone B;DTMF\nSta. 50;600,9 Hz;1,122.5;\nengine 53-1;1405;;a1 #\n"
    tones = center_with_tones(tones=written).tones
    assert tones.stations["50"].codes == [PagerCode(((600.9, 1), (1122.5, 3)))]
    assert tones.units["E53-1"].codes == [PagerCode(((1405, 8),), "A1#")]


def test_a_column_of_numbers_is_never_passed_over_in_silence():
    written = "Station,Tone A,A dur,Siren code,Door,Pager\n50,600,2,311#,12*,Minitor 5\n"
    center = center_with_tones(tones=written)
    assert center.tones.stations["50"].codes == [PagerCode(((600, 2),), "311#")]
    [warning] = [line for line in center.warnings if "is not read" in line]
    assert warning.startswith("tones.csv, row 2, column E (Door)")


def test_with_a_transmitter_check_warns_of_whoever_has_no_tones():
    [warning] = [line for line in center_with_tones("winchester").warnings if "tones" in line]
    assert "has no tones for E27-1, TK27, A37-1" in warning and "Command Officer" in warning


def test_tones_writes_each_stations_page_once(tmp_path):
    out = tmp_path / "page.wav"
    sound.tones(["e50-1", "E50-2", "Station 56"], out, center=center_in(tmp_path))
    with wave.open(str(out)) as file:
        assert (file.getnchannels(), file.getsampwidth()) == (1, 2)
        rate = file.getframerate()
        samples = array("h", file.readframes(file.getnframes()))
    assert len(samples) == (1 + 3 + 1 + 8) * rate
    pitches = [pitch_of(samples[second * rate : (second + 1) * rate]) for second in (0, 1, 5)]
    assert pitches == pytest.approx([600.9, 788.5, 1122.5], rel=0.001)
    for name, cause in [("E27-1", "has no tones for"), ("E99", "is not a unit")]:
        with pytest.raises(ToneoutError, match=cause):
            sound.tones([name], out, center=tmp_path)


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ('transmitter = "default"', "cannot be the default device"),
        ('transmitter = "USB"\nspeaker = "usb"', "could go out on the air"),
        ('transmitter = "USB"\nspeakers = {"Desk 1" = "default"}', "could go out on the air"),
        ('key_port = "COM3"', "needs a transmitter"),
    ],
)
def test_settings_that_could_put_the_wrong_sound_on_the_air_are_refused(table, cause):
    with pytest.raises(FileProblems, match=cause):
        read_audio_settings(center_with_tones(settings=f"[audio]\n{table}"))


def test_over_ssh_and_beside_a_transmitter_no_speaker_is_guessed(monkeypatch):
    for name in ("SSH_CONNECTION", "SSH_TTY"):
        monkeypatch.delenv(name, raising=False)
    assert DeskSpeaker.of(center_with_tones(), "desk 1", or_default=True) is None
    quiet_center = center_with_tones(settings="")
    assert DeskSpeaker.of(quiet_center, "desk 1", or_default=True).player.setup.device == "default"
    monkeypatch.setenv("SSH_CONNECTION", "set")
    assert DeskSpeaker.of(quiet_center, "desk 1", or_default=True) is None


def test_a_voice_is_saved_whole_or_not_at_all(tmp_path, monkeypatch):
    def fetch(base, path):
        assert base.endswith("/rhasspy/piper-voices/resolve/main/en/en_US/john/medium")
        if path.suffix not in served:
            raise AudioError("It was cut short.")
        path.write_text(served[path.suffix])
        return path

    monkeypatch.setattr(voice_download, "_fetch", fetch)
    served = {}
    for description in ("<html>Log in", '{"phoneme_id_map": {}}'):
        served[".json"] = description
        with pytest.raises(AudioError):
            voice_download.download_voice("en_US-john-medium", tmp_path)
        assert list(tmp_path.iterdir()) == []
    served[".onnx"] = "model"
    assert voice_download.download_voice("en_US-john-medium", tmp_path).read_text() == "model"
    with pytest.raises(AudioError, match="not the name of a Piper voice"):
        voice_download.download_voice("../john", tmp_path)
