"""What one terminal gets of all that is said: its share, aloud, and in text unless hidden."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Protocol

from console.desk.director import Heard
from console.exercise.scenario import Voice
from console.exercise.seats import Seat

HIDDEN_TEXT = "(Listen. `again` repeats it.)"


class Loudspeaker(Protocol):
    """Says things aloud, in turn, on a thread of its own."""

    @property
    def fault(self) -> str:
        """Why nothing can be heard. It is empty while all is well."""

    @property
    def unfinished(self) -> Sequence[Heard]:
        """The message that is being spoken, and then those that wait their turn."""

    def say(self, heard: Heard, *, may_skip: bool) -> None:
        """Queue something to be said, and return at once. It `may_skip` it if it is far behind."""

    def hush(self) -> None:
        """Forget whatever has yet to be said."""


class Earpiece:
    """Keeps what a seat has heard. Words are hidden only while they can really be spoken."""

    def __init__(self, seat: Seat) -> None:
        self.seat = seat
        self.loudspeaker: Loudspeaker | None = None
        self.hides_text = False
        self._heard: list[Heard] = []
        self._masked: list[Heard] = []
        self._taken = 0  # how many of the exercise's own list have been looked at

    @property
    def shown(self) -> Sequence[Heard]:
        """What the screen may show, oldest first."""
        is_audible = self.loudspeaker is not None and not self.loudspeaker.fault
        return self._masked if self.hides_text and is_audible else self._heard

    @property
    def unfinished(self) -> Sequence[Heard]:
        """Of what can be heard and not read, the message being spoken, and those behind it."""
        return self.loudspeaker.unfinished if self.loudspeaker and self.hides_text else ()

    @property
    def warning(self) -> str:
        """Words for the banner if the text should be hidden and cannot be, or else nothing."""
        fault = self.loudspeaker.fault if self.loudspeaker else "this terminal has none"
        return f"NO VOICE, so the text is shown: {fault}" if fault and self.hides_text else ""

    def follow(self, said: Sequence[Heard], present: Collection[Seat]) -> None:
        """Take in what is new in all that has been said, and speak this seat's share."""
        for heard in self._take_new(said, present):
            if self.loudspeaker and heard.source != Voice.COACH:
                self.loudspeaker.say(heard, may_skip=not self.hides_text)

    def start_over(self, said: Sequence[Heard], present: Collection[Seat]) -> None:
        """Take in a run that has been resumed, rewound or joined late, and speak none of it."""
        self._heard = []
        self._masked = []
        self._taken = 0
        self._take_new(said, present)
        if self.loudspeaker:
            self.loudspeaker.hush()

    def _take_new(self, said: Sequence[Heard], present: Collection[Seat]) -> list[Heard]:
        new = [heard for heard in said[self._taken :] if self.seat.hears(heard.source, present)]
        self._taken = len(said)
        self._heard += new
        for heard in new:
            is_spoken = heard.source != Voice.COACH
            self._masked.append(replace(heard, text=HIDDEN_TEXT) if is_spoken else heard)
        return new
