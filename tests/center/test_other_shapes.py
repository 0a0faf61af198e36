"""A roster as a grid, run cards with a sheet for each box, and the columns that are not read."""

import pytest

from console.center.read_back import describe_roster


@pytest.fixture
def bare(folder):
    (folder.path / "areas.csv").unlink()
    return folder


def units(center):
    return [(unit.id, unit.type, unit.station) for unit in center.roster.units.values()]


def cards(center):
    return [(card.box, card.type, card.alarm, " ".join(card.units)) for card in center.roster.cards]


def test_a_grid_of_ids(bare):
    center = bare.load(
        units="Apparatus by station\nStation,Engines,Ladder,Medic,Chief,Address\n"
        'Station 1 - Alba,"E11, E12 (reserve)",Ladder 1,-,J. Doe,1 Elm St\n'
        "2,E21 E22,,M2/M3,A. Roe,2 Oak St\n"
    )
    assert units(center) == [
        ("E11", "Engine", "1"),
        ("E12", "Engine", "1"),
        ("Ladder 1", "Truck", "1"),
        ("E21", "Engine", "2"),
        ("E22", "Engine", "2"),
        ("M2", "Medic", "2"),
        ("M3", "Medic", "2"),
    ]
    assert center.roster.out_of_service == {"E12": "reserve"}
    assert "  Ignored: Chief, Address" in center.read_back
    assert "column E (Chief): is not read" in "\n".join(center.warnings)


@pytest.mark.parametrize(("yes", "no"), [("X", ""), ("✓", "-"), ("yes", "no"), ("1", "0")])
def test_a_grid_of_ticks(bare, yes, no):
    center = bare.load(units=f"Station,Engine,Tanker\n1,{yes},{no}\n7,{yes},{yes}\n")
    assert units(center) == [("E1", "Engine", "1"), ("E7", "Engine", "7"), ("TA7", "Tanker", "7")]
    assert center.roster.units["TA7"].name == "Tanker 7"
    assert "IDs are made from the ticks" in "\n".join(center.warnings)


def test_a_number_in_a_grid_is_a_units_only_if_it_cannot_be_a_count(bare):
    center = bare.load(units="Station,Engine,Truck\n3,3,31\n")
    assert units(center) == [("E3", "Engine", "3"), ("TK31", "Truck", "3")]
    said = bare.problem(units="Station,Engine,Truck\n3,2,\n")
    assert "row 2, column B (Engine): '2' does not say which Engine" in said


def test_a_fault_in_a_grid_names_its_cell(bare):
    said = bare.problem(units="Station,Engine,Truck\n1,E1,T1\n2,E2,T1\n")
    assert said.startswith("units.csv, row 3, column C (Truck): unit T1 is also on row 2.")


def test_a_grid_asks_about_a_type_that_it_does_not_know(bare):
    grid = "Station,Engine,Truck,Gator\n1,E1,T1,G1\n"
    assert '"Gator" = "Gator" under [unit_types]' in bare.warnings(units=grid)
    assert ("G1", "UTV", "1") in units(bare.settings('[unit_types]\nGator = "UTV"\n').load())


def test_a_grid_on_two_sheets(bare):
    fire = [["Station", "Engine", "Truck"], [1, "E1", "T1"]]
    center = bare.workbook("units", Fire=fire, EMS=[["Station", "Medic"], [9, "M9"]]).load()
    assert [unit for unit, _, _ in units(center)] == ["E1", "T1", "M9"]


def test_a_list_with_columns_named_like_types_is_not_a_grid(bare):
    center = bare.load(units="Station,Vehicle,Description,Pump,Aerial\n1,L1,Ladder,1500,100\n")
    assert units(center) == [("L1", "Truck", "1")]


