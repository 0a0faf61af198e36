"""`toneout init` and `toneout check`: setting up a center, and checking its files.

The engine is imported inside each command, so that `toneout --help` starts quickly.
"""

import shlex
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from console.errors import FileProblems, ToneoutError
from console.text import clean, counted
from screens.cli.wiring import CenterOption, DbOption, center_folder, open_center

if TYPE_CHECKING:
    from console.center import Center

_UNUSABLE = "The center cannot be used as it is."
_USABLE_IN_PART = "Until this is mended, the desk opens without what is left out."


def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The folder to set up.")],
    profile: Annotated[str, typer.Option(help="The procedures to follow, such as lancaster.")],
    sample: Annotated[
        bool, typer.Option("--sample", help="Write an invented center in place of templates.")
    ] = False,
    name: Annotated[str, typer.Option(help="The center's name. Default: the folder's.")] = "",
    timezone: Annotated[
        str, typer.Option(help="Such as America/New_York. Default: this computer's.")
    ] = "",
) -> None:
    """Set up a center's folder, with templates to fill in or with a sample."""
    from console.center import create_center, load_center, local_zone_name

    if not sample:
        name = name or folder.resolve().name
        timezone = timezone or local_zone_name()
        if not timezone:
            raise ToneoutError(
                "This computer's time zone cannot be told. Add --timezone America/New_York, "
                "or your own."
            )
    written = create_center(folder, profile, name=name, timezone=timezone, sample=sample)
    file_names = sorted(path.name for path in written)
    listed_names = ", ".join(file_names)
    _say(f"Wrote {listed_names} in {folder}.")
    center_option = f"--center {shlex.quote(str(folder))}"
    if sample:
        _describe(load_center(folder))
        _say(f"It is invented. To open its desk: toneout desk {center_option}")
        return
    _say(f"The center is named {name}, and its time zone is {timezone}. center.toml holds both.")
    if "units.csv" in file_names:
        _say("Next, list your units in units.csv, or save your own list there as CSV or xlsx.")
    _say(f"To check the files: toneout check {center_option}")


def check(center: CenterOption = None, db: DbOption = None) -> None:
    """Check a center's files, and list every problem and warning.

    With no files, it checks the version that is in force in the database.
    """
    from console.center.map_checks import map_problems
    from console.center.secret_marks import describe_missing_secret
    from console.center.versions.packing import settings_file_in

    has_files = settings_file_in(center_folder(center)) is not None
    try:
        loaded = open_center(center, None if has_files else db)
    except FileProblems as error:
        raise FileProblems([*error.problems, _UNUSABLE]) from None
    if section_problems := _section_problems(loaded):
        raise FileProblems([*loaded.tolerated_problems, *section_problems, _UNUSABLE])
    if tolerated := [*loaded.tolerated_problems, *map_problems(loaded)]:
        raise FileProblems([*tolerated, _USABLE_IN_PART])

    _describe(loaded)
    read_back(loaded)
    warnings = [*loaded.warnings, *map(describe_missing_secret, loaded.missing_secrets)]
    for warning in warnings:
        _say(f"Warning: {warning}")
    if warnings:
        warning_count = counted(len(warnings), "warning")
        _say(f"No problems, and {warning_count}.")
    else:
        _say("No problems.")


def _section_problems(center: "Center") -> list[str]:
    """Check the tables of center.toml that features read, so that none fails at the desk."""
    from console.reports.neris_settings import NerisSettings
    from console.reports.retention import RetentionSettings
    from console.reports.targets import Targets
    from console.service.audio.settings import read_audio_settings
    from console.service.backups import BackupSettings
    from console.service.crews.settings import CrewSettings
    from console.service.links import check_links
    from screens.session.settings import read_settings

    checks: list[Callable[[Center], object]] = [
        lambda center: center.section("backup", BackupSettings),
        lambda center: center.section("crews", CrewSettings),
        lambda center: center.section("retention", RetentionSettings),
        lambda center: center.section("targets", Targets),
        lambda center: center.section("neris", NerisSettings),
        check_links,
        read_audio_settings,
        read_settings,
    ]
    problems = []
    for check_section in checks:
        try:
            check_section(center)
        except FileProblems as error:
            problems += error.problems
    return problems


def _describe(center: "Center") -> None:
    """Print the center's name and profile, and how much each of its tables holds."""
    roster = center.roster
    stations = {unit.station for unit in roster.units.values() if unit.station}
    counts = [
        counted(len(roster.units), "unit"),
        counted(len(stations), "station"),
        counted(len(roster.types), "incident type"),
        counted(len(roster.areas), "area"),
        counted(len(roster.cards), "run card"),
        counted(len(center.places.streets), "street row"),
        counted(len(center.places.premises), "place"),
        counted(len(roster.contacts), "contact"),
    ]
    _say(f"{center.name}: profile {center.profile.name}, time zone {center.zone.key}")
    _say(", ".join(counts))


def read_back(center: "Center") -> None:
    """Print each station's units, pagers and tones, and the columns that were used and ignored."""
    from console.center.pagers import describe_pagers
    from console.center.read_back import describe_roster
    from console.center.tones import describe_tones

    understood = [*describe_roster(center.roster), *describe_pagers(center.pagers)]
    understood += describe_tones(center.tones, center.roster.units.values())
    for line in ["", *understood, "", *center.read_back, ""]:
        _say(line)


def _say(line: str) -> None:
    typer.echo(clean(line))


COMMANDS = {"init": init, "check": check}
