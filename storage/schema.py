"""The tables, as both databases hold them. A change here needs a step in `migrations`."""

from sqlalchemy import BigInteger, Dialect, Double, Index, Integer, LargeBinary, Text, text
from sqlalchemy.schema import CreateIndex, CreateTable
from sqlalchemy.sql import ClauseElement
from sqlmodel import Field, SQLModel

_CALLS = text("type = 'call-received'")
_SEQ = BigInteger().with_variant(Integer(), "sqlite")  # only INTEGER makes it SQLite's rowid


class Mark(SQLModel, table=True):
    """A fact about the database itself: its `format`, its `purpose`, where it has `moved`."""

    __tablename__ = "toneout"

    name: str = Field(primary_key=True, sa_type=Text)
    value: str = Field(sa_type=Text)


class Entry(SQLModel, table=True):
    """A `console.log.store.Row`, and the hash that chains it to the entry before."""

    __tablename__ = "entries"
    __table_args__ = (
        Index("entries_by_record", "record", "seq"),
        Index("entries_by_unit", "unit", "seq"),
        Index("calls_by_time", "at", "record", sqlite_where=_CALLS, postgresql_where=_CALLS),
    )

    seq: int = Field(primary_key=True, sa_type=_SEQ, sa_column_kwargs={"autoincrement": False})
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


class SavedState(SQLModel, table=True):
    """The one snapshot. Its seal ties it to the entry that it follows."""

    __tablename__ = "snapshot"

    seq: int = Field(primary_key=True, sa_type=_SEQ, sa_column_kwargs={"autoincrement": False})
    data: str = Field(sa_type=Text)
    seal: bytes = Field(sa_type=LargeBinary)


class Beat(SQLModel, table=True):
    """When each position was last alive."""

    __tablename__ = "presence"

    position: str = Field(primary_key=True, sa_type=Text)
    operator: str = Field(sa_type=Text)
    seen: float = Field(sa_type=Double)


def create_statements(dialect: Dialect) -> list[str]:
    """The SQL that makes the tables and their indexes."""
    tables = SQLModel.metadata.sorted_tables
    indexes = sorted((index for table in tables for index in table.indexes), key=str)
    statements: list[ClauseElement] = [*map(CreateTable, tables), *map(CreateIndex, indexes)]
    return [str(statement.compile(dialect=dialect)) for statement in statements]
