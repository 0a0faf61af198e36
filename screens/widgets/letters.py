"""Letters three rows tall, for the few words that must be read from across the room."""

_GLYPHS = {
    "A": ("▄▀▀▄", "█▄▄█", "█  █"),
    "D": ("█▀▀▄", "█  █", "█▄▄▀"),
    "E": ("█▀▀▀", "█▀▀ ", "█▄▄▄"),
    "G": ("▄▀▀▀", "█ ▀█", "▀▄▄█"),
    "I": ("▀█▀", " █ ", "▄█▄"),
    "L": ("█   ", "█   ", "█▄▄▄"),
    "M": ("█▄ ▄█", "█ ▀ █", "█   █"),
    "N": ("█▄  █", "█ ▀▄█", "█   █"),
    "O": ("▄▀▀▄", "█  █", "▀▄▄▀"),
    "S": ("▄▀▀▀", " ▀▀▄", "▄▄▄▀"),
    "T": ("▀▀█▀▀", "  █  ", "  █  "),
    "V": ("█   █", "█   █", " ▀▄▀ "),
    "Y": ("█   █", " ▀▄▀ ", "  █  "),
    " ": ("  ", "  ", "  "),
}


ROWS = 3


def large(words: str) -> list[str]:
    """Return the rows that spell these words in large letters."""
    return [" ".join(_GLYPHS[letter][row] for letter in words) for row in range(ROWS)]
