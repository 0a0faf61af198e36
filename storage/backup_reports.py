"""How each machine's daily backups are going, kept where every position can see it."""

from console.log.upkeep import BackupReport
from storage import queries
from storage.database import Database
from storage.orm import orm_session
from storage.schema import BackupReportTable


def read_reports(database: Database) -> list[BackupReport]:
    """Return the latest report of each machine on each place."""
    if not database.has_upkeep_tables():
        return []
    return list(map(BackupReport._make, database.run(queries.BACKUP_REPORTS)))


def save_report(database: Database, report: BackupReport) -> None:
    """Replace a machine's report on one place. A failure keeps the time of the last success."""
    with database.transaction(), orm_session(database) as session:
        if earlier := session.get(BackupReportTable, (report.machine, report.setting)):
            report = report._replace(made=report.made or earlier.made)
        session.merge(BackupReportTable(**report._asdict()))
