"""Reads a center's tones and pronunciations. A mistake in them never keeps the desk shut."""

import re
from collections.abc import Mapping

from console.center.tones import PagerNames, ToneTable, lacking_tones, read_tones
from console.model.roster import Roster
from console.procedures.profile import Profile
from console.sheets.headings import TableLayout
from console.sheets.table import EMPTY_CELL, SheetTable, UniqueKeys

TONES = TableLayout(
    name="tones",
    required=(("for",), ("a_hz", "dtmf")),
    columns={
        "for": ("unit or station", "station", "unit", "group", "name", "who"),
        "a_hz": ("tone a", "a tone", "tone a hz", "freq a", "a freq", "frequency a", "tone 1"),
        "b_hz": ("tone b", "b tone", "tone b hz", "freq b", "b freq", "frequency b", "tone 2"),
        "a_s": ("a seconds", "a length", "a duration", "a dur", "tone a seconds", "tone a length"),
        "b_s": ("b seconds", "b length", "b duration", "b dur", "tone b seconds", "tone b length"),
        "dtmf": ("dtmf digits", "dtmf code", "digits", "siren code"),
        "note": ("comment", "remark"),
    },
)
PRONUNCIATIONS = TableLayout(
    name="pronunciations",
    required=(("written",), ("spoken",)),
    columns={
        "written": ("word", "text", "phrase", "name", "street"),
        "spoken": ("say", "say as", "pronunciation", "sounds like"),
    },
)

_LIKE_A_TONE_OR_CODE = re.compile(r"[\s*#A-D.,]*\d[\s\d*#A-D.,]*(?:hz|m?s|secs?|seconds?)?", re.I)


def read_tone_table(
    table: SheetTable, roster: Roster, profile: Profile, *, is_used: bool
) -> ToneTable:
    """Return the tones. If they are used by a transmitter, warn of whoever has none."""
    if not (table.rows or is_used):
        return ToneTable()
    _warn_of_unread_numbers(table)
    stations = [area.first_due for area in roster.areas.values() if area.first_due]
    tones = read_tones(table, PagerNames(roster.units.values(), stations), profile)
    if is_used and (lacking := lacking_tones(tones, roster.units.values(), profile)):
        cure = "Add rows, with `silent` in a_hz for a crew that has no pager."
        table.findings.warn(table.file_name, f"has no tones for {', '.join(lacking)}. {cure}")
    return tones


def _warn_of_unread_numbers(table: SheetTable) -> None:
    """Name each column that is passed over, although it may hold pitches, lengths or digits."""
    for sheet in table.each_sheet():
        for index in sheet.unknown_columns():
            numbered = (row for row in sheet.rows if _LIKE_A_TONE_OR_CODE.fullmatch(row[index]))
            if row := next(numbered, None):
                cure = "If it is part of the page, head the column a_hz, b_hz, a_s, b_s or dtmf."
                row.warn(index, f"this column is not read, and nothing in it is played. {cure}")


def read_pronunciations(table: SheetTable) -> Mapping[str, str]:
    """Return how a voice is to say each word or phrase."""
    pronunciations = {}
    unique_words = UniqueKeys("word")
    for row in table.rows:
        empty = [column for column in ("written", "spoken") if not row[column]]
        for column in empty:
            row.problem(column, EMPTY_CELL)
        written = row.read_intact("written")
        if written and not empty and unique_words.claim(row, "written", written):
            pronunciations[written] = row["spoken"]
    return pronunciations
