"""The numbers that calls and entries go by while the store is lost. None is ever stored.

They come from ranges that no log reaches, so any of them can be told from a real one.
"""

BEFORE_PROVISIONAL_CALLS = 800_000_000
BEFORE_PROVISIONAL_ENTRIES = 900_000_000
PROVISIONAL_LETTER = "T"
NOT_YET_STORED = "NOT YET STORED"  # marks held work, wherever it is shown


class ProvisionalNumber(int):
    """The number of a call that is not yet stored. Wherever it is printed, it reads as `T1`."""

    __slots__ = ()

    def __str__(self) -> str:
        return f"{PROVISIONAL_LETTER}{self - BEFORE_PROVISIONAL_CALLS}"

    def __format__(self, format_spec: str) -> str:
        return format(str(self), format_spec)


def is_provisional(number: int) -> bool:
    """Return whether a record's number, or an entry's, lasts only until the store returns."""
    return abs(number) >= BEFORE_PROVISIONAL_CALLS


def is_provisional_call(number: int) -> bool:
    """Return whether a record's number is that of a call that is not yet stored."""
    return BEFORE_PROVISIONAL_CALLS < number < BEFORE_PROVISIONAL_ENTRIES


def as_printed(number: int) -> int:
    """Return the same record's number, in the class that prints it rightly."""
    return ProvisionalNumber(number) if is_provisional_call(number) else number
