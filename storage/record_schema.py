"""The tables that are worked out from the log. `console.log.record_tables` has their rows.

They are apart from `schema`, so that a console starts without building them. A change here needs
a step in `migrations`, which can simply drop them and make them again.
"""

from sqlalchemy import BigInteger, Double, LargeBinary, Table, Text
from sqlmodel import Field, SQLModel

from storage.schema import StoredTable

_GIVEN_NUMBER = {"autoincrement": False}


class IncidentTable(StoredTable, table=True):
    """An `IncidentRow`."""

    __tablename__ = "incidents"

    incident: int = Field(primary_key=True, sa_type=BigInteger, sa_column_kwargs=_GIVEN_NUMBER)
    number: str = Field(sa_type=Text)
    type: str = Field(sa_type=Text)
    type_name: str = Field(sa_type=Text)
    service: str = Field(sa_type=Text)
    flags: str = Field(sa_type=Text)
    priority: int
    location: str = Field(sa_type=Text)
    lat: float | None = Field(sa_type=Double)
    lon: float | None = Field(sa_type=Double)
    box: str = Field(sa_type=Text)
    first_due: str = Field(sa_type=Text)
    municipality: str = Field(sa_type=Text)
    aid_for: str = Field(sa_type=Text)
    received: float = Field(sa_type=Double, index=True)
    dispatched: float | None = Field(sa_type=Double)
    arrived: float | None = Field(sa_type=Double)
    working: float | None = Field(sa_type=Double)
    closed: float | None = Field(sa_type=Double)
    disposition: str = Field(sa_type=Text)
    taken_by: str = Field(sa_type=Text)
    dispatched_by: str = Field(sa_type=Text)
    first_unit: str = Field(sa_type=Text)
    processing_s: int | None = Field(sa_type=BigInteger)
    first_travel_s: int | None = Field(sa_type=BigInteger)
    first_arrival_s: int | None = Field(sa_type=BigInteger)
    total_response_s: int | None = Field(sa_type=BigInteger)
    full_alarm_s: int | None = Field(sa_type=BigInteger)


class ResponseTable(StoredTable, table=True):
    """A `ResponseRow`."""

    __tablename__ = "unit_responses"

    incident: int = Field(primary_key=True, sa_type=BigInteger)
    response: int = Field(primary_key=True, sa_type=BigInteger)
    unit: str = Field(sa_type=Text)
    unit_type: str = Field(sa_type=Text)
    unit_service: str = Field(sa_type=Text)
    unit_role: str = Field(sa_type=Text)
    station: str = Field(sa_type=Text)
    company: str = Field(sa_type=Text)
    dispatched: float = Field(sa_type=Double)
    responding: float | None = Field(sa_type=Double)
    on_scene: float | None = Field(sa_type=Double)
    transporting: float | None = Field(sa_type=Double)
    at_hospital: float | None = Field(sa_type=Double)
    available: float | None = Field(sa_type=Double)
    turnout_s: int | None = Field(sa_type=BigInteger)
    travel_s: int | None = Field(sa_type=BigInteger)
    outcome: str = Field(sa_type=Text)
    overdue: int
    staffing: int | None = Field(sa_type=BigInteger)
    hospital: str = Field(sa_type=Text)


class PromptTable(StoredTable, table=True):
    """A `PromptRow`."""

    __tablename__ = "prompts"

    incident: int = Field(primary_key=True, sa_type=BigInteger)
    prompt: int = Field(primary_key=True, sa_type=BigInteger)
    rule: str = Field(sa_type=Text)
    kind: str = Field(sa_type=Text)
    title: str = Field(sa_type=Text)
    units: str = Field(sa_type=Text)
    due: float = Field(sa_type=Double)
    attended: float | None = Field(sa_type=Double)
    ended: float | None = Field(sa_type=Double)
    marks_missed: int
    position: str = Field(sa_type=Text)
    operator: str = Field(sa_type=Text)
    attended_by: str = Field(sa_type=Text)


class CorrectionTable(StoredTable, table=True):
    """A `CorrectionRow`."""

    __tablename__ = "corrections"

    incident: int = Field(primary_key=True, sa_type=BigInteger)
    batch: int = Field(primary_key=True, sa_type=BigInteger)
    number: str = Field(sa_type=Text)
    received: float = Field(sa_type=Double, index=True)
    entered: float = Field(sa_type=Double)
    operator: str = Field(sa_type=Text)
    kind: str = Field(sa_type=Text)


class TablesKeptTable(StoredTable, table=True):
    """The one row that says how far into which log the other tables reach."""

    __tablename__ = "tables_kept"

    seq: int = Field(primary_key=True, sa_type=BigInteger, sa_column_kwargs=_GIVEN_NUMBER)
    hash: bytes = Field(sa_type=LargeBinary)  # of that entry
    rules: int  # the `TABLE_RULES` under which the rows were made


def derived_tables() -> list[Table]:
    """Return every table of this module."""
    models = (IncidentTable, ResponseTable, PromptTable, CorrectionTable, TablesKeptTable)
    return [SQLModel.metadata.tables[str(model.__tablename__)] for model in models]
