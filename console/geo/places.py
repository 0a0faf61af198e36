"""The facts that the gazetteer is made of."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Stretch:
    """A part of a street that lies in one box. A corner's street is `A & B`."""

    street: str
    box: str
    numbers: tuple[int, int] | None = None
    side: str = ""  # `odd`, `even`, or nothing for both
    miles: tuple[float, float] | None = None
    cross_streets: str = ""
    hazards: tuple[str, ...] = ()
    aliases: tuple[str, ...] = ()

    def has_number(self, number: int, *, either_side: bool = False) -> bool:
        """Return whether a house number is on it. A stretch with no range has every number."""
        side = "odd" if number % 2 else "even"
        if self.side not in ("", side) and not either_side:
            return False
        if self.numbers is None:
            return self.miles is None
        return self.numbers[0] <= number <= self.numbers[1]

    def has_mile(self, mile: float) -> bool:
        """Return whether a mile marker is on it. A stretch with no range has every marker."""
        if self.miles is None:
            return self.numbers is None
        return self.miles[0] <= mile <= self.miles[1]


@dataclass(frozen=True, slots=True)
class Premises:
    """A named place, an address with hazards, or both."""

    name: str = ""
    address: str = ""
    box: str = ""  # if empty, the streets give it
    cross_streets: str = ""
    hazards: tuple[str, ...] = ()
    aliases: tuple[str, ...] = ()
