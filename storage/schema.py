"""The tables, as both databases hold them. A change here needs a step in `migrations`."""

from enum import StrEnum

from sqlalchemy import BigInteger, Dialect, Double, Index, Integer, LargeBinary, Text, text
from sqlalchemy.schema import CreateIndex, CreateTable
from sqlalchemy.sql import ClauseElement
from sqlmodel import Field, SQLModel

_IS_CALL = text("type = 'call-received'")
# Only INTEGER makes the column SQLite's rowid.
_SEQ_TYPE = BigInteger().with_variant(Integer(), "sqlite")


class MetadataKey(StrEnum):
    """What a database says about itself. The values are stored."""

    FORMAT = "format"  # the number of its tables' layout
    PURPOSE = "purpose"  # live or exercise
    WRITE_TEST = "write-test"  # filler, written to prove that there is room; normally empty
    MOVED = "moved"  # the name of the database that its log has moved to
    RESTORED = "restored"  # its latest `Restoration`, as JSON


class MetadataTable(SQLModel, table=True):
    """One value for each `MetadataKey` that the database has."""

    __tablename__ = "toneout"

    name: str = Field(primary_key=True, sa_type=Text)
    value: str = Field(sa_type=Text)


class EntryTable(SQLModel, table=True):
    """A `console.log.store.Row`, and the hash that chains it to the entry before."""

    __tablename__ = "entries"
    __table_args__ = (
        Index("entries_by_record", "record", "seq"),
        Index("entries_by_unit", "unit", "seq"),
        Index("calls_by_time", "at", "record", sqlite_where=_IS_CALL, postgresql_where=_IS_CALL),
    )

    seq: int = Field(primary_key=True, sa_type=_SEQ_TYPE, sa_column_kwargs={"autoincrement": False})
    batch: int = Field(sa_type=BigInteger)
    record: int = Field(sa_type=BigInteger)
    unit: str = Field(sa_type=Text)
    type: str = Field(sa_type=Text)
    version: int
    at: float = Field(sa_type=Double)
    entered: float = Field(sa_type=Double)
    operator: str = Field(sa_type=Text)
    position: str = Field(sa_type=Text)
    data: str = Field(sa_type=Text)
    words: str = Field(sa_type=Text)
    command: str = Field(sa_type=Text)
    token: str = Field(sa_type=Text)
    hash: bytes = Field(sa_type=LargeBinary)


class SnapshotTable(SQLModel, table=True):
    """The one snapshot. Its seal ties it to the entry that it follows."""

    __tablename__ = "snapshot"

    seq: int = Field(primary_key=True, sa_type=_SEQ_TYPE, sa_column_kwargs={"autoincrement": False})
    data: str = Field(sa_type=Text)
    seal: bytes = Field(sa_type=LargeBinary)


class PresenceTable(SQLModel, table=True):
    """When each position was last alive."""

    __tablename__ = "presence"

    position: str = Field(primary_key=True, sa_type=Text)
    operator: str = Field(sa_type=Text)
    seen: float = Field(sa_type=Double)
    details: str | None = Field(default=None, sa_type=Text)  # room for whatever else a beat tells


class CenterVersionTable(SQLModel, table=True):
    """A `console.log.upkeep.CenterVersion`. The entry at its `seq` vouches for its digest."""

    __tablename__ = "center_versions"

    number: int = Field(primary_key=True, sa_column_kwargs={"autoincrement": False})
    seq: int = Field(sa_type=BigInteger)
    digest: str = Field(sa_type=Text)
    name: str = Field(sa_type=Text)
    at: float = Field(sa_type=Double)
    operator: str = Field(sa_type=Text)
    position: str = Field(sa_type=Text)
    source: str = Field(sa_type=Text)


class CenterFileTable(SQLModel, table=True):
    """One file of one version of the center."""

    __tablename__ = "center_files"

    version: int = Field(primary_key=True)
    name: str = Field(primary_key=True, sa_type=Text)
    digest: str = Field(sa_type=Text)  # of its content


class FileContentTable(SQLModel, table=True):
    """The content of a center's file, however many versions have it."""

    __tablename__ = "file_contents"

    digest: str = Field(primary_key=True, sa_type=Text)
    content: bytes = Field(sa_type=LargeBinary)


class BackupReportTable(SQLModel, table=True):
    """A `console.log.upkeep.BackupReport`."""

    __tablename__ = "backup_reports"

    machine: str = Field(primary_key=True, sa_type=Text)
    setting: str = Field(primary_key=True, sa_type=Text)
    tried: float = Field(sa_type=Double)
    made: float = Field(sa_type=Double)
    failure: str = Field(sa_type=Text)


def create_statements(dialect: Dialect) -> list[str]:
    """Return the SQL that makes the tables and their indexes."""
    tables = SQLModel.metadata.sorted_tables
    indexes = sorted((index for table in tables for index in table.indexes), key=str)
    statements: list[ClauseElement] = [CreateTable(table) for table in tables]
    statements += [CreateIndex(index) for index in indexes]
    return [str(statement.compile(dialect=dialect)) for statement in statements]
