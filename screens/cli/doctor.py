"""`toneout doctor`, which says whether this machine is fit to run a desk.

Its functions import `storage` for themselves, so that other commands start without loading it.
"""

import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from datetime import datetime, timedelta
from pathlib import Path
from typing import TYPE_CHECKING

import typer

from console.errors import FileProblems, StoreError, ToneoutError
from console.text import clean
from screens.cli.daily_backups import troubles_of
from screens.cli.sound_checks import check_sound
from screens.cli.wiring import (
    CenterOption,
    DbOption,
    center_clock,
    center_folder,
    check_sections,
    database_of,
)

if TYPE_CHECKING:
    from console.center import Center
    from console.center.versions.choosing import CenterChoice
    from storage import SqlStore
    from storage.health import HealthFinding

_FEWEST_COLUMNS = 80
_FEWEST_LINES = 24
_BELL = "\a"
_ASK_IF_SYNCHRONIZED = ("timedatectl", "show", "--property=NTPSynchronized", "--value")
_ANSWER_WITHIN_S = 3


def doctor(center: CenterOption = None, db: DbOption = None) -> None:
    """Check the terminal, the bell, the clock, the database, the center, backups and sound."""
    from storage.health import HealthFinding, HealthVerdict, examine

    findings = [_check_terminal(), _ring_bell(), _check_clock()]
    try:
        database = database_of(center, db)
    except FileProblems as error:
        findings.append(HealthFinding("Database", HealthVerdict.FAIL, str(error)))
    else:
        findings += examine(database)
        findings += _check_center(center_folder(center), database)
    findings += check_sound(center)
    for subject, verdict, text in findings:
        typer.echo(f"{verdict.upper():<5} {subject:<9} {clean(text)}")
    if any(finding.verdict is HealthVerdict.FAIL for finding in findings):
        raise typer.Exit(1)


def _check_center(folder: Path, database: str) -> "Iterator[HealthFinding]":
    """Say how this workstation's files stand to the version in force, and how backups go."""
    from console.center.versions.choosing import FolderReading, choose_center
    from storage.health import HealthFinding, HealthVerdict
    from storage.opening import open_existing

    try:
        store = open_existing(database)
    except StoreError:
        return  # the database's own finding says why
    with store:
        if store.purpose != "live":
            return
        try:
            choice = choose_center(store, FolderReading.of(folder), check_sections)
            yield from _describe_center(choice)
            yield from _check_backups(store, choice.center, folder)
        except ToneoutError as error:
            verdict = HealthVerdict.FAIL if isinstance(error, StoreError) else HealthVerdict.WARN
            yield HealthFinding("Center", verdict, str(error).partition("\n")[0])


def _describe_center(choice: "CenterChoice") -> "Iterator[HealthFinding]":
    from console.center.secret_marks import describe_missing_secret
    from console.center.versions.standing import FilesStanding
    from storage.health import HealthFinding, HealthVerdict

    if choice.notice:
        yield HealthFinding("Center", HealthVerdict.WARN, choice.notice)
    elif choice.in_force and choice.standing is not FilesStanding.NEWER:
        text = f"Version {choice.in_force.number} of {choice.in_force.name} is in force."
        yield HealthFinding("Center", HealthVerdict.OK, text)
    else:
        text = "The files are not yet in force. The next start here puts them in force."
        yield HealthFinding("Center", HealthVerdict.NOTE, text)
    for name in choice.center.missing_secrets:
        yield HealthFinding("Center", HealthVerdict.WARN, describe_missing_secret(name))


