"""The sheets that a report is drawn on: their margins, type, colours and footer.

Lengths are in points. The top left corner of a sheet is (0, 0).
"""

import logging
import unicodedata
from pathlib import Path
from typing import NamedTuple

import pymupdf_fonts
from fpdf import FPDF

from console.text import clean

Colour = tuple[int, int, int]

INK: Colour = (27, 31, 36)
GREY: Colour = (85, 93, 102)
HAIRLINE: Colour = (220, 224, 229)
TINT: Colour = (240, 244, 249)
NAVY: Colour = (31, 78, 121)
BLUE: Colour = (60, 120, 180)
ORANGE: Colour = (194, 87, 26)
RED: Colour = (163, 21, 21)

MARGIN = 48
_FOOTER_HEIGHT = 14
_LINE_SPACING = 1.36
_BASELINE = 1.02  # how far below the top of a line its letters stand, in sizes of the type
_FAMILY = "NotoSans"
# Noto Sans has every Latin letter, and Greek and Cyrillic. These are its names in its package.
_FONT_OF_STYLE = {"": "notos", "B": "notosbo"}
_LOOK_ALIKES = {"→": "->", "←": "<-", "≤": "<=", "≥": ">="}

# It would warn, on the terminal, of each part of the font that a PDF has no use for.
logging.getLogger("fontTools.subset").setLevel(logging.ERROR)


class Lettering(NamedTuple):
    """A size, weight and colour of type."""

    size: float
    colour: Colour = INK
    bold: bool = False

    @property
    def line_height(self) -> float:
        """The distance from one line of it to the next."""
        return self.size * _LINE_SPACING


_FOOTER = Lettering(7.5, GREY)
_EXERCISE_MARK = Lettering(8, RED, bold=True)


class Paper(FPDF):
    """Letter-sized sheets, filled from the top down. `y` is where the next thing goes."""

    def __init__(self, font_folder: Path, running_title: str, *, exercise: bool) -> None:
        """The fonts are written to `font_folder`, which must last until the PDF is made."""
        super().__init__(unit="pt", format="letter")
        self._running_title = running_title
        self._exercise = exercise
        for style, name in _FONT_OF_STYLE.items():
            file = font_folder / f"{name}.ttf"
            file.write_bytes(pymupdf_fonts.myfont(name))
            self.add_font(_FAMILY, style, file)
        self._known_letters = frozenset(self.fonts[_FAMILY.lower()].cmap)  # type: ignore[union-attr]
        self.alias_nb_pages("")  # so that nothing that a person typed is taken for a placeholder
        self.set_margins(MARGIN, MARGIN)
        self.set_auto_page_break(auto=False)
        self.add_page()

    @property
    def room_left(self) -> float:
        """The height that is still free on this sheet."""
        return self.h - MARGIN - _FOOTER_HEIGHT - self.y

    def make_room(self, height: float) -> bool:
        """Begin a new sheet if this one has less room left. Return whether one was begun."""
        if height <= self.room_left or self.y <= MARGIN:
            return False
        self.add_page()
        return True

    def printable(self, text: str) -> str:
        """Return the text with each letter that the font lacks as its code, such as [U+4E2D]."""
        text = unicodedata.normalize("NFC", clean(text))
        if text.isascii():
            return text
        return "".join(map(self._printable_letter, text))

    def width_of(self, text: str, lettering: Lettering) -> float:
        """Return how wide a printable text is on one line."""
        self._use(lettering)
        return self.get_string_width(text)

    def wrapped(self, text: str, width: float, lettering: Lettering) -> list[str]:
        """Return a printable text as lines that fit a width."""
        if self.width_of(text, lettering) <= width:
            return [text]
        padded_width = width + 2 * self.c_margin
        lines = self.multi_cell(padded_width, text=text, align="L", dry_run=True, output="LINES")
        assert isinstance(lines, list)
        return lines

    def put(self, text: str, x: float, top: float, lettering: Lettering) -> None:
        """Draw one line of a printable text."""
        if text:
            self._use(lettering)
            self.set_text_color(*lettering.colour)
            self.text(x, top + lettering.size * _BASELINE, text)

    def put_centred(self, text: str, middle: float, top: float, lettering: Lettering) -> None:
        """Draw one line of a printable text about a middle."""
        self.put(text, middle - self.width_of(text, lettering) / 2, top, lettering)

    def paragraph(self, text: str, lettering: Lettering) -> None:
        """Draw any text across the sheet, on as many lines and sheets as it needs."""
        for line in self.wrapped(self.printable(text), self.epw, lettering):
            self.make_room(lettering.line_height)
            self.put(line, MARGIN, self.y, lettering)
            self.y += lettering.line_height

    def block(self, x: float, top: float, width: float, height: float, colour: Colour) -> None:
        """Draw a filled rectangle."""
        self.set_fill_color(*colour)
        self.rect(x, top, width, height, style="F")

    def rule(self, colour: Colour, thickness: float) -> None:
        """Draw a line across the sheet, where the next thing would go."""
        self.block(MARGIN, self.y, self.epw, thickness, colour)

    def add_footers(self) -> None:
        """Give every sheet its title and number, now that the count of sheets is known."""
        count = self.pages_count
        top = self.h - MARGIN
        for number in range(1, count + 1):
            self.page = number
            self.font_family = ""  # each sheet has its own current font, so it is set afresh
            self.set_fill_color(*TINT)  # text of the fill's colour would take the sheet's own
            place = f"Page {number} of {count}"
            place_width = self.width_of(place, _FOOTER)
            title = self.printable(self._running_title)
            first_line, *_ = self.wrapped(title, self.epw - 2 * place_width, _FOOTER)
            self.put(first_line, MARGIN, top, _FOOTER)
            self.put(place, self.w - MARGIN - place_width, top, _FOOTER)
            if self._exercise:
                self.put_centred("EXERCISE", self.w / 2, MARGIN / 2, _EXERCISE_MARK)

    def _use(self, lettering: Lettering) -> None:
        self.set_font(_FAMILY, "B" if lettering.bold else "", lettering.size)

    def _printable_letter(self, letter: str) -> str:
        if ord(letter) in self._known_letters:
            return letter
        return _LOOK_ALIKES.get(letter, f"[U+{ord(letter):04X}]")
