"""The SQL that makes a new database. It is loaded only when one is made."""

from sqlalchemy import Dialect
from sqlalchemy.schema import CreateIndex, CreateTable
from sqlalchemy.sql import ClauseElement
from sqlmodel import SQLModel

import storage.record_schema  # noqa: F401 (its tables join the others when it is loaded)
from storage.schema import INDEX_CONDITION


def create_statements(dialect: Dialect) -> list[str]:
    """Return the SQL that makes the tables and their indexes."""
    tables = SQLModel.metadata.sorted_tables
    indexes = sorted((index for table in tables for index in table.indexes), key=str)
    for index in indexes:
        if INDEX_CONDITION in index.info:
            index.dialect_options[dialect.name]["where"] = index.info[INDEX_CONDITION]
    statements: list[ClauseElement] = [CreateTable(table) for table in tables]
    statements += [CreateIndex(index) for index in indexes]
    return [str(statement.compile(dialect=dialect)) for statement in statements]
