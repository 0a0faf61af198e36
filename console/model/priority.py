"""How urgent a call is, from 1, the worst, to 5."""

HIGHEST_PRIORITY = 1
URGENT_PRIORITY = 2
ORDINARY_PRIORITY = 3
MINOR_PRIORITY = 4
LOWEST_PRIORITY = 5
PRIORITIES = range(HIGHEST_PRIORITY, LOWEST_PRIORITY + 1)


def read_priority(text: str) -> int:
    """Return the priority written as `2` or `P2`. Raises `ValueError` for anything else."""
    digits = text.strip().casefold().removeprefix("p")
    if digits not in map(str, PRIORITIES):
        raise ValueError(
            f"'{text}' is not a priority. Give {HIGHEST_PRIORITY}, the worst, to {LOWEST_PRIORITY}."
        )
    return int(digits)
