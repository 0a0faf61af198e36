"""The tables that are kept from the log, and that a report is right however far behind they are."""

import json
import re
import shutil
import sqlite3
from contextlib import closing
from random import Random

import pytest
from sqlmodel import SQLModel

from console.log import record_tables
from console.log.codec import to_row
from console.model import events as ev
from console.reports.table_keeping import (
    advance_tables,
    current_calls,
    current_rows,
    first_wrong_incident,
)
from console.reports.tabulating import tabulate
from storage import open_store, record_schema
from storage.record_tables import SqlRecordTables
from tests.manual.generate import DOCS
from tests.program import refusal
from tests.reports.commands import toneout
from tests.reports.test_reports import work_a_fire
from tests.storage.test_migrations import FORMATS
from tests.support import Shift

ALL_TIME = (0, 1e11)
LINES = (
    *("new EMS {n} Oak St box=50", "new STRUCT {n} Main St box=50", "disp #{call} {unit}"),
    *("disp #{call} {unit}", "resp {unit}", "onscene {unit}", "onscene {unit} @{earlier}"),
    *("avail {unit}", "undo", "merge #{call} #{other}", "close #{call} false call"),
    *("reopen #{call}", "type #{call} ALARM", "addr #{call} {n} Elm St box=53"),
)


def sql(office, statement):
    with closing(sqlite3.connect(office.folder / "toneout.db")) as connection, connection:
        return connection.execute(statement).fetchall()


def test_rows_are_those_of_the_log_however_far_behind_the_tables_are(target):
    draw = Random(7)
    with open_store(target) as store:
        shift, tables = Shift(store=store), SqlRecordTables(store)
        for n in range(1, 130):
            shift.clock.now += draw.randrange(200)
            last = max(shift.desk.state.last_incident, 1)
            line = draw.choice(LINES).format(
                n=n,
                call=draw.randint(max(1, last - 3), last),
                other=last,
                unit=draw.choice(["E50-1", "TK53", "A56-1"]),
                earlier=shift.desk.board.clock(shift.clock.now - 40),
            )
            shift.desk.submit(line)
            if draw.random() < 0.2:
                advance_tables(store, tables, most_entries=draw.randrange(1, 40))
            if n % 10 == 0:
                period = (shift.clock.now - draw.randrange(20_000), shift.clock.now - 300)
                rows = current_rows(store, None, *period)
                assert current_rows(store, tables, *period) == rows
                exported = list(current_calls(store, tables, *period))
                assert [call.incident for call in exported] == rows.incidents
                assert {row for call in exported for row in call.responses} == set(rows.responses)
        while advance_tables(store, tables):
            pass
        from_log = current_rows(store, None, *ALL_TIME)
        assert set(tables.rows_between(*ALL_TIME).every_row()) == set(from_log.every_row())
        assert {"undo", "merge", "time entered late"} <= {row.kind for row in from_log.corrections}
        assert first_wrong_incident(store, tables) is None


def test_a_center_queries_them_with_its_own_sql(office):
    work_a_fire(office)
    assert "as far as entry" in office.toneout("tables")
    columns = "number, taken_by, first_unit, processing_s, first_arrival_s, total_response_s"
    assert sql(office, f"SELECT {columns} FROM incidents") == [
        ("2026-000001", "AB", "E50-1", 40, 320, 360)
    ]
    assert sql(office, "SELECT unit, turnout_s, outcome, overdue FROM unit_responses")[:3] == [
        ("E50-1", 80, "", 0),
        ("TK53", 140, "cancelled", 0),
        ("E55-1", None, "failed", 1),
    ]
    assert ("No response", "E55-1", 140) in sql(
        office, "SELECT title, units, attended - due FROM prompts"
    )
    for query in re.findall(r"^    (SELECT.*?;)", (DOCS / "tables.md").read_text(), re.S | re.M):
        assert sql(office, query), query


