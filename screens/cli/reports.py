"""`toneout report` and `toneout export`. Neither changes the database.

The engine is imported inside each function, so that the other subcommands start quickly.
"""

import sys
import time
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from console.errors import ToneoutError
from console.text import clean, counted
from screens.cli.record_files import STANDARD_OUTPUT, open_archive, open_output
from screens.cli.wiring import CenterOption, DbOption

if TYPE_CHECKING:
    from console.reports.printout import Printout

_LARGEST_SAMPLE = 100


class ReportFormat(StrEnum):
    """How a report can be printed."""

    TEXT = "text"
    HTML = "html"
    PDF = "pdf"


_FORMAT_OF_SUFFIX = {
    ".html": ReportFormat.HTML,
    ".htm": ReportFormat.HTML,
    ".pdf": ReportFormat.PDF,
}
_EXPORT_FORMAT_OF_SUFFIX = {".csv": "csv", ".xlsx": "xlsx", ".json": "json"}


def _installed_format(name: str) -> str:
    """Return the name of an export format, or refuse it with a list of those installed."""
    from console.plugins import PluginGroup, plugin_names

    installed = plugin_names(PluginGroup.EXPORT_FORMATS)
    if name and name not in installed:
        choices = ", ".join(map(repr, installed))
        raise typer.BadParameter(f"{name!r} is not one of {choices}.")
    return name


FromOption = Annotated[str, typer.Option("--from", metavar="DATE", help="The first day.")]
ToOption = Annotated[str, typer.Option("--to", metavar="DATE", help="The last day, included.")]
MonthOption = Annotated[
    str, typer.Option("--month", metavar="YYYY-MM", help="One whole month, or its name.")
]
ZoneOption = Annotated[
    str, typer.Option("--timezone", metavar="Z", help="Of the times. Default: the center's.")
]
WithholdOption = Annotated[
    bool, typer.Option("--withhold-callers", help="Leave out callers' details, in comments too.")
]
ReleaseOption = Annotated[
    bool, typer.Option("--release", help="A copy for the public: no comments and no callers.")
]
CommentsOption = Annotated[
    bool, typer.Option("--comments", help="Put comments in a NERIS export. Others have them.")
]
DepartmentOption = Annotated[
    str, typer.Option(metavar="50,53", help="Only the responses of these companies or stations.")
]
TargetsOption = Annotated[
    list[str] | None,
    typer.Option(
        "--targets",
        metavar="PRESET",
        help="Judge by a preset, such as nfpa-1710, in place of the center's targets. Repeatable.",
    ),
]
SampleOption = Annotated[
    int, typer.Option(metavar="N", min=0, max=_LARGEST_SAMPLE, help="Calls on a review's form.")
]
SeedOption = Annotated[int, typer.Option(metavar="N", help="Another seed draws other calls.")]
OutOption = Annotated[Path, typer.Option("--out", metavar="FILE", help="- is standard output.")]
ReportFormatOption = Annotated[
    ReportFormat | None,
    typer.Option("--format", help="Default: pdf or html for a file so named, else text."),
]
ExportFormatOption = Annotated[
    str,
    typer.Option(
        "--format",
        metavar="NAME",
        callback=_installed_format,
        help="csv, xlsx, json, neris (JSON Lines), or a plug-in. Default: by the file's name.",
    ),
]

report = typer.Typer(help="Print an incident, a period or a review.", no_args_is_help=True)


@report.command("incident")
def report_incident(
    number: Annotated[str, typer.Argument(metavar="N", help="12, or 2026-000012.")],
    *,
    out: OutOption = STANDARD_OUTPUT,
    report_format: ReportFormatOption = None,
    withhold_callers: WithholdOption = False,
    release: ReleaseOption = False,
    center: CenterOption = None,
    db: DbOption = None,
    timezone: ZoneOption = "",
) -> None:
    """One incident: unit times, checklist answers, corrections and the whole log."""
    from console.reports.incident_report import incident_page
    from console.reports.printout import Printout
    from console.reports.privacy import without_callers
    from console.reports.release import RELEASE_REMARK, release_copy

    with open_archive(center, db, timezone) as (archive, _, _):
        record = archive.find(number)
        remark = ""
        if release:
            record = release_copy(archive, record)
            remark = RELEASE_REMARK
        elif withhold_callers:
            record = without_callers(archive, record)
            remark = "Callers' details are withheld"
        page = incident_page(archive, record)
        _print_report(Printout(archive, page, time.time(), remark), report_format, out)


