"""`toneout report` and `toneout export`. Neither changes the database.

The engine is imported inside each function, so that the other subcommands start quickly.
"""

import sys
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, BinaryIO

import typer

from console.errors import ToneoutError
from console.text import clean, counted
from screens.cli.wiring import CenterOption, DbOption, center_beside, center_folder, database_of

if TYPE_CHECKING:
    from zoneinfo import ZoneInfo

    from console.center import Center
    from console.reports.archive import Archive
    from console.reports.printout import Printout

_STANDARD_OUTPUT = Path("-")
_HTML_SUFFIXES = (".html", ".htm")
_SQLITE_SIGNATURE = b"SQLite format 3"
_SETTINGS_FILE = "center.toml"


class ReportFormat(StrEnum):
    """How a report can be printed."""

    TEXT = "text"
    HTML = "html"


def _installed_format(name: str) -> str:
    """Return the name of an export format, or refuse it with a list of those installed."""
    from console.plugins import PluginGroup, plugin_names

    installed = plugin_names(PluginGroup.EXPORT_FORMATS)
    if name not in installed:
        choices = ", ".join(map(repr, installed))
        raise typer.BadParameter(f"{name!r} is not one of {choices}.")
    return name


FromOption = Annotated[str, typer.Option("--from", metavar="DATE", help="The first day.")]
ToOption = Annotated[str, typer.Option("--to", metavar="DATE", help="The last day, included.")]
MonthOption = Annotated[str, typer.Option("--month", metavar="YYYY-MM", help="One whole month.")]
ZoneOption = Annotated[
    str, typer.Option("--timezone", metavar="Z", help="Of the times. Default: the center's.")
]
WithholdOption = Annotated[
    bool, typer.Option("--withhold-callers", help="Leave out callers' details, in comments too.")
]
OutOption = Annotated[Path, typer.Option("--out", metavar="FILE", help="- is standard output.")]
ReportFormatOption = Annotated[
    ReportFormat | None, typer.Option("--format", help="Default: html for a .html file, else text.")
]
ExportFormatOption = Annotated[
    str,
    typer.Option(
        "--format",
        metavar="NAME",
        callback=_installed_format,
        help="csv, xlsx, json, neris (JSON Lines), or an installed plug-in.",
    ),
]

report = typer.Typer(help="Print one incident, or a period's figures.", no_args_is_help=True)


@report.command("incident")
def report_incident(
    number: Annotated[str, typer.Argument(metavar="N", help="12, or 2026-000012.")],
    *,
    out: OutOption = _STANDARD_OUTPUT,
    report_format: ReportFormatOption = None,
    withhold_callers: WithholdOption = False,
    center: CenterOption = None,
    db: DbOption = None,
    timezone: ZoneOption = "",
) -> None:
    """One incident: unit times, checklist answers, corrections and the whole log."""
    from console.reports.incident_report import incident_page
    from console.reports.printout import Printout
    from console.reports.privacy import without_callers

    with _open_archive(center, db, timezone) as (archive, _):
        record = archive.find(number)
        remark = ""
        if withhold_callers:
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
    out: OutOption = _STANDARD_OUTPUT,
    report_format: ReportFormatOption = None,
    center: CenterOption = None,
    db: DbOption = None,
    timezone: ZoneOption = "",
) -> None:
    """Calls, times against targets, failures to respond and late prompts. Default: all time."""
    from console.reports.archive import ReportPeriod
    from console.reports.period_report import period_page
    from console.reports.printout import Printout
    from console.reports.targets import Targets

    period = ReportPeriod.parse(first=first, last=last, month=month)
    now = time.time()
    with _open_archive(center, db, timezone) as (archive, loaded_center):
        targets = loaded_center.section("targets", Targets) if loaded_center else Targets()
        page = period_page(archive, period, targets, now)
        _print_report(Printout(archive, page, now), report_format, out)