def test_a_sheet_for_each_box(bare):
    sheets = {
        "Index": [["Box", "Town"], ["50", "Alba"]],
        "Box 50": [
            ["Box 50 - Alba"],
            ["Call Type", "1st Alarm", "", "2nd Alarm"],
            ["", "Engine", "Truck", "Engine"],
            ["STRUCT", "E50-1", "TK50", "E07"],
        ],
        "07-01 Bree": [["Alarm", "Engine", "EMS"], ["1st", "E07", "A56"], ["2nd", "E50-1"]],
        "Sheet3": [["Box:", 56], ["1st Due", "2nd Due"], ["M56", "A56"]],
    }
    center = bare.workbook("runcards", **sheets).load()
    assert cards(center) == [
        ("50", "STRUCT", 1, "E50-1 TK50"),
        ("50", "STRUCT", 2, "E07"),
        ("07-01", "", 1, "E07 A56"),
        ("07-01", "", 2, "E50-1"),
        ("56", "", 1, "M56 A56"),
    ]
    assert "the sheet 'Index' is not read" in "\n".join(center.warnings)


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        ([["Box 1"], ["Type", "Units"], ["STRUCT", "E07"]], "its title says box '1'"),
        ([["", "Engine", "Truck"], ["2nd Alarm", "E07"]], "row 2, column A: has no heading"),
        ([["Type", "Units"], ["STRUCT", "E99"]], "row 2, column B (Units): unit 'E99' is not"),
    ],
)
def test_a_doubtful_sheet_of_a_box_is_a_problem(bare, rows, said):
    problem = bare.workbook("runcards", **{"Box 2": rows}).problem()
    assert problem.startswith("runcards.xlsx, sheet Box 2")
    assert said in problem


def test_a_lone_sheet_named_for_a_year_is_not_a_box(bare):
    bare.workbook("runcards", **{"2026": [["Type", "Units"], ["STRUCT", "E07"]]})
    assert "no column is headed box" in bare.problems()[0]


def test_every_column_of_every_table_is_read_back(bare):
    extra = [f"Extra {number}" for number in range(45)]
    center = bare.load(
        units=f"unit,type,station,,{','.join(extra)}\nE1,Engine,1,red\n",
        tones="for,a_hz,b_hz,Pager model\nE1,600.9,700,Mark V\n",
        pagers="for,kind,address,Shift\nE1,email,crew@example.org,B\n",
        pronunciations="written,spoken,Source\nBree,bray,a local\n",
    )
    ignored = [line.removeprefix("  Ignored: ") for line in center.read_back if "Ignored" in line]
    assert ignored == [", ".join(["column D", *extra]), "Shift", "Pager model", "Source"]


@pytest.mark.parametrize(
    ("heading", "agrees", "differs"), [("FIRE_R", "50", "07-01"), ("Town", "MILLBROOK", "Harlow")]
)
def test_an_unread_column_that_disagrees_with_the_box_is_a_warning(
    folder, heading, agrees, differs
):
    assert "says otherwise" not in folder.warnings(
        streets=f"street,box,{heading}\nElm St,50,{agrees}"
    )
    said = folder.warnings(streets=f"street,box,{heading}\nElm St,50,{differs}")
    assert f"column C ({heading}): this column is not read, and says otherwise in 1 row" in said


@pytest.mark.parametrize(
    ("heading", "cell", "mark"),
    [
        ("Out of Service", "X", "Out of Service"),
        ("OOS?", "yes", "OOS"),
        ("Out of Service", "pump repairs", "pump repairs"),
        ("Out of Service", "no", None),
        ("Reserve", "✓", "Reserve"),
        ("Reserve", "E12", None),
        ("In Service", "No", "In Service: No"),
        ("In Service", "2019", None),
        ("Status", "Not in service", "Not in service"),
        ("Status", "In the shop", "In the shop"),
        ("Status", "In Service", None),
        ("Status", "Out of county", None),
        ("Remarks", "replaces the retired E3", None),
    ],
)
def test_what_marks_a_unit_out_of_service(bare, heading, cell, mark):
    roster = bare.load(units=f"unit,type,{heading}\nE1,Engine,{cell}\nE2,Engine,\n").roster
    assert roster.out_of_service == ({"E1": mark} if mark else {})
    said = f"Out of service, and not recommended: E1 ({mark})"
    assert (said in describe_roster(roster)) == bool(mark)


def test_a_subheading_of_several_groups_only_warns(bare):
    center = bare.load(units="unit,type\nEngines and spares\nE1,Engine\n")
    assert center.roster.out_of_service == {}
    assert "E1 is marked 'Engines and spares', but is read as in service" in center.warnings[0]


def test_the_one_blank_under_a_subheading_is_pointed_out(bare):
    contacts = "name,phone,role\nHOSPITALS\nMercy,555-0101,Hospital\nCoroner,555-0102,\n"
    said = "row 4, column C (role): is empty, so it is read as 'hospital'"
    assert said in bare.warnings(contacts=contacts)