def _check_backups(store: "SqlStore", center: "Center", folder: Path) -> "Iterator[HealthFinding]":
    from console.service.backups import SECOND_PLACE, BackupSettings
    from storage.daily import daily_backups
    from storage.health import HealthFinding, HealthVerdict

    settings = center.section("backup", BackupSettings)
    if not settings.keep:
        yield HealthFinding("Backup", HealthVerdict.NOTE, "Daily backups are off.")
        return
    center_time = center_clock(store).source
    center_time.refresh()
    troubles = troubles_of(store, center, settings, center_time())
    for trouble in troubles:
        verdict = HealthVerdict.FAIL if trouble.has_failed else HealthVerdict.WARN
        yield HealthFinding("Backup", verdict, trouble.text)
    for setting, name in settings.places().items():
        place = folder / Path(name).expanduser()
        if setting == SECOND_PLACE and not place.is_dir():
            yield HealthFinding("Backup", HealthVerdict.WARN, f"{place} is not there.")
        elif backups := daily_backups(place):
            yield _check_age(backups[-1], datetime.now(center.zone))
        else:
            text = f"{place} has no daily backup yet. An open console makes them."
            yield HealthFinding("Backup", HealthVerdict.NOTE, text)


def _check_age(newest: Path, now: datetime) -> "HealthFinding":
    from storage.daily import daily_file
    from storage.health import HealthFinding, HealthVerdict

    yesterdays = daily_file(newest.parent, now - timedelta(days=1))
    if newest.name < yesterdays.name:
        return HealthFinding("Backup", HealthVerdict.WARN, f"The newest here is stale: {newest}.")
    return HealthFinding("Backup", HealthVerdict.OK, f"The newest here is {newest}.")


def _check_terminal() -> "HealthFinding":
    from storage.health import HealthFinding, HealthVerdict

    if not sys.stdout.isatty():
        text = "Not checked: the output is not going to a terminal."
        return HealthFinding("Terminal", HealthVerdict.NOTE, text)
    columns, lines = shutil.get_terminal_size()
    terminal_type = os.environ.get("TERM", "")
    if terminal_type == "dumb":
        text = "TERM is dumb. Use a terminal that can draw a screen."
        return HealthFinding("Terminal", HealthVerdict.FAIL, text)
    if columns < _FEWEST_COLUMNS or lines < _FEWEST_LINES:
        text = f"{columns}x{lines}. Make the window {_FEWEST_COLUMNS}x{_FEWEST_LINES} or larger."
        return HealthFinding("Terminal", HealthVerdict.WARN, text)
    if "utf" not in sys.stdout.encoding.lower():
        text = "Its text is not UTF-8. Set LANG=C.UTF-8."
        return HealthFinding("Terminal", HealthVerdict.WARN, text)
    text = f"{columns}x{lines}, UTF-8. {terminal_type}"
    return HealthFinding("Terminal", HealthVerdict.OK, text.strip())


def _ring_bell() -> "HealthFinding":
    from storage.health import HealthFinding, HealthVerdict

    if sys.stdout.isatty():
        typer.echo(_BELL, nl=False)
        text = "Rung just now. If you heard nothing, turn on the audible bell."
    else:
        text = "Not rung: run this in the terminal that the desk will use."
    return HealthFinding("Bell", HealthVerdict.NOTE, text)


def _check_clock() -> "HealthFinding":
    from storage.health import HealthFinding, HealthVerdict

    now = datetime.now().astimezone().strftime("%Y-%m-%d %H:%M:%S %Z")
    synchronized = _ask_if_synchronized()
    if synchronized == "yes":
        return HealthFinding("Clock", HealthVerdict.OK, f"{now}, kept by a time server.")
    if synchronized == "no":
        text = f"{now}, not kept by a time server. Turn NTP on."
        return HealthFinding("Clock", HealthVerdict.WARN, text)
    return HealthFinding("Clock", HealthVerdict.NOTE, f"{now}. Compare it with the center's clock.")


def _ask_if_synchronized() -> str:
    """Return systemd's `yes` or `no` to whether a time server keeps the clock, or an empty text."""
    try:
        answer = subprocess.run(
            _ASK_IF_SYNCHRONIZED, capture_output=True, text=True, timeout=_ANSWER_WITHIN_S
        )
    except (OSError, subprocess.TimeoutExpired):
        return ""
    return answer.stdout.strip()


COMMANDS = {"doctor": doctor}