def export(
    *,
    format_name: ExportFormatOption,
    out: OutOption,
    first: FromOption = "",
    last: ToOption = "",
    month: MonthOption = "",
    withhold_callers: WithholdOption = False,
    center: CenterOption = None,
    db: DbOption = None,
    timezone: ZoneOption = "",
) -> None:
    """Write incidents and their unit responses to a file. Default: all time."""
    from console.reports.archive import ReportPeriod
    from console.reports.exporter import Exporter

    period = ReportPeriod.parse(first=first, last=last, month=month)
    exporter = Exporter(format_name)
    with _open_archive(center, db, timezone) as (archive, _), _open_output(out) as file:
        written = exporter.export(archive, period, file, withhold_callers=withhold_callers)
    if out == _STANDARD_OUTPUT:
        return
    incidents = counted(written, "incident")
    message = f"Wrote {incidents} to {out}."
    if archive.exercise:
        message += " They are from an EXERCISE."
    print(clean(message))


@contextmanager
def _open_archive(
    folder: Path | None, db: str | None, timezone: str
) -> Iterator[tuple["Archive", "Center | None"]]:
    """Open the log and its center. A database named by itself, such as a replay's, needs none."""
    from console.center.versions.choosing import FolderReading
    from console.center.versions.packing import settings_file_in
    from console.reports.archive import Archive
    from storage.database import DatabaseAbsent
    from storage.opening import open_existing

    reading = FolderReading.of(center_folder(folder))
    database_alone = db and not folder and not settings_file_in(reading.folder)
    try:
        store = open_existing(database_of(folder, db))
    except DatabaseAbsent:
        if not database_alone:
            reading.require_center()
        raise
    with closing(store):
        needs_no_center = database_alone and not store.center_versions()
        center = None if needs_no_center else center_beside(store, reading)
        zone = _zone_of_times(center, timezone)
        archive = Archive(
            store=store,
            center_name=center.name if center else "",
            zone=zone,
            exercise=store.purpose == "exercise",
            public_phones=_contact_phones(center) if center else (),
        )
        yield archive, center


def _zone_of_times(center: "Center | None", timezone: str) -> "ZoneInfo":
    from console.center.time_zones import find_zone, local_zone_name

    if center and not timezone:
        return center.zone
    return find_zone(timezone or local_zone_name() or "UTC")


def _contact_phones(center: "Center") -> tuple[str, ...]:
    contacts = [*center.profile.default_contacts().values(), *center.roster.contacts.values()]
    return tuple(contact.phone for contact in contacts)


def _print_report(printout: "Printout", report_format: ReportFormat | None, out: Path) -> None:
    if report_format is None and out.suffix.lower() in _HTML_SUFFIXES:
        report_format = ReportFormat.HTML
    is_html = report_format is ReportFormat.HTML
    content = printout.as_html() if is_html else printout.as_text()
    if out == _STANDARD_OUTPUT and not is_html:
        sys.stdout.write(content)  # in the terminal's own encoding
        return
    with _open_output(out) as file:
        file.write(content.encode())
    if out != _STANDARD_OUTPUT:
        print(clean(f"Wrote {out}."))


@contextmanager
def _open_output(out: Path) -> Iterator[BinaryIO]:
    """Open a file that only its owner can read, and that appears whole or not at all."""
    from storage.files import draft_of, file_errors, publish

    if out == _STANDARD_OUTPUT:
        yield sys.stdout.buffer
        return
    with file_errors(f"write {out}"):
        path = out.resolve()
        _refuse_to_replace(path)
        with draft_of(path) as draft:
            with draft.open("wb") as file:
                yield file
            publish(draft, path)


def _refuse_to_replace(path: Path) -> None:
    """A slip in --out must not cost a center its log or its set-up."""
    if path.exists() and not path.is_file():
        raise ToneoutError(f"{path} is not an ordinary file. Name a file with --out.")
    if path.is_file() and _is_part_of_a_database(path):
        raise ToneoutError(f"{path} is a database. Name another file with --out.")
    if _is_part_of_a_set_up(path):
        raise ToneoutError(f"{path} is a name that the center's set-up uses. Choose another.")


def _is_part_of_a_database(path: Path) -> bool:
    from storage.files import SQLITE_COMPANIONS

    with path.open("rb") as file:
        signature = file.read(len(_SQLITE_SIGNATURE))
    return signature == _SQLITE_SIGNATURE or path.name.endswith(SQLITE_COMPANIONS)


def _is_part_of_a_set_up(path: Path) -> bool:
    from console.center.layouts import LAYOUTS
    from console.center.tables import files_of

    if not (path.parent / _SETTINGS_FILE).exists():
        return False
    return path.name == _SETTINGS_FILE or any(files_of(layout, [path]) for layout in LAYOUTS)


COMMANDS = {"report": report, "export": export}
