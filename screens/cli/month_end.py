"""`toneout month-end`: a month's reports, reviews and exports, in one folder.

The engine is imported inside each function, so that the other subcommands start quickly.
"""

import re
import time
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from console.errors import ToneoutError
from console.text import clean, counted
from screens.cli.record_files import OpenRecords, open_archive, open_output
from screens.cli.reports import SampleOption, SeedOption, TargetsOption, ZoneOption
from screens.cli.wiring import CenterOption, DbOption, tell

if TYPE_CHECKING:
    from console.log.record_tables import IncidentRow
    from console.pages.page import Page
    from console.reports.archive import Archive, ReportPeriod

_EXPORTS = {"calls.csv": "csv", "calls.xlsx": "xlsx", "neris.jsonl": "neris"}
_RELEASE_EXPORT = "release-calls.csv"
_MOST_MISSES_IN_FULL = 30  # for each target, which is about a sheet
_NOT_FOR_A_FILE_NAME = re.compile(r"[^\w-]")


def month_end(
    *,
    month: Annotated[
        str, typer.Option("--month", metavar="YYYY-MM", help="Default: the month just ended.")
    ] = "",
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Default: month-end-YYYY-MM, here.")
    ] = None,
    targets: TargetsOption = None,
    sample: SampleOption = 5,
    seed: SeedOption = 1,
    center: CenterOption = None,
    db: DbOption = None,
    timezone: ZoneOption = "",
) -> None:
    """Verify the log, and write a month's report, each dispatcher's review and the exports."""
    from console.reports.archive import ReportPeriod
    from console.reports.period_report import misses_page, period_page
    from console.reports.review import PeriodReviews, Sampling
    from storage.files import file_errors, make_folder

    now = time.time()
    with open_archive(center, db, timezone) as records:
        archive = records.archive
        last_month = ReportPeriod.month_before(archive.local(now).date())
        period = archive.period(now, month=month) if month else last_month
        in_force = records.targets(targets)
        verdict = _verdict_on_log(records, now)
        calls = archive.rows(period).incidents
        if not calls:
            tell(f"No call was received in {period.first:%B %Y}, so its files will list none.")
        folder = out or Path(f"month-end-{period.first:%Y-%m}")
        with file_errors(f"write {folder}"):
            make_folder(folder)
        files = _MonthFiles(archive, period, folder, now)
        files.write("verified.txt", verdict.encode())
        files.print("report.pdf", period_page(archive, period, in_force, now))
        files.print("misses.pdf", misses_page(archive, period, in_force, _MOST_MISSES_IN_FULL))
        reviews = PeriodReviews(archive, period, in_force, now)
        for operator in reviews.operators:
            name = _NOT_FOR_A_FILE_NAME.sub(lambda found: f"%{ord(found[0]):02X}", operator)
            files.print(f"review-{name}.pdf", reviews.page(operator, Sampling(sample, seed)))
        files.export(_RELEASE_EXPORT, "csv", release=True)
        for name, format_name in _EXPORTS.items():
            files.export(name, format_name)
        _say_what_is_open(calls)
    if files.failures:
        raise ToneoutError("\n".join(files.failures))


class _MonthFiles:
    """Writes the month's files, and names each. An export that fails does not stop the others."""

    def __init__(
        self, archive: "Archive", period: "ReportPeriod", folder: Path, now: float
    ) -> None:
        self.failures: list[str] = []
        self._archive = archive
        self._period = period
        self._folder = folder
        self._now = now

    def write(self, name: str, content: bytes) -> None:
        """Write one file whole."""
        with open_output(self._folder / name) as file:
            file.write(content)
        self._say_written(name)

    def print(self, name: str, page: "Page") -> None:
        """Write a page as a PDF."""
        from console.reports.printout import Printout

        self.write(name, Printout(self._archive, page, self._now).as_pdf())

    def export(self, name: str, format_name: str, *, release: bool = False) -> None:
        """Write the month's incidents in an export format."""
        from console.reports.exporter import Exporter

        try:
            with open_output(self._folder / name) as file:
                Exporter(format_name).export(
                    self._archive, self._period, file, withhold_callers=False, release=release
                )
        except ToneoutError as error:
            self.failures.append(f"{name} was not written. {error}")
        else:
            self._say_written(name)

    def _say_written(self, name: str) -> None:
        typer.echo(clean(f"Wrote {self._folder / name}."))


def _verdict_on_log(records: OpenRecords, now: float) -> str:
    """Return the words of a successful `verify`, to file with the reports. Otherwise raise."""
    from screens.cli.upkeep import verify_whole

    lines = [f"Verified {records.archive.stamp(now)}.", *verify_whole(records.store)]
    return "\n".join(lines) + "\n"


def _say_what_is_open(calls: "list[IncidentRow]") -> None:
    if still_open := [call.number for call in calls if call.closed is None]:
        count = counted(len(still_open), "call")
        tell(f"Still open: {count}, from {still_open[0]}. Run this again once they are closed.")


COMMANDS = {"month-end": month_end}