@report.command("period")
def report_period(
    *,
    first: FromOption = "",
    last: ToOption = "",
    month: MonthOption = "",
    targets: TargetsOption = None,
    out: OutOption = STANDARD_OUTPUT,
    report_format: ReportFormatOption = None,
    center: CenterOption = None,
    db: DbOption = None,
    timezone: ZoneOption = "",
) -> None:
    """Times against targets, and calls by service, place, station and unit. Default: all time."""
    from console.reports.period_report import period_page
    from console.reports.printout import Printout

    now = time.time()
    with open_archive(center, db, timezone) as records:
        period = records.archive.period(now, first=first, last=last, month=month)
        page = period_page(records.archive, period, records.targets(targets), now)
        _print_report(Printout(records.archive, page, now), report_format, out)


@report.command("misses")
def report_misses(
    *,
    first: FromOption = "",
    last: ToOption = "",
    month: MonthOption = "",
    targets: TargetsOption = None,
    out: OutOption = STANDARD_OUTPUT,
    report_format: ReportFormatOption = None,
    center: CenterOption = None,
    db: DbOption = None,
    timezone: ZoneOption = "",
) -> None:
    """Every call that took longer than a target, with its location. Default: all time."""
    from console.reports.period_report import misses_page
    from console.reports.printout import Printout

    with open_archive(center, db, timezone) as records:
        period = records.archive.period(time.time(), first=first, last=last, month=month)
        page = misses_page(records.archive, period, records.targets(targets))
        _print_report(Printout(records.archive, page, time.time()), report_format, out)


@report.command("review")
def report_review(
    operator: Annotated[str, typer.Argument(metavar="AB", help="The dispatcher's initials.")],
    *,
    first: FromOption = "",
    last: ToOption = "",
    month: MonthOption = "",
    sample: SampleOption = 5,
    seed: SeedOption = 1,
    targets: TargetsOption = None,
    out: OutOption = STANDARD_OUTPUT,
    report_format: ReportFormatOption = None,
    center: CenterOption = None,
    db: DbOption = None,
    timezone: ZoneOption = "",
) -> None:
    """One dispatcher's call processing, prompts and corrections, with calls on a form to sign."""
    from console.reports.printout import Printout
    from console.reports.review import PeriodReviews, Sampling

    now = time.time()
    with open_archive(center, db, timezone) as records:
        period = records.archive.period(now, first=first, last=last, month=month)
        reviews = PeriodReviews(records.archive, period, records.targets(targets), now)
        page = reviews.page(operator, Sampling(sample, seed))
        _print_report(Printout(records.archive, page, now), report_format, out)


def export(
    *,
    format_name: ExportFormatOption = "",
    out: OutOption,
    first: FromOption = "",
    last: ToOption = "",
    month: MonthOption = "",
    withhold_callers: WithholdOption = False,
    release: ReleaseOption = False,
    comments: CommentsOption = False,
    department: DepartmentOption = "",
    center: CenterOption = None,
    db: DbOption = None,
    timezone: ZoneOption = "",
) -> None:
    """Write incidents and their unit responses to a file. Default: all time."""
    from console.reports.exporter import Exporter

    format_name = format_name or _EXPORT_FORMAT_OF_SUFFIX.get(out.suffix.lower(), "")
    if not format_name:
        raise typer.BadParameter("Give --format, or a file that ends in .csv, .xlsx or .json.")
    exporter = Exporter(format_name)
    companies = [name for name in department.split(",") if name.strip()]
    with open_archive(center, db, timezone) as (archive, _, _), open_output(out) as file:
        period = archive.period(time.time(), first=first, last=last, month=month)
        written = exporter.export(
            archive,
            period,
            file,
            withhold_callers=withhold_callers,
            release=release,
            comments=comments,
            department=companies,
        )
    if out == STANDARD_OUTPUT:
        return
    incidents = counted(written, "incident")
    message = f"Wrote {incidents} to {out}."
    if archive.exercise:
        message += " They are from an EXERCISE."
    if companies and not written:
        message += f" No unit of the company or station {department} responded in that time."
    print(clean(message))


def _print_report(printout: "Printout", report_format: ReportFormat | None, out: Path) -> None:
    report_format = report_format or _FORMAT_OF_SUFFIX.get(out.suffix.lower(), ReportFormat.TEXT)
    if report_format is ReportFormat.PDF:
        if out == STANDARD_OUTPUT and sys.stdout.isatty():
            raise ToneoutError("A PDF cannot be shown in a terminal. Name a file with --out.")
        content = printout.as_pdf()
    elif report_format is ReportFormat.HTML:
        content = printout.as_html().encode()
    elif out == STANDARD_OUTPUT:
        sys.stdout.write(printout.as_text())  # in the terminal's own encoding
        return
    else:
        content = printout.as_text().encode()
    with open_output(out) as file:
        file.write(content)
    if out != STANDARD_OUTPUT:
        print(clean(f"Wrote {out}."))


COMMANDS = {"report": report, "export": export}
