"""A table gives the same units however it was saved, or says where it is damaged."""

from datetime import date

import pytest
import xlsxwriter
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from console.center import load_center
from console.center.layouts import LAYOUTS
from console.errors import FileProblems
from console.sheets import grid
from tests.center.folders import UNITS

HEADINGS, _, BODY = UNITS.partition("\n")
ROWS = [line.split(",") for line in UNITS.splitlines()]
SAVED = {
    "byte-order mark": UNITS.encode("utf-8-sig"),
    "Windows-1252": UNITS.encode("cp1252"),
    "UTF-16 with tabs": UNITS.replace(",", "\t").encode("utf-16"),
    "UTF-16 with no mark": UNITS.encode("utf-16-be"),
    "semicolons": "sep=;\n" + UNITS.replace(",", ";"),
    "Windows line ends": UNITS.replace("\n", "\r\n"),
    "old Mac line ends": UNITS.replace("\n", "\r"),
    "title rows": "Units\nFire, EMS, and police; 2024\n,,,\n" + UNITS,
    "blank rows": UNITS.replace("\n", "\n\n,,,\n"),
    "stray spaces": UNITS.replace(",", " ,\u00a0 ").replace("\n", " \n"),
    "extra columns": "".join(f"{at or '#'},{','.join(r)},VIN\n" for at, r in enumerate(ROWS)),
    "other order": "".join(",".join(reversed(row)) + "\n" for row in ROWS),
    "other headings": "Unit #,SPOKEN NAME,Apparatus Type,Station No.\n" + BODY,
    "repeated headings": UNITS.replace("R50,", HEADINGS + "\nR50,"),
    "remarks": "# unit, name, type, station, crew\n" + UNITS + "# E9,Engine 9,Engine,9\n",
    "a ruled line": UNITS.replace("R50,", "=====,___,,\nR50,"),
    "a total": UNITS + "Total,,,6\n",
    "dashes": UNITS.replace("-", "\u2013"),
    "kept as text": UNITS.replace(",07", ',="07"'),
    "decimal point": UNITS.replace(",50\n", ",50.0\n"),
    "labelled stations": UNITS.replace(",56\n", ",Station 56\n"),
    "control characters": UNITS.replace("Medic 56", "\x1b[31mMedic\x07 56\u202e"),
    "line break in a cell": UNITS.replace("Medic 56", '"Medic\n56"'),
}


@pytest.mark.parametrize("content", SAVED.values(), ids=SAVED)
def test_a_saved_file_equals_the_clean_one(folder, content):
    clean = folder.load()
    assert clean.roster.units["A56"].name == "Ambulance Zoë"
    assert folder.load(units=content).roster == clean.roster


def test_a_workbook_equals_the_clean_file(folder):
    clean = folder.load().roster
    rows = [[int(cell) if cell in ("50", "56") else cell for cell in row] for row in ROWS]
    folder.workbook("units", Notes=[["Kept by the office"]], List=[["Units"], [], *rows])
    assert folder.load().roster == clean
    (folder.path / "units.xlsx").rename(folder.path / "Units.CSV")
    assert folder.load().roster == clean


def test_two_sheets_with_the_table_need_a_name(folder):
    assert "sheets Old and New" in folder.workbook("units", Old=ROWS, New=ROWS).problem()
    folder.workbook("units", Old=ROWS[:2], Units=ROWS)
    assert len(folder.load().roster.units) == 6


def test_a_date_cell_is_reported_with_its_place(folder):
    folder.workbook("units", List=[["Units"], *ROWS, [date(2026, 5, 1), "", "Engine", 50]])
    assert folder.problem().startswith("units.xlsx, row 9, column A (unit): '2026-05-01' looks")
    assert "Was it 5-1 or 1-5?" in folder.problem()


@pytest.mark.parametrize(
    ("cell", "said"),
    [
        ("1-May", "5-1"),
        ("01-MAY", "5-1"),
        ("Jan-50", "50-1"),
        ("5/1/2026", "5-1"),
        ("1/1/1950", "50-1"),
        ("3.00E+01", "power of ten"),
        ("#REF!", "error mark"),
    ],
)
def test_a_mangled_id_is_never_guessed(folder, cell, said):
    problem = folder.problem(units=f"{UNITS}{cell},,Engine,50\n")
    assert problem.startswith(f"units.csv, row 8, column A (unit): '{cell}'")
    assert said in problem


