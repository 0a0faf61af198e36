"""Records out: `report incident`, `report period` and `export`. None changes the database."""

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
from screens.cli.wiring import CenterOption, DbOption, center_folder, database_of, open_center

if TYPE_CHECKING:
    from console.center import Center
    from console.model.record import Record
    from console.reports.archive import Archive
    from console.reports.printout import Printout


class ReportFormat(StrEnum):
    text = "text"
    html = "html"


class ExportFormat(StrEnum):
    csv = "csv"
    xlsx = "xlsx"
    json = "json"
    neris = "neris"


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
FormatOption = Annotated[
    ReportFormat | None, typer.Option("--format", help="Default: html for a .html file, else text.")
]
_SCREEN = Path("-")

report = typer.Typer(help="Print one incident, or a period's figures.", no_args_is_help=True)


@report.command()
def incident(
    number: Annotated[str, typer.Argument(metavar="N", help="12, or 2026-000012.")],
    out: OutOption = _SCREEN,
    form: FormatOption = None,
    withhold_callers: WithholdOption = False,
    center: CenterOption = None,
    db: DbOption = None,
    timezone: ZoneOption = "",
) -> None:
    """One incident: unit times, checklist answers, corrections and the whole log."""
    from console.reports.incident_report import incident_page
    from console.reports.printout import Printout
    from console.reports.privacy import without_callers

    with _archive(center, db, timezone) as (archive, _):
        record = archive.find(number)
        page = incident_page(
            archive, without_callers(archive, record) if withhold_callers else record
        )
        remark = "Callers' details are withheld" * withhold_callers
        _print(Printout(archive, page, time.time(), remark), form, out)


@report.command()
def period(
    first: FromOption = "",
    last: ToOption = "",
    month: MonthOption = "",
    out: OutOption = _SCREEN,
    form: FormatOption = None,
    center: CenterOption = None,
    db: DbOption = None,
    timezone: ZoneOption = "",
) -> None:
    """Calls, times against targets, failures to respond and late prompts. Default: all time."""
    from console.reports.archive import Period
    from console.reports.period_report import period_page
    from console.reports.printout import Printout
    from console.reports.targets import Targets

    days, now = Period.of(first, last, month), time.time()
    with _archive(center, db, timezone) as (archive, loaded):
        targets = loaded.section("targets", Targets) if loaded else Targets()
        _print(Printout(archive, period_page(archive, days, targets, now), now), form, out)


def export(
    form: Annotated[ExportFormat, typer.Option("--format", help="neris is JSON Lines.")],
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
    from console.reports.archive import Period
    from console.reports.exports import WRITERS
    from console.reports.privacy import without_callers

    days, written = Period.of(first, last, month), 0
    if form == "xlsx" and out == _SCREEN and sys.stdout.isatty():
        raise ToneoutError("A workbook cannot be shown here. Name a file with --out.")

    def incidents(archive: "Archive") -> Iterator["Record"]:
        nonlocal written
        for record in archive.incidents(days):
            written += 1
            yield without_callers(archive, record) if withhold_callers else record

    with _archive(center, db, timezone) as (archive, _), _writing(out) as file:
        WRITERS[form](archive, incidents(archive), file)
    if out != _SCREEN:
        warning = " They are from an EXERCISE." * archive.exercise
        print(clean(f"Wrote {counted(written, 'incident')} to {out}.{warning}"))


@contextmanager
def _archive(
    folder: Path | None, db: str | None, timezone: str
) -> Iterator[tuple["Archive", "Center | None"]]:
    """A database named by itself, such as a replay's, needs no center."""
    from console.center.settings import find_zone, local_zone_name
    from console.reports.archive import Archive
    from storage import open_store

    alone = db and not folder and not center_folder(None).exists()
    center = None if alone else open_center(folder)
    zone = (
        center.zone
        if center and not timezone
        else find_zone(timezone or local_zone_name() or "UTC")
    )
    contacts = (
        [*center.profile.default_contacts().values(), *center.roster.contacts.values()]
        if center
        else []
    )
    with closing(open_store(database_of(folder, db), purpose=None, create=False)) as store:
        name, phones = center.name if center else "", tuple(c.phone for c in contacts)
        yield Archive(store, name, zone, store.purpose == "exercise", phones), center


def _print(printout: "Printout", form: ReportFormat | None, out: Path) -> None:
    html = form == "html" if form else out.suffix.lower() in (".html", ".htm")
    if out == _SCREEN and not html:
        sys.stdout.write(printout.as_text())
        return
    with _writing(out) as file:
        file.write((printout.as_html() if html else printout.as_text()).encode())
    if out != _SCREEN:
        print(clean(f"Wrote {out}."))


@contextmanager
def _writing(out: Path) -> Iterator[BinaryIO]:
    """A file that only its owner can read, and that appears whole or not at all."""
    from storage.files import draft_of, file_errors, publish

    if out == _SCREEN:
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
    from console.center.layouts import LAYOUTS
    from console.center.tables import files_of

    if path.exists() and not path.is_file():
        raise ToneoutError(f"{path} is not an ordinary file. Name a file with --out.")
    if path.is_file():
        with path.open("rb") as file:
            database = file.read(15) == b"SQLite format 3"
        if database or path.name.endswith(("-wal", "-shm", "-journal")):
            raise ToneoutError(f"{path} is a database. Name another file with --out.")
    own = path.name == "center.toml" or any(files_of(layout, [path]) for layout in LAYOUTS)
    if own and (path.parent / "center.toml").exists():
        raise ToneoutError(f"{path} is a name that the center's set-up uses. Choose another.")


COMMANDS = {"report": report, "export": export}
