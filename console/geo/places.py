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

    def has_number(self, number: int) -> bool:
        if self.side and (number % 2 == 1) != (self.side == "odd"):
            return False
        return self.numbers[0] <= number <= self.numbers[1] if self.numbers else not self.miles

    def has_mile(self, mile: float) -> bool:
        return self.miles[0] <= mile <= self.miles[1] if self.miles else not self.numbers


@dataclass(frozen=True, slots=True)
class Premises:
    name: str = ""
    address: str = ""
    box: str = ""  # if empty, the streets give it
    cross_streets: str = ""
    hazards: tuple[str, ...] = ()
    aliases: tuple[str, ...] = ()
