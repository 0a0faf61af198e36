"""Sounds a console's alarms on its speaker, and says when the terminal's bell must do instead."""

from collections.abc import Callable, Sequence
from concurrent.futures import Future
from dataclasses import replace
from typing import TYPE_CHECKING

from console.center import Center
from console.desk.alerting import Sound
from console.errors import FileProblems

if TYPE_CHECKING:
    from console.service.audio.player_messages import PlayerReport
    from console.service.audio.speaker import DeskSpeaker

LONGEST_ALARMS_S = 8  # all four together, as in the bell test


class DeskAlarms:
    """Follows the center in force. With no `[audio]` table it loads nothing."""

    def __init__(self) -> None:
        self._speaker: DeskSpeaker | None = None
        self._made_from: object = None
        self._mistake = ""

    def follow(self, center: Center, position: str) -> None:
        """Have the speaker that the center names ready. It is cheap to call, on one thread."""
        table = center.settings.get("audio")
        if table != self._made_from:
            self._made_from = table
            self.close()
            self._mistake = ""
            if table:
                self._open(center, position)
        if self._speaker:
            self._speaker.player.keep_running()

    def ring(self, sounds: Sequence[Sound], ring_the_bell: Callable[[], object]) -> bool:
        """Sound the alarms, or return false if there is no working speaker.

        If they then turn out not to have been played, `ring_the_bell` is called on another thread.
        """
        speaker = self._speaker
        standing = speaker.player.standing if speaker else None
        if speaker is None or standing is None or standing.failure:
            return False
        from console.service.audio.player_messages import STOPPED

        def fall_back(report: "Future[PlayerReport]") -> None:
            if report.result().failure not in ("", STOPPED) and speaker is self._speaker:
                ring_the_bell()

        speaker.ring(sounds).add_done_callback(fall_back)
        return True

    def warning(self) -> str:
        """Return why the speaker that the center names is silent, if it is."""
        standing = self._speaker.player.standing if self._speaker else None
        cause = standing.failure if standing else self._mistake
        return f"NO SPEAKER: only the terminal's bell rings. {cause}" if cause else ""

    def close(self) -> None:
        """Let the speaker go."""
        speaker = self._speaker
        self._speaker = None
        if speaker:
            speaker.close()

    def _open(self, center: Center, position: str) -> None:
        from console.service.audio.speaker import DeskSpeaker

        try:
            speaker = DeskSpeaker.of(center, position)
        except FileProblems as error:
            self._mistake = error.problems[0]
            return
        if speaker:
            speaker.player.setup = replace(speaker.player.setup, time_limit_s=LONGEST_ALARMS_S)
        self._speaker = speaker