def test_a_formula_that_failed_is_not_an_empty_cell(folder):
    (folder.path / "units.csv").unlink()
    with xlsxwriter.Workbook(folder.path / "units.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ROWS[0])
        sheet.write_row(1, 0, ROWS[1][:3])
        sheet.write_formula(1, 3, "=1/0", None, "#DIV/0!")
    assert "row 2, column D (station): '#DIV/0!' is a spreadsheet's error" in folder.problem()


@pytest.mark.parametrize("unit", ["MAR-1", "DEC-12", "3E1", "5-1", "12-34-56"])
def test_ids_that_only_resemble_damage_are_kept(folder, unit):
    assert unit in folder.load(units=f"{UNITS}{unit},,Boat,50\n").roster.units


def test_every_file_is_reported_at_once(folder):
    folder.settings("safty_nets = false\n")
    problems = folder.problems(
        units=UNITS + "1-May,,Engine,50\nE8,,Engine,7\n",
        types="code,flags,response\nFIRE,structur-fire,2 Engin\n",
        runcards="box,units\n7-1,E50-1 TK5\n",
    )
    assert [problem.partition(": ")[0] for problem in problems] == [
        "center.toml, safty_nets",
        "units.csv, row 8, column A (unit)",
        "units.csv, row 9, column D (station)",
        "types.csv, row 2, column C (response)",
        "types.csv, row 2, column B (flags)",
        "runcards.csv, row 2, column A (box)",
        "runcards.csv, row 2, column B (units)",
    ]
    meant = ["safety_nets", "5-1", "07?", "Engine?", "structure-fire?", "07-01?", "TK50?"]
    assert all(word in problem for word, problem in zip(meant, problems, strict=True))


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (b"", "missing or empty"),
        (HEADINGS, "lists no units"),
        (BODY, "has no row of headings"),
        ("unit,typ\nE50-1,Big one\n", "If it is 'typ', rename that"),
        ("unit,what\nE50-1,Big one\n", "under [columns.units] in center.toml"),
        (UNITS.replace("name", "Unit #"), "means the same as the column"),
        (UNITS.replace("Truck 50", '"Truck 50'), "row 3, column B (name): a quotation mark"),
        (UNITS.replace("Truck 50", "Truck, the big one"), "row 3, column E: has no heading"),
        (UNITS.replace("Truck 50", "x" * 5000), "more than 4,000 characters"),
        (UNITS + '"' + "x" * 200_000, "never ends"),
        (b"PK\x03\x04 cut short", "damaged or password-protected"),
        (b"\xd0\xcf\x11\xe0 locked", "damaged or password-protected"),
        (b"\x89PNG" + bytes(range(20)) * 50, "neither text nor a workbook"),
        (b"\n" * (grid.MAX_ROWS + 1), "more than 200,000 rows"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 50 else "",
)
def test_an_unreadable_table_is_one_problem(folder, content, said):
    assert said in folder.problem(units=content, runcards="box,units\n50,E50-1\n")


def test_an_oversized_file_is_refused_unread(folder):
    with (folder.path / "units.csv").open("wb") as file:
        file.truncate(grid.MAX_BYTES * 2)
    assert "is 40.0 MB, and the limit is 20 MB" in folder.problem()


def test_a_workbook_with_a_far_cell_is_refused(folder):
    folder.workbook("units", List={0: ROWS[0], 1: ROWS[1], 999_999: ["x"]})
    assert "cells as far as D1000000" in folder.problem()


def test_a_flood_of_problems_is_counted(folder):
    problems = folder.problems(runcards="box,units\n" + "50,E9\n" * 600)
    assert (len(problems), problems[-1]) == (501, "... and 100 more.")


def test_a_table_may_be_in_one_file_only(folder):
    folder.workbook("units", List=ROWS)
    assert "units.csv and units.xlsx" in folder.problem(units=UNITS)
    assert len(folder.load(units=f"# A blank template\n{HEADINGS}\n").roster.units) == 6


def test_what_is_not_read_is_pointed_out(folder):
    (folder.path / "~$units.xlsx").write_bytes(b"an editor's lock")
    warnings = folder.warnings(units=UNITS.replace("station", "staton"), runcard="box,units\n")
    assert "column D (staton): this column is not read. If it means station" in warnings
    assert "runcard.csv: is not read" in warnings
    assert "~$" not in warnings


CELLS = st.sampled_from(
    ["", "50", "07", "E50-1", "1-May", "2 Engine", '"', "-", "9" * 30, "A & B", "/", "²", "yes"]
) | st.text(max_size=6)


@settings(
    max_examples=120,
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
@given(st.sampled_from(LAYOUTS), st.lists(st.lists(CELLS, max_size=12), max_size=4))
def test_any_cells_either_load_or_are_reported(folder, layout, rows):
    path = folder.path / f"{layout.name}.csv"
    lines = [",".join(row) for row in [layout.columns, *rows]]
    path.write_text("\n".join(lines), "utf-8")
    try:
        said = load_center(folder.path).warnings
    except FileProblems as error:
        said = error.problems
        assert said
    assert all(".csv" in line and "\x1b" not in line and "\n" not in line for line in said)
    path.unlink()
    folder.write(units=UNITS)