def test_an_edited_table_fails_verify_until_it_is_rebuilt(office):
    work_a_fire(office)
    office.toneout("tables")
    before = office.toneout("report", "period").splitlines()[2:]
    sql(office, "UPDATE unit_responses SET turnout_s = 1")
    sql(office, "INSERT INTO corrections VALUES (99, 1, '', 5, 5, 'AB', 'undo')")
    assert office.toneout("report", "period").splitlines()[2:] != before  # it reads the tables
    exported = office.folder / "calls.json"
    office.toneout("export", "--format", "json", "--release", "--out", exported)
    [call] = json.loads(exported.read_text())["incidents"]
    assert {response["turnout_s"] for response in call["responses"]} == {1}  # and so do exports
    assert "tables --rebuild" in refusal("verify", "--center", office.folder)
    office.toneout("tables", "--rebuild")
    assert "is sound" in office.toneout("verify")
    assert office.toneout("report", "period").splitlines()[2:] == before


@pytest.mark.parametrize("change", ["rules = rules - 1", "hash = x'00'"])
def test_rows_of_other_rules_or_another_log_are_not_used(office, change):
    work_a_fire(office)
    office.toneout("tables")
    sql(office, "UPDATE incidents SET type_name = 'Stale'")
    sql(office, f"UPDATE tables_kept SET {change}")
    assert "Stale" not in office.toneout("report", "period")
    office.toneout("tables")
    assert sql(office, "SELECT type_name FROM incidents") == [("Structure fire",)]


def test_a_call_moves_to_its_true_day_when_the_clock_is_set(office):
    office.do("10:00 new EMS 1 Oak St", "disp #1 A56-1")
    office.toneout("tables")
    store, later = office.desk.store, office.clock.now + 40 * 86_400
    seq = store.head().seq + 1
    step = ev.Entry(seq, seq, 1, "", ev.ClockStepped(40 * 86_400), at=later, entered=later)
    with store.writing():
        store.append([to_row(step)])
    for _ in range(2):
        assert "No call was received" in office.toneout("report", "period", "--month", "2026-06")
        assert "Medical" in office.toneout("report", "period", "--month", "2026-07")
        office.toneout("tables")


def test_an_old_database_reports_the_same_before_and_after_its_upgrade_and_a_restore(tmp_path):
    def report(file):
        text = toneout("report", "period", "--db", file, "--timezone", "UTC")
        return text.splitlines()[2:]

    file = shutil.copy(FORMATS / "v1-shift.db", tmp_path)
    before = report(file)
    toneout("tables", "--db", file)
    toneout("backup", tmp_path / "backup.db", "--db", file)
    toneout("restore", tmp_path / "backup.db", "--db", tmp_path / "new.db")
    assert report(file) == report(tmp_path / "new.db") == before
    assert any("Structure fire" in line for line in before)


@pytest.mark.parametrize("name", ["Incident", "Response", "Prompt", "Correction"])
def test_each_table_has_its_rows_columns_and_each_is_explained(name):
    model = getattr(record_schema, f"{name}Table")
    columns = tuple(SQLModel.metadata.tables[model.__tablename__].columns.keys())
    assert columns == getattr(record_tables, f"{name}Row")._fields
    assert [each for each in columns if f"`{each}`" not in (DOCS / "tables.md").read_text()] == []


def test_a_long_period_is_read_in_parts_with_no_row_lost_or_doubled(office):
    for number, day in enumerate(("2026-06-11", "2026-09-19", "2028-01-01"), 1):  # 100 days apart
        office.at(f"{day} 10:00")
        office.do("new ALARM 9 Mill Rd", f"disp #{number} E50-1", "onscene E50-1", "avail E50-1")
    office.at("2029-01-01 10:00")
    office.do("new ALARM 1 Oak St", "undo")
    words = (("report", "period"), ("report", "review", "AB"))
    from_the_log = [office.toneout(*each).splitlines()[2:] for each in words]
    office.toneout("tables")
    assert [office.toneout(*each).splitlines()[2:] for each in words] == from_the_log


def test_of_a_unit_sent_twice_it_is_the_silent_response_that_is_overdue():
    shift = Shift()
    shift.do("10:00 new ALARM 9 Mill Rd", "disp #1 E50-1 E53-1", "10:01 resp E50-1 E53-1")
    shift.do("10:02 release E53-1", "10:03 disp #1 E53-1", "10:20 resp E53-1")
    assert [row.overdue for row in tabulate(shift.desk.record(1)).responses] == [0, 0, 1]
