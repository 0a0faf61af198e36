"""What spreadsheets do to IDs: dates, powers of ten and lost zeros."""

import re

FORMAT_AS_TEXT = "Format the column as Text and type it again."

_MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
_ANY_MONTH = "|".join(_MONTHS)
_DAY_MONTH = re.compile(
    rf"(?P<day>\d\d?)(?:[-/]|\. ?)(?P<month>{_ANY_MONTH})(?:[-/]\d{{2,4}})?", re.IGNORECASE
)
# Only as a spreadsheet writes it: MAR-1 and DEC-12 are a boat and a decontamination unit.
_MONTH_YEAR = re.compile(rf"(?P<month>{_ANY_MONTH.title()})-(?P<year>\d\d)")
_YEAR_FIRST = re.compile(
    r"(?P<year>(?:19|20)\d\d)(?P<mark>[-/])(?P<month>\d\d)(?P=mark)(?P<day>\d\d)(?:[ T][\d:]+)?"
)
_YEAR_LAST = re.compile(
    r"(?P<month>\d\d?)(?P<mark>[/.])(?P<day>\d\d?)(?P=mark)(?P<year>\d\d|\d{4})"
    r"(?: [\d:]+(?: [AP]M)?)?"
)
_LAST_CENTURY = range(1900, 2000)
_POWER_OF_TEN = re.compile(r"\d[.,]\d+E\+\d+|\dE\+\d+")
_ERROR_MARK = re.compile(r"#(?:REF!|N/A|NAME\?|VALUE!|DIV/0!|NUM!|NULL!|#{2,})")
_LEADING_ZEROS = re.compile(r"(?<!\d)0+(?=\d)")


def describe_damage(text: str) -> str:
    """Return why the text cannot be the ID that was typed, or an empty string if it can."""
    if not text or text.isalnum():
        return ""
    if numbers := _numbers_behind_date(text):
        first, second = numbers
        guesses = dict.fromkeys([f"{first}-{second}", f"{second}-{first}"])
        original = " or ".join(guesses)
        return (
            "looks like an ID that a spreadsheet turned into a date. "
            f"Was it {original}? {FORMAT_AS_TEXT}"
        )
    if _POWER_OF_TEN.fullmatch(text):
        return (
            f"looks like something that a spreadsheet turned into a power of ten. {FORMAT_AS_TEXT}"
        )
    if _ERROR_MARK.fullmatch(text):
        return "is a spreadsheet's error mark. Type the value itself."
    return ""


def without_zeros(text: str) -> str:
    """Return an ID without its leading zeros, so that `07-01` and `7-1` compare equal."""
    return _LEADING_ZEROS.sub("", text.casefold())


def _numbers_behind_date(text: str) -> tuple[int, int] | None:
    """Return the two numbers that a spreadsheet took for this date, or None if it is no date."""
    if match := _MONTH_YEAR.fullmatch(text):
        return int(match["year"]), _month_number(match["month"])
    if match := _DAY_MONTH.fullmatch(text):
        return _month_number(match["month"]), int(match["day"])
    match = _YEAR_FIRST.fullmatch(text) or _YEAR_LAST.fullmatch(text)
    if not match:
        return None
    year = int(match["year"])
    if year in _LAST_CENTURY:  # 50-1 is read as January 1950
        return year - _LAST_CENTURY.start, int(match["month"])
    return int(match["month"]), int(match["day"])


def _month_number(abbreviation: str) -> int:
    return _MONTHS.index(abbreviation.lower()) + 1
