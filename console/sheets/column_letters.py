"""The letters by which a spreadsheet names its columns: A to Z, then AA."""

from string import ascii_uppercase


def column_letters(index: int) -> str:
    """Return the letters of a column, counting from zero: 0 gives `A`, and 26 gives `AA`."""
    leading, last = divmod(index, len(ascii_uppercase))
    if not leading:
        return ascii_uppercase[last]
    return column_letters(leading - 1) + ascii_uppercase[last]


def columns_through(letters: str) -> int:
    """Return how many columns there are up to and including this one: `AA` gives 27."""
    count = 0
    for letter in letters:
        count = count * len(ascii_uppercase) + ascii_uppercase.index(letter) + 1
    return count
