"""Joins the daily backups' service to the database and the folders that it works on.

Its functions import the engine and `storage` for themselves, so that `toneout --help` is quick.
"""

import socket
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING

from console.errors import FileProblems, StoreError

if TYPE_CHECKING:
    from console.center import Center
    from console.desk.desk import Desk
    from console.log.upkeep import BackupReport
    from console.service.background import BackgroundService
    from console.service.backups import BackupSettings, BackupTrouble
    from storage import SqlStore


def backup_service(desk: "Desk", database: str, center_folder: Path) -> "BackgroundService":
    """Return the service that makes and watches the daily backups. Raises `FileProblems`."""
    from console.service.backups import BackupSettings, BackupTrouble, DailyBackups
    from storage import SqlStore

    center = desk.center
    try:
        settings = center.section("backup", BackupSettings)
    except FileProblems as error:
        if not center.version:
            raise
        # Another workstation stored it, and it must not keep this desk shut.
        trouble = BackupTrouble(f"DAILY BACKUPS ARE OFF HERE. {error.problems[0]}", has_failed=True)
        return DailyBackups(None, lambda: [trouble])

    def make_todays() -> None:
        make_daily_backups(database, settings, center_folder, desk.board.local(desk.now()))

    def read_troubles() -> list[BackupTrouble]:
        if desk.store_fault or not isinstance(desk.store, SqlStore):
            raise StoreError(desk.store_fault)
        return troubles_of(desk.store, center, settings, desk.now())

    return DailyBackups(None if desk.read_only else make_todays, read_troubles)


def make_daily_backups(
    database: str, settings: "BackupSettings", center_folder: Path, now: datetime
) -> None:
    """See that each place has today's backup, and report how that went to every position.

    One place's failure does not keep the other from being tried. The first is raised.
    """
    from console.log.upkeep import BackupReport

    first_file = None
    reports = []
    for setting, name in settings.places().items():
        report = BackupReport(socket.gethostname(), setting, now.timestamp(), made=0, failure="")
        try:
            folder = _usable_folder(setting, center_folder / Path(name).expanduser())
            file = _todays_file(database, folder, now, settings.keep, first_file)
            if file:
                reports.append(report._replace(made=_time_made(file, now)))
                first_file = file
        except StoreError as error:
            reports.append(report._replace(failure=str(error)))
    with suppress(StoreError):  # this position still shows its own failure
        _save_reports(database, reports)
    for report in reports:
        if report.failure:
            raise StoreError(report.failure)


def troubles_of(
    store: "SqlStore", center: "Center", settings: "BackupSettings", now: float
) -> "list[BackupTrouble]":
    """Return what is wrong with a center's daily backups, on any of its machines."""
    from console.service.backups import backup_troubles
    from storage.backup_reports import read_reports

    versions = store.center_versions()
    return backup_troubles(
        settings,
        read_reports(store.database),
        now=now,
        expected_since=versions[0].at if versions else now,
        zone=center.zone,
    )


def _usable_folder(setting: str, folder: Path) -> Path:
    """The second place is never made: with its drive away, it would land on the log's own disk."""
    from console.service.backups import SECOND_PLACE
    from storage.files import file_errors

    with file_errors(f"reach {folder}"):
        if setting == SECOND_PLACE and not folder.is_dir():
            raise StoreError(f"{folder} is not there. Connect its drive, or make the folder.")
    return folder


def _todays_file(
    database: str, folder: Path, now: datetime, keep: int, copy_of: Path | None
) -> Path | None:
    """Return today's backup in a folder, or None if another console is still making it."""
    from storage.daily import daily_backup, daily_file

    daily_backup(database, folder, now, keep, copy_of=copy_of)
    file = daily_file(folder, now)
    return file if file.exists() else None


def _time_made(file: Path, now: datetime) -> float:
    """A file's own time is trusted only within its day, since a share has a clock of its own."""
    midnight = now.replace(hour=0, minute=0, second=0, microsecond=0)
    with suppress(OSError):
        return min(max(file.stat().st_mtime, midnight.timestamp()), now.timestamp())
    return midnight.timestamp()


def _save_reports(database: str, reports: "list[BackupReport]") -> None:
    from storage.backup_reports import save_report
    from storage.opening import open_existing

    with open_existing(database) as store:
        for report in reports:
            save_report(store.database, report)
