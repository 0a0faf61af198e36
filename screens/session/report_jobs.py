"""The slow part of a report that is asked for at the console. It runs in another process.

The reports are imported inside each function, so that the console itself never loads them.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple
from zoneinfo import ZoneInfo

from console.errors import Refused
from console.log.store import Row, Store
from console.pages.page import Page
from screens.session.actions import CALL_TO_REPORT, MONTH_NAME

if TYPE_CHECKING:
    from console.log.record_tables import RecordTables
    from console.reports.archive import Archive, ReportPeriod

# Opens the log afresh, with its tables if it has any. It must be something that can be pickled.
LogOpener = Callable[[], "tuple[Store, RecordTables | None]"]

_BAR_CELLS = 12  # so that a chart fits the narrowest screen


class Printable(NamedTuple):
    """A page as it goes on paper."""

    page: Page
    byline: str
    exercise: bool


class FinishedReport(NamedTuple):
    """A report as the screen shows it, and as it is printed."""

    shown: Page
    printable: Printable


@dataclass(frozen=True, kw_only=True)
class ReportJob:
    """All that is needed to make the report that some typed words ask for."""

    words: str  # after `report`
    open_log: LogOpener
    center_name: str
    zone: ZoneInfo
    targets: Mapping[str, Any]  # the table of center.toml
    own_words: frozenset[str]  # what a release copy may name
    exercise: bool
    now: float

    def __call__(self) -> FinishedReport:
        """Make the report. Raises `ToneoutError`."""
        from console.reports.archive import Archive
        from console.reports.printout import Printout, plain_sections

        store, tables = self.open_log()
        with closing(store):
            archive = Archive(
                store,
                self.center_name,
                self.zone,
                self.exercise,
                own_words=self.own_words,
                tables=tables,
            )
            page = self._page(archive)
        shown = Page(page.title, plain_sections(page, _BAR_CELLS))
        byline = Printout(archive, page, self.now).byline
        return FinishedReport(shown, Printable(page, byline, self.exercise))

    def _page(self, archive: "Archive") -> Page:
        from pydantic import ValidationError

        from console.reports.incident_report import incident_page
        from console.reports.period_report import misses_page, period_page
        from console.reports.release import RELEASE_REMARK, release_copy
        from console.reports.review import PeriodReviews, Sampling
        from console.reports.targets import Targets

        words = self.words.casefold().split()
        if words and re.fullmatch(CALL_TO_REPORT, words[0]):
            record = archive.find(words[0])
            if "release" not in words:
                return incident_page(archive, record)
            page = incident_page(archive, release_copy(archive, record))
            return Page(f"{page.title}. {RELEASE_REMARK}", page.sections)
        try:
            targets = Targets.model_validate(self.targets).in_force()
        except ValidationError:
            raise Refused("[targets] in center.toml has a problem. Run `toneout check`.") from None
        today = archive.local(self.now).date()
        match words:
            case ["review", operator, *when]:
                reviews = PeriodReviews(archive, _period(when, today), targets, self.now)
                return reviews.page(operator, Sampling())
            case ["misses", *when]:
                return misses_page(archive, _period(when, today), targets)
        return period_page(archive, _period(words, today), targets, self.now)


def log_of_rows(rows: Sequence[Row]) -> "tuple[Store, None]":
    """Return a log that holds these entries, as a `LogOpener` does."""
    from console.log.memory_store import MemoryStore

    return MemoryStore(rows), None


def save_pdf(printable: Printable, path: Path) -> None:
    """Fill a file that was made for it with a PDF. The file is removed if that fails."""
    from console.reports.pdf.document import page_as_pdf

    try:
        page, byline, exercise = printable
        path.write_bytes(page_as_pdf(page, byline=byline, exercise=exercise))
    except Exception as error:
        path.unlink(missing_ok=True)
        if isinstance(error, OSError):
            raise Refused(f"{error.strerror}.") from None
        raise


def _period(words: list[str], today: date) -> "ReportPeriod":
    from console.reports.archive import ReportPeriod

    yesterday = today - timedelta(days=1)
    match words:
        case [] | ["this", "month"]:
            return ReportPeriod.month_of(today)
        case ["last"] | ["last", "month"]:
            return ReportPeriod.month_before(today)
        case ["this", "year"]:
            return _period([str(today.year)], today)
        case ["last", "year"]:
            return _period([str(today.year - 1)], today)
        case ["today"]:
            return ReportPeriod(today, today)
        case ["yesterday"]:
            return ReportPeriod(yesterday, yesterday)
        case [name, *_] if re.fullmatch(MONTH_NAME, name):
            return ReportPeriod.parse(month=" ".join(words), today=today)
        case [digits] if digits.isdecimal():
            return ReportPeriod.parse(first=f"{digits}-01-01", last=f"{digits}-12-31")
        case [digits] if digits.count("-") == 1:
            return ReportPeriod.parse(month=digits)
    day = " ".join(words)
    return ReportPeriod.parse(first=day, last=day)
