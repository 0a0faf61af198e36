"""Who sits where in an exercise, and what each seat hears."""

from collections.abc import Collection
from dataclasses import dataclass
from enum import StrEnum

from console.exercise.scenario import Voice
from console.model.actor import Actor, Role

INITIALS_LENGTH = 2


class SeatRole(StrEnum):
    """A job in an exercise. Each value is stored in saved runs, and begins its position's name."""

    SOLO = "exercise"  # one trainee, who has both the phones and the radio
    CALL_TAKER = "call taker"
    RADIO = "radio"
    WATCHER = "watcher"


_ROLE_THAT_HEARS: dict[str, SeatRole] = {
    Voice.PHONE: SeatRole.CALL_TAKER,
    Voice.RADIO: SeatRole.RADIO,
}


@dataclass(frozen=True, slots=True)
class Seat:
    """One person's place in an exercise."""

    role: SeatRole
    name: str = ""
    number: int = 1  # among the seats of its role

    @property
    def position(self) -> str:
        """Its name in the log, such as `radio` or `call taker 2`."""
        return self.role.value if self.number == 1 else f"{self.role} {self.number}"

    @property
    def is_trainee(self) -> bool:
        """Whether the person works and is scored, and does not only watch."""
        return self.role is not SeatRole.WATCHER

    @property
    def label(self) -> str:
        """The person and their job, as in `A. Trainee (radio)`."""
        if self.role is SeatRole.SOLO:
            return self.name or "the trainee"
        return f"{self.name} ({self.position})" if self.name else self.position

    @property
    def actor(self) -> Actor:
        """Who gives this seat's commands, with initials taken from their name."""
        letters = self.name
        if " " in self.name:
            letters = "".join(word[0] for word in self.name.split())
        role = Role.DISPATCHER if self.is_trainee else Role.VIEWER
        return Actor.at(self.position, operator=letters[:INITIALS_LENGTH] or "ME", role=role)

    def hears(self, voice: str, present: Collection["Seat"]) -> bool:
        """Return whether a voice reaches this seat. One whose own seat is empty reaches all."""
        meant_for = _ROLE_THAT_HEARS.get(voice)
        if self.role in (meant_for, SeatRole.WATCHER):
            return True
        return all(seat.role is not meant_for for seat in present)


def is_trainee_position(position: str) -> bool:
    """Return whether a position's name in the log is that of a trainee's seat."""
    role = position.rstrip("0123456789").rstrip()
    return role in (SeatRole.SOLO, SeatRole.CALL_TAKER, SeatRole.RADIO)
