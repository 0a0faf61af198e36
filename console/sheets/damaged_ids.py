"""What spreadsheets do to IDs: dates, powers of ten and lost zeros."""

import re

_MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
_MONTH = "|".join(_MONTHS)
_DAY_MONTH = re.compile(rf"(\d\d?)(?:[-/]|\. ?)({_MONTH})(?:[-/]\d{{2,4}})?", re.IGNORECASE)
# Only as a spreadsheet writes it: MAR-1 and DEC-12 are a boat and a decontamination unit.
_MONTH_YEAR = re.compile(rf"({_MONTH.title()})-(\d\d)")
_YEAR_FIRST = re.compile(r"((?:19|20)\d\d)([-/])(\d\d)\2(\d\d)(?:[ T][\d:]+)?")
_YEAR_LAST = re.compile(r"(\d\d?)([/.])(\d\d?)\2(\d\d|\d{4})(?: [\d:]+(?: [AP]M)?)?")
_POWER = re.compile(r"\d[.,]\d+E\+\d+|\dE\+\d+")
_ERROR = re.compile(r"#(?:REF!|N/A|NAME\?|VALUE!|DIV/0!|NUM!|NULL!|#{2,})")
_LEADING_ZEROS = re.compile(r"(?<!\d)0+(?=\d)")

AS_TEXT = "Format the column as Text and type it again."


def damage(text: str) -> str:
    """Why the text cannot be the ID that was typed, or nothing if it can."""
    if text.isalnum():
        return ""
    if guesses := _before_it_was_a_date(text):
        was = " or ".join(dict.fromkeys(guesses))
        return f"looks like an ID that a spreadsheet turned into a date. Was it {was}? {AS_TEXT}"
    if _POWER.fullmatch(text):
        return f"looks like something that a spreadsheet turned into a power of ten. {AS_TEXT}"
    if _ERROR.fullmatch(text):
        return "is a spreadsheet's error mark. Type the value itself."
    return ""


def _before_it_was_a_date(text: str) -> list[str]:
    if match := _MONTH_YEAR.fullmatch(text):
        month, year = _MONTHS.index(match[1].lower()) + 1, int(match[2])
        return [f"{year}-{month}", f"{month}-{year}"]
    if match := _DAY_MONTH.fullmatch(text):
        month, day, year = _MONTHS.index(match[2].lower()) + 1, int(match[1]), 0
    elif match := _YEAR_FIRST.fullmatch(text):
        month, day, year = int(match[3]), int(match[4]), int(match[1])
    elif match := _YEAR_LAST.fullmatch(text):
        month, day, year = int(match[1]), int(match[3]), int(match[4])
    else:
        return []
    if 1900 <= year < 2000:  # 50-1 is read as January 1950
        return [f"{year % 100}-{month}", f"{month}-{year % 100}"]
    return [f"{month}-{day}", f"{day}-{month}"]


def without_zeros(text: str) -> str:
    """`07-01` and `7-1` give the same."""
    return _LEADING_ZEROS.sub("", text.casefold())
