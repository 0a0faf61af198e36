"""The tables, as both databases hold them. A change here needs a step in `migrations`."""

from enum import StrEnum

from sqlalchemy import BigInteger, Double, Index, Integer, LargeBinary, Text, text
from sqlmodel import Field, SQLModel

# The key of a partial index's condition. Naming PostgreSQL's own would load all of its dialect.
INDEX_CONDITION = "where"
_IS_CALL = text("type = 'call-received'")
# Only INTEGER makes the column SQLite's rowid.
_SEQ_TYPE = BigInteger().with_variant(Integer(), "sqlite")


class MetadataKey(StrEnum):
    """What a database says about itself. The values are stored."""

    FORMAT = "format"  # the number of its tables' layout
    PURPOSE = "purpose"  # live or exercise
    WRITE_TEST = "write-test"  # filler, written to prove that there is room; normally empty
    MOVED = "moved"  # the name of the database that its log has moved to
    TIMEZONE = "timezone"  # of a log that has no center, such as a replay's
    RESTORED = "restored"  # its latest `Restoration`, as JSON


class StoredTable(SQLModel):
    """One of the tables. Its rows are seldom validated, so its validator is built on first use."""

    model_config = SQLModel.model_config | {"defer_build": True}


class MetadataTable(StoredTable, table=True):
    """One value for each `MetadataKey` that the database has."""

    __tablename__ = "toneout"

    name: str = Field(primary_key=True, sa_type=Text)
    value: str = Field(sa_type=Text)


class EntryTable(StoredTable, table=True):
    """A `console.log.store.Row`, and the hash that chains it to the entry before."""

    __tablename__ = "entries"
    __table_args__ = (
        Index("entries_by_record", "record", "seq"),
        Index("entries_by_unit", "unit", "seq"),
        Index("calls_by_time", "at", "record", info={INDEX_CONDITION: _IS_CALL}),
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


class SnapshotTable(StoredTable, table=True):
    """The one snapshot. Its seal ties it to the entry that it follows."""

    __tablename__ = "snapshot"

    seq: int = Field(primary_key=True, sa_type=_SEQ_TYPE, sa_column_kwargs={"autoincrement": False})
    data: str = Field(sa_type=Text)
    seal: bytes = Field(sa_type=LargeBinary)


class PresenceTable(StoredTable, table=True):
    """When each position was last alive."""

    __tablename__ = "presence"

    position: str = Field(primary_key=True, sa_type=Text)
    operator: str = Field(sa_type=Text)
    seen: float = Field(sa_type=Double)
    details: str | None = Field(default=None, sa_type=Text)  # room for whatever else a beat tells


class UnitFixTable(StoredTable, table=True):
    """A `console.log.unit_fix.UnitFix`: each unit's latest position."""

    __tablename__ = "unit_fixes"

    unit: str = Field(primary_key=True, sa_type=Text)
    lat: float = Field(sa_type=Double)
    lon: float = Field(sa_type=Double)
    at: float = Field(sa_type=Double)


class CenterVersionTable(StoredTable, table=True):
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


class CenterFileTable(StoredTable, table=True):
    """One file of one version of the center."""

    __tablename__ = "center_files"

    version: int = Field(primary_key=True)
    name: str = Field(primary_key=True, sa_type=Text)
    digest: str = Field(sa_type=Text)  # of its content


class FileContentTable(StoredTable, table=True):
    """The content of a center's file, however many versions have it."""

    __tablename__ = "file_contents"

    digest: str = Field(primary_key=True, sa_type=Text)
    content: bytes = Field(sa_type=LargeBinary)


class BackupReportTable(StoredTable, table=True):
    """A `console.log.upkeep.BackupReport`."""

    __tablename__ = "backup_reports"

    machine: str = Field(primary_key=True, sa_type=Text)
    setting: str = Field(primary_key=True, sa_type=Text)
    tried: float = Field(sa_type=Double)
    made: float = Field(sa_type=Double)
    failure: str = Field(sa_type=Text)


class AccountTable(StoredTable, table=True):
    """A `console.log.access.Account`."""

    __tablename__ = "accounts"

    initials: str = Field(primary_key=True, sa_type=Text)
    role: str = Field(sa_type=Text)
    password_hash: str = Field(sa_type=Text)
    created: float = Field(sa_type=Double)
    changed: float = Field(sa_type=Double)


class AccessTokenTable(StoredTable, table=True):
    """A `console.log.access.AccessToken`. Its units and stations are JSON lists."""

    __tablename__ = "access_tokens"
    __table_args__ = (Index("tokens_by_digest", "digest", unique=True),)

    id: str = Field(primary_key=True, sa_type=Text)
    digest: str = Field(sa_type=Text)
    role: str = Field(sa_type=Text)
    name: str = Field(sa_type=Text)
    units: str = Field(sa_type=Text)
    stations: str = Field(sa_type=Text)
    created: float = Field(sa_type=Double)
    created_by: str = Field(sa_type=Text)
    revoked: float | None = Field(default=None, sa_type=Double)


class ReceiptTable(StoredTable, table=True):
    """A `console.log.access.Receipt`."""

    __tablename__ = "receipts"
    __table_args__ = ({"sqlite_with_rowid": False},)  # a commit then writes one page, not two

    token: str = Field(primary_key=True, sa_type=Text)
    request: str = Field(primary_key=True, sa_type=Text)
    at: float = Field(sa_type=Double)
    answer: str = Field(sa_type=Text)
