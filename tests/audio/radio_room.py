"""A desk whose transmitter plays to a list, and ends each broadcast when the test says."""

import tempfile
from concurrent.futures import Future
from functools import cache

from console.center import load_center
from console.pages.narrate import log_lines
from console.service.audio.player_messages import STOPPED, PlayerReport
from console.service.audio.programme import Speech
from console.service.audio.service import AudioService
from tests.support import Shift, write_center

AUDIO = '[audio]\ntransmitter = "USB"\nvoice = "system"\n'
TONES = """for,a_hz,b_hz,a_s,b_s,dtmf
50,600.9,788.5,,,
Station 53,445.7,339.6,,,
55,,,,,55#
56,1122.5,,,,
"""
GROUPS = """City Page,378.6,522.1,,,
Emergency Announcement,,,,,99#
Fire Marshal,1405,,,,
"""


@cache
def center_with_tones(profile="lancaster", settings=AUDIO, tones=TONES):
    with tempfile.TemporaryDirectory() as name:
        folder = write_center(name, profile, settings)
        (folder / "tones.csv").write_text(tones + GROUPS * (profile == "winchester"))
        return load_center(folder)


class ListPlayer:
    standing = None

    def __init__(self, setup):
        self.setup = setup
        self.programmes = []
        self.report = None

    def keep_running(self):
        pass

    def play(self, programme):
        assert self.report is None or self.report.done(), "two things at once"
        self.programmes.append(programme)
        self.report = Future()
        return self.report

    def stop(self):
        if self.report and not self.report.done():
            self.report.set_result(PlayerReport(failure=STOPPED))

    close = stop


class RadioRoom(Shift):
    """One position. Its service looks at the queue after each line and each step of the clock."""

    def __init__(self, center=None, **options):
        super().__init__(center or center_with_tones(), **options)
        self.open_service()

    def open_service(self):
        self.player = None
        self.service = AudioService(self.desk, self.desk.actor.position, self._make_player)

    def _make_player(self, setup):
        self.player = ListPlayer(setup)
        return self.player

    def attempt(self, line):
        result = super().attempt(line)
        self.look()
        return result

    def look(self):
        self.desk.tick()
        for _ in range(3):
            self.service.look()

    def wait(self, seconds):
        self.clock.now += seconds
        self.look()

    def finish(self, failure=""):
        self.player.report.set_result(PlayerReport(failure=failure))
        self.look()

    def heard(self, place=-1):
        """One programme's pitches and words, with a run of the same pitch given once."""
        heard = []
        for segment in self.player.programmes[place]:
            sound = segment.text if isinstance(segment, Speech) else segment.hertz
            sound = sound[0] if len(sound) == 1 else sound
            if sound and sound not in heard[-2:]:
                heard.append(sound)
        return heard

    def logged(self, number=1):
        return [line.text for line in log_lines(self.incident(number))]

    def by_hand(self):
        return [prompt.text for prompt in self.desk.prompts() if prompt.kind == "not-played"]
